//! Reading between the values of a list.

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

    /// The place of `value` among ascending `knots`.
    pub(crate) fn among(value: f32, knots: &[f32]) -> Self {
        let below = knots.partition_point(|&knot| knot <= value).clamp(1, knots.len() - 1) - 1;
        let fraction = (value - knots[below]) / (knots[below + 1] - knots[below]);
        Self { below, fraction: fraction.clamp(0.0, 1.0) }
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
