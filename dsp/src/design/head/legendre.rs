//! Associated Legendre functions, scaled so that each one's square integrates to 1 over -1..1.

use std::f64::consts::FRAC_1_SQRT_2;

/// The constant a(l) of the recurrence x P(l) = a(l + 1) P(l + 1) + a(l) P(l - 1).
pub(super) fn coupling(order: usize, degree: usize) -> f64 {
    let (m, l) = (order as f64, degree as f64);
    ((l * l - m * m) / (4.0 * l * l - 1.0)).abs().sqrt()
}

/// The functions of one order at `x`, from the degree that equals the order upward.
pub(super) fn functions(order: usize, x: f64) -> impl Iterator<Item = f64> {
    let sine = (1.0 - x * x).max(0.0).sqrt();
    let raise = |value: f64, m: usize| value * sine * (1.0 + 0.5 / m as f64).sqrt();
    let (mut below, mut current) = (0.0, (1..=order).fold(FRAC_1_SQRT_2, raise));
    (order + 1..).map(move |next_degree| {
        let (value, upward) = (current, coupling(order, next_degree));
        (below, current) = (upward * value, (x * value - below) / upward);
        value
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_two_degree_three_has_its_closed_form() {
        let x: f64 = 0.3;
        let expected = (105.0f64 / 16.0).sqrt() * x * (1.0 - x * x);
        assert!((functions(2, x).nth(1).unwrap() - expected).abs() < 1e-12);
    }
}
