//! The sound on a rigid prolate spheroid from a point source: eq. 3 of Jo, Park & Park,
//! "Comparison between a spherical head model and a prolate spheroidal head model used in HRTF
//! customization".
//!
//! On the surface, the Wronskian turns the two sums of eq. 3 into one that holds only the outgoing
//! radial function R:
//!
//! ```text
//! H = -2 d exp(ikd) Σ ε(m) S(η of source) S(η of ear) cos(mφ) R(r of source) / (b² R'(a))
//! ```
//!
//! Here d is the source's distance, a and b are the semi-axes, and the angular functions S have
//! unit norm. In place of the paper's ξ we use r, the long semi-axis of the confocal spheroid
//! through a point, which stays finite as the foci meet: so a sphere is no special case.

use std::f64::consts::TAU;

use nalgebra::{Complex, DMatrix, DVector, Vector3};

use super::legendre;
use super::radial::{self, SeparationConstants};
use crate::base::timing::SPEED_OF_SOUND;

/// Terms are kept until they have fallen by this many nepers, which is 80 dB.
const DECAY: f64 = 9.2;
/// Stands in for 0 Hz, in radians a metre.
const LOWEST_WAVENUMBER: f64 = 1e-4;

/// A body whose long axis is z. Lengths are in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Spheroid {
    pub(super) long: f64,
    pub(super) short: f64,
}

/// The spheroidal coordinates of a point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    /// The long semi-axis of the confocal spheroid that the point lies on.
    pub(super) shell: f64,
    /// η: the point's height as a share of that semi-axis.
    pub(super) height: f64,
    /// φ, in radians.
    pub(super) azimuth: f64,
}

impl Spheroid {
    /// The square of the distance from the centre to a focus.
    pub(super) fn focus_squared(self) -> f64 {
        self.long * self.long - self.short * self.short
    }

    pub(super) fn place(self, point: Vector3<f64>) -> Place {
        let focus = Vector3::z() * self.focus_squared().sqrt();
        let shell = ((point - focus).norm() + (point + focus).norm()) / 2.0;
        Place { shell, height: point.z / shell, azimuth: point.y.atan2(point.x) }
    }

    /// Where a ray from the centre meets a confocal spheroid.
    pub(super) fn place_on(self, shell: f64, toward: Vector3<f64>) -> Place {
        let squeeze = 1.0 - self.focus_squared() / (shell * shell);
        let level_squared = toward.xy().norm_squared() / squeeze;
        Place {
            shell,
            height: toward.z / (toward.z * toward.z + level_squared).sqrt(),
            azimuth: toward.y.atan2(toward.x),
        }
    }

    /// By what factor each term of the series falls, in the end, for sources on `shell`.
    pub(super) fn convergence(self, shell: f64) -> f64 {
        (shell + (shell * shell - self.focus_squared()).sqrt()) / (self.long + self.short)
    }
}

/// A rigid spheroid's response at one ear and frequency, for sources anywhere on one shell.
pub(super) struct SpheroidResponse {
    wavenumber: f64,
    /// For each order, the weight of each Legendre function.
    weights: Vec<Vec<Complex<f64>>>,
}

impl SpheroidResponse {
    /// Solves for an ear at the height η on the surface. `shell` must lie outside the body.
    pub(super) fn new(body: Spheroid, ear_height: f64, shell: f64, frequency_hz: f64) -> Self {
        let wavenumber = (TAU * frequency_hz / SPEED_OF_SOUND).max(LOWEST_WAVENUMBER);
        let highest = |semi_axis: f64| {
            let size = wavenumber * semi_axis;
            let transition = 3.0 * size.cbrt() + 2.0;
            (size + transition.max(DECAY / body.convergence(shell).ln()) + 1.0).ceil() as usize
        };
        let weights = (0..=highest(body.short))
            .map(|order| {
                let degrees = highest(body.long) + 2 - order;
                let stretch = wavenumber * wavenumber * body.focus_squared();
                let (modes, shapes) = angular_functions(order, degrees, stretch);
                let at_ear = legendre::functions(order, ear_height).take(degrees);
                let at_ear = shapes.tr_mul(&DVector::from_iterator(degrees, at_ear));
                let radial =
                    radial::transfer(body.focus_squared(), body.long, shell, wavenumber, &modes);
                let scale = if order == 0 { -2.0 } else { -4.0 };
                let weigh = |degree| {
                    let terms = radial.iter().enumerate();
                    terms
                        .map(|(mode, radial)| {
                            radial * (scale * at_ear[mode] * shapes[(degree, mode)])
                        })
                        .sum()
                };
                (0..degrees).map(weigh).collect()
            })
            .collect();
        Self { wavenumber, weights }
    }

    /// The angular part of the series for a source, whose azimuth is counted from the ear. It
    /// serves this response and any that differs only by a lower frequency.
    pub(super) fn harmonics(&self, body: Spheroid, source: Place) -> Harmonics {
        let values = self.weights.iter().enumerate().map(|(order, weights)| {
            let cosine = (order as f64 * source.azimuth).cos();
            let functions = legendre::functions(order, source.height).take(weights.len());
            functions.map(|value| value * cosine).collect()
        });
        let inset = body.focus_squared() * (1.0 - source.height * source.height);
        Harmonics {
            distance: (source.shell * source.shell - inset).sqrt(),
            values: values.collect(),
        }
    }

