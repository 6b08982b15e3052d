//! A diffuser and a feedback delay network, sixteen channels wide.
//!
//! Every stage delays each channel differently and then mixes them all by a Hadamard matrix, so
//! each multiplies the echoes by sixteen and colours nothing. Every delay loses just what the decay
//! time asks for over its length, so all modes die away together and none is left ringing.

use std::f32::consts::{LN_10, SQRT_2, TAU};

use fearless_simd::{Simd, f32x16, prelude::*};
use fearless_simd_macros::simd;

use super::delay_bank::{CHANNELS, DelayBank, Places};
use crate::base::lanes::LANES;
use crate::base::timing::{BLOCK, Timing};
use crate::render::block::{Block, Ramp, flushed_strip};
use crate::render::kernels::delay_line::DelayLine;
use crate::render::span::Span;

/// The matrix is applied within each quartet of channels, and then across the quartets. Four
/// strips fit in any processor's registers.
const QUARTET: usize = 4;
type Quartet<S> = [f32x16<S>; QUARTET];
/// The channels between those two steps.
type HalfMixed = [[Block; QUARTET]; CHANNELS / QUARTET];

/// Makes the Hadamard transform keep the energy.
const MIX_GAIN: f32 = 0.25;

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
    /// The gains of the middle tap of each loop's low-pass and of its two outer taps, with the loss.
    loop_gains: [[Ramp; 2]; CHANNELS],
    /// The frames between those taps.
    spacing: u32,
    /// All channels of the first stage have the same input.
    input: DelayLine,
    /// The inputs of the diffuser's later stages, and of the loops.
    lines: [DelayBank; DIFFUSER_S.len()],
    /// Too large to clear for each block.
    scratch: Box<HalfMixed>,
}

impl Fdn {
    pub(super) fn new(timing: Timing) -> Self {
        let mut random = Sequence(SEED);
        let spacing = (timing.sample_rate() / 48_000.0).round().max(1.0) as u32;
        let diffuser = DIFFUSER_S.map(|span_s| Stage::new(timing, span_s, &mut random));
        let feedback = Stage::new(timing, LOOP_S, &mut random);
        let [first, second, third] = &diffuser;
        let reach = first.longest_delay();
        Self {
            timing,
            decay_s: 0.0,
            input_gain: Ramp::default(),
            input: DelayLine::new(reach, reach + 1),
            lines: [second.delays, third.delays, feedback.delays.map(|delay| delay + spacing)]
                .map(DelayBank::new),
            diffuser,
            feedback,
            loop_gains: Default::default(),
            spacing,
            scratch: bytemuck::zeroed_box(),
        }
    }

    #[inline(always)]
    pub(super) fn tick(&mut self, decay_s: f32, is_fresh: bool) {
        // One more block after the last change brings the ramps to rest.
        if decay_s != self.decay_s || is_fresh || self.is_ramping() {
            self.set_decay(decay_s, is_fresh);
        }
    }

    #[inline(always)]
    fn is_ramping(&self) -> bool {
        self.input_gain.from != self.input_gain.to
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
        let Stage { delays, gains, .. } = &self.feedback;
        for (([middle, outer], &delay), gain) in self.loop_gains.iter_mut().zip(delays).zip(gains) {
            let loss = 1.0 - (-TREBLE_LOSS * nepers_per_frame * delay as f32).exp();
            let weight = (loss / loss_per_weight).min(0.25);
            middle.set_target(gain.to * (1.0 - 2.0 * weight), is_fresh);
            outer.set_target(gain.to * weight, is_fresh);
        }
    }

    /// Two unrelated tails.
    #[inline(always)]
    pub(super) fn process<S: Simd>(&mut self, simd: S, input: &Block, span: Span) -> [Block; 2] {
        self.input.write(&(*input * self.input_gain), span);
        if self.is_ramping() {
            self.run::<S, true>(simd, span)
        } else {
            self.run::<S, false>(simd, span)
        }
    }

