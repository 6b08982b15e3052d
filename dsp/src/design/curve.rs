//! Magnitude curves, on one frequency axis for every set and sample rate.

use std::f32::consts::LN_10;

use crate::fast_math;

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

/// Splits a value from 0 to 2²³. Below that range the whole part is a large number.
///
/// A cast checks for every case that cannot occur here, which makes it several times slower.
#[inline(always)]
pub(crate) fn whole_and_fraction(value: f32) -> (usize, f32) {
    /// From here on, the last bit of an `f32` counts whole numbers.
    const COUNTING: f32 = (1 << 23) as f32;
    let whole = value.floor();
    ((whole + COUNTING).to_bits().wrapping_sub(COUNTING.to_bits()) as usize, value - whole)
}

/// A place between two neighbours in a list, for linear interpolation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Between {
    pub(crate) below: usize,
    pub(crate) fraction: f32,
}

impl Between {
    /// A fractional index into `len` values, of which there are at least two. Held at the ends.
    #[inline(always)]
    pub(crate) fn new(position: f32, len: usize) -> Self {
        let below = (position as u32 as usize).min(len - 2);
        Self { below, fraction: (position - below as f32).clamp(0.0, 1.0) }
    }

    /// The place of a frequency on a curve.
    pub(crate) fn on_curve(hz: f32) -> Self {
        Self::new(hz / BIN_HZ, BINS)
    }

    /// The place of `value` among ascending `knots`.
    pub(crate) fn among(value: f32, knots: &[f32]) -> Self {
        let below = knots.partition_point(|&knot| knot <= value).clamp(1, knots.len() - 1) - 1;
        let fraction = (value - knots[below]) / (knots[below + 1] - knots[below]);
        Self { below, fraction: fraction.clamp(0.0, 1.0) }
    }

    /// The place of each bin of a curve among ascending frequencies.
    pub(crate) fn for_bins(knots_hz: &[f32]) -> [Self; BINS] {
        std::array::from_fn(|bin| Self::among(frequency_hz(bin), knots_hz))
    }

    #[inline(always)]
    pub(crate) fn read(self, values: &[f32]) -> f32 {
        let (low, high) = (values[self.below], values[self.below + 1]);
        low + (high - low) * self.fraction
    }

    /// The transpose of [`Between::read`]: shares `amount` between the two neighbours.
    pub(crate) fn spread(self, amount: f32, values: &mut [f32]) {
        values[self.below] += amount * (1.0 - self.fraction);
        values[self.below + 1] += amount * self.fraction;
    }
}

/// Rises from 0 at `start` to 1 at `end`, and is level at both.
pub(crate) fn smooth_step(value: f32, start: f32, end: f32) -> f32 {
    let t = ((value - start) / (end - start)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}
