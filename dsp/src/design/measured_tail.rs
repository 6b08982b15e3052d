//! Takes the tails from a set that was measured in a room, and equalises and resamples them.

use pinna_hrtf::{Decibels, Direction, Ears, HrirSet, Measurement};
use realfft::RealFftPlanner;
use realfft::num_complex::Complex32;

use super::analysis::DirectSound;
use super::curve::{BINS, Curve, Powers};
use super::interpolation::well_spread;
use super::loudness::Loudness;
use crate::base::interpolation::{Between, smooth_step};
use crate::model::measured_tail::TailResponses;
use crate::model::partitions::Partitions;

/// One for every 5° of a circle, which bounds the memory at about 100 MB for 2 s at 48 kHz.
const MOST_DIRECTIONS: usize = 72;
/// Room for the equalisation to ring in, and for the set's own delays.
const PADDING_S: f64 = 0.03;

impl TailResponses {
    /// The tails with the `equalisation` of the direct sound, which is `lead` frames late.
    pub(super) fn new(
        set: &HrirSet,
        equalisation: &Ears<Curve>,
        lead: usize,
        sample_rate: f64,
    ) -> Self {
        let measurements: Vec<Measurement> = set.measurements().collect();
        let directions: Vec<Direction> =
            measurements.iter().map(|measurement| measurement.direction).collect();
        let chosen = well_spread(&directions, MOST_DIRECTIONS);
        let mut converter = Converter::new(set, equalisation, sample_rate);

        let front =
            converter.spectra(&measurements[chosen[0]]).map(|spectrum| converter.powers(&spectrum));
        let gain = (1.0 + Loudness::new(sample_rate).of_both(front.as_ref())).sqrt().recip();
        let partitions = |&index: &usize| {
            let tails = converter.spectra(&measurements[index]).map(|spectrum| {
                let samples = converter.samples(spectrum).into_iter().map(|sample| sample * gain);
                std::iter::repeat_n(0.0, lead).chain(samples).collect::<Vec<f32>>()
            });
            Partitions::new(tails.as_ref().map(Vec::as_slice))
        };
        Self {
            responses: chosen.iter().map(partitions).collect(),
            directions: chosen.iter().map(|&index| directions[index]).collect(),
            taps: lead + converter.size_out,
            gain,
        }
    }
}

/// Equalises and resamples in one pass, between two FFTs that span the same time.
struct Converter<'a> {
    set: &'a HrirSet,
    equalisation: &'a Ears<Curve>,
    planner: RealFftPlanner<f32>,
    size_in: usize,
    size_out: usize,
}

impl<'a> Converter<'a> {
    fn new(set: &'a HrirSet, equalisation: &'a Ears<Curve>, sample_rate: f64) -> Self {
        let size_in = (set.taps() + (PADDING_S * set.sample_rate()) as usize).next_multiple_of(64);
        let size_out =
            2 * (size_in as f64 / 2.0 * sample_rate / set.sample_rate()).round() as usize;
        Self { set, equalisation, planner: RealFftPlanner::new(), size_in, size_out }
    }

    fn bin_hz(&self) -> f32 {
        self.set.sample_rate() as f32 / self.size_in as f32
    }

    /// The equalised spectra of a measurement's tails, with time counted from the direct sound.
    fn spectra(&mut self, measurement: &Measurement) -> Ears<Vec<Complex32>> {
        let direct = DirectSound::of(measurement, self.set);
        let earliest_s = measurement.delays_s.left.min(measurement.delays_s.right);
        let fft = self.planner.plan_fft_forward(self.size_in);
        let last_bin = (self.size_in.min(self.size_out) / 2) as f32;
        let ears = measurement.responses.zip(measurement.delays_s).zip(self.equalisation.as_ref());
        ears.map(|((response, delay_s), equalisation)| {
            let mut samples = fft.make_input_vec();
            let start = (f64::from(delay_s - earliest_s) * self.set.sample_rate()).round() as usize;
            for (sample, index) in samples.iter_mut().skip(start).zip(direct.onset..response.len())
            {
                *sample = response[index] * (1.0 - direct.share(index));
            }
            let mut spectrum = fft.make_output_vec();
            fft.process(&mut samples, &mut spectrum).expect("the plan made both buffers");
            for (bin, value) in spectrum.iter_mut().enumerate() {
                let level = Between::on_curve(bin as f32 * self.bin_hz()).read(equalisation);
                *value *=
                    Decibels(level).gain() * (1.0 - smooth_step(bin as f32 / last_bin, 0.92, 1.0));
            }
            spectrum
        })
    }

    /// The mean power of a spectrum around each bin of a curve.
    fn powers(&self, spectrum: &[Complex32]) -> Powers {
        let (mut sums, mut counts) = ([0.0; BINS], [f32::MIN_POSITIVE; BINS]);
        for (bin, value) in spectrum.iter().enumerate() {
            let place = Between::on_curve(bin as f32 * self.bin_hz());
            place.spread(value.norm_sqr(), &mut sums);
            place.spread(1.0, &mut counts);
        }
        std::array::from_fn(|bin| sums[bin] / counts[bin])
    }

    fn samples(&mut self, mut spectrum: Vec<Complex32>) -> Vec<f32> {
        spectrum.resize(self.size_out / 2 + 1, Complex32::ZERO);
        spectrum.iter_mut().for_each(|value| *value /= self.size_out as f32);
        let mut samples = vec![0.0; self.size_out];
        let fft = self.planner.plan_fft_inverse(self.size_out);
        fft.process(&mut spectrum, &mut samples)
            .expect("the spectrum is real at 0 Hz and zero at the top");
        samples
    }
}
