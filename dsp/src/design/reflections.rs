//! Fits the reflections' shelves to a head.

use super::bank::{BankDesign, Section};
use super::field::Field;
use super::iir::projection;
use super::minimum_phase::Responses;
use crate::model::filter::{FilterTables, Structure};
use crate::model::reflections::{ReflectionTables, poles};

impl ReflectionTables {
    pub(super) fn new(field: &Field, sample_rate: f64) -> Self {
        let poles = poles(sample_rate);
        let design = BankDesign::new(poles.map(Section::Real));
        let projection = projection(&design, sample_rate);
        let responses = Responses::new(sample_rate);
        let weights = field
            .in_batches(|curves| [&projection * responses.of(curves)])
            .map(|[weights]| weights);
        Self {
            tables: FilterTables::new(
                &Structure::Bank(design.bank),
                weights,
                &field.itd_s,
                sample_rate,
            ),
            scales: std::array::from_fn(|band| {
                band.checked_sub(1).map_or(1.0, |shelf| (1.0 - poles[shelf]).recip() as f32)
            }),
        }
    }
}
