//! From a magnitude to the minimum-phase filter that has it, by way of the real cepstrum.
//!
//! Two filters are made at once, in the real and the imaginary part of each transform.

use std::f32::consts::LN_10;
use std::sync::Arc;

use fearless_simd::{Level, Simd, dispatch};
use fearless_simd_macros::simd;
use nalgebra::DMatrix;
use realfft::num_complex::Complex32;
use rustfft::{Fft, FftPlanner};

use super::curve::{BIN_HZ, Curve};
use crate::base::fast_math::exp_in_place;
use crate::base::interpolation::Between;
use crate::model::filter::Taps;

/// The transforms and buffers for one sample rate and resolution.
#[derive(Clone)]
pub(crate) struct MinimumPhase {
    bin_hz: f32,
    forward: Arc<dyn Fft<f32>>,
    inverse: Arc<dyn Fft<f32>>,
    /// The first filter plus i times the second.
    packed: Vec<Complex32>,
    /// Both filters at each frequency up to half the sample rate.
    spectra: Vec<[Complex32; 2]>,
    scratch: Vec<Complex32>,
}

impl MinimumPhase {
    /// With bins no further apart than `resolution_hz`.
    pub(crate) fn new(sample_rate: f64, resolution_hz: f32) -> Self {
        let size = transform_size(sample_rate, resolution_hz);
        let mut planner = FftPlanner::new();
        let (forward, inverse) = (planner.plan_fft_forward(size), planner.plan_fft_inverse(size));
        let scratch = forward.get_inplace_scratch_len().max(inverse.get_inplace_scratch_len());
        Self {
            bin_hz: sample_rate as f32 / size as f32,
            forward,
            inverse,
            packed: vec![Complex32::ZERO; size],
            spectra: vec![[Complex32::ZERO; 2]; size / 2 + 1],
            scratch: vec![Complex32::ZERO; scratch],
        }
    }

    pub(crate) fn bin_hz(&self) -> f32 {
        self.bin_hz
    }

    /// The natural logarithm of the filter's spectrum, given its level in dB at each frequency.
    pub(crate) fn log_spectrum(&mut self, level_db: impl Fn(f32) -> f32) -> Vec<Complex32> {
        self.find_phase(level_db);
        self.spectra.iter().map(|[first, _]| *first).collect()
    }

    /// The filter's impulse response, for as long as the resolution can tell.
    pub(crate) fn response(&mut self, level_db: impl Fn(f32) -> f32) -> Vec<f32> {
        self.find_phase(level_db);
        self.exponentiate().iter().map(|taps| taps.re).collect()
    }

    fn find_phase(&mut self, level_db: impl Fn(f32) -> f32) {
        let bin_hz = self.bin_hz;
        self.find_phases((0..).map(|bin| [level_db(bin as f32 * bin_hz), 0.0]));
    }

    /// Sets the spectra to their logarithms, given both levels in dB in each bin.
    fn find_phases(&mut self, levels_db: impl Iterator<Item = [f32; 2]>) {
        for (values, levels_db) in self.spectra.iter_mut().zip(levels_db) {
            *values = levels_db.map(|level_db| (level_db * (LN_10 / 20.0)).into());
        }
        self.transform_back();
        // Folding the cepstrum onto positive times moves every zero inside the unit circle. What
        // the fold adds is odd, and its spectrum is i times the phase.
        let half = self.packed.len() / 2;
        (self.packed[0], self.packed[half]) = (Complex32::ZERO, Complex32::ZERO);
        self.packed[half..].iter_mut().for_each(|value| *value = -*value);
        self.forward.process_with_scratch(&mut self.packed, &mut self.scratch);
        for ([first, second], phases) in self.spectra.iter_mut().zip(&self.packed) {
            (first.im, second.im) = (phases.im, -phases.re);
        }
    }

    /// From the logarithms of the spectra to the packed impulse responses.
    fn exponentiate(&mut self) -> &[Complex32] {
        exp_in_place(self.spectra.as_flattened_mut());
        self.transform_back();
        &self.packed[..self.packed.len() / 2]
    }

    fn transform_back(&mut self) {
        dispatch!(Level::new(), simd => pack(simd, &self.spectra, &mut self.packed));
        self.inverse.process_with_scratch(&mut self.packed, &mut self.scratch);
    }
}

