//! Sets unlike the built-in ones, made here from plain impulses and noise.

use std::sync::Arc;

use pinna_dsp::{Degrees, Direction, Ears, Metres, Model, Params};
use pinna_hrtf::{HrirSet, Measurement};
use pinna_meters::{db, energy, itd_s, sidebands_db, signals};

use crate::support::*;

/// A head that only delays and shades the far ear, followed by `tail_s` of noise.
fn plain_head(azimuths: &[f32], scale: f32, rate: f64, tail_s: f64) -> Rig {
    let response = |azimuth: f32, side: f32| {
        let frames = (tail_s * rate) as usize;
        let noise = signals::white_noise((azimuth + side + 1.0) as u64, frames);
        let tail = noise
            .iter()
            .enumerate()
            .map(|(frame, sample)| 0.05 * sample * (-5.0 * frame as f32 / frames as f32).exp());
        let direct = signals::impulse(256)
            .into_iter()
            .map(|sample| sample * 2_f32.powf(side * azimuth.to_radians().sin()));
        direct.chain(tail).map(|sample| scale * sample).collect::<Vec<f32>>()
    };
    let responses: Vec<_> = azimuths
        .iter()
        .map(|&azimuth| Ears::new(1.0, -1.0).map(|side| response(azimuth, side)))
        .collect();
    let measurements = azimuths.iter().zip(&responses).map(|(&azimuth, responses)| Measurement {
        direction: Direction::new(Degrees(azimuth), Degrees(0.0)),
        responses: responses.as_ref().map(Vec::as_slice),
        delays_s: Ears::new(-1.0, 1.0)
            .map(|side| 350e-6 * (1.0 + side * azimuth.to_radians().sin())),
    });
    let set = HrirSet::new(rate, Metres(1.0), measurements).unwrap();
    Rig::new(Arc::new(Model::new(&set, RATE, &Params::default().settings()).unwrap()))
}

const CROSS: [f32; 4] = [0.0, 90.0, 180.0, 270.0];

#[test]
fn four_quiet_directions_fill_the_sphere_at_the_usual_level() {
    let mut rig = plain_head(&CROSS, 1e-5, 16_000.0, 0.0);
    let usual = Rig::ku100().loudness(Params::default());
    for params in MODES.map(|mode| in_mode(Params::default(), mode)) {
        assert!((rig.loudness(params) - usual).abs() < 0.5);
        assert!((itd_s(&rig.spectra(at(params, 90.0, 0.0))) - 700e-6).abs() < 10e-6);
        for (azimuth, elevation) in everywhere(20) {
            assert!((-0.5..4.0).contains(&(rig.loudness(at(params, azimuth, elevation)) - usual)));
        }
    }
}

#[test]
fn a_single_direction_renders_in_every_mode() {
    let mut rig = plain_head(&[0.0], 1.0, RATE, 0.0);
    for params in
        MODES.map(|mode| in_mode(params("azimuth=100 enhance=100 clarity=50 near_field=off"), mode))
    {
        assert!(db(energy(&rig.response(params).left)).abs() < 0.5);
    }
}

#[test]
fn a_room_keeps_its_tail_in_the_fir_mode_alone() {
    let mut rig = plain_head(&CROSS, 1.0, 44_100.0, 1.0);
    let fir = rig.still(&signals::impulse(60_000), Params::default());
    let fall_db = db(energy(span(&fir, 0.1, 0.2).left) / energy(span(&fir, 0.8, 0.9).left));
    assert!((fall_db - 0.7 * 5.0 * 8.686).abs() < 1.0, "{fall_db}");
    // Noise of variance 0.05² / 12 decays over 44100 / 10 frames. A tenth of its band is cut.
    let tail_db = db(energy(span(&fir, 0.005, 1.2).left) / energy(span(&fir, 0.0, 0.005).left));
    assert!((tail_db - db(0.0025 / 12.0 * 4410.0)).abs() < 1.0, "{tail_db}");
    assert!(rig.engine.tail() > 48_000);

    let iir = rig.still(&signals::impulse(60_000), params("mode=iir"));
    assert!(energy(span(&iir, 0.1, 1.2).left) < 1e-12);
    let noise = signals::pink_noise(3.0, RATE);
    let usual = pinna_meters::lufs(&Rig::ku100().still(&noise, Params::default()), RATE);
    for params in MODES.map(|mode| in_mode(Params::default(), mode)) {
        assert!((pinna_meters::lufs(&rig.still(&noise, params), RATE) - usual).abs() < 1.0);
    }
}

#[test]
fn a_room_does_not_click_as_the_source_moves_and_the_mode_changes() {
    let mut rig = plain_head(&CROSS, 1.0, RATE, 0.3);
    let automation = |seconds: f64| {
        at(in_mode(Params::default(), MODES[(2.0 * seconds) as usize % 2]), 200.0 * seconds, 0.0)
    };
    let tone = signals::sine(1000.0, 3.0, RATE);
    let sound = rig.play(&tone, 64, automation);
    at_most(
        "room set, dB beyond ±300 Hz",
        sidebands_db(span(&sound, 0.5, 3.0), 1000.0, 300.0, RATE),
        -96.0,
    );
    assert!(
        rig.still(&tone[..9000], automation(0.1))
            == rig.play(&tone[..9000], 37, |_| automation(0.1))
    );
}
