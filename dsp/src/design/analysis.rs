//! From one measured pair of responses to two curves and a delay.

use std::f32::consts::TAU;
use std::ops::RangeInclusive;
use std::sync::Arc;

use pinna_hrtf::{Ears, HrirSet, Measurement};
use realfft::num_complex::Complex32;
use realfft::{RealFftPlanner, RealToComplex};

use super::curve::{BIN_HZ, BINS, Curve, Powers, frequency_hz, levels_db};
use crate::base::fast_math::atan2;
use crate::base::interpolation::{Between, smooth_step};

/// Where the ear takes the interaural delay from the phase.
pub(crate) const ITD_BAND_HZ: RangeInclusive<f32> = 200.0..=1500.0;
/// The interaural delay is looked for this far to either side. No head has a longer one.
const ITD_SEARCH_S: f32 = 1.5e-3;
/// Loudspeakers and anechoic rooms are not to be trusted lower, and a head has no features there,
/// so the level at this frequency is extended down to 0 Hz.
const BASS_HZ: f32 = 187.5;
/// Higher than this share of a set's sample rate lies its anti-aliasing filter.
const USABLE_BAND: f32 = 0.46;
/// Keeps the logarithm of a null finite: 80 dB below the response's peak.
const FLOOR: f32 = 1e-8;

/// The part of a response that comes straight from the source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DirectSound {
    /// The sample at which the sound reaches the nearer ear.
    pub(crate) onset: usize,
    fade: (f32, f32),
}

impl DirectSound {
    pub(crate) fn of(measurement: &Measurement, set: &HrirSet) -> Self {
        let Ears { left, right } = measurement.responses;
        let levels = || left.iter().zip(right).map(|(left, right)| left.abs().max(right.abs()));
        let threshold = 0.1 * levels().fold(0.0, f32::max);
        let onset = levels().position(|level| level >= threshold).unwrap_or(0);
        // A room's first reflection comes within a few milliseconds. Otherwise take all that the
        // curves can resolve.
        let (start_s, end_s) = if set.is_room() { (2.5e-3, 4e-3) } else { (8e-3, 10e-3) };
        let sample = |seconds: f32| onset as f32 + seconds * set.sample_rate() as f32;
        Self { onset, fade: (sample(start_s), sample(end_s)) }
    }

    /// How much of a sample belongs to it.
    pub(crate) fn share(&self, sample: usize) -> f32 {
        1.0 - smooth_step(sample as f32, self.fade.0, self.fade.1)
    }
}

/// Analyses the measurements of one set.
pub(crate) struct Analyser<'a> {
    set: &'a HrirSet,
    fft: Arc<dyn RealToComplex<f32>>,
    bin_hz: f32,
    /// Where each bin of a curve is read from a spectrum.
    places: [Between; BINS],
}

impl<'a> Analyser<'a> {
    pub(crate) fn new(set: &'a HrirSet) -> Self {
        let rate = set.sample_rate() as f32;
        let size = ((2.0 * rate / BIN_HZ).ceil() as usize).next_power_of_two();
        let bin_hz = rate / size as f32;
        let places = std::array::from_fn(|bin| {
            let hz = frequency_hz(bin).clamp(BASS_HZ, USABLE_BAND * rate);
            Between::new(hz / bin_hz, size / 2 + 1)
        });
        Self { set, fft: RealFftPlanner::new().plan_fft_forward(size), bin_hz, places }
    }

    /// The two curves, and by how many seconds the right ear lags the left.
    pub(crate) fn analyse(&self, measurement: &Measurement) -> (Ears<Curve>, f32) {
        let direct = DirectSound::of(measurement, self.set);
        let spectra = measurement.responses.map(|response| self.spectrum(response, &direct));
        let spectra = spectra.as_ref().map(Vec::as_slice);
        let itd_s = interaural_delay_s(spectra, self.bin_hz);
        let Ears { left, right } = measurement.delays_s;
        (spectra.map(|spectrum| self.curve(spectrum)), itd_s + right - left)
    }

