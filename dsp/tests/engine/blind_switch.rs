//! The switch of a blind test gives nothing away.

use pinna_dsp::{BlindSwitch, BuiltIn, Ears, Engine, Params};
use pinna_meters::{difference_db, lufs, sidebands_db, signals};

use crate::support::{RATE, Sound, at_most, model, params, span};

/// A press: its time in seconds, and the side that it asks for.
type Press = (f64, Option<usize>);

fn play(sides: [(BuiltIn, &str); 2], input: &[f32], block: usize, presses: &[Press]) -> Sound {
    let engine = |(head, changes)| {
        let mut engine = Engine::new(model(head, RATE, &Params::default()));
        engine.set_params(&params(changes));
        engine
    };
    let (mut switch, mut usual) = (BlindSwitch::new(sides.map(engine)), engine(sides[0]));
    let mut sound = Ears::both(input.to_vec());
    let blocks = sound.left.chunks_mut(block).zip(sound.right.chunks_mut(block));
    for (index, (left, right)) in blocks.enumerate() {
        let is_now = |&&(seconds, _): &&Press| (seconds * RATE) as usize == index * block;
        presses.iter().filter(is_now).for_each(|&(_, side)| switch.switch_to(side));
        switch.process(&mut usual, Ears::new(left, right));
    }
    assert_eq!(switch.is_idle(), presses.last().is_none_or(|(_, side)| side.is_none()));
    sound
}

const HEADS: [(BuiltIn, &str); 2] =
    [(BuiltIn::Ku100, "azimuth=60"), (BuiltIn::Kemar, "azimuth=60")];

#[test]
fn both_sides_are_equally_loud() {
    let noise = signals::pink_noise(3.0, RATE);
    let quieter = [HEADS[0], (BuiltIn::Ku100, "azimuth=60 gain=-6 binaural=0")];
    // A tone shows what a match made for noise would miss.
    let tone = signals::sine(6000.0, 3.0, RATE);
    for (sides, input) in [(HEADS, &noise), (quieter, &noise), (HEADS, &tone)] {
        let [first, second] = [0, 1].map(|side| {
            let sound = play(sides, input, 480, &[(0.0, Some(side))]);
            lufs(&span(&sound, 0.5, 3.0).map(<[f32]>::to_vec), RATE)
        });
        at_most("difference in LU", (first - second).abs(), 0.05);
    }
}

#[test]
fn what_follows_a_switch_does_not_depend_on_what_went_before() {
    let noise = signals::pink_noise(1.0, RATE);
    let [stayed, changed] =
        [1, 0].map(|side| play(HEADS, &noise, 480, &[(0.0, Some(side)), (0.5, Some(1))]));
    assert_ne!(span(&stayed, 0.4, 0.5), span(&changed, 0.4, 0.5));
    assert_eq!(span(&stayed, 0.526, 1.0), span(&changed, 0.526, 1.0));
}

#[test]
fn switching_in_between_and_out_does_not_click() {
    let presses = [(0.75, Some(0)), (1.0, Some(1)), (1.25, Some(1)), (1.75, None)];
    let sound = play(HEADS, &signals::sine(1000.0, 2.5, RATE), 480, &presses);
    at_most("sidebands", sidebands_db(span(&sound, 0.25, 2.25), 1000.0, 200.0, RATE), -60.0);
}

#[test]
fn the_block_size_changes_nothing() {
    let (noise, presses) = (signals::pink_noise(1.0, RATE), [(0.0, Some(0)), (0.5, Some(1))]);
    let [small, large] = [25, 2400].map(|block| play(HEADS, &noise, block, &presses));
    at_most("difference", difference_db(&small, &large), -120.0);
}