    #[simd]
    fn run<S: Simd, const RAMPS: bool>(&mut self, simd: S, span: Span) -> [Block; 2] {
        let ([first, second, _], [early, late, _]) = (&self.diffuser, &mut self.lines);
        let reach = first.longest_delay();
        let places = first.delays.map(|delay| reach as u32 - delay);
        first.mix_within::<S, RAMPS>(
            simd,
            self.input.window(0, reach + 1),
            &places,
            span,
            &mut self.scratch,
        );
        mix_across::<S, false>(simd, &self.scratch, span, early);
        let places = early.places(&second.delays);
        second.mix_within::<S, RAMPS>(simd, early.samples(), &places, span, &mut self.scratch);
        mix_across::<S, false>(simd, &self.scratch, span, late);
        let tails = self.feed_back::<S, RAMPS>(simd, span);
        let [.., loops] = &mut self.lines;
        mix_across::<S, true>(simd, &self.scratch, span, loops);
        tails
    }

    /// Reads the diffuser's last stage and the loops. Their sum is all that goes round, so they share
    /// one mix.
    ///
    /// The tails are its channels 5 + 6 and 9 + 10. One channel alone would come round again at a
    /// quarter of its level, as a flutter. Among these four, what each sends to itself is cancelled
    /// by what the others send to it. They hear only the first of each quartet less the last.
    #[inline(always)]
    fn feed_back<S: Simd, const RAMPS: bool>(&mut self, simd: S, span: Span) -> [Block; 2] {
        let ([.., last], [.., diffused, loops]) = (&self.diffuser, &self.lines);
        let spacing = self.spacing as usize;
        let places = diffused.places(&last.delays);
        let loop_places = loops.places(&self.feedback.delays.map(|delay| delay + self.spacing));
        let mut tails = [Block::SILENT; 2];
        for (quartet, mixed) in self.scratch.iter_mut().enumerate() {
            let first = quartet * QUARTET;
            let inputs = blocks_at(diffused.samples(), &places[first..], 0);
            let older = blocks_at(loops.samples(), &loop_places[first..], 0);
            let middle = blocks_at(loops.samples(), &loop_places[first..], spacing);
            let newer = blocks_at(loops.samples(), &loop_places[first..], 2 * spacing);
            for strip in span.strips() {
                let mut channels = scaled::<S, RAMPS>(simd, inputs, &last.gains[first..], strip);
                let early = channels[0] - channels[3];
                for (index, channel) in channels.iter_mut().enumerate() {
                    let [middle_gain, outer_gain] = self.loop_gains[first + index];
                    let outer =
                        strip_of(simd, older[index], strip) + strip_of(simd, newer[index], strip);
                    *channel = strip_of(simd, middle[index], strip)
                        .mul_add(gain::<S, RAMPS>(simd, middle_gain, strip), *channel);
                    *channel = outer.mul_add(gain::<S, RAMPS>(simd, outer_gain, strip), *channel);
                }
                let heard = early.mul_add(EARLY - 1.0, channels[0] - channels[3]);
                for (row, tail) in (1..).zip(&mut tails) {
                    let sum = heard.mul_add(SQRT_2 * SIGNS[row][quartet], tail.strip(simd, strip));
                    tail.set_strip(strip, sum);
                }
                store(mix(channels), strip, mixed);
            }
        }
        tails
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.input.advance();
        for lines in &mut self.lines {
            lines.advance();
        }
    }

    pub(super) fn reset(&mut self) {
        self.input.reset();
        self.lines.iter_mut().for_each(DelayBank::reset);
    }
}

#[derive(Debug)]
struct Stage {
    delays: Places,
    signs: [f32; CHANNELS],
    gains: [Ramp; CHANNELS],
}

