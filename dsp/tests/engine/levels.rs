//! Level, balance and timing against the dry track.

use pinna_dsp::{Error, Model, Params};
use pinna_hrtf::BuiltIn;
use pinna_meters::{db, energy, itd_s, signals, worst};

use crate::support::*;

#[test]
fn the_front_is_as_loud_as_bypass_centred_and_full_in_the_bass() {
    for (&head, mode) in BuiltIn::ALL.iter().flat_map(|head| MODES.map(|mode| (head, mode))) {
        let params = in_mode(Params::default(), mode);
        let mut rig = Rig::new(model(head, RATE, &params));
        let (noise, spectra) =
            (rig.still(&signals::pink_noise(0.5, RATE), params), rig.spectra(params));
        let bass_db = spectra
            .as_ref()
            .map(|spectrum| db(spectrum.power(30.0, 80.0) / spectrum.power(200.0, 400.0)));
        let from_bypass = rig.loudness(params) - rig.loudness(with(params, "bypass=on"));
        at_most(format!("{head:?} {mode:?}, LU from bypass"), from_bypass.abs(), 0.08);
        at_most(
            format!("{head:?} {mode:?}, dB off centre"),
            db(energy(&noise.left) / energy(&noise.right)).abs(),
            0.3,
        );
        at_most(format!("{head:?} {mode:?}, µs off centre"), 1e6 * itd_s(&spectra).abs(), 0.7);
        at_most(format!("{head:?} {mode:?}, dB of bass"), worst(bass_db), 1.1);
    }
}

#[test]
fn a_frontal_source_lines_up_with_the_dry_track() {
    assert!(Rig::ku100().engine.latency() <= 32);
    for (head, rate) in [
        (BuiltIn::Ku100, RATE),
        (BuiltIn::Kemar, RATE),
        (BuiltIn::Ku100, 44_100.0),
        (BuiltIn::Ku100, 96_000.0),
    ] {
        let mut rig = Rig::new(model(head, rate, &Params::default()));
        for samples in MODES
            .into_iter()
            .flat_map(|mode| rig.response(in_mode(Params::default(), mode)))
            .collect::<Vec<_>>()
        {
            let peak =
                (0..samples.len()).max_by(|&a, &b| samples[a].total_cmp(&samples[b])).unwrap();
            assert!(
                peak.abs_diff(rig.engine.latency()) <= 1,
                "{head:?} at {rate} Hz peaks at {peak}"
            );
        }
    }
}

#[test]
fn bypass_is_the_input_delayed_by_the_latency() {
    let (mut rig, input) =
        (Rig::ku100(), pinna_dsp::Ears::new(1, 2).map(|seed| signals::white_noise(seed, 1000)));
    let output = rig.play_stereo(input.clone(), 37, |engine, _| {
        engine.set_params(&params("bypass=on gain=6 room=50"))
    });
    for (output, input) in output.zip(input) {
        assert_eq!(output[rig.engine.latency()..], input[..1000 - rig.engine.latency()]);
    }
}

#[test]
fn modes_enhancement_and_clarity_are_equally_loud_everywhere() {
    for &head in BuiltIn::ALL {
        let mut rig = Rig::new(model(head, RATE, &Params::default()));
        let (mut across_modes, mut across_amounts) = (Vec::new(), Vec::new());
        for (azimuth, elevation) in everywhere(40) {
            let plain = MODES.map(|mode| at(in_mode(Params::default(), mode), azimuth, elevation));
            let loudness = plain.map(|params| rig.loudness(params));
            across_modes.extend((0..3).map(|mode| loudness[mode] - loudness[(mode + 1) % 3]));
            for (params, loudness) in plain.into_iter().zip(loudness) {
                let amounts = ["enhance=100", "clarity=100", "enhance=100 clarity=100"];
                across_amounts
                    .extend(amounts.map(|amounts| rig.loudness(with(params, amounts)) - loudness));
            }
        }
        at_most(format!("{head:?}, LU between modes"), worst(across_modes), 0.2);
        at_most(format!("{head:?}, LU from enhancement and clarity"), worst(across_amounts), 0.3);
    }
}

#[test]
fn the_inputs_feed_the_sources_that_they_name() {
    let (mut rig, noise) = (Rig::ku100(), signals::white_noise(0, 2000));
    let mut play = |left: f32, right: f32, changes: &str| {
        let input = pinna_dsp::Ears::new(left, right)
            .map(|gain| noise.iter().map(|sample| gain * sample).collect());
        rig.play_stereo(input, 512, |engine, _| engine.set_params(&params(changes)))
    };
    let reference = play(1.0, 1.0, "azimuth=50");
    for (left, right, changes) in [
        (2.0, 0.0, "azimuth=50"),
        (1.0, 5.0, "azimuth=50 input=left"),
        (5.0, 1.0, "azimuth=50 input=right"),
        (2.0, 0.0, "azimuth=20 input=stereo"),
        (0.0, 2.0, "azimuth=95 input=stereo width=90"),
        (0.5, 0.5, "azimuth=50 gain=6.0206"),
    ] {
        assert!(
            pinna_meters::difference_db(&reference, &play(left, right, changes)) < -100.0,
            "{changes}"
        );
    }
}

#[test]
fn the_lowest_and_highest_rates_place_a_source_as_48_khz_does() {
    for rate in [8000.0, 384_000.0] {
        let mut rig = Rig::new(model(BuiltIn::Ku100, rate, &Params::default()));
        for params in MODES.map(|mode| in_mode(params("azimuth=60"), mode)) {
            let (usual, spectra) = (Rig::ku100().spectra(params), rig.spectra(params));
            let ild_db = |spectra: &pinna_dsp::Ears<pinna_meters::Spectrum>| {
                db(spectra.left.power(500.0, 2500.0) / spectra.right.power(500.0, 2500.0))
            };
            assert!((itd_s(&spectra) - itd_s(&usual)).abs() < 15e-6, "{params:?} at {rate} Hz");
            assert!((ild_db(&spectra) - ild_db(&usual)).abs() < 0.5, "{params:?} at {rate} Hz");
        }
        let loud = params("room=100 room_size=30 distance=50 doppler=on distance_gain=0");
        assert!(
            (0.1..10.0)
                .contains(&energy(&rig.still(&signals::impulse(rate as usize / 2), loud).left))
        );
    }
}

#[test]
fn other_rates_are_refused() {
    for rate in [0.0, 7999.0, 768_000.0] {
        let refusal =
            Model::new(set(BuiltIn::Kemar), rate, &Params::default().settings()).unwrap_err();
        assert_eq!(refusal, Error::SampleRate(rate));
    }
}
