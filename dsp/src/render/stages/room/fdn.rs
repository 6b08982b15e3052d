//! A diffuser and a feedback delay network, sixteen channels wide.
//!
//! Every stage delays each channel differently and then mixes them all by a Hadamard matrix, so
//! each multiplies the echoes by sixteen and colours nothing. Every delay loses just what the decay
//! time asks for over its length, so all modes die away together and none is left ringing.

use std::f32::consts::{FRAC_1_SQRT_2, LN_10, TAU};

use fearless_simd::{Simd, prelude::*};
use fearless_simd_macros::simd;

use crate::base::timing::{BLOCK, Timing};
use crate::render::block::{Block, Ramp, flushed};
use crate::render::kernels::delay_line::DelayLine;

const CHANNELS: usize = 16;
type Channels = [Block; CHANNELS];

/// The span of the delays in each stage of the diffuser.
const DIFFUSER_S: [(f32, f32); 3] = [(0.0, 0.005), (0.0, 0.014), (0.0, 0.033)];
/// They add up to 1.1 s, which puts enough modes in each hertz for a decay of 4 s. The shortest is
/// longer than a block at any rate.
const LOOP_S: (f32, f32) = (0.01, 0.125);
/// Of the first sixty, this one gives the delays whose short tail is least coloured.
const SEED: u32 = 52;
/// The diffuser's own output is as loud as the echoes of it that follow, which are spread wider.
const EARLY: f32 = 0.55;
/// At this frequency the decay is faster by this share, as in most rooms.
const TREBLE_HZ: f32 = 8000.0;
const TREBLE_LOSS: f32 = 0.2;

#[derive(Debug)]
pub(super) struct Fdn {
    timing: Timing,
    decay_s: f32,
    /// Keeps the energy of the response at 1 for any decay.
    input_gain: Ramp,
    diffuser: [Stage; DIFFUSER_S.len()],
    feedback: Stage,
    /// The weight of the two outer taps of each loop's low-pass, and the frames between its taps.
    dulling: [Ramp; CHANNELS],
    spacing: usize,
    /// Room for the diffused input and for the echoes, too large to clear for each block.
    scratch: Box<[Channels; 2]>,
}

impl Fdn {
    pub(super) fn new(timing: Timing) -> Self {
        let mut random = Sequence(SEED);
        let spacing = (timing.sample_rate() / 48_000.0).round().max(1.0) as usize;
        let mut diffuser = DIFFUSER_S.map(|span_s| Stage::new(timing, span_s, 0, &mut random));
        diffuser[0].lines = vec![DelayLine::new(timing.frames(DIFFUSER_S[0].1) as usize, 1)];
        Self {
            timing,
            decay_s: 0.0,
            input_gain: Ramp::default(),
            diffuser,
            feedback: Stage::new(timing, LOOP_S, spacing, &mut random),
            dulling: Default::default(),
            spacing,
            scratch: bytemuck::zeroed_box(),
        }
    }

    #[inline(always)]
    pub(super) fn tick(&mut self, decay_s: f32, is_fresh: bool) {
        // One more block after the last change brings the ramps to rest.
        if decay_s != self.decay_s || is_fresh || self.input_gain.from != self.input_gain.to {
            self.set_decay(decay_s, is_fresh);
        }
    }

    fn set_decay(&mut self, decay_s: f32, is_fresh: bool) {
        self.decay_s = decay_s;
        let nepers_per_frame = 3.0 * LN_10 / self.timing.frames(decay_s);
        let diffused: f32 = self
            .diffuser
            .iter_mut()
            .map(|stage| stage.set_loss(nepers_per_frame, is_fresh))
            .product();
        let fed_back = self.feedback.set_loss(nepers_per_frame, is_fresh);
        self.input_gain.set_target(
            (diffused * (EARLY.powi(2) + fed_back / (1.0 - fed_back))).sqrt().recip(),
            is_fresh,
        );

        let treble = (TREBLE_HZ / self.timing.frames(1.0)).min(0.5) * self.spacing as f32;
        let loss_per_weight = 2.0 * (1.0 - (TAU * treble).cos());
        for (dulling, &delay) in self.dulling.iter_mut().zip(&self.feedback.delays) {
            let loss = 1.0 - (-TREBLE_LOSS * nepers_per_frame * delay as f32).exp();
            dulling.set_target((loss / loss_per_weight).min(0.25), is_fresh);
        }
    }

