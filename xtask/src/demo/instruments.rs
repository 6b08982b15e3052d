//! The scene's sounds. All are bright, and most have sharp onsets, which the ear places best.

use std::f32::consts::{PI, TAU};

pub(super) const BEAT_S: f32 = 0.5;

/// Gives the sample at a time in seconds since its entry.
pub(super) type Instrument = fn(f32) -> f32;

pub(super) fn strings(time: f32) -> f32 {
    let notes_hz = [220.0, 261.63, 329.63, 440.0, 392.0, 329.63, 293.66, 261.63];
    0.2 * melody(&notes_hz, BEAT_S / 2.0, time, |hz, age| plucked(hz, age, 32, 1.0))
}

pub(super) fn bass(time: f32) -> f32 {
    let notes_hz = [55.0, 55.0, 43.65, 49.0];
    0.25 * melody(&notes_hz, 2.0 * BEAT_S, time, |hz, age| plucked(hz, age, 24, 0.3))
}

pub(super) fn shaker(time: f32) -> f32 {
    let accent = if time % BEAT_S < BEAT_S / 4.0 { 0.06 } else { 0.03 };
    accent * noise(time) * (-50.0 * (time % (BEAT_S / 4.0))).exp()
}

pub(super) fn bell(time: f32) -> f32 {
    /// The modes of a bar with free ends.
    const PARTIALS: [f32; 4] = [1.0, 2.756, 5.404, 8.933];
    0.2 * melody(&[880.0, 659.26, 783.99, 659.26], 2.0 * BEAT_S, time, |hz, age| {
        PARTIALS.map(|ratio| (TAU * ratio * hz * age).sin() * (-ratio * age).exp()).iter().sum()
    })
}

/// It swells and fades over the two bars of its fly-by.
pub(super) fn motor(time: f32) -> f32 {
    let buzz: f32 = harmonics(40).map(|n| (TAU * n * (110.0 * time).fract()).sin() / n).sum();
    (0.3 * buzz + 0.2 * noise(time)) * (PI * time / (8.0 * BEAT_S)).sin()
}

/// Plays the notes round and round, each faded out by the start of the next.
fn melody(notes_hz: &[f32], note_s: f32, time: f32, note: impl Fn(f32, f32) -> f32) -> f32 {
    let (hz, age) = (notes_hz[(time / note_s) as usize % notes_hz.len()], time % note_s);
    note(hz, age) * (1.0 - age / note_s)
}

/// A string, whose higher harmonics die sooner.
fn plucked(hz: f32, age: f32, count: u8, damping: f32) -> f32 {
    let harmonic =
        |n: f32| (TAU * n * hz * age).sin() * (-age * damping * (6.0 + 2.0 * n)).exp() / n;
    harmonics(count).map(harmonic).sum()
}

fn harmonics(count: u8) -> impl Iterator<Item = f32> {
    (1..=count).map(f32::from)
}

/// White noise between -1 and 1, the same on every run.
fn noise(time: f32) -> f32 {
    2.0 * fastrand::Rng::with_seed(time.to_bits().into()).f32() - 1.0
}
