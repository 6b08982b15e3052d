//! One field in all three modes.

use pinna_hrtf::Ears;

use super::curve::{self, Curve, Powers};
use super::eq::EqDesign;
use super::field::Field;
use super::fir::FirDesign;
use super::iir::IirDesign;
use super::loudness::Loudness;
use super::minimum_phase::Responses;
use crate::base::grid::Node;
use crate::model::filter::{Filter, FilterTables, Structure};
use crate::model::pan::Flat;
use crate::model::per_mode::PerMode;

/// The three ways from a curve to a row of weights.
pub(super) struct Modes {
    pub(super) fir: FirDesign,
    pub(super) iir: IirDesign,
    pub(super) eq: EqDesign,
    pub(super) sample_rate: f64,
}

impl Modes {
    /// Each mode's tables.
    pub(super) fn tables(&self, field: &Field) -> PerMode<FilterTables> {
        let responses = Responses::new(self.sample_rate);
        let weights = field.in_batches(|curves| {
            let powers: Vec<Powers> = curves.iter().map(curve::powers).collect();
            let responses = responses.of(curves);
            [
                self.fir.weights(&responses),
                self.iir.weights(curves, &powers, &responses),
                self.eq.weights(&powers),
            ]
        });
        let Ears { left, right } = weights.map(|[fir, iir, eq]| PerMode { fir, iir, eq });
        self.structures().zip_with(left.zip_with(right, Ears::new), |structure, weights| {
            FilterTables::new(&structure, weights, &field.itd_s, self.sample_rate)
        })
    }

    /// Regroups each variant's modes as each mode's variants.
    pub(super) fn filters(
        &self,
        variants: [PerMode<FilterTables>; 4],
        loudness: &Loudness,
    ) -> PerMode<Filter> {
        let [plain, enhanced, clarified, both] = variants;
        let coloured = plain.zip_with(enhanced, |plain, enhanced| [plain, enhanced]);
        let clear = clarified.zip_with(both, |clarified, both| [clarified, both]);
        let variants = coloured.zip_with(clear, |[a, b], [c, d]| [a, b, c, d]);
        self.structures().zip_with(variants, |structure, variants| Filter {
            flat: Flat::new(&structure, loudness, self.sample_rate),
            structure,
            variants,
        })
    }

    fn structures(&self) -> PerMode<Structure> {
        PerMode { fir: self.fir.structure(), iir: self.iir.structure(), eq: self.eq.structure() }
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
