//! A place around the head, in either kind of coordinates.

use nalgebra::Vector3;
use pinna_hrtf::{Degrees, Direction, Metres};

use crate::params::{Coordinates, Motion, Param, Params};

/// Ahead, left and up, as a [`Direction`]'s axes are.
pub(super) type Vector = Vector3<f32>;

const NEAREST_M: f32 = Param::Distance.scale().bounds().0;
const FURTHEST_M: f32 = Param::Distance.scale().bounds().1;

/// A place around the head.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    /// Positive to the left.
    pub azimuth: Degrees,
    /// Positive upward.
    pub elevation: Degrees,
    /// From the centre of the head.
    pub distance: Metres,
}

impl Position {
    /// The place so many metres to the right, ahead and up.
    ///
    /// The distance is kept within that parameter's range. A point inside the head is lifted
    /// toward its crown, so that a flight through the middle passes over it and does not flip.
    pub fn from_cartesian(metres: [f32; 3]) -> Self {
        Sight::of(vector_of(metres)).position()
    }

    /// Metres to the right, ahead and up.
    pub fn cartesian(self) -> [f32; 3] {
        cartesian_of(self.sight().vector())
    }

    #[inline]
    pub(crate) fn sight(self) -> Sight {
        Sight { direction: Direction::new(self.azimuth, self.elevation), distance: self.distance }
    }
}

/// A position as the engine needs it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sight {
    pub(crate) direction: Direction,
    pub(crate) distance: Metres,
}

impl Sight {
    pub(super) fn new(toward: Vector, distance_m: f32) -> Self {
        Self {
            direction: Direction::of(toward.into()).unwrap_or(Direction::FRONT),
            distance: Metres(distance_m.clamp(NEAREST_M, FURTHEST_M)),
        }
    }

    pub(super) fn of(point: Vector) -> Self {
        let inside = (1.0 - point.norm_squared() / (NEAREST_M * NEAREST_M)).max(0.0);
        Self::new(point + Vector::z() * (NEAREST_M * inside * inside), point.norm())
    }

    pub(super) fn vector(self) -> Vector {
        Vector::from(self.direction.vector()) * self.distance.0
    }

    pub(super) fn position(self) -> Position {
        let Self { direction, distance } = self;
        Position { azimuth: direction.azimuth(), elevation: direction.elevation(), distance }
    }
}

pub(super) fn vector_of([right, front, up]: [f32; 3]) -> Vector {
    Vector::new(front, -right, up)
}

pub(super) fn cartesian_of(vector: Vector) -> [f32; 3] {
    [-vector.y, vector.x, vector.z]
}

impl Params {
    /// Where the lanes that are in use put the source, before any motion.
    #[inline]
    pub fn position(&self) -> Position {
        match self.coordinates {
            Coordinates::Polar => Position {
                azimuth: self.azimuth,
                elevation: self.elevation,
                distance: self.distance,
            },
            Coordinates::Cartesian => Position::from_cartesian(self.lanes_m()),
        }
    }

    /// Puts the source at `position` with the polar lanes, and makes those the ones in use.
    pub fn place(&mut self, position: Position) {
        self.coordinates = Coordinates::Polar;
        Position { azimuth: self.azimuth, elevation: self.elevation, distance: self.distance } =
            position;
    }

    /// These values with the source standing still at `position`.
    #[must_use]
    pub fn held_at(mut self, position: Position) -> Self {
        self.place(position);
        Self { motion: Motion::Off, ..self }
    }

    /// Right, Front and Up in metres.
    pub(super) fn lanes_m(&self) -> [f32; 3] {
        [self.right_percent, self.front_percent, self.up_percent]
            .map(|percent| percent / 100.0 * self.span.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn right_is_a_negative_azimuth() {
        let position = Position::from_cartesian([3.0, 3.0, 18_f32.sqrt()]);
        assert!((position.azimuth.0 + 45.0).abs() < 1e-4, "{position:?}");
        assert!((position.elevation.0 - 45.0).abs() < 1e-4, "{position:?}");
        assert!((position.distance.0 - 6.0).abs() < 1e-5, "{position:?}");
        assert!((position.cartesian()[0] - 3.0).abs() < 1e-5);
    }

    #[test]
    fn a_line_through_the_head_passes_over_it_without_a_leap() {
        let at = |mm: i16| Position::from_cartesian([f32::from(mm) / 1000.0, 0.0, 0.0]).sight();
        for mm in -200..200 {
            assert!(at(mm).direction.chord(at(mm + 1).direction) < Degrees(1.2).radians());
            assert!(at(mm).distance.0 >= NEAREST_M);
        }
        assert_eq!(at(0).direction.elevation(), Degrees(90.0));
    }
}
