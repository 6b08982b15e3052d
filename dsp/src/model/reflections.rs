//! The head as the room's reflections meet it: a few shelves and a delay for each direction.

use std::f64::consts::TAU;

use fearless_simd::Simd;
use pinna_hrtf::Ears;

use super::filter::FilterTables;
use super::table::Footprint;
use crate::base::lanes::Lanes;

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
        let mut rows = Ears::both([Lanes::default()]);
        self.tables.weights.left.add_to(simd, &footprint, 1.0, &mut rows.left);
        self.tables.weights.right.add_to(simd, &footprint, 1.0, &mut rows.right);
        let gains = rows.map(|[row]| std::array::from_fn(|band| row.0[band] * self.scales[band]));
        (gains, self.tables.itd_s.at(simd, &footprint))
    }
}
