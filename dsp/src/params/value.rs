//! Typed values as the plain numbers that hosts store.

use pinna_hrtf::{Decibels, Degrees, Metres};

/// A typed field of [`Params`], to and from the plain number that hosts store.
pub(super) trait Value: Copy {
    /// `plain` is within the range of its parameter.
    fn from_plain(plain: f32) -> Self;
    fn to_plain(self) -> f32;
}

macro_rules! plain_units {
    ($($unit:ident),+) => {$(
        impl Value for $unit {
            fn from_plain(plain: f32) -> Self {
                Self(plain)
            }

            fn to_plain(self) -> f32 {
                self.0
            }
        }
    )+};
}

plain_units!(Decibels, Degrees, Metres);

impl Value for f32 {
    fn from_plain(plain: f32) -> Self {
        plain
    }

    fn to_plain(self) -> f32 {
        self
    }
}

impl Value for bool {
    fn from_plain(plain: f32) -> Self {
        plain != 0.0
    }

    fn to_plain(self) -> f32 {
        f32::from(self)
    }
}
