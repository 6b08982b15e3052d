//! The listener's head: what is fitted to a set, and what the dimensions do to the sound.

use std::collections::HashMap;

use pinna_dsp::{
    Degrees, Direction, Ears, FittedHead, HeadShape, Metres, Param, Params, rigid_head_level,
};
use pinna_hrtf::{BuiltIn, HrirSet, Measurement};
use pinna_meters::{Bands, Spectrum, db, difference_db, itd_s, rms, signals, worst};

use crate::support::*;

/// What a user gets by typing in the printed values, and then some changes.
fn entered(head: &FittedHead, changes: &str) -> Params {
    let mut params = Params::default();
    for (param, value) in head.values() {
        params.set(param, param.parse(&param.format(value)).unwrap());
    }
    with(params, changes)
}

fn built(head: BuiltIn, params: &Params) -> Rig {
    Rig::new(model(head, RATE, params))
}

/// Eq. 6 of Jo, Park & Park.
fn radius(params: &Params) -> Metres {
    Metres((0.51 * params.head_width_cm / 2.0 + 0.18 * params.head_depth_cm / 2.0 + 3.2) / 100.0)
}

#[test]
fn the_built_in_heads_are_fitted_with_a_human_size_and_few_errors() {
    for &built_in in BuiltIn::ALL {
        let head = FittedHead::of(set(built_in));
        assert!((0.085..0.093).contains(&head.radius().0), "{head:?}");
        for shape in [HeadShape::Sphere, HeadShape::Spheroid] {
            at_most(
                format!("{built_in:?} as a {shape:?}, % of ITD"),
                100.0 * f64::from(head.itd_error(shape).unwrap()),
                6.0,
            );
        }
    }
}

/// A horizontal ring of clicks that are only delayed, by so much at the side.
fn ring_of_delays(side_s: f32) -> HrirSet {
    let click = signals::impulse(16);
    let measurements = (0..24).map(|step| {
        let direction = Direction::new(Degrees(15.0 * step as f32), Degrees(0.0));
        let lag_s = side_s * direction.vector()[1];
        Measurement {
            direction,
            responses: Ears::both(&click),
            delays_s: Ears::new(-lag_s, lag_s).map(|lag_s| lag_s.max(0.0)),
        }
    });
    HrirSet::new(RATE, Metres(2.0), measurements).unwrap()
}

#[test]
fn delays_that_no_head_has_are_fitted_within_the_ranges() {
    for (side_s, width_cm) in [(0.0, 14.5), (100e-6, 11.0), (1400e-6, 19.0)] {
        let head = FittedHead::of(&ring_of_delays(side_s));
        assert!(
            (HashMap::<_, f32>::from_iter(head.values())[&Param::HeadWidth] - width_cm).abs()
                < 0.15,
            "{head:?}"
        );
        assert!(head.values().all(|(param, value)| param.sanitise(value) == value));
        assert_eq!(head.itd_error(HeadShape::Sphere).is_some(), side_s > 0.0);
    }
}

#[test]
fn entering_the_fitted_head_gives_back_the_measured_sound() {
    for (built_in, shape) in [
        (BuiltIn::Ku100, "head=sphere"),
        (BuiltIn::Ku100, "head=spheroid"),
        (BuiltIn::Kemar, "head=spheroid"),
    ] {
        let fitted = entered(&FittedHead::of(set(built_in)), shape);
        let mut rigs = [fitted, Params::default()].map(|settings| built(built_in, &settings));
        for (azimuth, elevation) in everywhere(12) {
            let place = at(params("distance=0.4"), azimuth, elevation);
            let [own, measured] = rigs.each_mut().map(|rig| rig.response(place));
            assert!(difference_db(&measured, &own) < -120.0, "{built_in:?} {shape}");
        }
    }
}

#[test]
fn the_itd_scales_with_the_head_in_every_mode() {
    let fitted = FittedHead::of(set(BuiltIn::Ku100));
    for size in
        ["head=sphere head_width=11 head_depth=15", "head=sphere head_width=19 head_depth=24"]
    {
        let listener = entered(&fitted, size);
        let scale = f64::from(radius(&listener).0 / fitted.radius().0);
        let mut rigs = [built(BuiltIn::Ku100, &listener), Rig::ku100()];
        let places = MODES.into_iter().flat_map(|mode| {
            [30.0, 60.0, -90.0, 140.0].map(|azimuth| at(in_mode(listener, mode), azimuth, 10.0))
        });
        let errors = places.map(|place| {
            let [own_s, measured_s] = rigs.each_mut().map(|rig| itd_s(&rig.spectra(place)));
            100.0 * (own_s / measured_s / scale - 1.0)
        });
        // Not exactly: a head's delay is longest where it is small against the wavelength.
        at_most(format!("ITD against {scale:.3} times the measured one, %"), worst(errors), 7.0);
    }
}

