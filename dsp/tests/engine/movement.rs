//! A moving source stays clean, arrives on time, and sounds the same in any host.

use pinna_dsp::{BuiltIn, Degrees, Ears, Engine, Orientation, Params};
use pinna_meters::{difference_db, energy, sidebands_db, signals};

use crate::support::*;

/// The worst artefacts at 1 and 8 kHz, over both speeds and block sizes of a path through `degrees`.
fn check_smoothness(name: &str, limits_db: [f64; 2], path: impl Fn(f64) -> Params) {
    let mut rig = Rig::ku100();
    for (hz, limit_db) in [1000.0, 8000.0].into_iter().zip(limits_db) {
        let cases = [(90.0, 512), (90.0, 64), (360.0, 512), (360.0, 64)];
        let levels = cases
            .map(|(speed, block)| rig.artefacts_db(hz, block, |seconds| path(speed * seconds)));
        at_most(
            format!("{name}, dB of artefacts at {hz} Hz"),
            levels.into_iter().fold(f64::MIN, f64::max),
            limit_db,
        );
    }
}

#[test]
fn an_orbit_is_smooth_in_every_mode() {
    for (mode, limit_db) in MODES.into_iter().zip([-59.0, -60.0, -62.0]) {
        check_smoothness(&format!("{mode:?} orbit"), [-84.0, limit_db], |degrees| {
            at(in_mode(Params::default(), mode), degrees, 0.0)
        });
    }
}

#[test]
fn an_orbit_is_smooth_with_enhancement_and_clarity() {
    check_smoothness("enhanced orbit", [-80.0, -58.0], |degrees| {
        at(params("enhance=100"), degrees, 0.0)
    });
    check_smoothness("clarified orbit", [-84.0, -58.0], |degrees| {
        at(params("clarity=100"), degrees, 0.0)
    });
}

#[test]
fn an_orbit_is_as_smooth_with_less_of_the_head() {
    for (amount, limits_db) in [("binaural=50", [-89.0, -66.0]), ("binaural=0", [-93.0, -93.0])] {
        check_smoothness(&format!("orbit with {amount}"), limits_db, |degrees| {
            at(params(amount), degrees, 0.0)
        });
    }
}

#[test]
fn the_way_over_the_poles_is_smooth() {
    for (changes, limit_db) in
        [("mode=fir", -81.0), ("mode=iir", -89.0), ("mode=eq", -81.0), ("enhance=100", -79.0)]
    {
        check_smoothness(&format!("{changes} over the poles"), [limit_db, -63.0], |degrees| {
            let (up, ahead) = degrees.to_radians().sin_cos();
            at(params(changes), if ahead < 0.0 { 220.0 } else { 40.0 }, up.asin().to_degrees())
        });
    }
}

#[test]
fn a_jump_is_nine_tenths_done_in_60_ms_without_a_click() {
    let mut rig = Rig::ku100();
    for (mode, (from, to)) in
        MODES.into_iter().flat_map(|mode| [(90.0, -90.0), (0.0, 70.0)].map(|jump| (mode, jump)))
    {
        let jump = |seconds: f64| {
            at(in_mode(Params::default(), mode), if seconds < 0.2 { from } else { to }, 0.0)
        };
        let sound = rig.play(&signals::sine(1000.0, 0.4, RATE), 64, jump);
        at_most(
            format!("{mode:?} jump to {to}°, dB beyond ±1 kHz"),
            sidebands_db(span(&sound, 0.1, 0.35), 1000.0, 1000.0, RATE),
            -69.0,
        );

        let sound = rig.play(&signals::sine(4000.0, 0.4, RATE), 64, jump);
        let [before, soon, after] = [0.19, 0.26, 0.39].map(|start_s| {
            let Ears { left, right } = span(&sound, start_s, start_s + 0.001);
            pinna_meters::db(energy(left) / energy(right))
        });
        assert!(
            (soon - before) / (after - before) > 0.9,
            "{mode:?}: ILD {before}, {soon}, {after}"
        );
    }
}

#[test]
fn playback_starts_at_the_automated_position() {
    let (mut rig, noise) = (Rig::ku100(), signals::white_noise(0, 9600));
    let place = params("azimuth=-120 elevation=30 distance=4 mode=iir gain=-10 enhance=50 room=30");
    let first = rig.still(&noise, place);
    rig.still(&noise, params("azimuth=10 input=stereo doppler=on distance=30 room=100"));
    assert_eq!(rig.still(&noise, place), first);

    // With no glide it is the same filter from the first frame as later.
    let late = [vec![1e-12; 4800], noise].concat();
    let late = rig.still(&late, place).map(|samples| samples[4800..].to_vec());
    assert!(difference_db(&first, &late) < -100.0);
}

