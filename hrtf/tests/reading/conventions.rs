//! The many valid ways to store one set.

use std::f64::consts::TAU;

use hdf5_writer::DatasetBuilder;
use pinna_hrtf::{BuiltIn, Ears, Metres, Note};

use crate::file::{
    COUNT, File, RATE, TAPS, arrivals, assert_is_toy_head, grid, repairs, responses,
};

fn cartesian([azimuth, elevation, distance]: [f64; 3]) -> [f64; 3] {
    let (azimuth, elevation) = (azimuth.to_radians(), elevation.to_radians());
    [elevation.cos() * azimuth.cos(), elevation.cos() * azimuth.sin(), elevation.sin()]
        .map(|axis| axis * distance)
}

fn each(change: impl Fn([f64; 3]) -> [f64; 3]) -> Vec<[f64; 3]> {
    grid().into_iter().map(change).collect()
}

/// The toy head with its timing taken out of the responses, and that timing in samples.
fn aligned() -> (File, Vec<f64>) {
    let arrivals = || grid().into_iter().flat_map(arrivals);
    let gains: Vec<_> = arrivals().map(|(_, gain)| gain).collect();
    let file = File::new().with("Data.IR", &[COUNT, 2, 1], &gains);
    (file, arrivals().map(|(time, _)| time as f64).collect())
}

/// The toy head as spectra, with time zero at the centre of the head.
fn spectra(frequencies: &[f64], sign: f64) -> File {
    let part = |wave: fn(f64) -> f64| -> Vec<f64> {
        let spectrum = |(time, gain): (usize, f64)| {
            frequencies
                .iter()
                .map(move |hz| gain * wave(sign * TAU * hz * (time as f64 - 20.0) / RATE))
        };
        grid().into_iter().flat_map(arrivals).flat_map(spectrum).collect()
    };
    let shape = [COUNT, 2, frequencies.len()];
    let file = File::new().without("Data.IR").without("Data.SamplingRate");
    file.with("N", &shape[2..], frequencies).with("Data.Real", &shape, &part(f64::cos)).with(
        "Data.Imag",
        &shape,
        &part(f64::sin),
    )
}

#[test]
fn the_built_in_heads_are_as_published_and_need_no_repair() {
    for (head, directions, taps, rate, distance) in [
        (BuiltIn::Ku100, 2702, 128, 48_000.0, 3.25),
        (BuiltIn::Kemar, 710, 512, 44_100.0, 1.4),
        (BuiltIn::Average, 1994, 160, 48_000.0, 1.7),
    ] {
        let set = head.load().unwrap();
        assert_eq!((set.measurements().len(), set.taps()), (directions, taps));
        assert_eq!((set.sample_rate(), set.distance()), (rate, Metres(distance)));
        assert_eq!(repairs(&set), []);
    }
}

#[test]
fn a_clean_file_keeps_its_samples() {
    let set = File::new().load();
    let read = set.measurements().flat_map(|each| each.responses).flatten().copied();
    assert!(read.eq(responses(&grid(), TAPS).into_iter().map(|sample| sample as f32)));
    assert_eq!((set.distance(), repairs(&set)), (Metres(1.5), vec![]));
}

#[test]
fn positions_may_be_in_any_system_and_unit() {
    for (points, kind, units) in [
        (each(cartesian), "Cartesian", "meter"),
        (each(cartesian), "", "metre"),
        (each(|at| cartesian(at).map(|axis| axis * 1e3)), "cartesian", "mm"),
        (each(|[a, e, r]| [a - 360.0, e.rem_euclid(360.0), r]), "", ""),
        (each(|[a, e, r]| [a + 180.0, 180.0 - e, r]), "spherical", "degree"),
        (
            each(|[a, e, r]| [a.to_radians(), e.to_radians(), r * 100.0]),
            "spherical",
            "rad, rad, cm",
        ),
    ] {
        let set = File::new().points("SourcePosition", &points, kind, units).load();
        assert_is_toy_head(&set);
        assert_eq!((set.distance(), repairs(&set)), (Metres(1.5), vec![]), "{units}");
    }
}

#[test]
fn radians_that_are_labelled_as_degrees_are_converted() {
    let sources = each(|[a, e, r]| [a.to_radians(), e.to_radians(), r]);
    let set = File::new().points("SourcePosition", &sources, "spherical", "degree").load();
    assert_is_toy_head(&set);
    assert_eq!(repairs(&set), [Note::AnglesInRadians]);
}

#[test]
fn small_angles_in_degrees_stay_so() {
    let steps: Vec<_> = (-3..=3).map(|step| [f64::from(step), 0.0, 1.5]).collect();
    assert_eq!(repairs(&File::at(&steps).load()), [Note::HorizontalOnly]);
    let swaying = each(|[a, ..]| [a / 700.0, 0.0, 1.0]);
    let set = File::new().points("ListenerView", &swaying, "spherical", "degree").load();
    assert_eq!(repairs(&set), [Note::ListenerMoved]);
}

