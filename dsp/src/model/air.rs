//! What air does to a sound, for paths of any length.

use crate::base::interpolation::Between;

/// The spacing of the tabulated paths, over which 12 kHz loses half a decibel.
pub(crate) const STEP_M: f32 = 2.5;

/// Short minimum-phase filters of equal length, one for each multiple of [`STEP_M`].
#[derive(Debug)]
pub(crate) struct AirFilters(pub(crate) Vec<Vec<f32>>);

impl AirFilters {
    pub(crate) fn taps(&self) -> usize {
        self.0[0].len()
    }

    /// Writes the filter for a path of so many metres into `taps`.
    #[inline(always)]
    pub(crate) fn read(&self, path_m: f32, taps: &mut [f32]) {
        let place = Between::new(path_m / STEP_M, self.0.len());
        let neighbours = self.0[place.below].iter().zip(&self.0[place.below + 1]);
        for (tap, (near, far)) in taps.iter_mut().zip(neighbours) {
            *tap = near + (far - near) * place.fraction;
        }
    }
}
