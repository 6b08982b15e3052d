//! The head as the room's reflections meet it: a few shelves and a delay for each direction.

use std::f64::consts::TAU;

use fearless_simd::{Simd, f32x4, prelude::*};
use pinna_hrtf::Ears;

use super::filter::FilterTables;
use super::table::Footprint;

const SHELVES_HZ: [f64; 3] = [700.0, 2000.0, 6000.0];
/// The sound itself, and a low-pass of it for each shelf.
pub(crate) const BANDS: usize = 1 + SHELVES_HZ.len();

/// The poles of the low-passes.
pub(crate) fn poles(sample_rate: f64) -> [f64; BANDS - 1] {
    SHELVES_HZ.map(|hz| (-TAU * hz / sample_rate).exp())
}

#[derive(Debug)]
pub(crate) struct ReflectionTables {
    pub(crate) tables: FilterTables,
    /// The gain at 0 Hz of each of the bank's sections, which the room's low-passes do not have.
    pub(crate) scales: [f32; BANDS],
}

impl ReflectionTables {
    /// Each ear's gain on each band for the direction of `vector`, and the right ear's lag in seconds.
    #[inline(always)]
    pub(crate) fn at<S: Simd>(&self, simd: S, vector: [f32; 3]) -> (Ears<[f32; BANDS]>, f32) {
        let footprint = Footprint::new(vector);
        let (weights, scales) = (&self.tables.weights, f32x4::load_array(simd, self.scales));
        let left = weights.left.short_row(simd, &footprint) * scales;
        let right = weights.right.short_row(simd, &footprint) * scales;
        let gains = Ears::new(left.to_array(), right.to_array());
        (gains, self.tables.itd_s.at(simd, &footprint))
    }
}
