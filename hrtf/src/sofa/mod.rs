//! Reads SOFA files (AES69).

mod container;
mod geometry;
mod identify;
mod layout;
mod points;
mod spectra;
mod vector;

use std::path::Path;
use std::{fs, io, panic};

use self::container::{Container, Variable};
use self::identify::Domain;
use self::layout::Layout;
use crate::repair::{Draft, Responses, Row};
use crate::{Ears, Error, HrirSet, Note, limits};

/// The attributes that describe a set to its user, and their headings.
const LABELS: [(&str, &str); 6] = [
    ("Title", "Title"),
    ("DatabaseName", "Database"),
    ("ListenerShortName", "Listener"),
    ("Organization", "Organisation"),
    ("License", "Licence"),
    ("SOFAConventions", "Convention"),
];

/// Reads a file's bytes for [`HrirSet::from_sofa`], unless it is too large or no ordinary file.
pub fn read_file(path: impl AsRef<Path>) -> Result<Vec<u8>, Error> {
    let metadata = fs::metadata(&path)?;
    if metadata.is_dir() {
        return Err(Error::NotSofa("it is a folder"));
    }
    if !metadata.is_file() {
        return Err(io::Error::other("it is a pipe or a device, not a file").into());
    }
    limits::FILE_BYTES.check(metadata.len())?;
    Ok(fs::read(path)?)
}

pub(crate) fn read(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<HrirSet, Error> {
    // The HDF5 reader follows offsets that the file gives it. Should one make it panic, the host
    // must live on; nothing outlasts the call, so nothing can be left half changed.
    let (draft, labels) = panic::catch_unwind(panic::AssertUnwindSafe(|| {
        let file = Container::open(bytes)?;
        let label = |&(name, heading)| Some((heading, file.text(name)?));
        Ok((read_draft(&file)?, LABELS.iter().filter_map(label).collect()))
    }))
    .unwrap_or_else(|_| Err(Error::Damaged("its structure cannot be followed".into())))?;
    let set = draft.repair()?;
    if set.directions.len() == 1 {
        return Err(Error::NoHrtfSet("responses from only one direction".into()));
    }
    Ok(HrirSet { labels, ..set })
}

fn read_draft(file: &Container) -> Result<Draft, Error> {
    let domain = identify::domain(file)?;
    let data = file.required(domain.variable())?;
    let layout = Layout::of(file, &data)?;
    let mut notes = Vec::new();
    let places = geometry::places(file, layout, &mut notes)?;
    let responses = match domain {
        Domain::Time => Responses {
            sample_rate: sample_rate(file)?,
            taps: layout.length,
            samples: layout.read(&data)?,
        },
        Domain::Frequency => spectra::responses(file, &data, layout, &mut notes)?,
    };
    let delays_s = delays_s(file, layout, responses.sample_rate, &mut notes)?;
    let rows = places.into_iter().zip(delays_s).enumerate();
    let rows = rows.filter_map(|(index, (place, delays_s))| {
        place.map(|(direction, distance)| Row::new(index, direction, distance, delays_s))
    });
    let mut draft = Draft::new(responses, rows.collect(), notes);
    draft.labelled_right_first = geometry::is_labelled_right_first(file);
    Ok(draft)
}

fn sample_rate(file: &Container) -> Result<f64, Error> {
    let variable = file.required("Data.SamplingRate")?;
    let in_kilohertz = variable.text("Units").is_some_and(|units| units.starts_with('k'));
    match variable.numbers()?[..] {
        [rate, ref others @ ..] if others.iter().all(|&other| other == rate) => {
            Ok(if in_kilohertz { 1e3 * rate } else { rate })
        }
        _ => Err(Error::Invalid("the measurements do not share one sample rate".into())),
    }
}

/// Each source's `Data.Delay`, which may be given once or for each, and for one ear or both.
fn delays_s(
    file: &Container,
    layout: Layout,
    rate: f64,
    notes: &mut Vec<Note>,
) -> Result<Vec<Ears<f64>>, Error> {
    let Some(variable) = file.variable("Data.Delay")? else {
        return Ok(vec![Ears::default(); layout.sources()]);
    };
    let values = variable.numbers_or_zeros()?;
    let [row_step, ear_step, emitter_step] = delay_steps(&variable, values.len(), layout)?;
    let at = |index: usize| values.get(index).copied().unwrap_or(0.0);
    let delays = layout.indices().map(|(row, emitter)| {
        Ears::new(0, ear_step).map(|ear| at(row * row_step + ear + emitter * emitter_step))
    });

    // As samples these could not be heard; as seconds they are the width of a head.
    let widest = delays.clone().map(|ears| (ears.left - ears.right).abs()).fold(0.0, f64::max);
    let in_seconds = (2e-4..2e-3).contains(&widest) && values.iter().all(|value| value.abs() < 0.1);
    notes.extend(in_seconds.then_some(Note::DelaysInSeconds));
    let per_second = if in_seconds { 1.0 } else { rate };
    Ok(delays.map(|ears| ears.map(|delay| delay / per_second)).collect())
}

/// How far apart the delays of successive measurements lie, and those of ears and of emitters.
fn delay_steps(variable: &Variable, values: usize, layout: Layout) -> Result<[usize; 3], Error> {
    let Layout { measurements: count, emitters, .. } = layout;
    match *variable.shape() {
        _ if values <= 1 => Ok([0, 0, 0]),
        [1, 2, _] if values == 2 * emitters => Ok([0, emitters, 1]),
        [_, 2, _] if values == 2 * emitters * count => Ok([2 * emitters, emitters, 1]),
        [2, 1] if count == 2 => Ok([1, 0, 0]),
        _ if values == 2 => Ok([0, 1, 0]),
        _ if values == count => Ok([1, 0, 0]),
        [2, ..] if values == 2 * count && count != 2 => Ok([1, count, 0]),
        _ if values == 2 * count => Ok([2, 1, 0]),
        _ => Err(variable.misshapen(count)),
    }
}
