//! Bringing a bank of resonators to a curve's level in each band.
//!
//! A fit to the complex response loses power wherever it cannot follow, and an RMS level is not
//! linear in an equaliser's gains. So the result is measured, and made again with its aim moved by
//! the error.

use nalgebra::DMatrix;

use super::bands::{Band, BandMean};
use super::curve::Powers;
use super::spectra::Spectra;
use crate::base::fast_math::{dot, to_levels_db};
use crate::model::filter::Structure;
use crate::params::EqBands;

/// The curves are flat below this, so lower bands follow the one above them.
const LOWEST_CENTRE_HZ: f32 = 155.0;

/// A band that needs more is too steep for the bank, and chasing it would throw out all the others.
const LARGEST_OFFSET_DB: f32 = 3.0;

/// The bands in which a level can be set, the last one cut short of half the sample rate.
pub(super) fn adjustable_bands(kind: EqBands, sample_rate: f64) -> Vec<Band> {
    let top_hz = 0.49 * sample_rate as f32;
    let has_room = |band: &Band| (LOWEST_CENTRE_HZ..top_hz).contains(&band.centre_hz());
    let cut = |band: Band| Band { high_hz: band.high_hz.min(top_hz), ..band };
    Band::all(kind).into_iter().filter(has_room).map(cut).collect()
}

/// Measures curves and rows of weights in the same bands. Its matrices have a column for each curve.
pub(super) struct BandLevels {
    means: Vec<BandMean>,
    slices: usize,
    /// The spectra of the weights, at each slice of each band.
    spectra: Spectra,
}

impl BandLevels {
    pub(super) fn new(
        bands: &[Band],
        slices: usize,
        structure: &Structure,
        sample_rate: f64,
    ) -> Self {
        let frequencies_hz: Vec<f32> =
            bands.iter().flat_map(|band| band.slices_hz(slices)).collect();
        Self {
            means: bands.iter().copied().map(BandMean::new).collect(),
            slices,
            spectra: structure.spectra(&frequencies_hz, sample_rate),
        }
    }

    pub(super) fn of_curves(&self, powers: &[Powers]) -> DMatrix<f32> {
        let means = powers.iter().flat_map(|powers| self.means.iter().map(|mean| mean.of(powers)));
        self.levels_db(means.collect())
    }

    pub(super) fn of_weights(&self, weights: &DMatrix<f32>) -> DMatrix<f32> {
        let spectra = self.spectra.of(weights);
        let bands = spectra.0.as_slice().chunks_exact(2 * self.slices);
        self.levels_db(bands.map(|parts| dot(parts, parts) / self.slices as f32).collect())
    }

    fn levels_db(&self, mut powers: Vec<f32>) -> DMatrix<f32> {
        to_levels_db(&mut powers);
        DMatrix::from_vec(self.means.len(), powers.len() / self.means.len(), powers)
    }

    /// Corrects `weights` toward the `wanted` levels, once for each of the `tolerances_db`.
    /// `remake` gives the weights of some columns, with their aim moved by so many dB in each band.
    ///
    /// Only the part of an error beyond the tolerance is corrected. Most columns then need no work,
    /// and there is no step between those and their neighbours that do.
    pub(super) fn correct(
        &self,
        weights: &mut DMatrix<f32>,
        wanted: &DMatrix<f32>,
        tolerances_db: &[f32],
        remake: impl Fn(&[usize], DMatrix<f32>) -> DMatrix<f32>,
    ) {
        let mut unmet: Vec<usize> = (0..wanted.ncols()).collect();
        let mut offsets = DMatrix::zeros(wanted.nrows(), wanted.ncols());
        for &tolerance in tolerances_db {
            let errors =
                wanted.select_columns(&unmet) - self.of_weights(&weights.select_columns(&unmet));
            let excess = errors.map(|error| error - error.clamp(-tolerance, tolerance));
            let beyond =
                unmet.iter().zip(excess.column_iter()).filter(|(_, excess)| excess.amax() > 0.0);
            unmet = beyond
                .map(|(&column, excess)| {
                    offsets.column_mut(column).zip_apply(&excess, |offset: &mut f32, excess| {
                        *offset = (*offset + excess).clamp(-LARGEST_OFFSET_DB, LARGEST_OFFSET_DB);
                    });
                    column
                })
                .collect();
            for (&column, better) in
                unmet.iter().zip(remake(&unmet, offsets.select_columns(&unmet)).column_iter())
            {
                weights.set_column(column, &better);
            }
        }
    }
}
