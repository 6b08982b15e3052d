//! What it takes to blend the head with a plain pan of the same loudness.

use fearless_simd::Simd;

use super::table::{Footprint, Table};
use crate::base::lanes::Lanes;

/// A filter that changes nothing, as one mode's weights.
#[derive(Debug)]
pub(crate) struct Flat {
    pub(crate) weights: Vec<Lanes>,
    /// The dot product of this and any row is how much of that row's sound is in phase with the
    /// dry sound, weighted as loudness is.
    pub(crate) in_phase: Vec<Lanes>,
}

/// One ear's power gain in loudness, in the two parts that the near field's shelf treats apart.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct EarLoudness {
    pub(crate) bass: f32,
    pub(crate) treble: f32,
}

/// Each two of a filter's four variants.
pub(crate) const PAIRS: [(usize, usize); 6] = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];

/// What gives one ear's loudness in any mix of a filter's variants. It fills one [`Lanes`].
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct VariantLoudness {
    pub(crate) each: [EarLoudness; 4],
    /// The loudness of the difference between each of the [`PAIRS`].
    pub(crate) differences: [f32; PAIRS.len()],
    pub(crate) padding: [f32; 2],
}

/// The left and the right ear's [`VariantLoudness`] at each node.
#[derive(Debug)]
pub(crate) struct LoudnessTable(pub(crate) [Table; 2]);

impl LoudnessTable {
    /// The loudness at the left (0) or the right (1) ear.
    #[inline(always)]
    pub(crate) fn at<S: Simd>(
        &self,
        simd: S,
        at: &Footprint,
        ear: usize,
        variant_shares: [f32; 4],
    ) -> EarLoudness {
        /// The spline may undershoot beside a very loud direction.
        const LEAST: f32 = 1e-9;
        /// The differences are estimates, which must not take all of the sound away.
        const MOST_LOST: f32 = 0.75;
        let (mut columns, mut row) = ([Lanes::default(); 4], [Lanes::default()]);
        self.0[ear].read_columns(simd, at, 1.0, false, &mut columns);
        at.between_columns(simd, &columns, &mut row);
        let VariantLoudness { each, differences, .. } = bytemuck::cast(row[0].0);
        let mut mean = EarLoudness::default();
        for (variant, share) in each.iter().zip(variant_shares) {
            mean.bass += share * variant.bass.max(LEAST);
            mean.treble += share * variant.treble.max(LEAST);
        }
        // The square of a mean is the mean of the squares less the variance.
        let mut variance = 0.0;
        for ((one, other), difference) in PAIRS.into_iter().zip(differences) {
            variance += variant_shares[one] * variant_shares[other] * difference;
        }
        let kept = 1.0 - (variance / (mean.bass + mean.treble)).clamp(0.0, MOST_LOST);
        EarLoudness { bass: kept * mean.bass, treble: kept * mean.treble }
    }
}
