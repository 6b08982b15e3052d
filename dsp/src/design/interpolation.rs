//! From values at scattered directions to values on the grid.
//!
//! Two scales are added. A spherical spline through a few well-spread directions is smooth over the
//! whole sphere, so it spans open caps, single planes and sparse sets. What it misses at the
//! measured directions is then kriged from the nearest ones, and fades away where there are none.

use std::collections::HashSet;

use nalgebra::{DMatrix, SMatrix, SVector};
use pinna_hrtf::{Degrees, Direction};

use super::parallel;
use crate::base::grid::Node;

/// About 15° apart on a whole sphere.
const SPLINE_KNOTS: usize = 192;
const NEIGHBOURS: usize = 16;
/// The angle over which the detail that the spline misses stays correlated.
const DETAIL_RANGE: Degrees = Degrees(8.0);
/// The share of the detail taken for noise, which keeps near-duplicates from fighting.
const NOISE: f32 = 1e-3;
/// The grid cannot use measurements closer together than this.
const FINEST: Degrees = Degrees(2.0);

/// Returns a filter that passes the first direction it sees in each small cell. That bounds the
/// work, however dense a set is.
pub(super) fn thinning() -> impl FnMut(Direction) -> bool {
    let mut taken = HashSet::new();
    move |direction| {
        taken.insert(direction.vector().map(|axis| (axis / FINEST.radians()).round() as i32))
    }
}

/// The indices of up to `count` directions, the most frontal first and then each time the one
/// furthest from those before it.
pub(super) fn well_spread(directions: &[Direction], count: usize) -> Vec<usize> {
    let mut gaps: Vec<f32> =
        directions.iter().map(|direction| 8.0 - direction.chord(Direction::FRONT)).collect();
    let widest = |gaps: &[f32]| (0..gaps.len()).max_by(|&a, &b| gaps[a].total_cmp(&gaps[b]));
    let mut chosen = Vec::new();
    while let Some(next) = widest(&gaps).filter(|&next| gaps[next] > 1e-3 && chosen.len() < count) {
        chosen.push(next);
        for (gap, direction) in gaps.iter_mut().zip(directions) {
            *gap = gap.min(direction.chord(directions[next]));
        }
    }
    chosen
}

/// `values` has a column for each direction, and the result has one for each node.
pub(super) fn onto_grid(directions: &[Direction], values: &DMatrix<f32>) -> DMatrix<f32> {
    let nodes: Vec<Direction> = Node::all().map(Node::direction).collect();
    let (weights, (detail, mut grid)) = parallel::join(
        || nodes.iter().map(|&node| kriging_weights(node, directions)).collect::<Vec<_>>(),
        || {
            let spline = Spline::through(directions, values);
            (values - spline.at(directions), spline.at(&nodes))
        },
    );
    for (weights, mut column) in weights.into_iter().zip(grid.column_iter_mut()) {
        for (neighbour, weight) in weights {
            column.axpy(weight, &detail.column(neighbour), 1.0);
        }
    }
    grid
}

/// A constant plus weighted distances to the knots: the sphere's counterpart of straight lines
/// between points, which hardly overshoots.
struct Spline {
    knots: Vec<Direction>,
    coefficients: DMatrix<f32>,
}

impl Spline {
    fn through(directions: &[Direction], values: &DMatrix<f32>) -> Self {
        let chosen = well_spread(directions, SPLINE_KNOTS);
        let knots: Vec<Direction> = chosen.iter().map(|&index| directions[index]).collect();
        let count = knots.len();
        let system = DMatrix::from_fn(count + 1, count + 1, |row, column| {
            match (knots.get(row), knots.get(column)) {
                (Some(a), Some(b)) => f64::from(a.chord(*b)),
                (None, None) => 0.0,
                _ => 1.0,
            }
        });
        let inverse = system.try_inverse().expect("the knots are distinct").cast::<f32>();
        Self { knots, coefficients: values.select_columns(&chosen) * inverse.rows(0, count) }
    }

    fn at(&self, directions: &[Direction]) -> DMatrix<f32> {
        let distances = DMatrix::from_fn(self.knots.len() + 1, directions.len(), |knot, index| {
            self.knots.get(knot).map_or(1.0, |knot| knot.chord(directions[index]))
        });
        &self.coefficients * distances
    }
}

/// Simple kriging with a Matérn 3/2 covariance.
fn kriging_weights(node: Direction, directions: &[Direction]) -> Vec<(usize, f32)> {
    let covariance = |a: Direction, b: Direction| {
        let reach = a.chord(b) / DETAIL_RANGE.radians();
        (1.0 + reach) * (-reach).exp()
    };
    let near = nearest(node, directions);
    let mut among = SMatrix::<f32, NEIGHBOURS, NEIGHBOURS>::identity() * (1.0 + NOISE);
    let mut with_node = SVector::<f32, NEIGHBOURS>::zeros();
    for (row, &a) in near.iter().enumerate() {
        with_node[row] = covariance(directions[a], node);
        for (column, &b) in near[..row].iter().enumerate() {
            among[(row, column)] = covariance(directions[a], directions[b]);
        }
    }
    let weights = among.cholesky().expect("noise makes it positive definite").solve(&with_node);
    near.into_iter().zip(weights.iter().copied()).collect()
}

fn nearest(node: Direction, directions: &[Direction]) -> Vec<usize> {
    let [x, y, z] = node.vector();
    // Three rings of a dense set lie this close, and that saves ranking all the others.
    let close = Degrees(12.0).radians().cos();
    let within = |least: f32| -> Vec<(f32, usize)> {
        let cosines = directions
            .iter()
            .map(|direction| direction.vector())
            .map(|[a, b, c]| a * x + b * y + c * z);
        cosines.zip(0..).filter(|&(cosine, _)| cosine >= least).collect()
    };
    let mut ranked = Some(within(close))
        .filter(|found| found.len() >= NEIGHBOURS)
        .unwrap_or_else(|| within(-2.0));
    if ranked.len() > NEIGHBOURS {
        ranked.select_nth_unstable_by(NEIGHBOURS, |a, b| b.0.total_cmp(&a.0));
    }
    ranked.iter().take(NEIGHBOURS).map(|&(_, index)| index).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sideways_on_grid(directions: &[Direction]) -> DMatrix<f32> {
        onto_grid(
            directions,
            &DMatrix::from_fn(1, directions.len(), |_, index| directions[index].vector()[1]),
        )
    }

    #[test]
    fn a_ring_is_kept_and_fades_smoothly_toward_the_poles() {
        let ring: Vec<_> = (0..72).map(|step| Node::FRONT.moved(0, step).direction()).collect();
        let grid = sideways_on_grid(&ring);
        assert!((grid[Node::FRONT.moved(0, 6).index()] - 0.5).abs() < 1e-3);
        for node in Node::all() {
            let step = grid[node.index()] - grid[node.moved(1, 0).index()];
            assert!(step.abs() < 0.1, "{step} at {node:?}");
        }
    }

    #[test]
    fn a_single_direction_fills_the_sphere() {
        let grid = sideways_on_grid(&[Direction::new(Degrees(30.0), Degrees(0.0))]);
        assert!(grid.iter().all(|value| (value - 0.5).abs() < 1e-5));
    }
}