    fn spectrum(&self, response: &[f32], direct: &DirectSound) -> Vec<Complex32> {
        let mut samples = self.fft.make_input_vec();
        let size = samples.len();
        for (index, sample) in response.iter().enumerate().take(direct.fade.1 as usize) {
            samples[index & (size - 1)] += sample * direct.share(index);
        }
        let mut spectrum = self.fft.make_output_vec();
        self.fft.process(&mut samples, &mut spectrum).expect("the plan made both buffers");
        spectrum
    }

    fn curve(&self, spectrum: &[Complex32]) -> Curve {
        let fine: Vec<f32> = spectrum.iter().map(Complex32::norm_sqr).collect();
        let powers: Powers = std::array::from_fn(|bin| self.places[bin].read(&fine));
        let floor = FLOOR * powers.iter().copied().fold(1e-20, f32::max);
        levels_db(powers.map(|power| power + floor))
    }
}

/// By how many seconds the right of two spectra lags the left, over [`ITD_BAND_HZ`].
pub(crate) fn interaural_delay_s(spectra: Ears<&[Complex32]>, bin_hz: f32) -> f32 {
    let bins =
        (ITD_BAND_HZ.start() / bin_hz).ceil() as usize..=(ITD_BAND_HZ.end() / bin_hz) as usize;
    let cross =
        bins.map(|bin| (bin as f32 * bin_hz, spectra.left[bin] * spectra.right[bin].conj()));
    wrapped_phase_lead_s(&cross.collect::<Vec<_>>())
}

/// [`phase_lead_s`] for phases that wrap, and may be noise in part of the band.
pub(crate) fn wrapped_phase_lead_s(points: &[(f32, Complex32)]) -> f32 {
    /// The peak of their correlation is looked for in steps of a seventh of the shortest period.
    const STEP_S: f32 = 1e-4;
    const STEPS: usize = (2.0 * ITD_SEARCH_S / STEP_S) as usize + 1;
    let start = |&(hz, value): &(f32, Complex32)| {
        let unit = value.unscale(value.norm_sqr().sqrt() + f32::MIN_POSITIVE);
        (unit * Complex32::cis(TAU * hz * ITD_SEARCH_S), Complex32::cis(-TAU * hz * STEP_S))
    };
    let mut phasors: Vec<_> = points.iter().map(start).collect();
    let correlation: [f32; STEPS] = std::array::from_fn(|_| {
        phasors.iter_mut().map(|(phasor, turn)| std::mem::replace(phasor, *phasor * *turn).re).sum()
    });
    let peak = (0..STEPS).max_by(|&a, &b| correlation[a].total_cmp(&correlation[b])).unwrap_or(0);
    let rough_s = peak as f32 * STEP_S - ITD_SEARCH_S;
    rough_s
        + phase_lead_s(
            points.iter().map(|&(hz, value)| (hz, value * Complex32::cis(-TAU * hz * rough_s))),
        )
}

/// The time `t` for which `2πft` is nearest to the phases, in the least-squares sense.
///
/// This is what eq. 3 of Cheung et al. sets out to do. As printed, it lacks a factor of 3 and a sign.
pub(crate) fn phase_lead_s(points: impl IntoIterator<Item = (f32, Complex32)>) -> f32 {
    let (mut moment, mut inertia) = (0.0, 0.0);
    for (hz, value) in points {
        moment += hz * atan2(value.im, value.re);
        inertia += hz * hz;
    }
    moment / (TAU * inertia)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pure_delay_is_found_though_its_phase_wraps() {
        for delay_s in [-900e-6, -40e-6, 0.0, 650e-6] {
            let left = [Complex32::ONE; 64];
            let right: [_; 64] =
                std::array::from_fn(|bin| Complex32::cis(-TAU * 50.0 * bin as f32 * delay_s));
            let found = interaural_delay_s(Ears::new(&left, &right), 50.0);
            assert!((found - delay_s).abs() < 1e-8, "{found} for {delay_s}");
        }
    }
}
