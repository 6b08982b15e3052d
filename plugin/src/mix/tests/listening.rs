//! What only the listener hears: a monitor, its ears, an audition and a blind test.

use std::sync::Arc;

use pinna_dsp::{BuiltIn, Ears, Mode, Param};
use pinna_meters::{difference_db, signals};

use super::{Playing, RATE, Sound, TRACKER, mix};
use crate::bridge::candidate::Candidate;
use crate::listening::{Audience, BlindTest, Letter, TRIALS};
use crate::mix::{Mix, Part};
use crate::state::{Headphones, HrtfChoice, Switches};

const KEMAR: HrtfChoice = HrtfChoice::BuiltIn(BuiltIn::Kemar);
const ASIDE: &[(Param, f32)] = &[(Param::Azimuth, 50.0)];

fn monitor(mix: &Arc<Mix>, switches: Switches) -> Playing {
    let monitor = Playing::new(mix, &[(Param::Role, 1.0)]);
    monitor.put(Part::Switches(switches));
    monitor
}

fn lending_kemar(mix: &Arc<Mix>) -> Playing {
    let monitor = monitor(mix, Switches { my_ears: true, ..Switches::default() });
    monitor.put(KEMAR);
    monitor
}

/// A source's click through its own KU 100, and through a KEMAR of its own.
fn own_clicks() -> [Vec<f32>; 2] {
    let track = Playing::new(&mix(), ASIDE);
    let ku100 = track.click(true);
    track.put(KEMAR);
    [ku100, track.click(true)]
}

fn noise(seconds: f64) -> Sound {
    Ears::both(signals::white_noise(1, (seconds * RATE) as usize))
}

#[test]
fn my_ears_are_heard_on_every_source_and_bounced_only_with_print() {
    let (_still, mix, [ku100, kemar]) = (TRACKER.read(), mix(), own_clicks());
    let early = Playing::new(&mix, ASIDE);
    let (project, monitor) = (early.project.save(), lending_kemar(&mix));
    let late = Playing::new(&mix, ASIDE);
    let heard = |expected: [&Vec<f32>; 2]| {
        for track in [&early, &late] {
            assert_eq!(
                [false, true, false].map(|it| track.click(it)).each_ref()[1..],
                [expected[1], expected[0]]
            );
        }
    };
    heard([&kemar, &ku100]);
    monitor.put(Part::Param(Param::Print, 1.0));
    heard([&kemar, &kemar]);
    monitor.put(Part::Param(Param::Bypass, 1.0));
    heard([&ku100, &ku100]);
    monitor.put(Part::Param(Param::Bypass, 0.0));
    heard([&kemar, &kemar]);
    drop(monitor);
    heard([&ku100, &ku100]);
    assert_eq!(early.project.save(), project);
    assert!(!early.outbox.take_dirty());
}

#[test]
fn a_bounce_that_begins_between_two_blocks_has_the_tracks_own_ears_from_its_first_sample() {
    let (_still, mix, [ku100, _]) = (TRACKER.read(), mix(), own_clicks());
    let (_monitor, track) = (lending_kemar(&mix), Playing::new(&mix, ASIDE));
    track.play(noise(0.1));
    track.signals.set_offline(true);
    assert_eq!(track.play(Ears::new(signals::impulse(256), vec![0.0; 256])).left, ku100);
}

#[test]
fn my_head_size_is_heard_as_if_it_were_the_sources_own() {
    let (_still, mix) = (TRACKER.read(), mix());
    let sphere = [(Param::Head, 1.0), (Param::HeadWidth, 17.0), ASIDE[0]];
    let own = Playing::new(&super::mix(), &sphere);
    let monitor = monitor(&mix, Switches { my_ears: true, ..Switches::default() });
    sphere.into_iter().for_each(|(param, value)| monitor.edit(param, value));
    monitor.builder.refresh();
    assert_eq!(Playing::new(&mix, ASIDE).click(false), own.click(false));
}

#[test]
fn of_two_monitors_the_first_lends_its_ears() {
    let (_still, mix, [ku100, kemar]) = (TRACKER.read(), mix(), own_clicks());
    let first = monitor(&mix, Switches { my_ears: true, ..Switches::default() });
    let (_second, track) = (lending_kemar(&mix), Playing::new(&mix, ASIDE));
    assert_eq!(track.click(false), ku100);
    first.put(Part::Switches(Switches::default()));
    assert_eq!(track.click(false), kemar);
}

#[test]
fn a_monitor_changes_no_bit_of_a_bounce_or_when_bypassed_unless_it_prints() {
    let monitor = monitor(&mix(), Switches { mono_check: true, ..Switches::default() });
    let half =
        monitor.write("half.txt", b"Preamp: -6.0206 dB\nFilter: ON PK Fc 99 Hz Gain 0 dB Q 1");
    monitor.put(Part::Headphones(Some(Headphones::import(&half).unwrap().0)));
    let is_scaled_by = |offline, gain: f32| (monitor.click(offline)[0] - gain).abs() < 1e-5;
    assert!(is_scaled_by(false, 0.25));

    let faint = Ears::new(vec![0.5, -0.0, 1e-30, 1e-40], vec![f32::NAN, 1e9, 0.1, 0.0]);
    let bits = |sound: Sound| sound.map(|ear| Vec::from_iter(ear.into_iter().map(f32::to_bits)));
    monitor.signals.set_offline(true);
    assert_eq!(bits(monitor.play(faint.clone())), bits(faint));

    monitor.put(Part::Param(Param::Print, 1.0));
    assert!(is_scaled_by(true, 0.25));
    monitor.put(Part::Switches(Switches { eq_off: true, mono_check: true, my_ears: false }));
    assert!(is_scaled_by(false, 0.5));
    monitor.put(Part::Param(Param::Bypass, 1.0));
    assert_eq!(monitor.click(false), signals::impulse(256));
    assert_eq!(monitor.signals.latency(), 0);
}

