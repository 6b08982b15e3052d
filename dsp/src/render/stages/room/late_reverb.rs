//! The room's diffuse tail, as two ears hear it.

use std::f32::consts::{FRAC_1_SQRT_2, SQRT_2, TAU};

use fearless_simd::Simd;
use pinna_hrtf::{Ears, Metres};

use super::fdn::Fdn;
use crate::base::timing::Timing;
use crate::params::Param;
use crate::render::block::Block;
use crate::render::kernels::delay_line::DelayLine;
use crate::render::kernels::one_pole::{OnePole, OnePoleState, low_pass};
use crate::render::smoothing::fade::{Fade, Switch};
use crate::render::span::Span;

/// At its fullest the tail is 3 dB below the direct sound from 1 m.
const LEVEL: f32 = FRAC_1_SQRT_2;
/// The tail sets in when sound has crossed this share of the room, with the first reflections.
const ONSET: f32 = 0.4;
const ONSET_FADE_S: f32 = 0.06;
/// In a diffuse field the two ears hear the same below this frequency and unrelated sound above it.
const COHERENT_HZ: f32 = 260.0;

#[derive(Debug)]
pub(super) struct LateReverb {
    timing: Timing,
    line: DelayLine,
    onset: Switch<usize>,
    fdn: Fdn,
    low_pass: OnePole,
    states: [OnePoleState; 2],
}

impl LateReverb {
    pub(super) fn new(timing: Timing) -> Self {
        let largest = Metres(Param::RoomSize.scale().bounds().1);
        Self {
            timing,
            line: DelayLine::new(onset_frames(timing, largest), 1),
            onset: Switch::new(0, Fade::new(timing, 0.0, ONSET_FADE_S)),
            fdn: Fdn::new(timing),
            low_pass: OnePole::new((-TAU * COHERENT_HZ / timing.frames(1.0)).exp()),
            states: Default::default(),
        }
    }

    #[inline(always)]
    pub(super) fn tick(&mut self, size: Metres, decay_s: f32, is_fresh: bool) {
        self.onset.tick(onset_frames(self.timing, size), is_fresh);
        self.fdn.tick(decay_s, is_fresh);
    }

    #[inline(always)]
    pub(super) fn add_to<S: Simd>(
        &mut self,
        simd: S,
        input: &Block,
        span: Span,
        output: &mut Ears<Block>,
    ) {
        self.line.write(&(*input * (LEVEL * FRAC_1_SQRT_2)), span);
        let mut delayed = Block::SILENT;
        for onset in self.onset.running() {
            delayed.add_scaled(simd, &self.line.read(onset), self.onset.share(onset));
        }
        let tails = self.fdn.process(simd, &delayed, span);
        for strip in span.strips() {
            let both = [tails[0].strip(simd, strip), tails[1].strip(simd, strip)];
            let bass = low_pass(simd, [&self.low_pass; 2], self.states.each_mut(), strip, both);
            // The bass leaves the difference of the ears, and its power goes into their sum.
            let (sum, difference) = (both[0] + bass[0] * (SQRT_2 - 1.0), both[1] - bass[1]);
            output.left.set_strip(strip, output.left.strip(simd, strip) + (sum + difference));
            output.right.set_strip(strip, output.right.strip(simd, strip) + (sum - difference));
        }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.line.advance();
        self.fdn.advance();
        self.states.iter_mut().for_each(OnePoleState::advance);
    }

    pub(super) fn reset(&mut self) {
        self.line.reset();
        self.fdn.reset();
        self.states = Default::default();
    }
}

#[inline(always)]
fn onset_frames(timing: Timing, size: Metres) -> usize {
    timing.ear_delay() + (ONSET * size.0 * timing.frames_per_metre()) as usize
}
