//! The tables for blending the head with a plain pan.

use super::curve::{self, BINS, Powers, frequency_hz};
use super::field::Field;
use super::loudness::Loudness;
use super::near_field::SHELF_HZ;
use crate::base::grid::NODES;
use crate::base::lanes::{LANES, Lanes};
use crate::model::bank::GROUP;
use crate::model::filter::Structure;
use crate::model::pan::{EarLoudness, Flat, LoudnessTable};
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

/// The left and the right ear's loudness at each node.
pub(super) fn loudnesses(field: &Field, loudness: &Loudness) -> Vec<[EarLoudness; 2]> {
    let low_pass: Powers =
        std::array::from_fn(|bin| (1.0 + (frequency_hz(bin) / SHELF_HZ as f32).powi(2)).recip());
    let split = |curve| {
        let powers = curve::powers(curve);
        let bass = loudness.of(&std::array::from_fn(|bin| powers[bin] * low_pass[bin]));
        EarLoudness { bass, treble: loudness.of(&powers) - bass }
    };
    let pairs = field.curves.left.iter().zip(&field.curves.right);
    pairs.map(|(left, right)| [left, right].map(split)).collect()
}

impl LoudnessTable {
    pub(super) fn new(variants: [Vec<[EarLoudness; 2]>; 4]) -> Self {
        let row = |node: usize| variants.each_ref().map(|variant| variant[node]);
        let rows: Vec<_> = (0..NODES).map(row).collect();
        Self(Table::new(bytemuck::cast_slice(&rows)))
    }
}