#[test]
fn every_block_size_gives_the_same_bits() {
    let sound =
        [signals::white_noise(0, 9000), vec![0.0; 9001], signals::white_noise(1, 9000)].concat();
    let events = [
        (0, "azimuth=170"),
        (700, "azimuth=-150 distance=0.3"),
        (3001, "mode=iir input=stereo enhance=60"),
        (7000, "mode=eq"),
        (17_990, "elevation=80 distance=9"),
        (19_555, "mode=fir doppler=on room=40 near_field=parallax"),
        (23_000, "distance=8.5 bypass=on"),
    ];
    let mut rig = Rig::ku100();
    let mut render = |next_size: &mut dyn FnMut() -> usize| {
        let (mut output, mut current, mut frame) =
            (Ears::both(sound.clone()), Params::default(), 0);
        rig.engine.reset();
        while frame < sound.len() {
            if let Some((_, changes)) = events.iter().find(|(at, _)| *at == frame) {
                current = with(current, changes);
                rig.engine.set_params(&current);
            }
            let next_event = events.iter().map(|&(at, _)| at).find(|&at| at > frame);
            let end = (frame + next_size()).min(next_event.unwrap_or(sound.len()));
            rig.engine.process(output.as_mut().map(|samples| &mut samples[frame..end]));
            frame = end;
        }
        output
    };
    let whole = render(&mut || 4096);
    for size in [1, 37, 512] {
        assert!(render(&mut || size) == whole, "blocks of {size}");
    }
    let mut random = fastrand::Rng::with_seed(0);
    assert!(render(&mut || random.usize(0..200)) == whole);
}

#[test]
fn a_turn_of_the_head_is_followed_within_30_ms() {
    let (mut rig, tone) = (Rig::ku100(), signals::sine(4000.0, 0.4, RATE));
    let turned = rig.play_stereo(Ears::both(tone.clone()), 32, |engine, seconds| {
        let yaw = Degrees(if seconds < 0.1 { 0.0 } else { 40.0 });
        engine.set_listener(Orientation::from_yaw_pitch_roll(yaw, Degrees(0.0), Degrees(0.0)));
    });
    let ild_db = |sound: &Sound, start_s: f64| {
        let Ears { left, right } = span(sound, start_s, start_s + 0.001);
        pinna_meters::db(energy(left) / energy(right))
    };
    let expected_db = ild_db(&Rig::ku100().still(&tone, params("azimuth=-40")), 0.39);
    assert!((ild_db(&turned, 0.39) - expected_db).abs() < 0.01);
    assert!(ild_db(&turned, 0.129) / expected_db > 0.9);
}

#[test]
fn a_tracker_that_reports_fifty_times_a_second_is_followed_smoothly() {
    let turn = |degrees: f64| {
        Orientation::from_yaw_pitch_roll(Degrees(degrees as f32), Degrees(0.0), Degrees(0.0))
    };
    let tone = Ears::both(signals::sine(1000.0, 4.5, RATE));
    let turning = Rig::ku100().play_stereo(tone.clone(), 960, |engine, seconds| {
        engine.set_listener(turn(90.0 * seconds));
    });
    at_most(
        "tracking at 90°/s, dB of artefacts at 1 kHz",
        sidebands_db(span(&turning, 0.5, 4.5), 1000.0, 100.0, RATE),
        -66.0,
    );

    let recentred = Rig::ku100().play_stereo(tone, 960, |engine, seconds| {
        engine.set_listener(turn(if seconds < 0.2 { 90.0 } else { 0.0 }));
    });
    at_most(
        "recentring by 90°, dB beyond ±1 kHz",
        sidebands_db(span(&recentred, 0.1, 0.35), 1000.0, 1000.0, RATE),
        -66.0,
    );
}

#[test]
fn setting_the_angles_alone_sounds_as_setting_everything() {
    let base = params("room=30 distance=2");
    let [whole, alone] = [false, true].map(|angles_alone| {
        let mut engine = Engine::new(model(BuiltIn::Ku100, RATE, &base));
        // These are overtaken.
        engine.set_angles(Degrees(-100.0), Degrees(-50.0));
        engine.set_params(&base);
        let mut sound = Ears::both(signals::white_noise(0, 9600));
        for (step, start) in (0..9600).step_by(96).enumerate() {
            let moved = at(base, 7.0 * step as f64, 0.5 * step as f64);
            match angles_alone {
                true if step > 0 => engine.set_angles(moved.azimuth, moved.elevation),
                true => {}
                false => engine.set_params(&moved),
            }
            engine.process(sound.as_mut().map(|ear| &mut ear[start..][..96]));
        }
        sound
    });
    assert!(whole == alone && whole.left != whole.right);
}
