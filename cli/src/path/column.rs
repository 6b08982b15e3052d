//! What a column's heading says: its quantity, and the unit of its numbers.

use pinna_dsp::Param;
use pinna_text::Dimension;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quantity {
    Time,
    Azimuth,
    Elevation,
    Distance,
}

impl Quantity {
    /// The quantity that a heading such as `Time (s)` or `az_deg` names, and the rest of the heading.
    pub(super) fn of_heading(heading: &str) -> Option<(Self, &str)> {
        let heading = heading.trim_start_matches(['#', '%', '*', ' ']);
        let (name, rest) = heading.split_at(
            heading.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(heading.len()),
        );
        let quantity = match name.to_ascii_lowercase().as_str() {
            "time" | "t" | "timestamp" | "seconds" => Self::Time,
            "azimuth" | "azimut" | "azim" | "azi" | "az" => Self::Azimuth,
            "elevation" | "elev" | "ele" | "el" => Self::Elevation,
            "distance" | "dist" | "radius" => Self::Distance,
            _ => return None,
        };
        Some((quantity, rest))
    }

    pub(super) fn param(self) -> Option<Param> {
        match self {
            Self::Time => None,
            Self::Azimuth => Some(Param::Azimuth),
            Self::Elevation => Some(Param::Elevation),
            Self::Distance => Some(Param::Distance),
        }
    }

    pub(super) fn name(self) -> &'static str {
        self.param().map_or("time", Param::id)
    }

    /// The units that are understood, for a message.
    pub(super) fn units(self) -> &'static str {
        match self {
            Self::Time => "s, ms or min",
            Self::Azimuth | Self::Elevation => "degrees or rad",
            Self::Distance => "m, cm, mm or ft",
        }
    }

    /// How many seconds, degrees or metres make a unit, which may be in brackets or follow "in".
    pub(super) fn unit(self, text: &str) -> Option<f64> {
        let text = text.to_lowercase();
        let words: Vec<_> = text
            .split(|letter: char| letter.is_whitespace() || "()[]{}<>_-/.,:*".contains(letter))
            .filter(|word| !word.is_empty())
            .collect();
        let unit = match &words[..] {
            ["in", rest @ ..] if !rest.is_empty() => rest.concat(),
            all => all.concat(),
        };
        // Every code page has its own degree sign, and one that has none writes a question mark.
        let is_degree_sign = unit.chars().all(|letter| !letter.is_ascii() || letter == '?');
        match self {
            _ if unit.is_empty() => Some(1.0),
            Self::Azimuth | Self::Elevation if is_degree_sign => Some(1.0),
            Self::Azimuth | Self::Elevation => Dimension::Angle.unit(&unit),
            // As in "Time (mm:ss)": the cells' own colons say what they are.
            Self::Time if text.contains("m:ss") => Some(1.0),
            Self::Time => Dimension::Time.unit(&unit),
            Self::Distance => Dimension::Length.unit(&unit),
        }
    }
}

pub(super) struct Column {
    /// Its place in the file's rows.
    pub(super) place: usize,
    pub(super) quantity: Quantity,
    /// Seconds, degrees or metres in one of its units.
    pub(super) scale: f64,
}
