//! How loud pink noise is through a curve, after ITU-R BS.1770.

use pinna_hrtf::Ears;

use super::curve::{BINS, Powers, TOP_HZ};
use crate::base::fast_math::dot;
use crate::base::interpolation::Between;

/// Each bin's share of the loudness of pink noise.
#[derive(Debug)]
pub(super) struct Loudness([f32; BINS]);

impl Loudness {
    pub(super) fn new(sample_rate: f64) -> Self {
        const STEPS: usize = 8192;
        const LOWEST_HZ: f32 = 20.0;
        let span = TOP_HZ.min(sample_rate as f32 / 2.0) / LOWEST_HZ;
        let mut shares = [0.0; BINS];
        for step in 0..STEPS {
            let hz = LOWEST_HZ * span.powf((step as f32 + 0.5) / STEPS as f32);
            Between::on_curve(hz).spread(k_weighting(hz), &mut shares);
        }
        let total: f32 = shares.iter().sum();
        Self(shares.map(|share| share / total))
    }

    /// The power gain in loudness of one channel.
    pub(super) fn of(&self, powers: &Powers) -> f32 {
        dot(&self.0, powers)
    }

    /// The same for a sound in both ears.
    pub(super) fn of_both(&self, powers: Ears<&Powers>) -> f32 {
        (self.of(powers.left) + self.of(powers.right)) / 2.0
    }
}

/// The power gain of the analogue prototypes of the standard's shelf and high-pass.
fn k_weighting(hz: f32) -> f32 {
    const SHELF_POWER: f32 = 2.512;
    let (shelf, high_pass) = ((hz / 1682.0).powi(4), (hz / 38.1).powi(2));
    (1.0 + SHELF_POWER * shelf) / (1.0 + shelf) * (high_pass / (1.0 + high_pass)).powi(2)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::design::curve::level_db;

    #[test]
    fn the_weighting_has_the_standards_gain_at_997_hz() {
        assert!((level_db(k_weighting(997.0)) - 0.691).abs() < 0.05);
    }
}
