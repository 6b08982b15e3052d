//! An engine in the monitor's role.

use pinna_dsp::{BuiltIn, Ears, Engine, HeadphoneEq, Params, Update};
use pinna_meters::{difference_db, sidebands_db, signals};

use crate::support::{RATE, Rig, Sound, at_most, model, params, span, with};

fn rig(params: &Params) -> Rig {
    Rig::new(model(BuiltIn::Ku100, RATE, params))
}

fn mix() -> Sound {
    Ears::new(1, 2).map(|seed| signals::white_noise(seed, 9000))
}

#[test]
fn a_plain_monitor_changes_no_bit_whatever_a_source_would_do() {
    let params = params("role=monitor azimuth=70 distance=9 room=60 doppler=on motion=orbit");
    let mut rig = rig(&params);
    assert_eq!(rig.engine.latency(), 0);
    assert_eq!(rig.play_stereo(mix(), 100, |engine, _| engine.set_params(&params)), mix());
}

#[test]
fn a_monitor_after_a_source_sounds_as_the_source_with_that_output() {
    let eq = HeadphoneEq::parse(b"Filter: ON PK Fc 3000 Hz Gain -9 dB Q 2").unwrap();
    for output in ["output=headphones", "output=speakers"] {
        let fitted = |params: Params, sound: Sound| {
            let mut rig = rig(&params);
            rig.engine.install(Update::headphones(Some(&eq), RATE)).unwrap();
            (
                rig.play_stereo(sound, 64, |engine, _| engine.set_params(&params)),
                rig.engine.latency(),
            )
        };
        let (source, noise) = (params("azimuth=50"), mix().left);
        let (at_once, latency) = fitted(with(source, output), Ears::both(noise.clone()));
        let mut plain = Rig::ku100();
        let (in_turn, added) =
            fitted(with(params("role=monitor"), output), plain.still(&noise, source));
        at_most(output, difference_db(&at_once, &in_turn), -120.0);
        assert_eq!(plain.engine.latency() + added, latency);
    }
}

#[test]
fn a_bypassed_monitor_gives_the_mix_as_late_as_it_reports() {
    let params = params("role=monitor output=speakers gain=-6 bypass=on");
    let mut rig = rig(&params);
    let sound = rig.play_stereo(mix(), 64, |engine, _| engine.set_params(&params));
    let latency = rig.engine.latency();
    for (heard, mix) in sound.zip(mix()) {
        assert_eq!(heard[latency..], mix[..mix.len() - latency]);
    }
}

#[test]
fn the_mono_check_fades_to_the_mean_of_the_channels() {
    let (params, tone) = (params("role=monitor"), signals::sine(1000.0, 1.0, RATE));
    let input = Ears::new(tone.clone(), vec![0.0; tone.len()]);
    let sound = rig(&params).play_stereo(input, 64, |engine: &mut Engine, seconds| {
        engine.set_params(&params);
        engine.set_mono_check(seconds > 0.45);
    });
    let half = Vec::from_iter(tone.iter().map(|sample| 0.5 * sample));
    assert_eq!(span(&sound, 0.6, 1.0), Ears::both(&half[28_800..]));
    at_most("sidebands", sidebands_db(span(&sound, 0.0, 1.0), 1000.0, 100.0, RATE), -70.0);
}

#[test]
fn a_source_becomes_a_monitor_without_a_click() {
    let (source, monitor) = (params("azimuth=60"), params("role=monitor azimuth=60"));
    let mut update = Some(Update::model(model(BuiltIn::Ku100, RATE, &monitor)));
    let tone = Ears::both(signals::sine(1000.0, 1.5, RATE));
    let sound = Rig::ku100().play_stereo(tone.clone(), 64, |engine, seconds| {
        engine.set_params(if seconds < 0.9 { &source } else { &monitor });
        if let Some(update) = update.take_if(|_| seconds >= 0.9) {
            engine.install(update).unwrap();
        }
    });
    assert_eq!(span(&sound, 1.2, 1.5), span(&tone, 1.2, 1.5));
    at_most("sidebands", sidebands_db(span(&sound, 0.5, 1.5), 1000.0, 100.0, RATE), -70.0);
}
