//! From values at the nodes to a table.
//!
//! A plain B-spline would blur them, so they are sharpened once until the spline passes through the
//! values that it was given.

use fearless_simd::{Level, dispatch};

use crate::base::grid::{COLUMNS, NODES, Node};
use crate::base::lanes::{LANES, Lanes};
use crate::model::table::{PLANE_COLUMNS, PLANE_ROWS, ScalarTable, Table};

impl Table {
    /// `values` holds each node's row in turn.
    pub(super) fn new(values: &[f32]) -> Self {
        let width = (values.len() / NODES).div_ceil(LANES);
        let mut lanes: Vec<Lanes> = bytemuck::zeroed_vec(PLANE_ROWS * PLANE_COLUMNS * width);
        sharpen(values, bytemuck::cast_slice_mut(&mut lanes));
        Self { width, lanes }
    }
}

impl ScalarTable {
    pub(super) fn new(values: &[f32]) -> Self {
        let mut plane = vec![0.0; PLANE_ROWS * PLANE_COLUMNS];
        sharpen(values, &mut plane);
        Self(plane)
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
    use crate::model::table::Footprint;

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
