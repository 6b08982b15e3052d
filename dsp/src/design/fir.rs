//! The FIR mode: each curve's minimum-phase response, cut as short as the set allows.

use nalgebra::DMatrix;

use super::bands::Band;
use super::curve::{Curve, level_db};
use super::minimum_phase::{Responses, response_taps};
use crate::model::filter::{Structure, Taps};
use crate::params::EqBands;

/// Lengths are counted at this rate and kept in time at the others, so that all rates sound alike.
const COUNTING_RATE: f64 = 48_000.0;
const LENGTHS: [usize; 4] = [80, 96, 128, 192];
/// What cutting the responses short may cost, RMS in ERB bands.
const TOLERANCE_DB: f32 = 0.3;

pub(super) struct FirDesign {
    taps: Taps,
    /// The length in taps. The last tap counts by the fraction.
    length: f32,
    gain: f32,
}

impl FirDesign {
    /// The shortest filter that renders `typical` curves within the tolerance.
    pub(super) fn new(typical: &[Curve], gain: f32, sample_rate: f64) -> Self {
        let whole = Responses::new(COUNTING_RATE).of(typical);
        let exact = erb_levels_db(&whole);
        let is_enough = |&taps: &usize| {
            let error = erb_levels_db(&whole.rows(0, taps).into_owned()) - &exact;
            error.norm() / (error.len() as f32).sqrt() <= TOLERANCE_DB
        };
        let counted = LENGTHS.into_iter().find(is_enough).unwrap_or(whole.nrows());
        let stride = response_taps(sample_rate).stride;
        let length = (counted as f64 * sample_rate / stride as f64 / COUNTING_RATE) as f32;
        Self { taps: Taps { count: length.ceil() as usize, stride }, length, gain }
    }

    pub(super) fn structure(&self) -> Structure {
        Structure::Taps(self.taps)
    }

    /// The taps for each column of `responses`. A plain cut errs less than any window.
    pub(super) fn weights(&self, responses: &DMatrix<f32>) -> DMatrix<f32> {
        let last = self.taps.count - 1;
        let mut taps = responses.rows(0, self.taps.count) * self.gain;
        taps.row_mut(last).scale_mut(self.length - last as f32);
        taps
    }
}

/// The level of each column of taps in the ERB bands from 200 Hz to 16 kHz.
fn erb_levels_db(taps: &DMatrix<f32>) -> DMatrix<f32> {
    let mut bands = Band::all(EqBands::Erb);
    bands.retain(|band| (200.0..16_000.0).contains(&band.centre_hz()));
    const SLICES: usize = 8;
    let frequencies_hz: Vec<f32> = bands.iter().flat_map(|band| band.slices_hz(SLICES)).collect();
    let spectra = Structure::Taps(Taps { count: taps.nrows(), stride: 1 })
        .spectra(&frequencies_hz, COUNTING_RATE)
        .of(taps);
    DMatrix::from_fn(bands.len(), taps.ncols(), |band, column| {
        level_db(
            (0..SLICES).map(|slice| spectra.at(band * SLICES + slice, column).norm_sqr()).sum(),
        )
    })
}
