//! Quantities that must not be mistaken for one another.

/// An angle. Azimuth is positive to the left, elevation upward.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Degrees(pub f32);

impl Degrees {
    /// The same angle within -180°..=180°.
    #[must_use]
    #[inline]
    pub fn wrapped(self) -> Self {
        if self.0.abs() <= 180.0 { self } else { Self((self.0 % 360.0 + 540.0) % 360.0 - 180.0) }
    }

    /// The angle in radians.
    #[inline]
    pub fn radians(self) -> f32 {
        self.0.to_radians()
    }
}

/// A length.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Metres(pub f32);

/// A level, relative to unity gain.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Decibels(pub f32);

impl Decibels {
    /// The level of an amplitude factor.
    pub fn from_gain(gain: f32) -> Self {
        Self(20.0 * gain.log10())
    }

    /// The amplitude factor of this level.
    pub fn gain(self) -> f32 {
        (self.0 * (std::f32::consts::LN_10 / 20.0)).exp()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn angles_wrap_into_one_turn() {
        for (angle, wrapped) in [(330.0, -30.0), (-190.0, 170.0), (725.0, 5.0), (180.0, 180.0)] {
            assert_eq!(Degrees(angle).wrapped(), Degrees(wrapped));
        }
    }

    #[test]
    fn twenty_decibels_are_a_factor_of_ten() {
        assert!((Decibels(20.0).gain() - 10.0).abs() < 1e-5);
        assert!((Decibels::from_gain(0.1).0 + 20.0).abs() < 1e-5);
    }
}
