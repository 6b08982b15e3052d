//! Values on the grid, read at any direction through a cubic B-spline.
//!
//! The spline's slope and curvature are continuous, which is what keeps a moving source free of
//! sidebands.

use std::f32::consts::{FRAC_PI_2, PI};

use fearless_simd::{Simd, f32x4, f32x16, prelude::*};

use crate::base::fast_math::atan2;
use crate::base::grid::{COLUMNS, ROWS, STEP};
use crate::base::interpolation::whole_and_fraction;
use crate::base::lanes::Lanes;

/// A table holds the grid with a margin of its own nodes all round, so that no footprint has to wrap.
/// Its first row lies one step beyond the lower pole, and its first column one step before 180°.
pub(crate) const PLANE_ROWS: usize = ROWS as usize + 3;
pub(crate) const PLANE_COLUMNS: usize = COLUMNS as usize + 4;

/// The 4 × 4 nodes around a direction, and the spline's weights on their rows and columns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Footprint {
    corner: usize,
    /// The elevation, in steps above the lower pole.
    height: f32,
    row_weights: [f32; 4],
    column_weights: [f32; 4],
}

impl Footprint {
    /// The footprint of the direction of `vector`, which may have any length.
    #[inline(always)]
    pub(crate) fn new(vector: [f32; 3]) -> Self {
        let [x, y, z] = vector;
        let steps_per_radian = 1.0 / STEP.radians();
        let (column, column_weights) = spline((atan2(y, x) + PI) * steps_per_radian);
        let height = (atan2(z, (x * x + y * y).sqrt()) + FRAC_PI_2) * steps_per_radian;
        let (row, row_weights) = spline(height);
        Self {
            corner: row.min(ROWS as usize - 1) * PLANE_COLUMNS + column.min(COLUMNS as usize),
            height,
            row_weights,
            column_weights,
        }
    }

    /// Whether both have the same [`Table::read_columns`], to a thousandth of a degree.
    #[inline(always)]
    pub(crate) fn is_level_with(&self, other: &Self) -> bool {
        self.corner == other.corner && (self.height - other.height).abs() < 1e-3 / STEP.0
    }

    /// Sets `row` to the one at this direction, from the four `columns` around it.
    #[inline(always)]
    pub(crate) fn between_columns<S: Simd>(&self, simd: S, columns: &[Lanes], row: &mut [Lanes]) {
        weigh::<S, false>(simd, self.column_weights, columns, row.len(), row);
    }
}

/// The knot before a positive `position`, and the weights of the four knots around it.
#[inline(always)]
fn spline(position: f32) -> (usize, [f32; 4]) {
    let (knot, after) = whole_and_fraction(position.max(0.0));
    let before = 1.0 - after;
    let outer = |t: f32| t * t * t * (1.0 / 6.0);
    let inner = |t: f32| 2.0 / 3.0 + t * t * (0.5 * t - 1.0);
    (knot, [outer(before), inner(after), inner(before), outer(after)])
}

/// A row of values for each node, in whole [`Lanes`].
///
/// Neighbours in azimuth lie side by side, so a reading is four runs of memory. That counts when
/// hundreds of sources have pushed each other's nodes out of the cache.
#[derive(Debug)]
pub(crate) struct Table {
    /// The lanes in a row.
    pub(crate) width: usize,
    pub(crate) lanes: Vec<Lanes>,
}

impl Table {
    /// Sets `columns` to `share` times the rows at a direction's elevation, in each of the four
    /// columns around it, or `adds` that to them.
    #[inline(always)]
    pub(crate) fn read_columns<S: Simd>(
        &self,
        simd: S,
        at: &Footprint,
        share: f32,
        adds: bool,
        columns: &mut [Lanes],
    ) {
        let (patch, stride) = (&self.lanes[at.corner * self.width..], PLANE_COLUMNS * self.width);
        let weights = (f32x4::load_array(simd, at.row_weights) * share).to_array();
        match adds {
            true => weigh::<S, true>(simd, weights, patch, stride, columns),
            false => weigh::<S, false>(simd, weights, patch, stride, columns),
        }
    }

    /// The row at a direction, in a table whose rows hold no more than four values.
    #[inline(always)]
    pub(crate) fn short_row<S: Simd>(&self, simd: S, at: &Footprint) -> f32x4<S> {
        let patch = &self.lanes[at.corner..][..3 * PLANE_COLUMNS + 4];
        let mut total = f32x4::splat(simd, 0.0);
        for (row, &row_weight) in at.row_weights.iter().enumerate() {
            let mut sum = f32x4::splat(simd, 0.0);
            for (column, &weight) in at.column_weights.iter().enumerate() {
                let node = &patch[row * PLANE_COLUMNS + column].0[..4];
                sum = f32x4::from_slice(simd, node).mul_add(weight, sum);
            }
            total = sum.mul_add(row_weight, total);
        }
        total
    }
}

/// Sets `sums` to the weighted sum of four runs that start `stride` apart, or `ADDS` that to them.
#[inline(always)]
fn weigh<S: Simd, const ADDS: bool>(
    simd: S,
    weights: [f32; 4],
    runs: &[Lanes],
    stride: usize,
    sums: &mut [Lanes],
) {
    let run = |index: usize| &runs[index * stride..][..sums.len()];
    let runs = [run(0), run(1), run(2), run(3)];
    for (index, kept) in sums.iter_mut().enumerate() {
        let mut sum = if ADDS { kept.vector(simd) } else { f32x16::splat(simd, 0.0) };
        for (run, weight) in runs.iter().zip(weights) {
            sum = run[index].vector(simd).mul_add(weight, sum);
        }
        kept.set(sum);
    }
}

/// One value for each node.
#[derive(Debug)]
pub(crate) struct ScalarTable(pub(crate) Vec<f32>);

impl ScalarTable {
    #[inline(always)]
    pub(crate) fn at<S: Simd>(&self, simd: S, at: &Footprint) -> f32 {
        let patch = &self.0[at.corner..][..3 * PLANE_COLUMNS + 4];
        let mut down = f32x4::splat(simd, 0.0);
        for row in 0..4 {
            down = f32x4::from_slice(simd, &patch[row * PLANE_COLUMNS..][..4])
                .mul_add(at.row_weights[row], down);
        }
        (down * f32x4::load_array(simd, at.column_weights)).reduce_sum()
    }
}
