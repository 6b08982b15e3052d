//! Dulls a source for the air between it and the distance at which the set was measured.

use fearless_simd::Simd;
use fearless_simd_macros::simd;

use super::block::{Block, Ramp};
use super::controls::Controls;
use super::delay_line::DelayLine;
use super::fir::convolve;
use super::glide::Glide;
use crate::Model;
use crate::design::air::STEP_M;
use crate::design::curve::Between;

#[derive(Debug)]
pub(super) struct Air {
    line: DelayLine,
    path_m: Ramp,
    taps: Glide<Vec<f32>>,
}

impl Air {
    pub(super) fn new(model: &Model) -> Self {
        let taps = model.air[0].len();
        Self {
            line: DelayLine::new(taps, taps),
            path_m: Ramp::default(),
            taps: Glide::new(vec![0.0; taps]),
        }
    }

    #[inline(always)]
    pub(super) fn tick(&mut self, model: &Model, controls: &Controls, is_fresh: bool) {
        let beyond_m = (controls.distance.0 - model.near_field.own_distance.0).max(0.0);
        self.path_m.head_for(beyond_m * controls.levels.air, is_fresh);
        if is_fresh {
            self.taps.reset();
        } else if self.path_m.from == self.path_m.to {
            return self.taps.hold();
        }
        let place = Between::new(self.path_m.to / STEP_M, model.air.len());
        let neighbours = model.air[place.below].iter().zip(&model.air[place.below + 1]);
        for (tap, (near, far)) in self.taps.head_for().iter_mut().zip(neighbours) {
            *tap = near + (far - near) * place.fraction;
        }
    }

    /// The filter starts as a single tap, so it needs none of the input from while it was off.
    #[inline(always)]
    pub(super) fn is_off(&self) -> bool {
        self.path_m.is_at(0.0)
    }

    #[simd]
    pub(super) fn process<S: Simd>(&mut self, simd: S, input: &Block) -> Block {
        self.line.write(input);
        let (to, window) = (self.taps.to(), self.line.window(0, self.taps.to().len()));
        match self.taps.from() {
            Some(from) => {
                let [from, to] = convolve(simd, [from, to], window);
                from.toward(to, Ramp::RISE)
            }
            None => convolve(simd, [to], window)[0],
        }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.line.advance();
    }

    pub(super) fn reset(&mut self) {
        self.line.reset();
    }
}
