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
        let (row, row_weights) =
            spline((atan2(z, (x * x + y * y).sqrt()) + FRAC_PI_2) * steps_per_radian);
        Self {
            corner: row.min(ROWS as usize - 1) * PLANE_COLUMNS + column.min(COLUMNS as usize),
            row_weights,
            column_weights,
        }
    }

    /// The place in a table of the first node in one of its rows.
    #[inline(always)]
    fn start(&self, row: usize) -> usize {
        self.corner + row * PLANE_COLUMNS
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
    /// Adds `share` times the row at a direction to `sum`.
    #[inline(always)]
    pub(crate) fn add_to<S: Simd>(&self, simd: S, at: &Footprint, share: f32, sum: &mut [Lanes]) {
        let width = self.width;
        let sum = &mut sum[..width];
        for row in 0..4 {
            let run = &self.lanes[at.start(row) * width..][..4 * width];
            let mut nodes = [&run[..width]; 4];
            let mut weights = at.column_weights;
            for column in 0..4 {
                nodes[column] = &run[column * width..][..width];
                weights[column] *= share * at.row_weights[row];
            }
            for (index, sum) in sum.iter_mut().enumerate() {
                let mut total = f32x16::load_array_ref(simd, &sum.0);
                for (node, weight) in nodes.iter().zip(weights) {
                    total = f32x16::load_array_ref(simd, &node[index].0).mul_add(weight, total);
                }
                total.store_array(&mut sum.0);
            }
        }
    }
}

/// One value for each node.
#[derive(Debug)]
pub(crate) struct ScalarTable(pub(crate) Vec<f32>);

impl ScalarTable {
    #[inline(always)]
    pub(crate) fn at<S: Simd>(&self, simd: S, at: &Footprint) -> f32 {
        let mut down = f32x4::splat(simd, 0.0);
        for row in 0..4 {
            down = f32x4::from_slice(simd, &self.0[at.start(row)..][..4])
                .mul_add(at.row_weights[row], down);
        }
        (down * f32x4::load_array(simd, at.column_weights)).reduce_sum()
    }
}
