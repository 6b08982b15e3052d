//! The tables for blending the head with a plain pan.

use super::curve::{self, BINS, Curve, Powers, frequency_hz};
use super::field::Field;
use super::loudness::Loudness;
use super::near_field::SHELF_HZ;
use super::parallel;
use crate::base::grid::NODES;
use crate::base::lanes::{LANES, Lanes};
use crate::model::bank::GROUP;
use crate::model::filter::Structure;
use crate::model::pan::{EarLoudness, Flat, LoudnessTable, PAIRS, VariantLoudness};
use crate::model::table::Table;

impl Flat {
    pub(super) fn new(structure: &Structure, loudness: &Loudness, sample_rate: f64) -> Self {
        let mut weights = vec![Lanes::default(); structure.width().div_ceil(LANES)];
        let mut in_phase = weights.clone();
        weights[0].0[0] = 1.0;
        // A bank's first section passes the input on, as its level plus its slope.
        if let Structure::Bank(_) = structure {
            weights[0].0[GROUP] = 1.0;
        }
        let frequencies_hz: [f32; BINS] = std::array::from_fn(frequency_hz);
        let spectra = structure.spectra(&frequencies_hz, sample_rate);
        for weight in 0..structure.width() {
            in_phase[weight / LANES].0[weight % LANES] =
                loudness.of(&std::array::from_fn(|bin| spectra.at(bin, weight).re));
        }
        Self { weights, in_phase }
    }
}

impl LoudnessTable {
    /// For the plain field, the enhanced, the clarified and both.
    pub(super) fn new(variants: [&Field; 4], loudness: &Loudness) -> Self {
        let low_pass: Powers = std::array::from_fn(|bin| {
            (1.0 + (frequency_hz(bin) / SHELF_HZ as f32).powi(2)).recip()
        });
        let table = |curves: [&Vec<Curve>; 4]| {
            let at = |node: usize| curves.map(|curves| curve::powers(&curves[node]));
            let row = |node| VariantLoudness::new(&at(node), &low_pass, loudness);
            Table::new(bytemuck::cast_slice(&Vec::from_iter((0..NODES).map(row))))
        };
        Self(
            parallel::join(
                || table(variants.map(|field| &field.curves.left)),
                || table(variants.map(|field| &field.curves.right)),
            )
            .into(),
        )
    }
}

impl VariantLoudness {
    fn new(variants: &[Powers; 4], low_pass: &Powers, loudness: &Loudness) -> Self {
        /// Minimum-phase filters differ as much in phase as in level, since the Hilbert transform
        /// that leads from one to the other keeps energy.
        const WITH_PHASE: f32 = 2.0;
        let each = variants.each_ref().map(|powers| {
            let bass = loudness.of(&std::array::from_fn(|bin| powers[bin] * low_pass[bin]));
            EarLoudness { bass, treble: loudness.of(powers) - bass }
        });
        let gains = variants.map(|powers| powers.map(f32::sqrt));
        let differences = PAIRS.map(|(one, other)| {
            let squares = std::array::from_fn(|bin| (gains[one][bin] - gains[other][bin]).powi(2));
            WITH_PHASE * loudness.of(&squares)
        });
        Self { each, differences, padding: [0.0; 2] }
    }
}
