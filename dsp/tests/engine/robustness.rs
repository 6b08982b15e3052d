//! Whatever comes in, what goes out is finite and bounded, and it ends.

use pinna_dsp::{Decibels, Degrees, Ears, Metres, Param, Params};
use pinna_meters::{difference_db, signals, worst};

use crate::support::*;

fn peak(sound: Ears<&[f32]>) -> f64 {
    worst(sound.into_iter().flatten().map(|&sample| sample.into()))
}

#[test]
fn the_output_stays_finite_and_recovers_after_broken_input() {
    let (mut rig, clean) = (Rig::ku100(), signals::white_noise(0, 48_000));
    let mut broken = clean.clone();
    broken[1000..1005].copy_from_slice(&[
        f32::NAN,
        f32::INFINITY,
        f32::NEG_INFINITY,
        f32::MAX,
        1e-42,
    ]);
    for params in MODES.map(|mode| in_mode(params("azimuth=30 room=50 room_decay=0.2"), mode)) {
        let sound = rig.still(&broken, params);
        assert!(peak(span(&sound, 0.0, 1.0)) < 4.0);
        let last_part = |sound: Sound| sound.map(|samples| samples[30_000..].to_vec());
        assert!(difference_db(&last_part(rig.still(&clean, params)), &last_part(sound)) < -100.0);
    }
}

#[test]
fn parameters_out_of_range_are_clamped() {
    let mut wild = Params::default();
    (wild.azimuth, wild.elevation, wild.distance, wild.gain) =
        (Degrees(f32::NAN), Degrees(400.0), Metres(-1.0), Decibels(f32::INFINITY));
    assert_eq!(
        Rig::ku100().response(wild),
        Rig::ku100().response(params("elevation=90 distance=0.15 gain=12"))
    );
}

#[test]
fn the_tail_is_as_long_as_reported_and_ends_without_denormals() {
    let mut rig = Rig::ku100();
    for changes in
        ["mode=fir", "mode=iir", "mode=eq", "room=100", "doppler=on distance=50 distance_gain=0"]
    {
        let sound = rig.still(
            &[signals::white_noise(0, 960), vec![0.0; 95_040]].concat(),
            with(params("azimuth=80"), changes),
        );
        let end_s = (960 + rig.engine.tail()) as f64 / RATE;
        assert!(peak(span(&sound, end_s - 0.002, 2.0)) < 3e-6, "{changes}");
        assert_eq!(peak(span(&sound, end_s + 0.002, 2.0)), 0.0, "{changes}");
        assert!(!sound.into_iter().flatten().any(f32::is_subnormal), "{changes}");
    }
}

/// The peak of noise at ±0.5 while `params` jump at random, in blocks of any size.
fn peak_under_jumps(start: Params, jumping: &[Param], seconds: f64) -> f64 {
    let (mut rig, mut random, mut params) = (Rig::ku100(), fastrand::Rng::with_seed(0), start);
    let (noise, mut frames, mut highest) = (signals::white_noise(0, 8192), 0, 0.0);
    while frames < (seconds * RATE) as usize {
        for &param in jumping {
            let (min, max) = param.scale().bounds();
            if random.bool() {
                params.set(param, min + (max - min) * (1.2 * random.f32() - 0.1));
            }
        }
        let mut block = Ears::both(noise[..1 << random.usize(..14)].to_vec());
        rig.engine.set_params(&params);
        rig.engine.process(block.as_mut().map(Vec::as_mut_slice));
        highest = worst([highest, peak(block.as_ref().map(Vec::as_slice))]);
        frames += block.left.len();
    }
    highest
}

#[test]
fn the_recursive_modes_stay_bounded_through_ten_minutes_of_jumps() {
    for mode in ["mode=iir", "mode=eq"] {
        let jumping = [Param::Azimuth, Param::Elevation, Param::Enhance, Param::Clarity];
        at_most(format!("{mode}, peak"), peak_under_jumps(params(mode), &jumping, 600.0), 3.0);
    }
}

#[test]
fn everything_at_once_stays_bounded() {
    at_most("peak", peak_under_jumps(Params::default(), Param::ALL, 60.0), 15.0);
}
