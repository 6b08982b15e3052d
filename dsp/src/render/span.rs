//! The part of a block that a host's buffer needs.

use std::ops::Range;

use crate::base::lanes::LANES;
use crate::base::timing::BLOCK;

/// A block is computed in this many strips, each as long as the widest vector.
pub(crate) const STRIPS: usize = BLOCK / LANES;

/// Some strips in a row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    first: usize,
    end: usize,
}

impl Span {
    pub(crate) const WHOLE: Self = Self { first: 0, end: STRIPS };

    /// The strips that hold these frames of the block.
    #[inline(always)]
    pub(crate) fn covering(frames: Range<usize>) -> Self {
        Self { first: frames.start / LANES, end: frames.end.div_ceil(LANES) }
    }

    #[inline(always)]
    pub(crate) fn strips(self) -> Range<usize> {
        // The limit spares the callers their bounds checks.
        self.first..self.end.min(STRIPS)
    }

    #[inline(always)]
    pub(crate) fn frames(self) -> Range<usize> {
        let Range { start, end } = self.strips();
        start * LANES..end * LANES
    }

    #[inline(always)]
    pub(crate) fn is_whole(self) -> bool {
        self.end - self.first == STRIPS
    }

    #[inline(always)]
    pub(crate) fn contains(self, strip: usize) -> bool {
        (self.first..self.end).contains(&strip)
    }
}
