//! The sound on a rigid sphere from a point source: eq. 1 of Jo, Park & Park, "Comparison between
//! a spherical head model and a prolate spheroidal head model used in HRTF customization".
//!
//! The ρ of that equation is the distance in radii. Its Hankel functions overflow at high orders,
//! so we carry only the ratios of successive ones. Our phase is the conjugate of the paper's, so
//! that a delay is a negative phase, as it is in a filter.

use std::f64::consts::TAU;

use nalgebra::Complex;
use pinna_hrtf::Metres;

use crate::base::timing::SPEED_OF_SOUND;

/// The series ends at a term this small, which is 100 dB below the deepest shadow.
const NEGLIGIBLE: f64 = 1e-7;
/// The series diverges on the surface, so a closer source counts as this many radii away.
const CLOSEST: f64 = 1.05;
/// Stands in for 0 Hz, at which the Hankel functions are singular but their ratios have a limit.
const LOWEST_SIZE: f64 = 1e-6;

/// A rigid sphere's response to one source distance and frequency, at any angle.
#[derive(Clone, Debug)]
pub(crate) struct SphereResponse {
    /// The weight of each Legendre polynomial.
    terms: Vec<Complex<f64>>,
}

impl SphereResponse {
    /// Solves for a source at `distance` from the centre, which may be infinite.
    pub(crate) fn new(radius: Metres, distance: Metres, frequency_hz: f64) -> Self {
        let size = (TAU * frequency_hz * f64::from(radius.0) / SPEED_OF_SOUND).max(LOWEST_SIZE);
        let reach = size * f64::from(distance.0 / radius.0).max(CLOSEST);

        let (mut at_surface, mut at_source) = (Complex::i(), Complex::i());
        let mut spreading = Complex::cis(size);
        let mut terms = Vec::new();
        loop {
            let order = terms.len() as f64;
            let weight = 2.0 * order + 1.0;
            let term = spreading * weight / (order + 1.0 - size / at_surface);
            terms.push(term);
            if term.norm() < NEGLIGIBLE || term.is_nan() {
                return Self { terms };
            }
            at_surface = weight / size - at_surface.inv();
            at_source = weight / reach - at_source.inv();
            spreading *= at_source / at_surface;
        }
    }

    /// The pressure on the surface over the free field at the centre, given the cosine of the
    /// angle between that point and the source.
    pub(crate) fn at(&self, cosine: f64) -> Complex<f64> {
        let (mut previous, mut legendre) = (0.0, 1.0);
        let mut sum = Complex::ZERO;
        for (order, term) in self.terms.iter().enumerate() {
            sum += term * legendre;
            let share = order as f64 / (order + 1) as f64;
            let next = (1.0 + share) * cosine * legendre - share * previous;
            (previous, legendre) = (legendre, next);
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RADIUS: Metres = Metres(0.0875);
    const FAR: Metres = Metres(f32::INFINITY);

    #[test]
    fn short_waves_double_on_the_lit_side() {
        let lit = SphereResponse::new(RADIUS, FAR, 20_000.0).at(1.0);
        assert!((lit.norm() - 2.0).abs() < 0.02, "{lit}");
    }

    #[test]
    fn long_waves_arrive_one_and_a_half_radii_early() {
        let phase = SphereResponse::new(RADIUS, FAR, 20.0).at(1.0).arg();
        let lead_m = phase / (TAU * 20.0) * SPEED_OF_SOUND;
        assert!((lead_m / 0.0875 - 1.5).abs() < 0.01, "{lead_m}");
    }

    #[test]
    fn a_steady_source_gives_the_potential_flow_solution() {
        // Two radii away, the sum of (2m + 1) / (m + 1) / 2^m is 4 - 2 ln 2.
        let near = SphereResponse::new(RADIUS, Metres(0.175), 0.0).at(1.0);
        assert!((near.norm() - (4.0 - 2.0 * 2f64.ln())).abs() < 1e-5);
    }

    #[test]
    fn a_source_inside_the_sphere_stays_finite() {
        let inside = SphereResponse::new(RADIUS, Metres(0.0), 1000.0);
        assert!(inside.at(1.0).is_finite() && inside.at(-1.0).is_finite());
    }
}
