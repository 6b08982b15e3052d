//! The output's peaks and the input's shape, measured only while somebody reads them.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use pinna_dsp::Ears;

/// For how many frames one reading keeps the meter running: a quarter of a second at the highest rate.
const WATCH_FRAMES: u32 = 96_000;
/// For how many frames only the left input must sound before that counts as the track's wiring.
const ONE_SIDED_FRAMES: u32 = 24_000;

/// The level halves in this many frames, which is about 24 dB a second.
const HALVING_FRAMES: f32 = 12_000.0;

/// Peak levels on their way from the audio thread to the editor.
#[derive(Default)]
pub(crate) struct Meter {
    /// The bits of an `f32` magnitude, which sort as the magnitude does.
    peaks: Ears<AtomicU32>,
    /// The greater of them, falling by itself, so that any number of windows can read it.
    level: AtomicU32,
    frames_left: AtomicU32,
    /// The frames of sound on the left since the right input last held anything but zeros.
    one_sided: AtomicU32,
}

impl Meter {
    /// Takes in one block of input.
    pub(crate) fn measure_input(&self, block: Ears<&[f32]>) {
        if self.frames_left.load(Relaxed) == 0 {
            return;
        }
        let sounds = |samples: &[f32]| samples.iter().any(|&sample| sample != 0.0);
        if sounds(block.right) {
            self.one_sided.store(0, Relaxed);
        } else if sounds(block.left) {
            let frames = self.one_sided.load(Relaxed).saturating_add(block.left.len() as u32);
            self.one_sided.store(frames, Relaxed);
        }
    }

    /// Whether the right input is digital silence while the left plays, as on a track that the host
    /// keeps mono.
    pub(crate) fn is_one_sided(&self) -> bool {
        self.one_sided.load(Relaxed) >= ONE_SIDED_FRAMES
    }

    /// Takes in one block of output.
    pub(crate) fn measure_output(&self, block: Ears<&[f32]>) {
        let frames_left = self.frames_left.load(Relaxed);
        if frames_left == 0 {
            return;
        }
        let frames = block.left.len() as u32;
        self.frames_left.store(frames_left.saturating_sub(frames), Relaxed);
        let fall = (-(frames as f32) / HALVING_FRAMES).exp2();
        let mut level = (f32::from_bits(self.level.load(Relaxed)).min(2.0) * fall).to_bits();
        for (peak, samples) in self.peaks.as_ref().zip(block) {
            let greatest = samples.iter().map(|sample| sample.abs().to_bits()).max().unwrap_or(0);
            peak.fetch_max(greatest, Relaxed);
            level = level.max(greatest);
        }
        self.level.store(level, Relaxed);
    }

    /// The output's recent peak.
    pub(crate) fn level(&self) -> f32 {
        self.frames_left.store(WATCH_FRAMES, Relaxed);
        f32::from_bits(self.level.load(Relaxed))
    }

    /// The greatest magnitude of each output since the last call.
    pub(crate) fn take_peaks(&self) -> Ears<f32> {
        self.frames_left.store(WATCH_FRAMES, Relaxed);
        let take = |peak: &AtomicU32| f32::from_bits(peak.swap(0, Relaxed));
        self.peaks.as_ref().map(take)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reading_gives_the_greatest_magnitude_since_the_last() {
        let meter = Meter::default();
        meter.take_peaks();
        meter.measure_output(Ears::new(&[0.1, -0.9], &[0.2, 0.3]));
        meter.measure_output(Ears::new(&[0.5, 0.0], &[1.5, 0.3]));
        assert_eq!(meter.take_peaks(), Ears::new(0.9, 1.5));
        assert_eq!(meter.take_peaks(), Ears::both(0.0));
    }

    #[test]
    fn a_meter_that_nobody_reads_stops_measuring() {
        let meter = Meter::default();
        meter.take_peaks();
        meter.measure_output(Ears::both(&vec![0.25; WATCH_FRAMES as usize]));
        meter.measure_output(Ears::both(&[1.0]));
        assert_eq!(meter.take_peaks(), Ears::both(0.25));
    }
}
