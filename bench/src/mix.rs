//! Many instances that all move, each in its own place, run one after another for each block.

use std::hint::black_box;

use anyhow::Result;
use pinna_dsp::{Degrees, Ears, Param};
use pinna_host::Library;

use crate::contender::{Contender, race_for};
use crate::pinna::{self, Bundles, Circle, Settings, Track};
use crate::{RATE, table};

const ROUNDS: usize = 15;
/// Spreads any number of sources evenly around the head.
const GOLDEN_ANGLE: Degrees = Degrees(137.508);

/// How much more each instance costs among many, which push one another out of the cache.
pub(crate) fn scaling(library: &Library) -> Result<()> {
    const COUNTS: [usize; 3] = [1, 16, 256];
    const BLOCK: usize = 64;
    let contender = |count| -> Result<Contender> {
        let mut tracks = tracks(library, count, &[], RATE, BLOCK)?;
        Ok(Box::new(move |_, input| {
            tracks.iter_mut().try_for_each(|track| track.play(input).map(|it| _ = black_box(it)))
        }))
    };
    let mut mixes = COUNTS.into_iter().map(contender).collect::<Result<Vec<_>>>()?;
    let times = race_for(ROUNDS, &mut mixes, BLOCK)?;
    table::print_header(
        &format!("moving instances, block {BLOCK}"),
        &["ns a frame each", "against one alone", "would fill a core"].map(String::from),
    );
    for (count, own) in COUNTS.into_iter().zip(&times) {
        let (each_ns, growth) =
            (own.ns_per_frame() / count as f64, own.over(&times[0]) / count as f64);
        println!("| {count} | {each_ns:.1} | {growth:.2} | {:.0} |", 1e9 / RATE / each_ns);
    }
    Ok(())
}

/// Tracks with the room, summed into a monitor for loudspeakers, which is the costlier kind.
pub(crate) fn whole(bundles: &Bundles) -> Result<()> {
    const TRACKS: usize = 64;
    const CASES: [(f64, usize); 4] =
        [(48_000.0, 512), (48_000.0, 64), (96_000.0, 512), (96_000.0, 64)];
    table::print_header(
        &format!("{TRACKS} tracks and a monitor, share of one core"),
        &CASES.map(|(rate, block)| format!("{} kHz, {block}", rate / 1e3)),
    );
    for (format, library) in bundles.both() {
        print!("| {format} |");
        for (rate, block) in CASES {
            let tracks = tracks(library, TRACKS, &[(Param::Room, "40")], rate, block)?;
            let times = race_for(ROUNDS, &mut [monitored(library, tracks, rate, block)?], block)?;
            print!(" {:.1} % |", 100.0 * times[0].ns_per_frame() * rate / 1e9);
        }
        println!();
    }
    Ok(())
}

fn monitored(
    library: &Library,
    mut tracks: Vec<Track>,
    rate: f64,
    block: usize,
) -> Result<Contender> {
    let settings = [(Param::Role, "monitor"), (Param::Output, "speakers")];
    let mut monitor = pinna::instance(library, &settings, rate, block)?;
    let mut bus = Ears::both(vec![0.0; block]);
    Ok(Box::new(move |_, input| {
        bus.as_mut().map(|ear| ear.fill(0.0));
        for track in &mut tracks {
            for (sums, samples) in bus.as_mut().zip(track.play(input)?.as_ref()) {
                sums.iter_mut().zip(samples).for_each(|(sum, sample)| *sum += sample);
            }
        }
        monitor.process(bus.as_mut().map(Vec::as_mut_slice), &[])?;
        black_box(&bus);
        Ok(())
    }))
}

fn tracks(
    library: &Library,
    count: usize,
    settings: Settings,
    rate: f64,
    block: usize,
) -> Result<Vec<Track>> {
    let track = |index: usize| {
        let height = 2.0 * (index as f32 + 0.5) / count as f32 - 1.0;
        let elevation = height.asin().to_degrees().to_string();
        let settings = [settings, &[(Param::Elevation, &elevation)]].concat();
        let circle = Circle { start: Degrees(GOLDEN_ANGLE.0 * index as f32), spacing: block };
        Ok(Track::new(library, &settings, rate, block)?.circling(circle, rate))
    };
    (0..count).map(track).collect()
}
