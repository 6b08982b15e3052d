//! From poles to a bank of resonators, and from a spectrum to its weights.

use std::f64::consts::TAU;

use nalgebra::DMatrix;
use realfft::num_complex::Complex64;

use super::spectra::Spectra;
use crate::base::lanes::LANES;
use crate::model::bank::{Bank, GROUP, Group};

/// The poles of one resonator.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Section {
    /// A real pole. At zero it passes the input straight through.
    Real(f64),
    /// A pole and its conjugate.
    Pair(Complex64),
    /// Two real poles.
    Reals(f64, f64),
}

impl Section {
    /// `a1` and `a2` of the denominator `1 + a1 / z + a2 / z²`.
    fn denominator(self) -> (f64, f64) {
        match self {
            Self::Real(pole) => (-pole, 0.0),
            Self::Pair(pole) => (-2.0 * pole.re, pole.norm_sqr()),
            Self::Reals(a, b) => (-a - b, a * b),
        }
    }

    fn radius(self) -> f64 {
        match self {
            Self::Real(pole) => pole.abs(),
            Self::Pair(pole) => pole.norm(),
            Self::Reals(a, b) => a.abs().max(b.abs()),
        }
    }
}

/// A bank, and the poles that it was made from.
#[derive(Clone, Debug)]
pub(crate) struct BankDesign {
    sections: Vec<Section>,
    pub(crate) bank: Bank,
}

impl BankDesign {
    /// A direct path and these sections.
    pub(crate) fn new(sections: impl IntoIterator<Item = Section>) -> Self {
        let sections: Vec<Section> = [Section::Real(0.0)].into_iter().chain(sections).collect();
        let denominator =
            |index: usize| sections.get(index).map_or((0.0, 0.0), |section| section.denominator());
        let group = |group: usize| {
            let lanes: [_; GROUP] = std::array::from_fn(|lane| denominator(group * GROUP + lane));
            Group {
                inertia: lanes.map(|(a1, _)| (-1.0 - a1) as f32),
                stiffness: lanes.map(|(a1, a2)| (1.0 + a1 + a2) as f32),
            }
        };
        let radius = sections.iter().map(|section| section.radius()).fold(0.1, f64::max);
        let bank = Bank {
            groups: (0..sections.len().div_ceil(GROUP)).map(group).collect(),
            ring_frames: (1e-6_f64.ln() / radius.ln()).ceil() as usize,
        };
        Self { sections, bank }
    }

    /// The matrix that takes a spectrum to the row of weights that comes nearest to it, given the
    /// `spectra` of the weights at the same frequencies.
    pub(crate) fn fit(&self, spectra: &Spectra, importance: &[f32]) -> DMatrix<f32> {
        // A section has as many free weights as poles: one on its output, which is level plus
        // slope, and one on the slope alone.
        let mut free = Vec::new();
        for (index, section) in self.sections.iter().enumerate() {
            let level = index / GROUP * LANES + index % GROUP;
            free.push([level, level + GROUP]);
            if !matches!(section, Section::Real(_)) {
                free.push([level + GROUP; 2]);
            }
        }
        let rows =
            DMatrix::from_fn(self.bank.groups.len() * LANES, free.len(), |weight, column| {
                f32::from(free[column].contains(&weight))
            });
        &rows * spectra.of(&rows).least_squares(importance)
    }
}

impl Bank {
    /// The response of the signal that one weight of a row multiplies.
    pub(super) fn response(&self, weight: usize, cycles_per_frame: f64) -> Complex64 {
        let (group, lane) = (&self.groups[weight / LANES], weight % GROUP);
        let delay = Complex64::cis(-TAU * cycles_per_frame);
        let (inertia, stiffness) =
            (f64::from(group.inertia[lane]), f64::from(group.stiffness[lane]));
        let denominator = (1.0 - delay) * (1.0 - inertia * delay) + stiffness * delay * delay;
        (if weight % LANES < GROUP { delay } else { 1.0 - delay }) / denominator
    }
}
