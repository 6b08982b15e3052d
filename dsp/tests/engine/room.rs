//! The synthetic room.

use pinna_dsp::{Ears, Params};
use pinna_meters::{Bands, Spectrum, db, energy, itd_s, signals, worst};

use crate::support::*;

/// What the room adds to a sound.
fn room_alone(input: &[f32], params: Params) -> Sound {
    let mut rig = Rig::ku100();
    let (wet, dry) = (rig.still(input, params), rig.still(input, with(params, "room=0")));
    wet.zip(dry).map(|(wet, dry)| wet.iter().zip(dry).map(|(wet, dry)| wet - dry).collect())
}

fn room_response(changes: &str, seconds: f64) -> Sound {
    room_alone(&signals::impulse((seconds * RATE) as usize), with(params("room=100"), changes))
}

/// A click that holds only the octave around 1 kHz.
fn band_click(seconds: f64) -> Vec<f32> {
    let mut click = signals::sine(1000.0, seconds, RATE);
    for (frame, sample) in click.iter_mut().enumerate() {
        *sample *= (-((frame as f32 - 96.0) / 30.0).powi(2)).exp();
    }
    click
}

/// T20 from Schroeder's backward integral of both ears.
fn rt60_s(sound: &Sound) -> f64 {
    let powers: Vec<f64> = sound
        .left
        .iter()
        .zip(&sound.right)
        .map(|(left, right)| f64::from(left * left + right * right))
        .collect();
    let total: f64 = powers.iter().sum();
    let time_to = |drop_db: f64| {
        let mut left = total;
        powers
            .iter()
            .take_while(|&power| {
                left -= power;
                db(left / total) > -drop_db
            })
            .count() as f64
            / RATE
    };
    3.0 * (time_to(25.0) - time_to(5.0))
}

#[test]
fn the_decay_time_is_the_one_that_is_set() {
    let mut errors = Vec::new();
    for (decay_s, size) in
        [0.3, 0.4, 1.0, 4.0].into_iter().flat_map(|decay_s| [2, 6, 30].map(|size| (decay_s, size)))
    {
        let sound = room_alone(
            &band_click(decay_s + 0.3),
            params(&format!("room=100 room_decay={decay_s} room_size={size}")),
        );
        errors.push(100.0 * (rt60_s(&sound) / decay_s - 1.0));
    }
    at_most("RT60 at 1 kHz, worst % from the setting", worst(errors), 9.0);
}

#[test]
fn the_tail_has_the_coherence_of_a_diffuse_field() {
    let sound = room_response("room_decay=2", 2.0);
    let Ears { left, right } = span(&sound, 0.08, 2.0).map(|samples| Spectrum::of(samples, RATE));
    let correlation = |low_hz: f64, high_hz: f64| {
        let inside = || {
            left.points().zip(right.points()).filter(|((hz, _), _)| (low_hz..high_hz).contains(hz))
        };
        let cross: f64 = inside().map(|((_, left), (_, right))| (left * right.conj()).re).sum();
        cross
            / inside().count() as f64
            / (left.power(low_hz, high_hz) * right.power(low_hz, high_hz)).sqrt()
    };
    assert!(correlation(40.0, 120.0) > 0.8);
    at_most(
        "correlation at 500, 1000 and 2000 Hz",
        worst([500.0, 1000.0, 2000.0].map(|hz| correlation(0.707 * hz, 1.414 * hz))),
        0.3,
    );
}

#[test]
fn the_room_holds_its_level_as_the_source_recedes() {
    let levels_db = [1, 2, 4, 8, 16].map(|metres| {
        let sound = room_response(&format!("distance={metres} azimuth=25"), 0.6);
        let direct =
            Rig::ku100().response(params(&format!("distance={metres} azimuth=25 air=off")));
        db((energy(&direct.left) + energy(&direct.right))
            / (energy(&sound.left) + energy(&sound.right)))
    });
    println!("direct over room: {levels_db:.1?} dB");
    at_most(
        "dB from 6 for each doubling",
        worst(levels_db.windows(2).map(|pair| pair[0] - pair[1] - 6.02)),
        0.4,
    );
}

