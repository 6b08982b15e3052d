//! From rows of weights to the tables of a filter.

use std::f64::consts::TAU;

use nalgebra::DMatrix;
use pinna_hrtf::Ears;
use realfft::num_complex::Complex64;

use super::analysis::{ITD_BAND_HZ, phase_lead_s};
use super::bands::Band;
use super::spectra::Spectra;
use crate::model::filter::{FilterTables, Structure};
use crate::model::table::{ScalarTable, Table};

impl Structure {
    /// The spectrum of the signal that each weight multiplies.
    pub(super) fn spectra(&self, frequencies_hz: &[f32], sample_rate: f64) -> Spectra {
        Spectra::from_fn(frequencies_hz.len(), self.width(), |frequency, weight| {
            let cycles = f64::from(frequencies_hz[frequency]) / sample_rate;
            match self {
                Self::Taps(taps) => Complex64::cis(-TAU * cycles * (weight * taps.stride) as f64),
                Self::Bank(bank) => bank.response(weight, cycles),
            }
        })
    }
}

impl FilterTables {
    /// Minimum-phase filters delay the shadowed ear by some tens of microseconds themselves, so
    /// that much is taken off the field's `itd_s`.
    pub(super) fn new(
        structure: &Structure,
        weights: Ears<DMatrix<f32>>,
        itd_s: &[f32],
        sample_rate: f64,
    ) -> Self {
        let band = Band { low_hz: *ITD_BAND_HZ.start(), high_hz: *ITD_BAND_HZ.end() };
        let frequencies_hz: Vec<f32> = band.slices_hz(12).collect();
        let basis = structure.spectra(&frequencies_hz, sample_rate);
        let Ears { left, right } = weights.as_ref().map(|weights| basis.of(weights));
        let own_itd_s = |node: usize| {
            let cross = |index: usize| left.at(index, node) * right.at(index, node).conj();
            phase_lead_s(frequencies_hz.iter().enumerate().map(|(index, &hz)| (hz, cross(index))))
        };
        let rest_s: Vec<f32> =
            itd_s.iter().enumerate().map(|(node, itd_s)| itd_s - own_itd_s(node)).collect();
        Self {
            weights: weights.map(|weights| Table::new(weights.as_slice())),
            itd_s: ScalarTable::new(&rest_s),
        }
    }
}
