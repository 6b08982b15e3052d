//! The IIR mode: Kim & Kim, "A Study on Low Order Modeling of HRTF Using Auditory Characteristics".
//!
//! The response is split at 9 kHz, and each branch is reduced by balanced truncation (eq. 2-4 to
//! 2-7; the last entry of the Hankel matrix is 0, and eq. 2-7 has a stray A).
//!
//! The paper reduces each direction alone, but poles that differ from one direction to the next
//! cannot be interpolated safely. We sum the directions' Hankel Gramians, which gives poles common
//! to all, and fit each direction's weights by least squares on an auditory frequency scale.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};
use realfft::num_complex::Complex64;

use super::band_levels::{BandLevels, adjustable_bands};
use super::bands::{erb_hz, erb_number};
use super::bank::{BankDesign, Section};
use super::curve::{self, BINS, Curve, Powers, TOP_HZ, frequency_hz};
use super::minimum_phase::{Responses, response_taps};
use crate::base::interpolation::Between;
use crate::model::filter::Structure;
use crate::params::EqBands;

const SPLIT_HZ: f32 = 9000.0;
/// The paper's orders, with the higher one below the split, where it wants the resolution.
const ORDER_BELOW: usize = 13;
const ORDER_ABOVE: usize = 10;
/// The length of the responses that are reduced.
const TAPS: usize = 128;
/// From 44.1 kHz up the poles are found at this rate and moved, so that all rates sound alike.
const REDUCTION_RATE: f64 = 48_000.0;
/// At high rates, broad poles here leave the fit as free above 20 kHz as it is at 48 kHz.
const ULTRASONIC_HZ: [f64; 2] = [24_000.0, 33_000.0];
/// A third octave that the fit misses by more than this is corrected.
const TOLERANCE_DB: f32 = 0.6;
/// The frequencies at which a third octave is measured: enough to find a peak 150 Hz wide at 8 kHz.
const SLICES: usize = 14;
/// A ceiling for the poles' radius. Balanced truncation keeps them below 1, and this by a margin.
const LARGEST_RADIUS: f64 = 0.99;

pub(super) struct IirDesign {
    structure: Structure,
    projection: DMatrix<f32>,
    levels: BandLevels,
    /// Where each bin of a curve lies among the bands of `levels`.
    places: [Between; BINS],
    responses: Responses,
}

impl IirDesign {
    /// The paper's two branches, with the poles that suit `typical` curves.
    pub(super) fn split(typical: &[Curve], sample_rate: f64) -> Self {
        let below = |hz: f32| 1.0 / (1.0 + (hz / SPLIT_HZ).powi(32));
        Self::reduced(
            typical,
            sample_rate,
            &[(ORDER_BELOW, &below), (ORDER_ABOVE, &|hz| 1.0 - below(hz))],
        )
    }

    /// One branch of the same total order, to compare with.
    #[cfg(feature = "comparisons")]
    pub(super) fn unsplit(typical: &[Curve], sample_rate: f64) -> Self {
        Self::reduced(typical, sample_rate, &[(ORDER_BELOW + ORDER_ABOVE, &|_| 1.0)])
    }

    fn reduced(typical: &[Curve], sample_rate: f64, branches: &[Branch]) -> Self {
        let rate = if sample_rate < 44_100.0 { sample_rate } else { REDUCTION_RATE };
        let poles = branches.iter().flat_map(|&(order, share)| {
            let curves: Vec<Curve> =
                typical.iter().map(|curve| branch(curve, share, rate)).collect();
            common_poles(&Responses::new(rate).of(&curves), order)
        });
        let ultrasonic = ULTRASONIC_HZ.into_iter().filter(|&hz| hz < 0.4 * sample_rate).map(|hz| {
            Section::Pair((Complex64::new(-0.25, 1.0) * 2.0 * PI * hz / sample_rate).exp())
        });
        let design =
            BankDesign::new(sections(poles, rate / sample_rate).into_iter().chain(ultrasonic));

        let bands = adjustable_bands(EqBands::ThirdOctave, sample_rate);
        let centres_hz: Vec<f32> = bands.iter().map(|band| band.centre_hz()).collect();
        let (projection, structure) =
            (projection(&design, sample_rate), Structure::Bank(design.bank));
        Self {
            levels: BandLevels::new(&bands, SLICES, &structure, sample_rate),
            places: Between::for_bins(&centres_hz),
            structure,
            projection,
            responses: Responses::new(sample_rate),
        }
    }

    pub(super) fn structure(&self) -> Structure {
        self.structure.clone()
    }

    /// The weights for each curve, given its `powers` and its column of `responses`.
    pub(super) fn weights(
        &self,
        curves: &[Curve],
        powers: &[Powers],
        responses: &DMatrix<f32>,
    ) -> DMatrix<f32> {
        let mut weights = &self.projection * responses;
        self.levels.correct(
            &mut weights,
            &self.levels.of_curves(powers),
            &[TOLERANCE_DB],
            |columns, offsets| {
                let moved = |(&column, offsets): (&usize, &[f32])| {
                    let mut aim = curves[column];
                    aim.iter_mut()
                        .zip(&self.places)
                        .for_each(|(db, place)| *db += place.read(offsets));
                    aim
                };
                let aims: Vec<Curve> = columns
                    .iter()
                    .zip(offsets.as_slice().chunks(offsets.nrows()))
                    .map(moved)
                    .collect();
                &self.projection * self.responses.of(&aims)
            },
        );
        weights
    }
}