#[test]
fn the_tail_is_dense_and_uncoloured() {
    for decay_s in [0.4, 4.0] {
        let sound = room_response(&format!("room_decay={decay_s}"), 0.3 + decay_s);
        // Abel and Huang's echo density: 1 for Gaussian noise, and near 0 for separate echoes.
        let density = |start_s: f64| {
            let window = span(&sound, start_s, start_s + 0.02).left;
            let deviation = (energy(window) / window.len() as f64).sqrt();
            window.iter().filter(|sample| f64::from(sample.abs()) > deviation).count() as f64
                / window.len() as f64
                / 0.3173
        };
        at_most(
            format!("{decay_s} s, echo density from 1"),
            worst((4..25).map(|step| density(f64::from(step) / 100.0) - 1.0)),
            0.15,
        );

        let late = span(&sound, 0.03, 0.3 + decay_s).map(|samples| Spectrum::of(samples, RATE));
        let levels_db: Vec<f64> = Bands::third_octaves(200.0, 10_000.0)
            .0
            .windows(2)
            .map(|edges| {
                db(late.left.power(edges[0], edges[1]) + late.right.power(edges[0], edges[1]))
            })
            .collect();
        let mean_db = levels_db.iter().sum::<f64>() / levels_db.len() as f64;
        at_most(
            format!("{decay_s} s, worst third octave, dB"),
            worst(levels_db.iter().map(|level| level - mean_db)),
            1.5,
        );
    }
}

#[test]
fn the_tail_neither_flutters_nor_rings() {
    let sound = room_response("room_decay=4", 3.0);
    let undecayed: Vec<f32> = span(&sound, 0.3, 2.3)
        .left
        .iter()
        .enumerate()
        .map(|(frame, sample)| sample * 10_f32.powf(0.75 * frame as f32 / RATE as f32))
        .collect();
    let in_band = |(hz, _): &(f64, _)| (100.0..4000.0).contains(hz);
    let powers: Vec<f64> = Spectrum::of(&sound.left, RATE)
        .points()
        .filter(in_band)
        .map(|(_, value)| value.norm_sqr())
        .collect();
    let mean = powers.iter().sum::<f64>() / powers.len() as f64;
    // In decaying white noise, the highest of so many bins would stand 10 dB above the mean.
    at_most("highest mode, dB above the mean", db(worst(powers) / mean), 14.0);

    let start = &undecayed[..12_000];
    let echo = |lag: usize| {
        start.iter().zip(&undecayed[lag..]).map(|(a, b)| f64::from(a * b)).sum::<f64>()
            / energy(start)
    };
    at_most("strongest repetition within 80 ms", worst((48..3840).map(echo)), 0.11);
}

#[test]
fn a_reflection_comes_on_time_from_its_own_side() {
    // In a room of 30 m the floor is 6.6 m down, so its image of a source 3 m to the side lies 13°
    // from straight below.
    for (azimuth, side) in [(90, 1.0), (-90, -1.0)] {
        let sound = room_response(&format!("room_size=30 distance=3 azimuth={azimuth}"), 0.1);
        let arrival_s = (3_f64.hypot(13.2) - 3.0) / 343.0 + 32.0 / RATE;
        assert_eq!(energy(span(&sound, 0.0, arrival_s - 0.0003).left), 0.0);
        let reflection = span(&sound, arrival_s - 0.0003, arrival_s + 0.002);
        let itd_us = 1e6 * side * itd_s(&reflection.map(|samples| Spectrum::of(samples, RATE)));
        assert!((100.0..220.0).contains(&itd_us), "{itd_us} µs");
    }
}

#[test]
fn the_direct_sound_stays_as_it_is() {
    assert_eq!(energy(span(&room_response("", 0.1), 0.0, 0.004).left), 0.0);
}

#[test]
fn reflections_move_smoothly_with_the_source() {
    let orbit = |seconds: f64| at(params("room=100"), 360.0 * seconds, 0.0);
    at_most("room, dB of artefacts at 1 kHz", Rig::ku100().artefacts_db(1000.0, 512, orbit), -67.0);
}
