//! The functions that a model takes millions of, as short series.
//!
//! The standard library's cannot be vectorised, and would take a third of the time of a design.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2, LN_10, LOG2_10, PI};

use fearless_simd::{Level, dispatch};
use realfft::num_complex::Complex32;

const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;

/// Replaces each level in dB by its power, to five digits. Levels are held within ±370 dB.
pub(crate) fn to_powers(levels_db: &mut [f32]) {
    /// A sum with this is rounded to a whole number, which its last bits then count.
    const ROUNDING: f32 = (3 << (FRACTION_BITS - 1)) as f32;
    dispatch!(Level::new(), _ => {
        for value in levels_db {
            let doublings = value.clamp(-370.0, 370.0) * (LOG2_10 / 10.0);
            let whole = doublings + ROUNDING;
            let rest = (doublings - (whole - ROUNDING)) * LN_2;
            let mut power = 1.0;
            for order in (1..7).rev() {
                power = 1.0 + rest * power * (1.0 / order as f32);
            }
            let scale = 1_f32.to_bits().wrapping_add(whole.to_bits() << FRACTION_BITS);
            *value = power * f32::from_bits(scale);
        }
    });
}

/// Replaces each power by its level in dB, to six digits. Nothing at all counts as -382 dB.
pub(crate) fn to_levels_db(powers: &mut [f32]) {
    dispatch!(Level::new(), _ => {
        for value in powers {
            // So many doublings of a number between √½ and √2.
            let bits = value.to_bits().cast_signed();
            let doublings = bits.wrapping_sub(FRAC_1_SQRT_2.to_bits().cast_signed()) >> FRACTION_BITS;
            let rest = f32::from_bits(bits.wrapping_sub(doublings << FRACTION_BITS).cast_unsigned());
            let tanh = (rest - 1.0) / (rest + 1.0);
            let square = tanh * tanh;
            let series = 2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0 + square * (2.0 / 7.0)));
            *value = (doublings as f32 * LN_2 + tanh * series) * (10.0 / LN_10);
        }
    });
}

/// The complex exponential, to five digits for the levels and phases that a head has.
pub(crate) fn exp_in_place(values: &mut [Complex32]) {
    dispatch!(Level::new(), _ => {
        for value in values {
            // A short series for a 32nd of the exponent, squared five times.
            let small = *value * (1.0 / 32.0);
            let mut power = Complex32::ONE;
            for order in (1..8).rev() {
                power = 1.0 + small * power * (1.0 / order as f32);
            }
            for _ in 0..5 {
                power *= power;
            }
            *value = power;
        }
    });
}

/// The sum of the products, in four running sums so that none waits for another.
#[inline]
pub(crate) fn dot(a: &[f32], b: &[f32]) -> f32 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b[..a.len()].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f32>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f32>()
}

/// Polynomial 4.4.49 of Abramowitz & Stegun, "Handbook of Mathematical Functions", which is exact in
/// `f32`. The library's function would also take a tenth of a moving source's time.
#[inline(always)]
pub(crate) fn atan2(y: f32, x: f32) -> f32 {
    let (low, high) = if y.abs() > x.abs() { (x.abs(), y.abs()) } else { (y.abs(), x.abs()) };
    let t = low / (high + f32::MIN_POSITIVE);
    let t2 = t * t;
    let t4 = t2 * t2;
    let lower = (-0.333_331_45 + 0.199_935_51 * t2) + t4 * (-0.142_089 + 0.106_562_64 * t2);
    let upper = (-0.075_289_64 + 0.042_909_61 * t2) + t4 * (-0.016_165_737 + 0.002_866_226 * t2);
    let octant = t + t * t2 * (lower + t4 * t4 * upper);
    let quadrant = if y.abs() > x.abs() { FRAC_PI_2 - octant } else { octant };
    (if x < 0.0 { PI - quadrant } else { quadrant }).copysign(y)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From -300 to 100 dB, each with its power.
    fn levels_and_powers() -> (Vec<f32>, Vec<f32>) {
        let levels_db = (-30_000..10_000).map(|step| step as f32 / 100.0);
        levels_db.map(|db| (db, 10_f64.powf(f64::from(db) / 10.0) as f32)).unzip()
    }

    #[test]
    fn powers_match_the_library() {
        let (mut found, expected) = levels_and_powers();
        to_powers(&mut found);
        for (found, expected) in found.iter().zip(expected) {
            assert!((found / expected - 1.0).abs() < 1e-5, "{found} for {expected}");
        }
    }

    #[test]
    fn levels_match_the_library() {
        let (expected, mut found) = levels_and_powers();
        to_levels_db(&mut found);
        for (found, expected) in found.iter().zip(expected) {
            assert!((found - expected).abs() < 1e-6 * (1.0 + expected.abs()), "{found}");
        }
    }

    #[test]
    fn the_level_of_nothing_is_finite_and_gives_next_to_nothing_back() {
        let mut values = [0.0];
        to_levels_db(&mut values);
        assert!((-400.0..-370.0).contains(&values[0]), "{values:?}");
        to_powers(&mut values);
        assert!((0.0..1e-36).contains(&values[0]), "{values:?}");
    }

    #[test]
    fn the_exponential_matches_the_library_from_100_db_down_to_50_db_up() {
        let exponents: Vec<_> = (-115..58)
            .map(|step| Complex32::new(step as f32 / 10.0, 8.0 * (step as f32).sin()))
            .collect();
        let mut powers = exponents.clone();
        exp_in_place(&mut powers);
        for (exponent, power) in exponents.iter().zip(powers) {
            assert!((power / exponent.exp() - 1.0).norm() < 1e-5, "{exponent}");
        }
    }

    #[test]
    fn the_arctangent_matches_the_library() {
        for step in -1799..1800 {
            let angle = (step as f32 / 10.0).to_radians();
            assert!((atan2(3.0 * angle.sin(), 3.0 * angle.cos()) - angle).abs() < 1e-6, "{angle}");
        }
    }
}