#[test]
fn a_monitor_for_loudspeakers_is_as_late_in_a_bounce_as_it_reports() {
    let monitor = Playing::new(&mix(), &[(Param::Role, 1.0), (Param::Output, 1.0)]);
    let (latency, input) = (monitor.signals.latency() as usize, noise(0.1));
    assert!(
        latency > 0 && monitor.play(input.clone()).left[latency..] != input.left[..4800 - latency]
    );
    monitor.signals.set_offline(true);
    assert_eq!(monitor.play(input.clone()).left[latency..], input.left[..4800 - latency]);
    assert_eq!(monitor.signals.latency() as usize, latency);
}

#[test]
fn an_audition_sounds_as_its_setting_would_but_is_never_bounced_or_saved() {
    let (_still, mix) = (TRACKER.read(), mix());
    let track = Playing::new(&mix, ASIDE);
    let (own, project) = (track.click(false), track.project.save());
    let window = Audience::join(mix.listening.clone());
    for (candidate, setting) in [
        (Candidate::Mode(Mode::Eq), Part::Param(Param::Mode, 2.0)),
        (Candidate::Pan, Part::Param(Param::Binaural, 0.0)),
        (Candidate::Head(BuiltIn::Kemar), KEMAR.into()),
    ] {
        let set_so = Playing::new(&super::mix(), ASIDE);
        set_so.put(setting);
        mix.listening.set_audition(candidate);
        assert_eq!(track.click(true), own);
        assert_eq!(track.click(false), set_so.click(true));
    }
    assert_eq!(track.project.save(), project);
    drop(window);
    assert_eq!(track.click(false), own);
}

/// Takes a whole test through the sound alone. `decide` gets what was heard of A, B and X.
fn take_test(
    candidates: [Candidate; 2],
    coins: u64,
    mut decide: impl FnMut(&[Sound; 3]) -> Letter,
) -> usize {
    let mix = mix();
    let (track, passage) = (Playing::new(&mix, ASIDE), noise(0.15));
    let own = track.click(false);
    mix.listening.set_test(Some(BlindTest::with_coins(candidates, coins)));
    track.builder.refresh();
    // The loudness is matched during this.
    (0..10).for_each(|_| drop(track.play(passage.clone())));
    for _ in 0..TRIALS {
        let heard = [Letter::A, Letter::B, Letter::X].map(|letter| {
            mix.listening.press(|test| test.playing = Some(letter));
            track.play(passage.clone()).map(|ear| ear[4800..].to_vec())
        });
        let letter = decide(&heard);
        mix.listening.press(|test| test.answer(letter));
    }
    track.play(passage);
    assert_eq!(track.click(false), own);
    mix.listening.test().unwrap().score().unwrap()
}

fn nearer([a, b, x]: &[Sound; 3]) -> Letter {
    if difference_db(a, x) <= difference_db(b, x) { Letter::A } else { Letter::B }
}

#[test]
fn a_listener_who_measures_the_audio_gets_every_trial_right() {
    let _still = TRACKER.read();
    for rival in [Candidate::Mode(Mode::Iir), Candidate::Pan, Candidate::Head(BuiltIn::Kemar)] {
        assert_eq!(take_test([Candidate::AsMixed, rival], 0x9c35, nearer), TRIALS, "{rival:?}");
    }
}

#[test]
fn a_listener_who_guesses_or_has_nothing_to_hear_scores_by_chance() {
    let (_still, mut random) = (TRACKER.read(), fastrand::Rng::with_seed(1));
    let (apart, alike) =
        ([Candidate::AsMixed, Candidate::Pan], [Candidate::AsMixed, Candidate::Mode(Mode::Fir)]);
    let (mut guessed, mut measured) = (0, 0);
    for _ in 0..6 {
        let coins = random.u64(..);
        guessed += take_test(apart, coins, |_| if random.bool() { Letter::A } else { Letter::B });
        measured += take_test(alike, coins, nearer);
    }
    println!("of 96: {guessed} by guessing, and {measured} by measuring two that are alike");
    // Two standard deviations.
    assert!(guessed.abs_diff(48) <= 10 && measured.abs_diff(48) <= 10, "{guessed}, {measured}");
}

#[test]
fn a_blind_test_is_never_bounced_and_pauses_when_no_window_shows_it() {
    let (_still, mix) = (TRACKER.read(), mix());
    let (track, window) = (Playing::new(&mix, ASIDE), Audience::join(mix.listening.clone()));
    let (own, project) = (track.click(false), track.project.save());
    mix.listening.set_test(Some(BlindTest::new([Candidate::Pan, Candidate::Head(BuiltIn::Kemar)])));
    track.builder.refresh();
    track.play(noise(0.1));
    assert_ne!(track.click(false), own);
    assert_eq!(track.click(true), own);
    assert_eq!(track.project.save(), project);
    drop(window);
    track.signals.set_offline(false);
    track.play(noise(0.1));
    assert_eq!(track.click(false), own);
    assert!(mix.listening.test().is_some());
}
