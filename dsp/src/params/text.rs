//! Parameter values as people read and type them.

use pinna_hrtf::Degrees;
use pinna_text::{Dimension, split_number, split_side};

use super::table::Param;

/// Text that is no value of the parameter.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} takes {}, not \"{text}\"", .param.id(), .param.accepted())]
pub struct ParseError {
    param: Param,
    text: String,
}

impl Param {
    /// A plain value as hosts show it, with its unit: `30° L`, `1.00 m`, `FIR`.
    pub fn format(self, value: f32) -> String {
        let value = self.sanitise(value);
        if let Some(choice) = self.scale().choices().get(value as usize) {
            return choice.label.to_owned();
        }
        // Adding zero turns a negative zero into a positive one.
        let tenths = (value * 10.0).round() / 10.0 + 0.0;
        match self.unit() {
            "°" if self == Self::Azimuth && tenths > 0.0 => format!("{tenths}° L"),
            "°" if self == Self::Azimuth && tenths < 0.0 => format!("{}° R", -tenths),
            "°" => format!("{tenths}°"),
            "%" if matches!(self, Self::Right | Self::Front | Self::Up) => format!("{tenths} %"),
            "%" => format!("{value:.0} %"),
            unit @ ("m" | "s") if value < 9.995 => format!("{value:.2} {unit}"),
            unit => format!("{tenths:.1} {unit}"),
        }
    }

    /// The plain value that `text` spells. The unit is optional, and a decimal comma will do.
    ///
    /// # Errors
    /// If `text` is no such value, or is out of range. Any azimuth is in range.
    pub fn parse(self, text: &str) -> Result<f32, ParseError> {
        let tidy = text.trim().to_lowercase();
        let value = if self.scale().choices().is_empty() {
            self.parse_number(&tidy)
        } else {
            self.parse_choice(&tidy)
        };
        value.ok_or_else(|| ParseError { param: self, text: text.to_owned() })
    }

    fn parse_choice(self, text: &str) -> Option<f32> {
        let id = text.replace([' ', '_'], "-");
        let index = self.scale().choices().iter().position(|choice| choice.id == id)?;
        Some(index as f32)
    }

    fn parse_number(self, text: &str) -> Option<f32> {
        let (text, sign) = if self == Self::Azimuth { split_side(text) } else { (text, 1.0) };
        let (number, unit) = split_number(text)?;
        let value = (sign * number * self.factor_of(unit)?) as f32;
        let (min, max) = self.scale().bounds();
        let value = if self == Self::Azimuth { Degrees(value).wrapped().0 } else { value };
        (min..=max).contains(&value).then_some(value)
    }

    /// How many of the parameter's own unit make a `unit`.
    fn factor_of(self, unit: &str) -> Option<f64> {
        if unit.is_empty() || unit.eq_ignore_ascii_case(self.unit()) {
            return Some(1.0);
        }
        Dimension::ALL
            .into_iter()
            .find_map(|dimension| Some(dimension.unit(unit)? / dimension.unit(self.unit())?))
    }

    /// The values that [`Param::parse`] takes, in words.
    pub fn accepted(self) -> String {
        let ids: Vec<_> = self.scale().choices().iter().map(|choice| choice.id).collect();
        let (min, max) = self.scale().bounds();
        match (ids.split_last(), self.unit()) {
            (Some((last, others)), _) => format!("{} or {last}", others.join(", ")),
            (None, _) if self == Self::Azimuth => "an angle, such as -30 or 30 R".to_owned(),
            (None, "°") => format!("{min} to {max}°"),
            (None, unit) => format!("{min} to {max} {unit}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_azimuth_has_many_spellings() {
        for text in ["30 R", "-30", "330", "-30,0°", "30° r", "−30 deg", "–30", " 30right "] {
            assert_eq!(Param::Azimuth.parse(text), Ok(-30.0), "{text}");
        }
        assert_eq!(Param::Azimuth.format(-30.0), "30° R");
        assert_eq!(Param::Azimuth.format(12.54), "12.5° L");
        assert_eq!(Param::Azimuth.format(-0.01), "0°");
    }

    #[test]
    fn other_units_are_converted() {
        for (param, text, expected) in [
            (Param::Distance, "15 cm", 0.15),
            (Param::Distance, "3 ft", 0.9144),
            (Param::Elevation, "0.1 rad", 5.729_578),
            (Param::RoomDecay, "100ms", 0.1),
            (Param::HeadWidth, "190 mm", 19.0),
        ] {
            assert!((param.parse(text).unwrap() - expected).abs() < 1e-6, "{text}");
        }
    }

    #[test]
    fn what_is_shown_can_be_typed_back() {
        for &param in Param::ALL {
            let (min, max) = param.scale().bounds();
            for value in [min, param.default(), max] {
                assert_eq!(param.parse(&param.format(value)), Ok(value), "{param:?}");
            }
        }
    }

    #[test]
    fn a_refusal_says_what_is_accepted() {
        let message = |param: Param, text| param.parse(text).unwrap_err().to_string();
        assert_eq!(message(Param::Gain, "13"), "gain takes -36 to 12 dB, not \"13\"");
        assert_eq!(message(Param::Mode, "fft"), "mode takes fir, iir or eq, not \"fft\"");
        for text in ["", "nan", "inf", "1e40", "3 m"] {
            assert!(Param::Azimuth.parse(text).is_err(), "{text}");
        }
    }
}
