//! A long pair of responses, cut up for zero-latency convolution.
//!
//! The first taps are convolved directly. The rest goes through FFTs in partitions that grow along
//! the response. Each size starts two partitions in, which leaves a whole partition's time to spread
//! its work over.

use pinna_hrtf::Ears;
use realfft::num_complex::Complex32;

/// The sizes of the partitions. A larger one would make its FFT stand out in a short host block.
pub(crate) const SIZES: [usize; 3] = [64, 256, 1024];
pub(crate) const HEAD_TAPS: usize = 2 * SIZES[0];

/// The number of partitions of each size that a response of so many taps has.
pub(crate) fn counts(taps: usize) -> [usize; SIZES.len()] {
    std::array::from_fn(|segment| {
        let end = SIZES.get(segment + 1).map_or(taps, |next| taps.min(2 * next));
        end.saturating_sub(2 * SIZES[segment]).div_ceil(SIZES[segment])
    })
}

/// A spectrum with its real and imaginary parts apart, which is how vectors multiply them.
#[derive(Clone, Debug)]
pub(crate) struct SplitSpectrum {
    pub(crate) re: Vec<f32>,
    pub(crate) im: Vec<f32>,
}

impl SplitSpectrum {
    #[inline(always)]
    pub(crate) fn copy_from(&mut self, spectrum: &[Complex32]) {
        for ((re, im), value) in self.re.iter_mut().zip(&mut self.im).zip(spectrum) {
            (*re, *im) = (value.re, value.im);
        }
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.re.fill(0.0);
        self.im.fill(0.0);
    }
}

#[derive(Debug)]
pub(crate) struct Partitions {
    pub(crate) head: Ears<[f32; HEAD_TAPS]>,
    /// For each size, the spectra of its partitions, scaled for the inverse FFT.
    pub(crate) segments: [Ears<Vec<SplitSpectrum>>; SIZES.len()],
}
