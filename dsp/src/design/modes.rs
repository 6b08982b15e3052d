//! One field in all three modes.

use pinna_hrtf::Ears;

use super::curve::{self, Curve, Powers};
use super::eq::EqDesign;
use super::field::Field;
use super::fir::FirDesign;
use super::iir::IirDesign;
use super::minimum_phase::Responses;
use crate::base::grid::Node;
use crate::model::filter::{Filter, FilterTables, Structure};

/// The three ways from a curve to a row of weights.
pub(super) struct Modes {
    pub(super) fir: FirDesign,
    pub(super) iir: IirDesign,
    pub(super) eq: EqDesign,
    pub(super) sample_rate: f64,
}

impl Modes {
    /// Each mode's tables.
    pub(super) fn tables(&self, field: &Field) -> [FilterTables; 3] {
        let responses = Responses::new(self.sample_rate);
        let Ears { left, right } = field.in_batches(|curves| {
            let powers: Vec<Powers> = curves.iter().map(curve::powers).collect();
            let responses = responses.of(curves);
            [
                self.fir.weights(&responses),
                self.iir.weights(curves, &powers, &responses),
                self.eq.weights(&powers),
            ]
        });
        let mut weights = left.into_iter().zip(right);
        self.structures().map(|structure| {
            let (left, right) = weights.next().expect("every mode has weights");
            FilterTables::new(&structure, Ears::new(left, right), &field.itd_s, self.sample_rate)
        })
    }

    /// Regroups each variant's modes as each mode's variants.
    pub(super) fn filters(&self, variants: [[FilterTables; 3]; 4]) -> [Filter; 3] {
        let mut variants = variants.map(IntoIterator::into_iter);
        self.structures().map(|structure| Filter {
            structure,
            variants: variants
                .each_mut()
                .map(|modes| modes.next().expect("a variant has every mode")),
        })
    }

    fn structures(&self) -> [Structure; 3] {
        [self.fir.structure(), self.iir.structure(), self.eq.structure()]
    }
}

/// Both ears' curves in some directions that are spread evenly over the sphere.
pub(super) fn typical_curves(field: &Field) -> Vec<Curve> {
    const DIRECTIONS: f32 = 127.0;
    let mut covered = 0.0;
    let nodes = Node::all().filter(|node| {
        covered += node.area() * DIRECTIONS;
        let is_due = covered >= 1.0;
        covered %= 1.0;
        is_due
    });
    nodes.flat_map(|node| field.curves.as_ref().map(|curves| curves[node.index()])).collect()
}
