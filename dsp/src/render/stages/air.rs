//! Dulls a source for the air between it and the distance at which the set was measured.

use fearless_simd::Simd;
use fearless_simd_macros::simd;

use crate::base::lanes::LANES;
use crate::model::Model;
use crate::render::block::{Block, Ramp};
use crate::render::controls::Controls;
use crate::render::kernels::delay_line::DelayLine;
use crate::render::kernels::fir::convolve;
use crate::render::smoothing::weight_ramp::WeightRamp;
use crate::render::span::Span;

#[derive(Debug)]
pub(crate) struct Air {
    line: DelayLine,
    path_m: Ramp,
    taps: WeightRamp<Vec<f32>>,
}

impl Air {
    pub(crate) fn new(model: &Model) -> Self {
        let taps = model.air.taps().next_multiple_of(LANES);
        Self {
            line: DelayLine::new(taps, taps + 1),
            path_m: Ramp::default(),
            taps: WeightRamp::new(vec![0.0; taps]),
        }
    }

    #[inline(always)]
    pub(crate) fn tick(&mut self, model: &Model, controls: &Controls, is_fresh: bool) {
        let beyond_m = (controls.distance.0 - model.near_field.own_distance.0).max(0.0);
        self.path_m.set_target(beyond_m * controls.smoothed.air, is_fresh);
        if is_fresh {
            self.taps.reset();
        } else if self.path_m.from == self.path_m.to {
            return self.taps.hold();
        }
        model.air.read(self.path_m.to, self.taps.set_target());
    }

    /// The filter starts as a single tap, so it needs none of the input from while it was off.
    #[inline(always)]
    pub(crate) fn is_off(&self) -> bool {
        self.path_m.is_at(0.0)
    }

    #[simd]
    pub(crate) fn process<S: Simd>(&mut self, simd: S, input: &Block, span: Span) -> Block {
        self.line.write(input, span);
        let to = self.taps.to();
        match self.taps.from() {
            Some(from) => {
                let [from, to] = convolve(simd, [from, to], &self.line, span);
                from.toward(to, Ramp::RISE)
            }
            None => convolve(simd, [to], &self.line, span)[0],
        }
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        self.line.advance();
    }

    pub(crate) fn reset(&mut self) {
        self.line.reset();
    }
}