impl Stage {
    /// One delay from each sixteenth of the span.
    fn new(timing: Timing, (shortest_s, longest_s): (f32, f32), random: &mut Sequence) -> Self {
        let delays = std::array::from_fn(|channel| {
            // Any odd stride deals every sixteenth once.
            let place = ((7 * channel % CHANNELS) as f32 + random.next()) / CHANNELS as f32;
            timing.frames(shortest_s + (longest_s - shortest_s) * place) as u32
        });
        Self {
            delays,
            signs: std::array::from_fn(|_| (random.next() - 0.5).signum()),
            gains: Default::default(),
        }
    }

    #[inline(always)]
    fn longest_delay(&self) -> usize {
        self.delays.into_iter().fold(0, u32::max) as usize
    }

    /// The first step of mixing the channels whose blocks start at `places` in `samples`.
    #[inline(always)]
    fn mix_within<S: Simd, const RAMPS: bool>(
        &self,
        simd: S,
        samples: &[f32],
        places: &Places,
        span: Span,
        mixed: &mut HalfMixed,
    ) {
        for (first, mixed) in (0..CHANNELS).step_by(QUARTET).zip(mixed) {
            let inputs = blocks_at(samples, &places[first..], 0);
            for strip in span.strips() {
                store(
                    mix(scaled::<S, RAMPS>(simd, inputs, &self.gains[first..], strip)),
                    strip,
                    mixed,
                );
            }
        }
    }