    /// The pressure at the ear over the free field at the centre. A delay is a negative phase.
    pub(super) fn at(&self, source: &Harmonics) -> Complex<f64> {
        let mut sum = Complex::<f64>::ZERO;
        for (weights, values) in self.weights.iter().zip(&source.values) {
            let terms = weights.iter().zip(values);
            sum += terms.map(|(weight, value)| weight * value).sum::<Complex<f64>>();
        }
        sum * Complex::from_polar(source.distance, self.wavenumber * source.distance)
    }
}

/// What [`SpheroidResponse::at`] needs to know of a source.
pub(super) struct Harmonics {
    distance: f64,
    values: Vec<Vec<f64>>,
}

/// The angular functions of one order, each a column of weights on the Legendre functions.
///
/// In that basis their differential equation is a symmetric matrix, and `stretch`, the square of
/// the paper's h, couples only degrees of the same parity.
fn angular_functions(
    order: usize,
    degrees: usize,
    stretch: f64,
) -> (Vec<SeparationConstants>, DMatrix<f64>) {
    let coupling = |degree| legendre::coupling(order, degree);
    let mut modes = Vec::with_capacity(degrees);
    let mut shapes = DMatrix::zeros(degrees, degrees);
    for parity in 0..2 {
        let size = (degrees + 1 - parity) / 2;
        let equation = DMatrix::from_fn(size, size, |row, column| {
            let l = order + parity + 2 * row.min(column);
            match row.abs_diff(column) {
                0 => {
                    (l * (l + 1)) as f64 + stretch * (coupling(l).powi(2) + coupling(l + 1).powi(2))
                }
                1 => stretch * coupling(l + 1) * coupling(l + 2),
                _ => 0.0,
            }
        });
        let solved = equation.symmetric_eigen();
        for (&eigenvalue, shape) in solved.eigenvalues.iter().zip(solved.eigenvectors.column_iter())
        {
            for (row, &weight) in shape.iter().enumerate() {
                shapes[(parity + 2 * row, modes.len())] = weight;
            }
            modes.push(SeparationConstants { order, eigenvalue });
        }
    }
    (modes, shapes)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use pinna_hrtf::Metres;

    use super::*;
    use crate::design::head::sphere::SphereResponse;

    fn pressure(
        response: &SpheroidResponse,
        body: Spheroid,
        mut source: Place,
        ear_azimuth: f64,
    ) -> Complex<f64> {
        source.azimuth -= ear_azimuth;
        response.at(&response.harmonics(body, source))
    }

    #[test]
    fn the_spheroid_tends_to_the_sphere_as_its_axes_meet() {
        let (point, ear) = (Vector3::new(-0.2, 0.2, 0.1), Vector3::new(0.96, 0.0, -0.28));
        for hz in [0.0, 300.0, 4000.0, 12_000.0] {
            let sphere =
                SphereResponse::new(Metres(0.09), Metres(0.3), hz).at(ear.dot(&point) / 0.3);
            for excess in [1e-3, 1e-4, 1e-6, 0.0] {
                let body = Spheroid { long: 0.09 + excess, short: 0.09 };
                let source = body.place(point);
                let response = SpheroidResponse::new(body, ear.z, source.shell, hz);
                let error = (pressure(&response, body, source, 0.0) - sphere).norm();
                assert!(error < 2e-4 + 50.0 * excess, "{hz} Hz, {excess} m: {error}");
            }
        }
    }

    /// By Helmholtz's integral, the right pressure on a rigid surface cancels the source's own
    /// wave everywhere inside. This gives what is left at one point, as a share of that wave.
    fn leak(body: Spheroid, point: Vector3<f64>, hz: f64) -> f64 {
        const RINGS: usize = 64;
        let (k, step) = (TAU * hz / SPEED_OF_SOUND, PI / RINGS as f64);
        let wave = |distance: f64| Complex::cis(-k * distance) / distance;
        let (source, inside) = (body.place(point), Vector3::new(0.03, -0.02, 0.04));
        let mut sum = wave((point - inside).norm()) / wave(point.norm());
        for ring in 0..RINGS {
            let (sine, height) = ((ring as f64 + 0.5) * step).sin_cos();
            let response = SpheroidResponse::new(body, height, source.shell, hz);
            for azimuth in (0..RINGS).map(|i| 2.0 * i as f64 * step) {
                let unit = Vector3::new(sine * azimuth.cos(), sine * azimuth.sin(), height);
                let offset =
                    unit.component_mul(&Vector3::new(body.short, body.short, body.long)) - inside;
                let normal = unit.component_mul(&Vector3::new(body.long, body.long, body.short));
                let area = normal * body.short * sine * 2.0 * step * step;
                let gap = offset.norm();
                let slope = -wave(gap) * Complex::new(1.0 / gap, k) * offset.dot(&area) / gap;
                sum += pressure(&response, body, source, azimuth) * slope / (4.0 * PI);
            }
        }
        sum.norm()
    }

    #[test]
    fn the_most_extreme_heads_obey_the_wave_equation() {
        for (long, short, point, hz) in [
            (0.14, 0.0735, Vector3::new(0.05, 0.0, 0.2), 100.0),
            (0.14, 0.0735, Vector3::new(0.15, 0.0, 0.0), 5000.0),
            (0.14, 0.102, Vector3::new(-1.0, 2.0, 1.0), 5000.0),
            (0.085, 0.0735, Vector3::new(0.0, 50.0, 0.0), 1000.0),
        ] {
            let leak = leak(Spheroid { long, short }, point, hz);
            assert!(leak < 0.002, "{long} by {short} m at {hz} Hz: {leak}");
        }
    }
}