/// Fills in the negative frequencies too, and scales for the inverse transform.
#[simd]
fn pack<S: Simd>(simd: S, spectra: &[[Complex32; 2]], packed: &mut [Complex32]) {
    let scale = (packed.len() as f32).recip();
    let (positive, negative) = packed.split_at_mut(spectra.len());
    for (packed, [a, b]) in positive.iter_mut().zip(spectra) {
        *packed = Complex32::new(a.re - b.im, a.im + b.re) * scale;
    }
    for (packed, [a, b]) in negative.iter_mut().zip(&spectra[1..]) {
        *packed = Complex32::new(a.re + b.im, b.re - a.im) * scale;
    }
    negative.reverse();
}

/// The taps of [`Responses`], which last at least 5.3 ms.
///
/// A curve ends at 20 kHz, so from 88.2 kHz up its filter is that of half the rate or less, with
/// its taps spaced out. The sound and the work for each frame then stay as they are at 44.1 or
/// 48 kHz. Beyond hearing the response repeats.
pub(crate) fn response_taps(sample_rate: f64) -> Taps {
    let stride = 1 << ((sample_rate / 44_100.0) as usize).clamp(1, Taps::WIDEST_STRIDE).ilog2();
    Taps { count: transform_size(sample_rate / stride as f64, BIN_HZ) / 2, stride }
}

/// Makes the impulse responses of curves at one sample rate.
pub(super) struct Responses {
    minimum_phase: MinimumPhase,
    /// Where each of its bins lies on a curve.
    places: Vec<Between>,
}

impl Responses {
    pub(super) fn new(sample_rate: f64) -> Self {
        let taps = response_taps(sample_rate);
        let minimum_phase = MinimumPhase::new(sample_rate / taps.stride as f64, BIN_HZ);
        let place = |bin: usize| Between::on_curve(bin as f32 * minimum_phase.bin_hz);
        Self { places: (0..=taps.count).map(place).collect(), minimum_phase }
    }

    /// Each curve's, in a column.
    pub(super) fn of(&self, curves: &[Curve]) -> DMatrix<f32> {
        let (mut minimum_phase, taps) = (self.minimum_phase.clone(), self.places.len() - 1);
        let mut all = Vec::with_capacity(taps * (curves.len() + 1));
        for pair in curves.chunks(2) {
            let (first, second) = (&pair[0], &pair[pair.len() - 1]);
            minimum_phase
                .find_phases(self.places.iter().map(|at| [at.read(first), at.read(second)]));
            let packed = minimum_phase.exponentiate();
            all.extend(packed.iter().map(|taps| taps.re));
            all.extend(packed.iter().map(|taps| taps.im));
        }
        all.truncate(taps * curves.len());
        DMatrix::from_vec(taps, curves.len(), all)
    }
}

fn transform_size(sample_rate: f64, resolution_hz: f32) -> usize {
    ((sample_rate as f32 / resolution_hz).ceil() as usize).next_power_of_two()
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;
    use crate::design::curve::{frequency_hz, level_db};

    #[test]
    fn a_zero_outside_the_unit_circle_is_reflected_inside() {
        let late = |hz: f32| level_db((0.5 + Complex32::cis(-TAU * hz / 48_000.0)).norm_sqr());
        let mut minimum_phase = MinimumPhase::new(48_000.0, BIN_HZ);
        for (tap, expected) in minimum_phase.response(late).iter().zip([1.0, 0.5, 0.0, 0.0]) {
            assert!((tap - expected).abs() < 1e-5, "{tap}");
        }
    }

    #[test]
    fn curves_that_share_a_transform_keep_their_own_zeros() {
        // At this rate the curves reach beyond half of it.
        const RATE: f32 = 24_000.0;
        let zeros = [0.5, -0.3, 0.8];
        let curves: [Curve; 3] = zeros.map(|zero| {
            std::array::from_fn(|bin| {
                level_db((1.0 - zero * Complex32::cis(-TAU * frequency_hz(bin) / RATE)).norm_sqr())
            })
        });
        let responses = Responses::new(RATE.into()).of(&curves);
        assert_eq!(responses.ncols(), zeros.len());
        for (response, zero) in responses.column_iter().zip(zeros) {
            for (tap, expected) in response.iter().zip([1.0, -zero, 0.0, 0.0]) {
                assert!((tap - expected).abs() < 1e-4, "{tap} for {zero}");
            }
        }
    }
}
