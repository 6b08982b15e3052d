//! Values on the grid, read at any direction through a cubic B-spline.
//!
//! The spline's slope and curvature are continuous, which is what keeps a moving source free of
//! sidebands. A plain B-spline would also blur, so a table is sharpened once until the spline
//! passes through the values that it was given.

use std::f32::consts::{FRAC_PI_2, PI};

use fearless_simd::{Level, Simd, dispatch, f32x4, f32x16, prelude::*};

use crate::design::curve::whole_and_fraction;
use crate::fast_math::atan2;
use crate::grid::{COLUMNS, NODES, Node, ROWS, STEP};

pub(crate) const LANES: usize = 16;

/// One cache line of values, which is also the widest vector.
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Lanes(pub(crate) [f32; LANES]);

#[inline(always)]
pub(crate) fn flatten(lanes: &[Lanes]) -> &[f32] {
    bytemuck::cast_slice(lanes)
}

/// A table holds the grid with a margin of its own nodes all round, so that no footprint has to wrap.
/// Its first row lies one step beyond the lower pole, and its first column one step before 180°.
const PLANE_ROWS: usize = ROWS as usize + 3;
const PLANE_COLUMNS: usize = COLUMNS as usize + 4;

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
    width: usize,
    lanes: Vec<Lanes>,
}

impl Table {
    /// `values` holds each node's row in turn.
    pub(crate) fn new(values: &[f32]) -> Self {
        let width = (values.len() / NODES).div_ceil(LANES);
        let mut lanes: Vec<Lanes> = bytemuck::zeroed_vec(PLANE_ROWS * PLANE_COLUMNS * width);
        sharpen(values, bytemuck::cast_slice_mut(&mut lanes));
        Self { width, lanes }
    }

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
pub(crate) struct ScalarTable(Vec<f32>);

impl ScalarTable {
    pub(crate) fn new(values: &[f32]) -> Self {
        let mut plane = vec![0.0; PLANE_ROWS * PLANE_COLUMNS];
        sharpen(values, &mut plane);
        Self(plane)
    }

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

/// Fills an empty `plane` with `values`, less the spline's blur of 1/6, 4/6, 1/6 along both axes.
fn sharpen(values: &[f32], plane: &mut [f32]) {
    // The inverse of the blur is a two-sided geometric series, which is 45 dB down after 4 steps.
    let series: [f32; 9] =
        std::array::from_fn(|tap| (3_f32.sqrt() - 2.0).powi((tap as i32 - 4).abs()));
    let total: f32 = series.iter().sum();
    let taps = || (-4..).zip(series.map(|term| term / total));

    let (count, width) = (values.len() / NODES, plane.len() / (PLANE_ROWS * PLANE_COLUMNS));
    let mut ring = vec![0.0; COLUMNS as usize * count];
    dispatch!(Level::new(), _ => {
        for (row, cells) in (-1..).zip(plane.chunks_exact_mut(PLANE_COLUMNS * width)) {
            ring.fill(0.0);
            for (steps, weight) in taps() {
                // Beyond a pole, a row of nodes begins half a turn further on.
                let first = Node::new(row + steps, 0).index();
                let turn = first % COLUMNS as usize;
                let nodes = &values[(first - turn) * count..][..ring.len()];
                let (early, late) = nodes.split_at(turn * count);
                add_scaled(&mut ring, weight, late);
                add_scaled(&mut ring[late.len()..], weight, early);
            }
            for (column, cell) in (-1 - COLUMNS / 2..).zip(cells.chunks_exact_mut(width)) {
                for (steps, weight) in taps() {
                    let column = Node::new(0, column + steps).index();
                    add_scaled(cell, weight, &ring[column * count..][..count]);
                }
            }
        }
    });
}

#[inline(always)]
fn add_scaled(sums: &mut [f32], weight: f32, values: &[f32]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += weight * value);
}

#[cfg(test)]
mod tests {
    use pinna_hrtf::{Degrees, Direction};

    use super::*;

    #[test]
    fn a_smooth_function_is_recovered_everywhere_poles_included() {
        let function = |direction: Direction| {
            let [x, y, z] = direction.vector();
            (5.0 * x + 3.0 * y - 4.0 * z).sin()
        };
        let values: Vec<f32> = Node::all().map(|node| function(node.direction())).collect();
        let table = ScalarTable::new(&values);
        for azimuth in (-180..=180).step_by(3) {
            for elevation in (-90..=90).step_by(2) {
                let direction = Direction::new(Degrees(azimuth as f32), Degrees(elevation as f32));
                let error = dispatch!(Level::new(), simd => table.at(simd, &Footprint::new(direction.vector())))
                    - function(direction);
                assert!(error.abs() < 0.015, "{error} at {azimuth}, {elevation}");
            }
        }
    }
}
