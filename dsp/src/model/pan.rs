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

/// For each node, the left and the right ear's loudness in each of a filter's variants.
#[derive(Debug)]
pub(crate) struct LoudnessTable(pub(crate) Table);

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
        let mut row = [Lanes::default()];
        self.0.add_to(simd, at, 1.0, &mut row);
        let variants: [[EarLoudness; 2]; 4] = bytemuck::cast(row[0].0);
        let mut sum = EarLoudness::default();
        for (ears, share) in variants.iter().zip(variant_shares) {
            sum.bass += share * ears[ear].bass.max(LEAST);
            sum.treble += share * ears[ear].treble.max(LEAST);
        }
        sum
    }
}