    /// Returns the share of the energy that passes.
    fn set_loss(&mut self, nepers_per_frame: f32, is_fresh: bool) -> f32 {
        let mut passed = 0.0;
        for ((gain, &delay), sign) in self.gains.iter_mut().zip(&self.delays).zip(self.signs) {
            let kept = (-nepers_per_frame * delay as f32).exp();
            gain.set_target(MIX_GAIN * sign * kept, is_fresh);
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

/// The second step of a mix, into `next`.
#[inline(always)]
fn mix_across<S: Simd, const FLUSHES: bool>(
    simd: S,
    [a, b, c, d]: &HalfMixed,
    span: Span,
    next: &mut DelayBank,
) {
    for place in 0..QUARTET {
        for strip in span.strips() {
            let mixed = mix([
                a[place].strip(simd, strip),
                b[place].strip(simd, strip),
                c[place].strip(simd, strip),
                d[place].strip(simd, strip),
            ]);
            for (quartet, frames) in mixed.into_iter().enumerate() {
                let frames = if FLUSHES { flushed_strip(simd, frames) } else { frames };
                next.write(quartet * QUARTET + place, strip, frames);
            }
        }
    }
    next.finish_writing();
}

/// The Hadamard matrix of a quartet.
const SIGNS: [[f32; QUARTET]; QUARTET] =
    [[1.0, 1.0, 1.0, 1.0], [1.0, -1.0, 1.0, -1.0], [1.0, 1.0, -1.0, -1.0], [1.0, -1.0, -1.0, 1.0]];

/// Multiplies by [`SIGNS`].
#[inline(always)]
fn mix<S: Simd>([a, b, c, d]: Quartet<S>) -> Quartet<S> {
    let (sums, differences) = ([a + b, c + d], [a - b, c - d]);
    [
        sums[0] + sums[1],
        differences[0] + differences[1],
        sums[0] - sums[1],
        differences[0] - differences[1],
    ]
}

/// The blocks that start `offset` frames after the first four `places`.
#[inline(always)]
fn blocks_at<'a>(samples: &'a [f32], places: &[u32], offset: usize) -> [&'a [f32]; QUARTET] {
    let block = |index: usize| &samples[places[index] as usize + offset..][..BLOCK];
    [block(0), block(1), block(2), block(3)]
}

#[inline(always)]
fn strip_of<S: Simd>(simd: S, block: &[f32], strip: usize) -> f32x16<S> {
    f32x16::from_slice(simd, &block[strip * LANES..][..LANES])
}

#[inline(always)]
fn scaled<S: Simd, const RAMPS: bool>(
    simd: S,
    blocks: [&[f32]; QUARTET],
    gains: &[Ramp],
    strip: usize,
) -> Quartet<S> {
    let mut channels = [f32x16::splat(simd, 0.0); QUARTET];
    for (index, channel) in channels.iter_mut().enumerate() {
        *channel =
            strip_of(simd, blocks[index], strip) * gain::<S, RAMPS>(simd, gains[index], strip);
    }
    channels
}

#[inline(always)]
fn gain<S: Simd, const RAMPS: bool>(simd: S, gain: Ramp, strip: usize) -> f32x16<S> {
    if RAMPS { gain.strip(simd, strip) } else { f32x16::splat(simd, gain.to) }
}

#[inline(always)]
fn store<S: Simd>(channels: Quartet<S>, strip: usize, blocks: &mut [Block; QUARTET]) {
    for (block, channel) in blocks.iter_mut().zip(channels) {
        block.set_strip(strip, channel);
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::FRAC_1_SQRT_2;

    use fearless_simd::dispatch;

    use super::*;
    use crate::render::kernels::testing::{assert_close, levels, noise, spans};

    type Frame = [f32; CHANNELS];

    /// The network one frame at a time, with the whole matrix at every stage.
    fn plainly(fdn: &Fdn, input: &[f32]) -> [Vec<f32>; 2] {
        let mixed = |channel: &dyn Fn(usize) -> f32| -> Frame {
            let sign = |bits: usize| (-1_f32).powi(bits.count_ones() as i32);
            std::array::from_fn(|row| {
                (0..CHANNELS).map(|column| sign(row & column) * channel(column)).sum()
            })
        };
        let past = |frames: &[Frame], now: usize, delay: u32, channel: usize| {
            now.checked_sub(delay as usize).map_or(0.0, |then| frames[then][channel])
        };
        let mut frames: Vec<Frame> =
            input.iter().map(|sample| [sample * fdn.input_gain.to; CHANNELS]).collect();
        for Stage { delays, gains, .. } in &fdn.diffuser {
            let frame = |now| mixed(&|at| gains[at].to * past(&frames, now, delays[at], at));
            frames = (0..input.len()).map(frame).collect();
        }
        let (mut sent, mut tails) = (Vec::<Frame>::new(), [Vec::new(), Vec::new()]);
        for (now, diffused) in frames.iter().enumerate() {
            let echoes = mixed(&|at| {
                let (delay, [middle, outer]) = (fdn.feedback.delays[at], fdn.loop_gains[at]);
                let tap = |delay| past(&sent, now, delay, at);
                middle.to * tap(delay)
                    + outer.to * (tap(delay - fdn.spacing) + tap(delay + fdn.spacing))
            });
            sent.push(std::array::from_fn(|at| diffused[at] + echoes[at]));
            let tap = |at: usize| FRAC_1_SQRT_2 * (EARLY * diffused[at] + echoes[at]);
            tails[0].push(tap(5) + tap(6));
            tails[1].push(tap(9) + tap(10));
        }
        tails
    }

    #[test]
    fn every_instruction_set_matches_the_plain_network() {
        let input = noise(0, 60 * BLOCK);
        for level in levels() {
            let (mut fdn, mut found) = (Fdn::new(Timing::new(8000.0)), [Vec::new(), Vec::new()]);
            fdn.tick(1.0, true);
            for (index, block) in input.chunks(BLOCK).map(Block::from_slice).enumerate() {
                for span in spans(index) {
                    let tails = dispatch!(level, simd => fdn.process(simd, &block, span));
                    for (found, tail) in found.iter_mut().zip(tails) {
                        found.truncate(index * BLOCK + span.frames().start);
                        found.extend(&tail.0[span.frames()]);
                    }
                }
                fdn.advance();
            }
            for (found, expected) in found.iter().zip(plainly(&fdn, &input)) {
                assert_close(found, &expected, 1e-5);
            }
        }
    }
}
