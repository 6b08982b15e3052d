//! The crosstalk canceller as it runs.

use std::sync::Arc;

use fearless_simd::Simd;
use pinna_hrtf::Ears;

use crate::model::crosstalk::CancellerFilters;
use crate::render::block::{Block, mix_into};
use crate::render::kernels::convolver::Convolver;
use crate::render::span::Span;

/// Turns the signals wanted at the ears into those of the loudspeakers.
#[derive(Debug)]
pub(crate) struct Canceller {
    filters: Arc<CancellerFilters>,
    channels: Ears<Convolver>,
}

impl Canceller {
    pub(crate) fn new(filters: Arc<CancellerFilters>) -> Self {
        let channels = Convolver::pair(filters.taps).into();
        Self { filters, channels }
    }

    pub(crate) fn tail_frames(&self) -> usize {
        self.filters.taps
    }

    #[inline(always)]
    pub(crate) fn process<S: Simd>(
        &mut self,
        simd: S,
        ears: Ears<Block>,
        span: Span,
    ) -> Ears<Block> {
        let partitions = &self.filters.partitions;
        let mut speakers = self.channels.left.process(simd, partitions, ears.left, span);
        let mirrored = self.channels.right.process(simd, partitions, ears.right, span);
        mix_into(&mut speakers, mirrored.swapped());
        speakers
    }

    #[inline(always)]
    pub(crate) fn advance<S: Simd>(&mut self, simd: S) {
        for channel in self.channels.as_mut() {
            channel.advance(simd, Some(&self.filters.partitions));
        }
    }

    pub(crate) fn reset(&mut self) {
        self.channels.as_mut().map(Convolver::reset);
    }
}