    /// Two unrelated tails.
    #[simd]
    pub(super) fn process<S: Simd>(&mut self, simd: S, input: Block) -> [Block; 2] {
        let [first, later @ ..] = &mut self.diffuser;
        let [channels, echoes] = &mut *self.scratch;
        first.lines[0].write(&(input * self.input_gain));
        for (index, channel) in channels.iter_mut().enumerate() {
            *channel = first.lines[0].read(first.delays[index]) * first.gains[index];
        }
        mix(simd, channels);
        for stage in later {
            for (line, channel) in stage.lines.iter_mut().zip(&*channels) {
                line.write(channel);
            }
            for ((index, line), channel) in stage.lines.iter().enumerate().zip(&mut *channels) {
                *channel = line.read(stage.delays[index]) * stage.gains[index];
            }
            mix(simd, channels);
        }

        let feedback = &mut self.feedback;
        for (index, echo) in echoes.iter_mut().enumerate() {
            let past = feedback.lines[index]
                .window(feedback.delays[index] - self.spacing, 2 * self.spacing + 1);
            let middle = Block::from_slice(&past[self.spacing..]);
            let bend = Block::from_slice(past) + Block::from_slice(&past[2 * self.spacing..])
                - middle * 2.0;
            *echo = (middle + bend * self.dulling[index]) * feedback.gains[index];
        }
        mix(simd, echoes);
        for (index, line) in feedback.lines.iter_mut().enumerate() {
            line.write(&Block::from_fn(|frame| {
                flushed(channels[index].0[frame] + echoes[index].0[frame])
            }));
        }
        let tap = |channel: usize| channels[channel] * EARLY + echoes[channel];
        // One channel alone would come round again at a quarter of its level, as a flutter. Among
        // these four, what each sends to itself is cancelled by what the others send to it.
        [(tap(5) + tap(6)) * FRAC_1_SQRT_2, (tap(9) + tap(10)) * FRAC_1_SQRT_2]
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        for stage in self.diffuser.iter_mut().chain([&mut self.feedback]) {
            stage.lines.iter_mut().for_each(DelayLine::advance);
        }
    }

    pub(super) fn reset(&mut self) {
        for stage in self.diffuser.iter_mut().chain([&mut self.feedback]) {
            stage.lines.iter_mut().for_each(DelayLine::reset);
        }
    }
}

#[derive(Debug)]
struct Stage {
    /// One for each channel, or one for all where they have the same input.
    lines: Vec<DelayLine>,
    delays: [usize; CHANNELS],
    signs: [f32; CHANNELS],
    gains: [Ramp; CHANNELS],
}

impl Stage {
    /// One delay from each sixteenth of the span, read up to `margin` frames to either side.
    fn new(
        timing: Timing,
        (shortest_s, longest_s): (f32, f32),
        margin: usize,
        random: &mut Sequence,
    ) -> Self {
        let delays: [usize; CHANNELS] = std::array::from_fn(|channel| {
            // Any odd stride deals every sixteenth once.
            let place = ((7 * channel % CHANNELS) as f32 + random.next()) / CHANNELS as f32;
            timing.frames(shortest_s + (longest_s - shortest_s) * place) as usize
        });
        Self {
            lines: delays.map(|delay| DelayLine::new(delay + margin, 2 * margin + 1)).into(),
            delays,
            signs: std::array::from_fn(|_| (random.next() - 0.5).signum()),
            gains: Default::default(),
        }
    }

    /// Returns the share of the energy that passes.
    fn set_loss(&mut self, nepers_per_frame: f32, is_fresh: bool) -> f32 {
        let mut passed = 0.0;
        for ((gain, &delay), sign) in self.gains.iter_mut().zip(&self.delays).zip(self.signs) {
            let kept = (-nepers_per_frame * delay as f32).exp();
            gain.set_target(sign * kept, is_fresh);
            passed += kept * kept / CHANNELS as f32;
        }
        passed
    }
}

/// Irregular numbers between 0 and 1. They are part of the room's sound, so they come from this
/// generator (Numerical Recipes' congruential one) and not from a library that may change its own.
struct Sequence(u32);

impl Sequence {
    fn next(&mut self) -> f32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.0 >> 8) as f32 / (1 << 24) as f32
    }
}

/// The fast Hadamard transform across the channels, scaled to keep the energy.
#[inline(always)]
fn mix<S: Simd>(simd: S, channels: &mut Channels) {
    let width = S::f32s::LEN;
    for start in (0..BLOCK).step_by(width) {
        let mut values = [S::f32s::splat(simd, 0.0); CHANNELS];
        for (value, channel) in values.iter_mut().zip(&*channels) {
            *value = S::f32s::from_slice(simd, &channel.0[start..start + width]);
        }
        butterflies::<S, 1>(&mut values);
        butterflies::<S, 2>(&mut values);
        butterflies::<S, 4>(&mut values);
        butterflies::<S, 8>(&mut values);
        for (&value, channel) in values.iter().zip(&mut *channels) {
            (value * 0.25).store_slice(&mut channel.0[start..start + width]);
        }
    }
}

#[inline(always)]
fn butterflies<S: Simd, const STRIDE: usize>(values: &mut [S::f32s; CHANNELS]) {
    for pair in 0..CHANNELS / 2 {
        let low = pair / STRIDE * 2 * STRIDE + pair % STRIDE;
        (values[low], values[low + STRIDE]) =
            (values[low] + values[low + STRIDE], values[low] - values[low + STRIDE]);
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
    use crate::render::kernels::testing::{assert_close, levels, noise};

    #[test]
    fn every_instruction_set_matches_the_hadamard_matrix() {
        let input: Channels =
            std::array::from_fn(|channel| Block::from_slice(&noise(channel as u64, BLOCK)));
        for level in levels() {
            let mut mixed = input;
            dispatch!(level, simd => mix(simd, &mut mixed));
            for (row, found) in mixed.iter().enumerate() {
                let term = |column: usize| {
                    input[column] * (0.25 * (-1_f32).powi((row & column).count_ones() as i32))
                };
                assert_close(
                    &found.0,
                    &(0..CHANNELS).map(term).fold(Block::SILENT, |sum, term| sum + term).0,
                    1e-6,
                );
            }
        }
    }
}
