//! The one or two sounds that are placed: what feeds them, where they are, and their travel time.

use fearless_simd::Simd;
use pinna_hrtf::{Degrees, Direction, Ears};

use super::block::{Block, Ramp};
use super::controls::Controls;
use super::smoothing::direction::DirectionSmoother;
use super::span::Span;
use super::stages::doppler::Doppler;
use crate::base::timing::{BLOCK, Timing};
use crate::params::{Input, Params};

pub(super) const MOST_SOURCES: usize = 2;

#[derive(Debug)]
pub(super) struct Source {
    feeds: Ears<Ramp>,
    smoother: DirectionSmoother,
    doppler: Doppler,
    /// Where it is from the turned head, as a unit vector.
    pub(super) direction: [f32; 3],
    /// The current block, as it arrives at the head.
    pub(super) sound: Block,
}

impl Source {
    fn new(timing: Timing) -> Self {
        Self {
            feeds: Ears::default(),
            smoother: DirectionSmoother::new(timing),
            doppler: Doppler::new(timing),
            direction: Direction::FRONT.vector(),
            sound: Block::SILENT,
        }
    }

    #[inline(always)]
    fn tick<S: Simd>(&mut self, simd: S, controls: &Controls, offset: Degrees, is_fresh: bool) {
        controls.steer(&mut self.smoother, offset, is_fresh);
        if !self.smoother.has_arrived() || controls.has_moved {
            self.direction = controls.listener.relative(self.smoother.tick(simd));
        }
        self.doppler.tick(controls, is_fresh);
    }
}

/// The first source is the only one, or the left of a stereo pair.
#[derive(Debug)]
pub(super) struct Sources {
    sources: [Source; MOST_SOURCES],
    /// For how many more frames the second source runs if nothing feeds it.
    second_lingers: usize,
}

impl Sources {
    pub(super) fn new(timing: Timing) -> Self {
        Self { sources: [Source::new(timing), Source::new(timing)], second_lingers: 0 }
    }

    #[inline(always)]
    fn count(&self) -> usize {
        if self.second_lingers > 0 { 2 } else { 1 }
    }

    #[inline(always)]
    pub(super) fn running(&self) -> &[Source] {
        &self.sources[..self.count()]
    }

    #[inline(always)]
    pub(super) fn tail_frames(&self, params: &Params) -> usize {
        self.sources[0].doppler.tail_frames(params)
    }

    #[inline(always)]
    pub(super) fn is_at_rest(&self) -> bool {
        let Self { sources: [first, _], second_lingers } = self;
        let Source { smoother, doppler, feeds: _, direction: _, sound: _ } = first;
        *second_lingers == 0 && smoother.has_arrived() && doppler.is_off()
    }

    /// `later_tail` is how long the stages after this one sound on.
    #[inline(always)]
    pub(super) fn tick<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        later_tail: usize,
        is_fresh: bool,
    ) {
        let params = &controls.params;
        let offset = if params.input == Input::Stereo { params.width.0 / 2.0 } else { 0.0 };
        let [left_feed, right_feed, second_feed] = controls.smoothed.feeds;
        let [first, second] = &mut self.sources;
        first.feeds.left.set_target(left_feed, is_fresh);
        first.feeds.right.set_target(right_feed, is_fresh);
        second.feeds.right.set_target(second_feed, is_fresh);
        first.tick(simd, controls, Degrees(offset), is_fresh);

        let was_running = self.second_lingers > 0;
        self.second_lingers = if second.feeds.right.is_at(0.0) {
            self.second_lingers.saturating_sub(BLOCK)
        } else {
            second.doppler.tail_frames(params) + later_tail + BLOCK
        };
        if self.second_lingers > 0 {
            second.tick(simd, controls, Degrees(-offset), !was_running);
        } else if was_running {
            second.doppler.reset();
        }
    }

    #[inline(always)]
    pub(super) fn process<S: Simd>(&mut self, simd: S, input: &Ears<Block>, span: Span) {
        let count = self.count();
        for source in &mut self.sources[..count] {
            let Ears { left, right } = source.feeds;
            let mixed = if left.is_level() && right.is_level() {
                input.left * left.to + input.right * right.to
            } else {
                input.left * left + input.right * right
            };
            source.doppler.process(simd, &mixed, span, &mut source.sound);
        }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        let count = self.count();
        for source in &mut self.sources[..count] {
            source.doppler.advance();
        }
    }

    pub(super) fn reset(&mut self) {
        let count = self.count();
        self.sources[..count].iter_mut().for_each(|source| source.doppler.reset());
        self.second_lingers = 0;
    }
}
