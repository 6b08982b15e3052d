//! The last stage: the output gain, and the bypass.

use pinna_hrtf::Ears;

use crate::render::block::{Block, Ramp, crossfade, mix_into};
use crate::render::controls::Controls;
use crate::render::kernels::delay_line::DelayLine;
use crate::render::span::Span;

#[derive(Debug)]
pub(crate) struct Master {
    dry: Ears<DelayLine>,
    gain: Ramp,
    bypass: Ramp,
}

impl Master {
    pub(crate) fn new(longest_latency: usize) -> Self {
        Self {
            dry: Ears::both(DelayLine::new(longest_latency, 1)),
            gain: Ramp::default(),
            bypass: Ramp::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn tick(&mut self, controls: &Controls, is_fresh: bool) {
        self.gain.set_target(controls.smoothed.gain, is_fresh);
        self.bypass.set_target(controls.smoothed.bypass, is_fresh);
    }

    /// The bypass is as late as the `wet` sound, which has two `latencies` while it changes from
    /// headphones to loudspeakers or back.
    #[inline(always)]
    pub(crate) fn process(
        &mut self,
        dry: &Ears<Block>,
        latencies: impl Iterator<Item = (usize, Ramp)>,
        span: Span,
        wet: &mut Ears<Block>,
    ) {
        self.dry.left.write(&dry.left, span);
        self.dry.right.write(&dry.right, span);
        if !self.gain.is_at(1.0) {
            *wet = Ears::new(wet.left * self.gain, wet.right * self.gain);
        }
        if self.bypass.is_at(0.0) {
            return;
        }
        let mut late = Ears::default();
        for (latency, share) in latencies {
            mix_into(&mut late, self.dry.as_ref().map(|line| line.read(latency) * share));
        }
        *wet = crossfade(*wet, late, self.bypass);
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        self.dry.left.advance();
        self.dry.right.advance();
    }

    pub(crate) fn reset(&mut self) {
        self.dry.as_mut().into_iter().for_each(DelayLine::reset);
    }
}
