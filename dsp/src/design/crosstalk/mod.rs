//! The filters that cancel crosstalk.
//!
//! With a symmetric head between two loudspeakers, the sum of the channels reaches the ears through
//! `near + far`, and their difference through `near - far`. Inverting those two is inverting the
//! whole 2 × 2 matrix, and their gains are the greatest and least that any input can meet.

mod paths;

use pinna_hrtf::{Degrees, Ears, HrirSet};
use realfft::RealFftPlanner;
use realfft::num_complex::Complex32;

use self::paths::Paths;
use super::field::Field;
use crate::base::interpolation::smooth_step;
use crate::model::crosstalk::{CancellerFilters, latency};
use crate::model::partitions::Partitions;

/// Cancelling starts between these frequencies. Below them both ears hear nearly the same, and
/// telling them apart would take more excursion than a woofer has.
const BASS_HZ: (f32, f32) = (110.0, 290.0);
/// It ends between these. Above them it would invert the notches of one head's pinnae, which
/// anybody else hears as peaks.
const TREBLE_HZ: (f32, f32) = (6000.0, 7200.0);
/// Higher than this share of a sample rate there is nothing to trust.
const USABLE_BAND: f32 = 0.46;
/// 11 dB, which leaves room for the ripple of a filter of finite length.
const MOST_GAIN: f32 = 3.55;

impl CancellerFilters {
    /// For loudspeakers at `angle` to either side of the head in `field`, which was made from `set`.
    pub(super) fn new(field: &Field, set: &HrirSet, angle: Degrees, sample_rate: f64) -> Self {
        let paths = Paths::new(field, set, angle);
        let top_hz = TREBLE_HZ.1.min(USABLE_BAND * sample_rate.min(set.sample_rate()) as f32);
        // A centred source keeps its level from the plain bass into the band.
        let [near, far] = paths.at(BASS_HZ.1);
        let scale = (near + far).norm().recip();

        let filters_at = |hz: f32| {
            let amount = smooth_step(hz, BASS_HZ.0, BASS_HZ.1)
                * smooth_step(hz, top_hz, top_hz * TREBLE_HZ.0 / TREBLE_HZ.1);
            if amount == 0.0 {
                return Ears::new(Complex32::ONE, Complex32::ZERO);
            }
            let [near, far] = paths.at(hz);
            let [sum, difference] =
                [near + far, near - far].map(|path| 1.0 + (inverse(path * scale) - 1.0) * amount);
            Ears::new((sum + difference) / 2.0, (sum - difference) / 2.0)
        };
        let responses = responses(filters_at, sample_rate);
        Self {
            partitions: Partitions::new(responses.as_ref().map(Vec::as_slice)),
            taps: responses.left.len(),
        }
    }
}

/// 1 / `path`, regularised so that it never exceeds [`MOST_GAIN`].
///
/// This is Tikhonov's formula with the power squared, which stays exact closer to the limit.
fn inverse(path: Complex32) -> Complex32 {
    // The greatest value of x³ / (x⁴ + β) is the fourth root of 27 / 256β.
    let regularisation = 27.0 / 256.0 / MOST_GAIN.powi(4);
    let power = path.norm_sqr();
    path.conj() * (power / (power * power + regularisation))
}

/// The two impulse responses of a pair of spectra, delayed by the latency and tapered.
fn responses(spectra: impl Fn(f32) -> Ears<Complex32>, sample_rate: f64) -> Ears<Vec<f32>> {
    let centre = latency(sample_rate);
    let size = (4 * centre).next_power_of_two();
    let fft = RealFftPlanner::new().plan_fft_inverse(size);
    let bin_hz = sample_rate as f32 / size as f32;
    let bins = (0..=size / 2).map(|bin| spectra(bin as f32 * bin_hz));
    let (left, right) = bins.map(|pair| (pair.left, pair.right)).unzip();
    Ears::<Vec<_>>::new(left, right).map(|mut spectrum| {
        let mut samples = fft.make_output_vec();
        fft.process(&mut spectrum, &mut samples)
            .expect("both ends of the spectrum are plain stereo, and real");
        samples.rotate_right(centre);
        let taper =
            |frame: usize| smooth_step(frame.abs_diff(centre) as f32 / centre as f32, 1.0, 0.5);
        (0..2 * centre).map(|frame| samples[frame] * taper(frame) / size as f32).collect()
    })
}