#[test]
fn a_head_that_turns_before_its_sources_gives_the_same_set() {
    let set = File::new()
        .points("SourcePosition", &each(|[_, e, r]| [0.0, e, r]), "spherical", "")
        .points("ListenerView", &each(|[a, ..]| [-a, 0.0, 1.0]), "spherical", "")
        .with("ListenerUp", &[1, 3], &[0.0, 0.0, 1.0])
        .load();
    assert_is_toy_head(&set);
    assert_eq!(repairs(&set), [Note::ListenerMoved]);
}

#[test]
fn a_listener_may_stand_anywhere_and_any_way_up() {
    let in_room = each(|at| {
        let [ahead, left, up] = cartesian(at);
        [2.0 + up, 3.0 + ahead, 1.0 + left]
    });
    let set = File::new()
        .points("SourcePosition", &in_room, "cartesian", "metre")
        .with("ListenerPosition", &[1, 3], &[2.0, 3.0, 1.0])
        .with("ListenerView", &[1, 3], &[0.0, 2.0, 0.0])
        .with("ListenerUp", &[1, 3], &[1.0, 0.0, 0.0])
        .load();
    assert_is_toy_head(&set);
    assert_eq!(repairs(&set), [Note::ListenerMoved]);
}

#[test]
fn a_sphere_of_sources_stays_round_a_listener_whose_height_is_given() {
    assert_is_toy_head(&File::new().with("ListenerPosition", &[1, 3], &[0.0, 0.0, 1.2]).load());
}

#[test]
fn time_differences_may_be_kept_in_the_delays() {
    let (file, delays) = aligned();
    let changed = |change: fn(f64) -> f64| delays.iter().copied().map(change).collect::<Vec<_>>();
    let by_ear: Vec<_> = (0..2).flat_map(|ear| delays[ear..].iter().step_by(2).copied()).collect();
    for (shape, delays) in [
        (&[COUNT, 2][..], delays.clone()),
        (&[COUNT, 2, 1], changed(|delay| delay + 1e5)),
        (&[COUNT, 2], changed(|delay| delay - 20.0)),
        (&[COUNT, 2], changed(|delay| delay / RATE)),
        (&[2, COUNT], by_ear),
    ] {
        assert_is_toy_head(&file.clone().with("Data.Delay", shape, &delays).load());
    }
}

#[test]
fn delays_may_be_shared_by_ears_or_measurements() {
    let rising: Vec<_> = (0..COUNT).map(|row| 100.0 * row as f64).collect();
    assert_is_toy_head(&File::new().with("Data.Delay", &[1], &[7.0]).load());
    assert_is_toy_head(&File::new().with("Data.Delay", &[COUNT, 1], &rising).load());
    let set = File::new().with("Data.Delay", &[1, 2], &[0.0, 3.0]).load();
    assert!(set.measurements().all(|each| each.delays_s == Ears::new(0.0, 3.0 / 48_000.0)));
}

#[test]
fn numbers_may_be_integers() {
    let samples: Vec<_> =
        responses(&grid(), TAPS).iter().map(|sample| (sample * 32767.0) as i16).collect();
    let samples =
        DatasetBuilder::typed_data("Data.IR", [COUNT as u64, 2, TAPS as u64], &samples).unwrap();
    let rate = DatasetBuilder::typed_data("Data.SamplingRate", [1], &[48_000i64]).unwrap();
    assert_is_toy_head(
        &File::new().stored("Data.IR", samples).stored("Data.SamplingRate", rate).load(),
    );
}

#[test]
fn spectra_at_any_frequencies_give_the_responses() {
    let even = |first| (first..=120).map(|step| 200.0 * f64::from(step)).collect::<Vec<_>>();
    let logarithmic = (0..=100).rev().map(|step| 24_000.0 * 0.95f64.powi(step)).collect();
    for frequencies in [even(0), even(1), even(3), logarithmic] {
        let set = spectra(&frequencies, -1.0).load();
        assert_is_toy_head(&set);
        assert_eq!((set.sample_rate(), repairs(&set)), (RATE, vec![Note::FromSpectra]));
    }
}

#[test]
fn spectra_with_a_solvers_sign_of_phase_are_turned_round() {
    let frequencies: Vec<_> = (1..=120).map(|step| 200.0 * f64::from(step)).collect();
    let set = spectra(&frequencies, 1.0).load();
    assert_is_toy_head(&set);
    assert_eq!(repairs(&set), [Note::FromSpectra, Note::PhaseReversed]);
}

#[test]
fn a_low_rate_is_warned_of() {
    let set = File::new().with("Data.SamplingRate", &[1], &[12_000.0]).load();
    assert_eq!(set.notes().last(), Some(&Note::NarrowBand(6000.0)));
}
