//! Saved projects sound as they did in the release that saved them.
//!
//! Each file in `fixtures/released` has a state as version 0.1.0 saved it, and the figures of that
//! version's response to a click. They come from no code in this tree, and are never made anew.
//! `state-2-motions.json` does the same for each shape, as format 2 first played it.

use std::f64::consts::FRAC_1_SQRT_2;
use std::fs;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine as _};
use pinna_dsp::{Ears, Motion};
use pinna_host::Plugin;
use pinna_meters::{Bands, Spectrum, db, itd_s, signals};
use serde_json::{Value, json};

use crate::project::{Project, UserFile};
use crate::support::*;

const LEVEL_TOLERANCE_DB: f64 = 0.1;
const ITD_TOLERANCE_US: f64 = 1.0;

/// Where each span of time ends, counted from the latency that the plugin reports.
const SPAN_ENDS_MS: [f64; 9] = [2.5, 5.0, 10.0, 20.0, 40.0, 80.0, 160.0, 320.0, 640.0];
/// Below this a span holds only the rounding of a filter's last samples.
const SILENCE_DB: f64 = -90.0;

/// Third octaves from 50 Hz to 16 kHz, the energy in each span, and the ITD.
fn measure(plugin: &mut Plugin) -> Value {
    let latency = plugin.latency().unwrap();
    let ends = SPAN_ENDS_MS.map(|ms| latency + (ms * RATE / 1000.0) as usize);
    // The channels differ, so that each choice of input does.
    let click = Ears::new(1.0, 0.5).map(|height| {
        signals::impulse(ends[ends.len() - 1]).iter().map(|sample| height * sample).collect()
    });
    let response = play(plugin, &click, BLOCK, &[]);

    let spectra = response.as_ref().map(|samples| Spectrum::of(samples, RATE));
    let bands = spectra.as_ref().map(|ear| ear.levels_db(&Bands::third_octaves(50.0, 16_000.0)));
    let spans = response.map(|samples| {
        let spans = [0].into_iter().chain(ends).zip(ends);
        spans.map(|(from, to)| db(energy(&samples[from..to])).max(SILENCE_DB)).collect::<Vec<_>>()
    });
    json!({
        "left_bands_db": bands.left,
        "right_bands_db": bands.right,
        "left_spans_db": spans.left,
        "right_spans_db": spans.right,
        "itd_us": [1e6 * itd_s(&spectra)],
    })
}

/// The state in a fixture, and its figures.
fn fixture(name: &str) -> (Project, Value) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/released");
    let text = fs::read(folder.join(name).with_extension("json")).unwrap();
    let mut fixture: Value = serde_json::from_slice(&text).unwrap();
    (Project(fixture["state"].take()), fixture["figures"].take())
}

#[track_caller]
fn assert_sounds_as_released(project: &Project, released: &Value) {
    let numbers = |list: &Value| serde_json::from_value::<Vec<f64>>(list.clone()).unwrap();
    for (name, today) in measure(&mut project.open()).as_object().unwrap() {
        let tolerance = if name.ends_with("_us") { ITD_TOLERANCE_US } else { LEVEL_TOLERANCE_DB };
        let (today, released) = (numbers(today), numbers(&released[name]));
        assert_eq!(today.len(), released.len(), "{name}");
        for (index, (today, released)) in today.iter().zip(released).enumerate() {
            let is_held = (today - released).abs() <= tolerance;
            assert!(is_held, "{name}[{index}] was {released}, and is {today:.3}");
        }
    }
}

macro_rules! fixtures {
    ($($name:ident),+ $(,)?) => {$(
        #[test]
        fn $name() {
            let (project, figures) = fixture(stringify!($name));
            assert_sounds_as_released(&project, &figures);
        }
    )+};
}

fixtures!(
    fir_on_ku100,
    iir_on_kemar,
    eq_in_bark_bands,
    close_by_diffraction,
    close_by_parallax,
    close_by_path_lengths,
    far_with_air_and_doppler,
    stereo_with_enhance_and_clarity,
    a_listeners_sphere,
    a_listeners_spheroid,
    a_small_room,
    a_hall,
    loudspeakers,
    a_headphone_eq,
);

/// The set is put into the state here, as it would make the fixture a thousand times as large.
#[test]
fn an_embedded_set() {
    let (project, figures) = fixture("an_embedded_set");
    let file = UserFile::new();
    fs::remove_file(&file.path).unwrap();
    let mut project = project.with("hrtf", &file.project().field("hrtf"));
    project.0["fields"]["hrtf_file"] = BASE64_STANDARD.encode(&file.content).into();
    assert_sounds_as_released(&project, &figures);
}

/// Each ear's level in every eighth of the two seconds of the fixture's cycle.
#[test]
fn every_motion_of_format_2() {
    let released: Value =
        serde_json::from_str(include_str!("../fixtures/state-2-motions.json")).unwrap();
    for (index, motion) in Motion::ALL.iter().enumerate() {
        let mut project = Project::format_2();
        project.0["params"]["motion"]["i32"] = index.into();
        let sound = play(&mut project.open(), &noise(96_000), BLOCK, &[]);
        let levels = [&sound.left, &sound.right]
            .into_iter()
            .flat_map(|ear| ear.chunks(12_000))
            .map(|part| db(energy(part)));
        let released: [f64; 16] = serde_json::from_value(released[motion.id()].clone()).unwrap();
        for (today, released) in levels.zip(released) {
            assert!(
                (today - released).abs() <= LEVEL_TOLERANCE_DB,
                "{motion:?} was {released}, and is {today:.3}"
            );
        }
    }
}

#[test]
#[should_panic = ", and is "]
fn a_room_that_is_3_db_down_is_noticed() {
    let (mut project, figures) = fixture("a_small_room");
    let room = &mut project.0["params"]["room"]["f32"];
    *room = (room.as_f64().unwrap() * FRAC_1_SQRT_2).into();
    assert_sounds_as_released(&project, &figures);
}
