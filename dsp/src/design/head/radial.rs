//! The outgoing radial function of a prolate spheroid.
//!
//! With s = r² - F², where F is the distance of a focus, the function obeys
//!
//! ```text
//! (s R')' = q R,    q = λ - k² r² + m² F² / s
//! ```
//!
//! R itself overflows, so we integrate y = s R' / R, for which y' = q - y² / s. An outgoing wave
//! dies away toward complex r in the fourth quadrant. Coming inward from there it grows, and
//! drowns whatever error the first guess had.

use nalgebra::Complex;

/// The most that any mode may turn or grow in a step, in radians or nepers.
const STEP: f64 = 0.6;
/// The path starts where an outgoing wave has fallen by this many nepers.
const RUN_UP: f64 = 5.0;

/// The constants m and λ that the radial and angular equations share.
#[derive(Clone, Copy, Debug)]
pub(super) struct SeparationConstants {
    pub(super) order: usize,
    pub(super) eigenvalue: f64,
}

/// For each mode, R at r = `shell` over s R' at r = `surface`.
pub(super) fn transfer(
    focus_squared: f64,
    surface: f64,
    shell: f64,
    wavenumber: f64,
    modes: &[SeparationConstants],
) -> Vec<Complex<f64>> {
    let equation = Equation { focus_squared, wavenumber, modes };
    let start = shell + Complex::new(1.0, -1.0) * (surface + RUN_UP / wavenumber);
    let mut waves = equation.first_guess(start);
    equation.integrate(&mut waves, start, shell.into());
    for wave in &mut waves {
        wave.growth = Complex::ZERO;
    }
    equation.integrate(&mut waves, shell.into(), surface.into());
    waves.iter().map(|wave| (-wave.growth).exp() / wave.y).collect()
}

/// One mode's solution at the point that the integration has reached.
struct Wave {
    y: Complex<f64>,
    /// The logarithm of R.
    growth: Complex<f64>,
}

struct Equation<'a> {
    focus_squared: f64,
    wavenumber: f64,
    modes: &'a [SeparationConstants],
}

/// The parts of the equation at one r that all modes share.
struct Point {
    per_s: Complex<f64>,
    wave_term: Complex<f64>,
    order_term: Complex<f64>,
}

impl Point {
    fn q(&self, mode: &SeparationConstants) -> Complex<f64> {
        self.order_term * (mode.order * mode.order) as f64 - self.wave_term + mode.eigenvalue
    }

    /// The derivatives of y and of the logarithm of R.
    fn slopes(&self, mode: &SeparationConstants, y: Complex<f64>) -> [Complex<f64>; 2] {
        let growth = y * self.per_s;
        [self.q(mode) - y * growth, growth]
    }
}

impl Equation<'_> {
    fn point(&self, r: Complex<f64>) -> Point {
        let per_s = (r * r - self.focus_squared).inv();
        Point {
            per_s,
            wave_term: r * r * self.wavenumber.powi(2),
            order_term: per_s * self.focus_squared,
        }
    }

    /// The outgoing one of the two values at which y would stand still.
    fn first_guess(&self, r: Complex<f64>) -> Vec<Wave> {
        let point = self.point(r);
        let guess = |mode| {
            let root = (point.q(mode) * point.per_s).sqrt();
            let outgoing = if root.re + root.im < 0.0 { root } else { -root };
            Wave { y: outgoing / point.per_s, growth: Complex::ZERO }
        };
        self.modes.iter().map(guess).collect()
    }

    /// Follows the straight line between two values of r.
    fn integrate(&self, waves: &mut [Wave], from: Complex<f64>, to: Complex<f64>) {
        let eigenvalues = self.modes.iter().map(|mode| mode.eigenvalue);
        let degree = eigenvalues.fold(0.0, f64::max).sqrt() + 2.0;
        let mut remaining = (to - from).norm();
        let heading = (to - from) / remaining;
        while remaining > 0.0 {
            let r = to - heading * remaining;
            let per_length = r.norm() / (r * r - self.focus_squared).norm();
            let length = remaining.min(STEP / self.wavenumber.hypot(degree * per_length));
            self.runge_kutta(waves, r, heading * length);
            remaining -= length;
        }
    }

    fn runge_kutta(&self, waves: &mut [Wave], r: Complex<f64>, step: Complex<f64>) {
        let (half, sixth) = (step / 2.0, step / 6.0);
        let [start, middle, end] = [r, r + half, r + step].map(|r| self.point(r));
        for (wave, mode) in waves.iter_mut().zip(self.modes) {
            let first = start.slopes(mode, wave.y);
            let second = middle.slopes(mode, wave.y + half * first[0]);
            let third = middle.slopes(mode, wave.y + half * second[0]);
            let fourth = end.slopes(mode, wave.y + step * third[0]);
            let change = |i: usize| sixth * (first[i] + (second[i] + third[i]) * 2.0 + fourth[i]);
            wave.y += change(0);
            wave.growth += change(1);
        }
    }
}