#[test]
fn lower_ears_lengthen_the_delay_from_above_and_ears_further_back_that_from_ahead() {
    let base = params("head=sphere ear_down=0 ear_back=0");
    for (change, toward_ears, away) in
        [("ear_down=3", (90.0, -40.0), (90.0, 40.0)), ("ear_back=2", (130.0, 0.0), (50.0, 0.0))]
    {
        let [moved_s, centred_s] = [with(base, change), base].map(|head| {
            let mut rig = built(BuiltIn::Ku100, &head);
            let [away_s, toward_s] = [away, toward_ears]
                .map(|(azimuth, elevation)| itd_s(&rig.spectra(at(head, azimuth, elevation))));
            away_s - toward_s
        });
        assert!(moved_s > centred_s + 20e-6, "{change}: {moved_s} for {centred_s}");
    }
}

fn level_db(spectrum: &Spectrum, hz: f64) -> f64 {
    db(spectrum.power(hz - 20.0, hz + 20.0))
}

#[test]
fn a_taller_spheroid_moves_the_far_ears_notches_with_elevation_as_the_exact_solution_does() {
    let round = params("head=spheroid head_height=17 ear_down=0 ear_back=0 near_field=off air=off");
    let heads = [with(round, "head_height=26"), round];
    let mut rigs = heads.map(|head| built(BuiltIn::Ku100, &head));
    let (mut expected_db, mut errors_db) = (Vec::new(), Vec::new());
    // All these are 25° from the line through the ears, so a sphere shades them alike.
    for (azimuth, elevation) in [(-65.0, 0.0), (-70.0, 15.0), (-90.0, 25.0), (-110.0, -15.0)] {
        let [tall, short] =
            rigs.each_mut().map(|rig| rig.spectra(at(round, azimuth, elevation)).left);
        let direction = Direction::new(Degrees(azimuth as f32), Degrees(elevation as f32));
        for hz in (4..=14).map(|step| 250.0 * f64::from(step)) {
            let exact_db = |half_height| {
                f64::from(
                    rigid_head_level(half_height, radius(&round), direction, Metres(3.25), hz)
                        .unwrap()
                        .0,
                )
            };
            let change_db = exact_db(Metres(0.13)) - exact_db(radius(&round));
            expected_db.push(change_db);
            errors_db.push(level_db(&tall, hz) - level_db(&short, hz) - change_db);
        }
    }
    let expected_db = rms(expected_db);
    at_most(
        format!("error in a change of {expected_db:.2} dB RMS"),
        rms(errors_db),
        0.2 * expected_db,
    );
}

#[test]
fn tilting_the_spheroid_turns_its_shadow() {
    let upright =
        params("head=spheroid head_height=26 ear_down=0 ear_back=0 near_field=off air=off");
    let far_ear_db = |head: Params, from_crown: f32| {
        // Round the line through the ears, backward from straight up.
        let (behind, up) = Degrees(from_crown).radians().sin_cos();
        let place = toward(head, Direction::of([-0.4 * behind, -1.0, 0.4 * up]).unwrap());
        let bands = Bands::third_octaves(1600.0, 3150.0);
        let [own, round] = [head, with(upright, "head_height=17")]
            .map(|head| built(BuiltIn::Ku100, &head).spectra(place).left.levels_db(&bands));
        own.into_iter().zip(round).map(|(own, round)| own - round)
    };
    let tilted = with(upright, "head_tilt=20");
    let gap_db = |turn: f32| {
        rms([30.0, 60.0, 120.0]
            .into_iter()
            .flat_map(|angle| far_ear_db(upright, angle).zip(far_ear_db(tilted, angle + turn)))
            .map(|(a, b)| a - b))
    };
    at_most("shadow turned with the head, dB RMS", gap_db(20.0), 0.27 * gap_db(0.0));
}

#[test]
fn the_pinnas_cues_stay_as_measured() {
    let mut rigs =
        [built(BuiltIn::Ku100, &params("head=sphere head_width=11 head_depth=15")), Rig::ku100()];
    let bands = Bands::erb(5500.0, 16_000.0);
    let errors_db = everywhere(20).flat_map(|(azimuth, elevation)| {
        let place = at(params("near_field=off"), azimuth, elevation);
        let [own, measured] = rigs.each_mut().map(|rig| rig.spectra(place).left.levels_db(&bands));
        own.into_iter().zip(measured).map(|(own, measured)| own - measured)
    });
    at_most("change above 5.5 kHz, dB RMS", rms(errors_db), 0.3);
}

#[test]
fn the_most_extreme_heads_stay_centred_and_as_loud() {
    let loudness = Rig::ku100().loudness(Params::default());
    for dimensions in [
        "head_width=11 head_depth=15 head_height=28 ear_down=4 ear_back=-2 head_tilt=20",
        "head_width=19 head_depth=24 head_height=17 ear_down=-1 ear_back=2 head_tilt=-20",
    ] {
        let head = with(params("head=spheroid"), dimensions);
        let mut rig = built(BuiltIn::Ku100, &head);
        assert!((rig.loudness(head) - loudness).abs() < 0.3, "{dimensions}");
        assert!(itd_s(&rig.spectra(head)).abs() < 10e-6, "{dimensions}");
        for (azimuth, elevation) in everywhere(40) {
            let spectra = rig.spectra(at(head, azimuth, elevation));
            let levels_db = spectra.left.levels_db(&Bands::third_octaves(100.0, 4000.0));
            assert!(
                worst(levels_db) < 30.0 && itd_s(&spectra).abs() < 1e-3,
                "{dimensions} at {azimuth}, {elevation}"
            );
        }
    }
}