/// The matrix that takes one of [`Responses`] to the weights of a bank that come nearest to it, on
/// an auditory frequency scale.
pub(super) fn projection(design: &BankDesign, sample_rate: f64) -> DMatrix<f32> {
    /// Close enough to fall several times on the sharpest resonance.
    const POINTS_PER_ERB: f32 = 8.0;
    let points = (erb_number(sample_rate as f32 / 2.0) * POINTS_PER_ERB) as usize;
    let frequencies_hz: Vec<f32> =
        (0..points).map(|point| erb_hz(point as f32 / POINTS_PER_ERB)).collect();
    let importance: Vec<f32> = frequencies_hz.iter().map(|&hz| audibility(hz)).collect();
    let spectra = |structure: Structure| structure.spectra(&frequencies_hz, sample_rate);
    design.fit(&spectra(Structure::Bank(design.bank.clone())), &importance)
        * spectra(Structure::Taps(response_taps(sample_rate))).0
}

/// A branch's order, and its share of the power at each frequency.
type Branch<'a> = (usize, &'a dyn Fn(f32) -> f32);

/// How much an error counts at the top of hearing and beyond.
pub(super) fn audibility(hz: f32) -> f32 {
    match hz {
        ..17_000.0 => 1.0,
        17_000.0..TOP_HZ => 0.1,
        TOP_HZ..24_000.0 => 0.01,
        _ => 0.0005,
    }
}

/// A branch's part of a curve, at unit power so that a shadowed ear counts as much as a lit one.
fn branch(curve: &Curve, share: &dyn Fn(f32) -> f32, sample_rate: f64) -> Curve {
    /// The depth of the stop band: -50 dB.
    const FLOOR: f32 = 1e-5;
    let top_hz = sample_rate as f32 / 2.0;
    let whole = curve::powers(curve);
    let powers: Powers = std::array::from_fn(|bin| {
        let hz = frequency_hz(bin);
        // Where the rate leaves nothing above the split, that branch gets the top of what there is.
        let scaled_hz = hz * (2.0 * SPLIT_HZ / top_hz).max(1.0);
        whole[bin] * share(scaled_hz) * f32::from(hz <= top_hz)
    });
    let mean = powers.iter().sum::<f32>() / powers.len() as f32;
    curve::levels_db(powers.map(|power| power / mean + FLOOR))
}

/// The poles of the balanced truncation of all the columns of `responses` together.
fn common_poles(responses: &DMatrix<f32>, order: usize) -> Vec<Complex64> {
    let size = TAPS.min(responses.nrows()) - 1;
    let late = responses.rows(1, size).into_owned().cast::<f64>();
    // The sum of the squared Hankel matrices is the running sum along the diagonals of this.
    let mut gramian = &late * late.transpose();
    for row in (0..size - 1).rev() {
        for column in 0..size - 1 {
            gramian[(row, column)] += gramian[(row + 1, column + 1)];
        }
    }

    let eigen = gramian.symmetric_eigen();
    let mut ranked: Vec<usize> = (0..size).collect();
    ranked.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
    let kept = eigen.eigenvectors.select_columns(&ranked[..order]);
    let transition = kept.rows(1, size - 1).transpose() * kept.rows(0, size - 1);
    // The iteration stalls only on featureless responses, which any poles render equally well.
    let poles = transition.try_schur(1e-12, 10_000).map(|schur| schur.complex_eigenvalues());
    poles.as_ref().map_or(&[][..], DVector::as_slice).to_vec()
}

/// Pairs the poles, and moves them to a rate at which a frame is `frame_ratio` times as long.
fn sections(poles: impl Iterator<Item = Complex64>, frame_ratio: f64) -> Vec<Section> {
    let (mut sections, mut reals) = (Vec::new(), Vec::new());
    for pole in poles.filter(|pole| pole.im >= 0.0) {
        let radius = pole.norm().min(LARGEST_RADIUS).powf(frame_ratio);
        let angle = pole.arg().abs() * frame_ratio;
        match angle {
            0.0 => reals.push(radius),
            PI.. => reals.push(-radius),
            _ => sections.push(Section::Pair(Complex64::from_polar(radius, angle))),
        }
    }
    sections.extend(reals.chunks(2).map(|reals| match *reals {
        [a, b] => Section::Reals(a, b),
        _ => Section::Real(reals[0]),
    }));
    sections
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pole_of_a_ringing_response_is_recovered() {
        let pole = Complex64::from_polar(0.9, 0.7);
        let ringing = DMatrix::from_fn(TAPS, 2, |tap, phase| {
            (pole.powu(tap as u32) * Complex64::cis(phase as f64)).re as f32
        });
        let poles = common_poles(&ringing, 2);
        assert!(poles.iter().any(|found| (found - pole).norm() < 1e-4), "{poles:?}");
    }
}
