//! Positions and headings, in whichever system and units a variable gives them.

use std::array;
use std::f64::consts::{FRAC_PI_2, TAU};

use super::container::Variable;
use super::layout::Layout;
use super::vector::{Vector, scaled, unit};
use crate::Error;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum System {
    Cartesian,
    /// Azimuth, elevation and distance.
    Spherical,
}

/// A position for all measurements, or one for each.
pub(super) struct Points {
    values: Vec<Vector>,
    pub(super) system: System,
    radians_per_unit: f64,
    metres_per_unit: f64,
}

impl Points {
    pub(super) fn cartesian(value: Vector) -> Self {
        Self {
            values: vec![value],
            system: System::Cartesian,
            radians_per_unit: 1.0,
            metres_per_unit: 1.0,
        }
    }

    pub(super) fn read(variable: &Variable, count: usize, usual: System) -> Result<Self, Error> {
        let numbers = variable.numbers()?;
        let rows = numbers.len() / 3;
        let values = match variable.shape() {
            _ if numbers.len() != 3 && numbers.len() != 3 * count => {
                return Err(variable.misshapen(count));
            }
            [_, 3, ..] | [3] => numbers.as_chunks().0.to_vec(),
            [3, ..] => {
                (0..rows).map(|row| array::from_fn(|axis| numbers[axis * rows + row])).collect()
            }
            _ => return Err(variable.misshapen(count)),
        };
        Ok(Self::new(variable, values, usual))
    }

    /// Reads the emitters, whose shape is emitter, coordinate and perhaps measurement. Their index
    /// is that of the source.
    pub(super) fn read_emitters(variable: &Variable, layout: Layout) -> Result<Self, Error> {
        let Layout { measurements, emitters, .. } = layout;
        let numbers = variable.numbers()?;
        let times = numbers.len() / (3 * emitters);
        if variable.shape().get(1) != Some(&3) || ![1, measurements].contains(&times) {
            return Err(variable.misshapen(measurements));
        }
        let point =
            |(time, emitter)| array::from_fn(|axis| numbers[(3 * emitter + axis) * times + time]);
        let values = layout.indices().take(times * emitters).map(point).collect();
        Ok(Self::new(variable, values, System::Cartesian))
    }

    pub(super) fn new(variable: &Variable, values: Vec<Vector>, usual: System) -> Self {
        let [kind, units] = ["Type", "Units"].map(|name| variable.text(name).unwrap_or_default());
        let has_unit = |names: &[&str]| {
            let mut words = units.split(|letter: char| !letter.is_alphabetic());
            words.any(|word| names.iter().any(|name| word.starts_with(name)))
        };
        let system = if kind.starts_with("cart") {
            System::Cartesian
        } else if kind.starts_with("spher") || has_unit(&["deg", "rad"]) {
            System::Spherical
        } else if units.is_empty() {
            usual
        } else {
            System::Cartesian
        };
        let small_units = [(["cm", "centi"], 0.01), (["mm", "milli"], 0.001)];
        let small_unit = small_units.iter().find(|(names, _)| has_unit(names));
        Self {
            values,
            system,
            radians_per_unit: if has_unit(&["rad"]) { 1.0 } else { 1f64.to_radians() },
            metres_per_unit: small_unit.map_or(1.0, |&(_, metres)| metres),
        }
    }

    fn value(&self, index: usize) -> Vector {
        self.values[index % self.values.len()]
    }

    /// The unit vector that a spherical position's angles give.
    pub(super) fn angles(&self, index: usize) -> Option<Vector> {
        let [azimuth, elevation, _] = self.value(index).map(|angle| angle * self.radians_per_unit);
        let level = elevation.cos();
        (self.system == System::Spherical)
            .then(|| [level * azimuth.cos(), level * azimuth.sin(), elevation.sin()])
    }

    pub(super) fn position(&self, index: usize) -> Vector {
        let value = self.value(index);
        match self.angles(index) {
            Some(towards) => scaled(towards, value[2].max(0.0) * self.metres_per_unit),
            None => scaled(value, self.metres_per_unit),
        }
    }

    /// A unit vector. Writers leave the cartesian `default` in place whatever system they declare.
    pub(super) fn heading(&self, index: usize, default: Vector) -> Vector {
        match self.value(index) {
            value
                if value == default && self.values.iter().take(2).all(|&each| each == default) =>
            {
                default
            }
            value => unit(self.angles(index).unwrap_or(value)).unwrap_or(default),
        }
    }

    pub(super) fn is_fixed(&self) -> bool {
        self.values.len() == 1
    }

    /// Takes the angles as radians if they could be, and says whether it did.
    pub(super) fn switch_to_radians(&mut self) -> bool {
        /// Allows for rounding in the file.
        const SLACK: f64 = 0.01;
        let angles = || self.values.iter().map(|&[azimuth, elevation, _]| [azimuth, elevation]);
        let fits = |[azimuth, elevation]: [f64; 2]| {
            azimuth.abs() < TAU + SLACK && elevation.abs() < FRAC_PI_2 + SLACK
        };
        let could_be = self.system == System::Spherical
            && self.radians_per_unit != 1.0
            && angles().all(fits)
            // Whole and half numbers are small steps in degrees.
            && angles().flatten().any(|angle| (2.0 * angle).fract() != 0.0);
        if could_be {
            self.radians_per_unit = 1.0;
        }
        could_be
    }

    pub(super) fn lie_on_a_sphere(&self) -> bool {
        let radius = self.values[0][2];
        self.system == System::Spherical
            && self.values.iter().any(|&value| value != self.values[0])
            && self.values.iter().all(|value| value[2] == radius)
    }
}
