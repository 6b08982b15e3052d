//! The units and sides that follow a number.

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    /// Counted in seconds.
    Time,
    /// Counted in degrees.
    Angle,
    /// Counted in metres.
    Length,
}

impl Dimension {
    /// Every dimension.
    pub const ALL: [Self; 3] = [Self::Time, Self::Angle, Self::Length];

    /// How many seconds, degrees or metres make the unit with this lower-case name or symbol.
    pub fn unit(self, name: &str) -> Option<f64> {
        let singular = name.strip_suffix('s').filter(|stem| stem.len() > 1).unwrap_or(name);
        Some(match (self, singular) {
            (Self::Time, "s" | "sec" | "second") => 1.0,
            (Self::Time, "ms" | "msec" | "millisecond") => 1e-3,
            (Self::Time, "min" | "minute") => 60.0,
            (Self::Angle, "°" | "º" | "deg" | "degree") => 1.0,
            (Self::Angle, "rad" | "radian") => 1f64.to_degrees(),
            (Self::Length, "m" | "metre" | "meter") => 1.0,
            (Self::Length, "cm" | "centimetre" | "centimeter") => 1e-2,
            (Self::Length, "mm" | "millimetre" | "millimeter") => 1e-3,
            (Self::Length, "ft" | "feet") => 0.3048,
            _ => return None,
        })
    }
}

/// Takes the side off a lower-case azimuth such as `30° r`, and gives the rest with its sign.
pub fn split_side(text: &str) -> (&str, f64) {
    let sides = [("left", 1.0), ("right", -1.0), ("l", 1.0), ("r", -1.0)];
    let sided = sides.iter().find_map(|&(side, sign)| Some((text.strip_suffix(side)?, sign)));
    sided.unwrap_or((text, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_known_in_the_plural_and_only_in_its_own_dimension() {
        assert_eq!(Dimension::Length.unit("centimetres"), Some(0.01));
        assert_eq!(Dimension::Time.unit("ms"), Some(0.001));
        assert_eq!(Dimension::Length.unit("ms"), None);
    }
}
