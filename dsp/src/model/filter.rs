//! One mode's filters for every direction.
//!
//! Every mode is linear in its weights. So a direction between the nodes, and an amount of
//! enhancement or clarity between none and all, are both a weighted sum of rows.

use pinna_hrtf::Ears;

use super::bank::Bank;
use super::pan::Flat;
use super::table::{ScalarTable, Table};
use crate::base::lanes::LANES;

/// What a row of weights multiplies.
#[derive(Clone, Debug)]
pub(crate) enum Structure {
    Taps(Taps),
    Bank(Bank),
}

/// Past samples, `stride` frames apart. That is a power of two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Taps {
    pub(crate) count: usize,
    pub(crate) stride: usize,
}

impl Taps {
    pub(crate) const WIDEST_STRIDE: usize = 8;

    /// The frames from the first to the last.
    #[inline(always)]
    pub(crate) fn span(self) -> usize {
        (self.count - 1) * self.stride + 1
    }
}

impl Structure {
    /// The weights in a row.
    pub(crate) fn width(&self) -> usize {
        match self {
            Self::Taps(taps) => taps.count,
            Self::Bank(bank) => bank.groups.len() * LANES,
        }
    }

    /// How long the filter sounds after its input has ended.
    pub(crate) fn tail_frames(&self) -> usize {
        match self {
            Self::Taps(taps) => taps.span(),
            Self::Bank(bank) => bank.ring_frames,
        }
    }
}

/// The weights and the delay that render one field.
#[derive(Debug)]
pub(crate) struct FilterTables {
    pub(crate) weights: Ears<Table>,
    /// By how much the right ear must be delayed behind the left, in seconds.
    pub(crate) itd_s: ScalarTable,
}

/// One mode.
#[derive(Debug)]
pub(crate) struct Filter {
    pub(crate) structure: Structure,
    /// Plain, enhanced, clarified, and both.
    pub(crate) variants: [FilterTables; 4],
    pub(crate) flat: Flat,
}

/// The share of each of a filter's variants, for amounts between 0 and 1.
#[inline(always)]
pub(crate) fn variant_shares(enhance: f32, clarity: f32) -> [f32; 4] {
    let (plain, coloured) = (1.0 - enhance, 1.0 - clarity);
    [plain * coloured, enhance * coloured, plain * clarity, enhance * clarity]
}
