//! A head as two curves and a delay for each node of the grid.

use nalgebra::DMatrix;
use pinna_hrtf::{Ears, HrirSet};

use super::analysis::Analyser;
use super::curve::{self, BINS, Curve, Powers};
use super::head::extrapolation;
use super::{interpolation, parallel};
use crate::base::grid::Node;

/// What every mode renders. The lists are in the order of `Node::all`.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) curves: Ears<Vec<Curve>>,
    /// By how much the right ear lags the left: the least-squares phase delay over 200-1500 Hz.
    pub(crate) itd_s: Vec<f32>,
}

impl Field {
    /// The set as it was measured, with its bass extended and its gaps filled.
    pub(crate) fn measured(set: &HrirSet) -> Self {
        let analyser = Analyser::new(set);
        let mut is_needed = interpolation::thinning();
        let measurements: Vec<_> =
            set.measurements().filter(|measurement| is_needed(measurement.direction)).collect();
        let directions: Vec<_> =
            measurements.iter().map(|measurement| measurement.direction).collect();
        let values = columns(&parallel::map(&measurements, |each| analyser.analyse(each)));
        // A single direction shows no head, and is heard everywhere.
        let grid = if directions.len() == 1 || extrapolation::is_all_round(set) {
            interpolation::onto_grid(&directions, &values)
        } else {
            let everywhere = directions.iter().copied().chain(Node::all().map(Node::direction));
            let head = extrapolation::fitted_responses(set, &everywhere.collect::<Vec<_>>());
            let (at_measurements, at_nodes) = head.split_at(directions.len());
            interpolation::onto_grid(&directions, &(&values - columns(at_measurements)))
                + columns(at_nodes)
        };
        let nodes = || grid.as_slice().chunks_exact(values.nrows());
        Self {
            curves: Ears::new(0, 1)
                .map(|ear| nodes().map(|node| node.as_chunks().0[ear]).collect()),
            itd_s: nodes().map(|node| node[2 * BINS]).collect(),
        }
    }

    /// Adds one curve for each ear to every direction.
    pub(crate) fn equalise(&mut self, change: &Ears<Curve>) {
        for (curves, change) in self.curves.as_mut().zip(change.as_ref()) {
            curves.iter_mut().for_each(|curve| curve::add(curve, change));
        }
    }

    /// Makes some matrices with a column for each of an ear's curves. `make` gets a few curves at a
    /// time, so that what it needs on the way stays in the cache.
    pub(super) fn in_batches<const N: usize>(
        &self,
        make: impl Fn(&[Curve]) -> [DMatrix<f32>; N],
    ) -> Ears<[DMatrix<f32>; N]> {
        const BATCH: usize = 128;
        self.curves.as_ref().map(|curves| {
            let mut all = [const { Vec::new() }; N];
            for batch in curves.chunks(BATCH) {
                for (all, columns) in all.iter_mut().zip(make(batch)) {
                    all.reserve(columns.nrows() * curves.len() - all.len());
                    all.extend_from_slice(columns.as_slice());
                }
            }
            all.map(|all| DMatrix::from_vec(all.len() / curves.len(), curves.len(), all))
        })
    }

    pub(crate) fn powers(&self) -> Ears<Vec<Powers>> {
        self.curves.as_ref().map(|curves| curves.iter().map(curve::powers).collect())
    }
}

/// A column for each direction: the left curve, the right curve and the delay.
fn columns(responses: &[(Ears<Curve>, f32)]) -> DMatrix<f32> {
    let mut values = Vec::with_capacity((2 * BINS + 1) * responses.len());
    for (curves, itd_s) in responses {
        values.extend_from_slice(&curves.left);
        values.extend_from_slice(&curves.right);
        values.push(*itd_s);
    }
    DMatrix::from_vec(2 * BINS + 1, responses.len(), values)
}
