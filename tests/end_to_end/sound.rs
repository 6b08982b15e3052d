//! Layouts, automation, latency and tail.

use fastrand::Rng;
use pinna_dsp::{Ears, Param};
use pinna_host::{Change, Format};
use pinna_meters::signals;

use crate::support::*;

const PLACED: [(Param, f32); 4] = [
    (Param::Azimuth, 70.0),
    (Param::Elevation, -20.0),
    (Param::Distance, 0.4),
    (Param::Input, 3.0),
];

fn impulse(frames: usize) -> Signal {
    Ears::both(signals::impulse(frames))
}

#[test]
fn a_stereo_track_sounds_as_the_engine_does() {
    for format in Format::ALL {
        assert_same(&listen(&mut active_in(format, &PLACED)), &Scene::new(&PLACED).listen());
    }
}

#[test]
fn a_mono_track_feeds_both_inputs() {
    let expected =
        Scene::new(&[(Param::Azimuth, -45.0)]).render(&Ears::both(noise(MAX_BLOCK).left));
    for mut plugin in Format::ALL.map(plugin_in) {
        plugin.select_inputs(1).unwrap();
        plugin.set(Param::Azimuth, -45.0).unwrap();
        plugin.activate(RATE, BLOCK).unwrap();
        assert_same(&listen(&mut plugin), &expected);
    }
}

#[test]
fn automation_lands_on_its_sample_at_any_block_size() {
    let points = [
        (700, Param::Azimuth, 90.0),
        (1501, Param::Gain, -12.0),
        (2222, Param::Mode, 1.0),
        (5000, Param::Azimuth, -135.0),
    ];
    let input = noise(2 * MAX_BLOCK);
    let mut scene = Scene::new(&[]);
    let (mut engine, mut expected, mut start) = (scene.engine(), input.clone(), 0);
    for (frame, param, value) in points {
        engine.process(expected.as_mut().map(|ear| &mut ear[start..frame]));
        scene.params.set(param, value);
        engine.set_params(&scene.params);
        start = frame;
    }
    engine.process(expected.as_mut().map(|ear| &mut ear[start..]));

    let changes = points.map(|(frame, param, value)| Change::new(frame, param, value));
    for format in Format::ALL {
        for block in [1, 37, 512, MAX_BLOCK] {
            let heard = play(&mut active_in(format, &[]), &input, block, &changes);
            let difference = difference_db(&heard, &expected);
            assert!(difference < -110.0, "{format:?}: {difference} dB in blocks of {block}");
        }
    }
}

#[test]
fn playback_starts_at_the_automated_position() {
    let mut plugin = active(&[(Param::Azimuth, 120.0)]);
    listen(&mut plugin);
    plugin.reset();
    let jump = [Change::new(0, Param::Azimuth, -60.0)];
    let output = play(&mut plugin, &noise(MAX_BLOCK), BLOCK, &jump);
    assert_same(&output, &Scene::new(&[(Param::Azimuth, -60.0)]).listen());
}

#[test]
fn bypass_is_the_input_delayed_by_the_reported_latency() {
    for output in [0.0, 1.0] {
        let mut plugin = active(&[(Param::Bypass, 1.0), (Param::Output, output)]);
        let delay = vec![0.0; plugin.latency().unwrap()];
        let delayed =
            noise(MAX_BLOCK).map(|ear| [&delay, &ear[..MAX_BLOCK - delay.len()]].concat());
        assert_same(&listen(&mut plugin), &delayed);
    }
}

#[test]
fn a_frontal_click_arrives_at_the_reported_latency() {
    let mut plugin = active(&[]);
    let latency = plugin.latency().unwrap();
    assert!(latency <= 32, "{latency}");
    for ear in play(&mut plugin, &impulse(BLOCK), BLOCK, &[]) {
        let peak = (0..BLOCK).max_by(|&a, &b| ear[a].abs().total_cmp(&ear[b].abs()));
        assert!(peak.unwrap().abs_diff(latency) <= 1, "{peak:?} against {latency}");
    }
}

#[test]
fn the_tail_is_known_before_the_first_block_and_covers_the_sound() {
    let far = [(Param::Distance, 50.0), (Param::Doppler, 1.0)];
    let reverberant = [(Param::Room, 100.0), (Param::RoomDecay, 1.0)];
    for values in [&[][..], &far, &reverberant] {
        let mut plugin = active(values);
        let end = plugin.tail().unwrap();
        let output = play(&mut plugin, &impulse(end + 24_000), BLOCK, &[]).left;
        assert!(energy(&output[end..]) < 1e-6 * energy(&output), "{values:?}");
    }
}

#[test]
fn the_sound_recovers_from_input_that_is_not_a_number() {
    let mut plugin = active(&PLACED);
    let mut input = noise(MAX_BLOCK);
    (input.left[100], input.right[900]) = (f32::NAN, f32::INFINITY);
    assert!(is_finite(&play(&mut plugin, &input, BLOCK, &[])));
    wait_until_it_sounds_like(&mut plugin, &Scene::new(&PLACED));
}

#[test]
fn every_parameter_moves_during_playback_without_an_allocation() {
    let mut random = Rng::with_seed(3);
    let moves = Param::ALL.iter().cycle().zip((0..96_000).step_by(97));
    let changes: Vec<_> = moves
        .map(|(&param, frame)| Change::new(frame, param, random_value(&mut random, param)))
        .collect();
    for format in Format::ALL {
        let output = play(&mut active_in(format, &[]), &noise(96_000), 64, &changes);
        assert!(is_finite(&output) && energy(&output.left) > 0.0);
    }
}
