//! The EQ mode: Cheung, Hwang, Bhang & Kim, "Evaluation method of perception-based HRTFs and its
//! usage for spatial sound-image localisation".
//!
//! Each curve is reduced to its RMS level in each band (eq. 2), and a graphic equaliser is set to
//! meet those levels. The paper leaves the equaliser to the desk. Ours has a resonator for each
//! band, side by side. Its weights are fitted to the minimum-phase response that runs straight from
//! one band's gain to the next, and the gains are solved for, since every band leaks into its
//! neighbours.

use std::f64::consts::TAU;

use nalgebra::DMatrix;
use realfft::num_complex::Complex64;

use super::band_levels::{BandLevels, adjustable_bands};
use super::bands::{Band, BandMean};
use super::bank::{BankDesign, Section};
use super::curve::{self, Curve, Powers, level_db};
use super::iir::audibility;
use super::minimum_phase::MinimumPhase;
use super::spectra::Spectra;
use crate::base::interpolation::Between;
use crate::model::filter::Structure;
use crate::params::EqBands;

/// The frequencies in each band at which the equaliser is fitted and measured.
const SLICES: usize = 4;
/// Most curves are met after one correction. A steep one takes several.
const TOLERANCES_DB: [f32; 3] = [0.0, 0.4, 0.4];

pub(super) struct EqDesign {
    structure: Structure,
    levels: BandLevels,
    /// What 1 dB of gain in each band adds to the logarithm of the spectrum.
    shapes: Spectra,
    /// From levels to the gains that give them, while they are small.
    leak_inverse: DMatrix<f32>,
    fit: DMatrix<f32>,
}

impl EqDesign {
    /// An equaliser whose fit suits `typical` curves.
    pub(super) fn new(kind: EqBands, typical: &[Curve], sample_rate: f64) -> Self {
        let bands = adjustable_bands(kind, sample_rate);
        // The bands' slices come first. The rest keeps the response in check beyond them.
        let below = Band { low_hz: 0.0, high_hz: bands[0].low_hz };
        let above =
            Band { low_hz: bands[bands.len() - 1].high_hz, high_hz: sample_rate as f32 / 2.0 };
        let frequencies_hz: Vec<f32> =
            bands.iter().chain([&below, &above]).flat_map(|band| band.slices_hz(SLICES)).collect();

        let shapes = shapes(&bands, &frequencies_hz, sample_rate);
        let leak = DMatrix::from_fn(bands.len(), bands.len(), |band, gain| {
            let nepers: f32 =
                (0..SLICES).map(|slice| shapes.at(band * SLICES + slice, gain).re).sum();
            level_db((2.0 * nepers / SLICES as f32).exp())
        });
        let usual_db = usual_levels_db(&bands, typical);
        // Twice as wide as their bands, so that neighbours overlap and their sum has no ripple.
        let resonators = bands.iter().map(|&band| resonator(band, 2.0, sample_rate));
        let sharp = peak(&usual_db).map(|band| resonator(bands[band], 0.5, sample_rate));
        let design = BankDesign::new(resonators.chain(sharp));
        let structure = Structure::Bank(design.bank.clone());
        let realised = structure.spectra(&frequencies_hz, sample_rate);
        let emphasis = emphasis(&usual_db);
        let emphasis = emphasis.iter().chain([&emphasis[0], &emphasis[bands.len() - 1]]);
        let importance: Vec<f32> = frequencies_hz
            .chunks(SLICES)
            .zip(emphasis)
            .flat_map(|(slices, emphasis)| slices.iter().map(move |&hz| audibility(hz) * emphasis))
            .collect();
        Self {
            levels: BandLevels::new(&bands, SLICES, &structure, sample_rate),
            leak_inverse: leak.try_inverse().expect("a band's own gain outweighs its neighbours'"),
            fit: design.fit(&realised, &importance),
            structure,
            shapes,
        }
    }

    pub(super) fn structure(&self) -> Structure {
        self.structure.clone()
    }

    /// The weights for each curve, in a column.
    pub(super) fn weights(&self, powers: &[Powers]) -> DMatrix<f32> {
        let wanted = self.levels.of_curves(powers);
        let mut weights = self.weights_for(&wanted);
        self.levels.correct(&mut weights, &wanted, &TOLERANCES_DB, |columns, offsets| {
            self.weights_for(&(wanted.select_columns(columns) + offsets))
        });
        weights
    }

    fn weights_for(&self, levels: &DMatrix<f32>) -> DMatrix<f32> {
        &self.fit * self.shapes.of(&(&self.leak_inverse * levels)).exp().0
    }
}

fn usual_levels_db(bands: &[Band], typical: &[Curve]) -> Vec<f32> {
    let powers: Vec<Powers> = typical.iter().map(curve::powers).collect();
    let usual_db = |mean: BandMean| {
        powers.iter().map(|powers| level_db(mean.of(powers))).sum::<f32>() / powers.len() as f32
    };
    bands.iter().copied().map(BandMean::new).map(usual_db).collect()
}

/// The band that stands far above both its neighbours, if one does.
///
/// A frontal reference turns the front's notch into a peak of 20 dB or more in most directions.
/// That is too steep for the usual resonators, so it gets a sharp one as well.
fn peak(usual_db: &[f32]) -> Option<usize> {
    const LEAST_DB: f32 = 3.0;
    let heights = (1..).zip(usual_db.windows(3).map(|db| db[1] - 0.5 * (db[0] + db[2])));
    let (band, height_db) = heights.max_by(|a, b| a.1.total_cmp(&b.1))?;
    (height_db > LEAST_DB).then_some(band)
}

/// How much an error in each band counts, so that the error of fitting a peak drowns no weak band.
fn emphasis(usual_db: &[f32]) -> Vec<f32> {
    /// Keeps the peak itself, and with it the loudness, from being given up.
    const LEAST: f32 = 2.0;
    let powers = || usual_db.iter().copied().map(curve::power);
    let mean = powers().sum::<f32>() / usual_db.len() as f32;
    powers().map(|power| LEAST + mean / power).collect()
}

/// One that is so many times as wide as its band.
fn resonator(band: Band, widths: f32, sample_rate: f64) -> Section {
    let radians = |hz: f32| TAU * f64::from(hz) / sample_rate;
    let radius = (-radians(0.5 * widths * band.width_hz())).exp();
    Section::Pair(Complex64::from_polar(radius, radians(band.centre_hz())))
}

fn shapes(bands: &[Band], frequencies_hz: &[f32], sample_rate: f64) -> Spectra {
    /// A quarter of the narrowest band.
    const RESOLUTION_HZ: f32 = 9.0;
    let mut minimum_phase = MinimumPhase::new(sample_rate, RESOLUTION_HZ);
    let centres_hz: Vec<f32> = bands.iter().map(|band| band.centre_hz()).collect();
    let shapes: Vec<Vec<_>> = (0..bands.len())
        .map(|band| {
            let gains: Vec<f32> = (0..bands.len()).map(|other| f32::from(other == band)).collect();
            minimum_phase.log_spectrum(|hz| Between::among(hz, &centres_hz).read(&gains))
        })
        .collect();
    Spectra::from_fn(frequencies_hz.len(), bands.len(), |frequency, band| {
        let value =
            shapes[band][(frequencies_hz[frequency] / minimum_phase.bin_hz()).round() as usize];
        Complex64::new(value.re.into(), value.im.into())
    })
}
