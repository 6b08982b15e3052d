//! The last stage: the output gain, and the bypass.

use pinna_hrtf::Ears;

use super::block::{Block, Ramp, crossfade, mix_into};
use super::controls::Controls;
use super::delay_line::DelayLine;

#[derive(Debug)]
pub(super) struct Master {
    dry: Ears<DelayLine>,
    gain: Ramp,
    bypass: Ramp,
}

impl Master {
    pub(super) fn new(longest_latency: usize) -> Self {
        Self {
            dry: Ears::both(DelayLine::new(longest_latency, 1)),
            gain: Ramp::default(),
            bypass: Ramp::default(),
        }
    }

    #[inline(always)]
    pub(super) fn tick(&mut self, controls: &Controls, is_fresh: bool) {
        self.gain.head_for(controls.levels.gain, is_fresh);
        self.bypass.head_for(controls.levels.bypass, is_fresh);
    }

    /// The bypass is as late as the `wet` sound, which has two `latencies` while it changes from
    /// headphones to loudspeakers or back.
    #[inline(always)]
    pub(super) fn process(
        &mut self,
        dry: &Ears<Block>,
        latencies: impl Iterator<Item = (usize, Ramp)>,
        wet: &mut Ears<Block>,
    ) {
        self.dry.left.write(&dry.left);
        self.dry.right.write(&dry.right);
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
    pub(super) fn advance(&mut self) {
        self.dry.left.advance();
        self.dry.right.advance();
    }

    pub(super) fn reset(&mut self) {
        self.dry.as_mut().into_iter().for_each(DelayLine::reset);
    }
}
