//! Magnitude curves, on one frequency axis for every set and sample rate.

use std::f32::consts::LN_10;

use crate::base::fast_math;
use crate::base::interpolation::Between;

/// The spacing of the bins: that of 512 points at 48 kHz, enough for 10 ms of response.
pub(crate) const BIN_HZ: f32 = 93.75;
/// The bins reach 20 kHz. Above that a curve keeps its last value.
pub(crate) const BINS: usize = 214;
pub(crate) const TOP_HZ: f32 = 20_000.0;

/// A level in dB for each bin.
pub(crate) type Curve = [f32; BINS];
/// A squared magnitude for each bin.
pub(crate) type Powers = [f32; BINS];

pub(crate) fn frequency_hz(bin: usize) -> f32 {
    bin as f32 * BIN_HZ
}

pub(crate) fn power(level_db: f32) -> f32 {
    (level_db * (LN_10 / 10.0)).exp()
}

pub(crate) fn level_db(power: f32) -> f32 {
    power.ln() * (10.0 / LN_10)
}

pub(crate) fn powers(curve: &Curve) -> Powers {
    let mut values = *curve;
    fast_math::to_powers(&mut values);
    values
}

pub(crate) fn levels_db(mut powers: Powers) -> Curve {
    fast_math::to_levels_db(&mut powers);
    powers
}

pub(crate) fn add(curve: &mut Curve, change: &Curve) {
    for (level, change) in curve.iter_mut().zip(change) {
        *level += change;
    }
}

impl Between {
    /// The place of a frequency on a curve.
    pub(super) fn on_curve(hz: f32) -> Self {
        Self::new(hz / BIN_HZ, BINS)
    }

    /// The place of each bin of a curve among ascending frequencies.
    pub(super) fn for_bins(knots_hz: &[f32]) -> [Self; BINS] {
        std::array::from_fn(|bin| Self::among(frequency_hz(bin), knots_hz))
    }
}
