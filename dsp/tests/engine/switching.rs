//! No change of a parameter or of the model clicks.

use pinna_dsp::{Ears, Param, Params, Update};
use pinna_hrtf::BuiltIn;
use pinna_meters::{db, difference_db, energy, sidebands_db, signals};

use crate::support::*;

#[test]
fn switching_modes_three_times_a_second_leaves_nothing_to_hear() {
    let (mut rig, tone) = (Rig::ku100(), signals::sine(1000.0, 4.5, RATE));
    let levels = everywhere(6).map(|(azimuth, elevation)| {
        let sound = rig.play(&tone, 512, |seconds| {
            at(in_mode(Params::default(), MODES[(3.0 * seconds) as usize % 3]), azimuth, elevation)
        });
        sidebands_db(span(&sound, 0.5, 4.5), 1000.0, 300.0, RATE)
    });
    at_most("switching modes, dB beyond ±300 Hz", levels.fold(f64::MIN, f64::max), -97.0);
}

#[test]
fn after_a_switch_the_new_mode_is_all_that_is_heard() {
    let (mut rig, noise) = (Rig::ku100(), signals::white_noise(0, 24_000));
    let hurried = |seconds: f64| {
        in_mode(params("azimuth=70"), MODES[((seconds * 100.0) as usize).min(11) % 3])
    };
    let last_part = |sound: Sound| sound.map(|samples| samples[19_000..].to_vec());
    let switched = last_part(rig.play(&noise, 64, hurried));
    assert!(difference_db(&last_part(rig.still(&noise, hurried(1.0))), &switched) < -100.0);
}

#[test]
fn no_parameter_clicks_when_it_jumps_across_its_range() {
    let (mut rig, tone) = (Rig::ku100(), signals::sine(1000.0, 1.2, RATE));
    for &param in Param::ALL.iter().filter(|param| !param.rebuilds()) {
        let (min, max) = param.scale().bounds();
        let changes =
            if param == Param::NearField { "distance=0.2" } else { "distance=20 distance_gain=30" };
        let start = with(params("azimuth=40 input=stereo room=20"), changes);
        let input = Ears::new(tone.clone(), tone.iter().map(|sample| 0.3 * sample).collect());
        let sound = rig.play_stereo(input, 64, |engine, seconds| {
            let mut params = start;
            params.set(param, if (0.6..0.8).contains(&seconds) { max } else { min });
            engine.set_params(&params);
        });
        at_most(
            format!("{param:?}, dB beyond ±1 kHz"),
            sidebands_db(span(&sound, 0.3, 1.2), 1000.0, 1000.0, RATE),
            -69.0,
        );
    }
}

#[test]
fn a_new_model_fades_in_without_click_swell_or_dropout() {
    let kemar = model(BuiltIn::Kemar, RATE, &Params::default());
    let play = |input: Vec<f32>| {
        let (mut rig, mut update) = (Rig::ku100(), Some(Update::model(kemar.clone())));
        let sound = rig.play_stereo(Ears::both(input), 37, |engine, seconds| {
            if let Some(update) = update.take_if(|_| seconds > 0.25) {
                engine.install(update).unwrap();
                assert!(
                    engine.install(Update::model(kemar.clone())).is_err()
                        && engine.take_retired().is_none()
                );
            }
        });
        assert!(rig.engine.take_retired().is_some());
        sound
    };
    let sound = play(signals::sine(1000.0, 0.6, RATE));
    at_most(
        "changing the model, dB beyond ±300 Hz",
        sidebands_db(span(&sound, 0.1, 0.6), 1000.0, 300.0, RATE),
        -93.0,
    );

    let noise = signals::pink_noise(0.6, RATE);
    let (old, new) = (
        Rig::ku100().still(&noise, Params::default()),
        Rig::new(kemar.clone()).still(&noise, Params::default()),
    );
    let sound = play(noise);
    for start_s in (20..40).map(|step| f64::from(step) / 100.0) {
        let [old, new, found] =
            [&old, &new, &sound].map(|sound| db(energy(span(sound, start_s, start_s + 0.01).left)));
        assert!(
            found > old.min(new) - 0.7 && found < old.max(new) + 0.01,
            "{found} dB at {start_s} s"
        );
    }
    assert_eq!(span(&sound, 0.4, 0.6), span(&new, 0.4, 0.6));
}

#[test]
fn a_model_installed_before_playback_is_heard_from_the_first_frame() {
    let kemar = model(BuiltIn::Kemar, RATE, &Params::default());
    let mut rig = Rig::ku100();
    rig.engine.install(Update::model(kemar.clone())).unwrap();
    assert_eq!(rig.response(Params::default()), Rig::new(kemar).response(Params::default()));
}
