//! What a column's heading says: its quantity, and the unit of its numbers.

use anyhow::{Context, Result, ensure};
use pinna_dsp::Param;
use pinna_text::Dimension;

use super::frames::{ASK_FOR_RATE, FrameRate};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quantity {
    Time,
    Azimuth,
    Elevation,
    Distance,
    Right,
    Front,
    Up,
}

impl Quantity {
    pub(super) fn param(self) -> Option<Param> {
        match self {
            Self::Time => None,
            Self::Azimuth => Some(Param::Azimuth),
            Self::Elevation => Some(Param::Elevation),
            Self::Distance => Some(Param::Distance),
            Self::Right => Some(Param::Right),
            Self::Front => Some(Param::Front),
            Self::Up => Some(Param::Up),
        }
    }

    fn is_cartesian(self) -> bool {
        matches!(self, Self::Right | Self::Front | Self::Up)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Right => "x",
            Self::Front => "y",
            Self::Up => "z",
            _ => self.param().map_or("time", Param::id),
        }
    }

    /// The units that are understood, for a message.
    pub(super) fn units(self) -> &'static str {
        match self {
            Self::Time => "s, ms or min",
            Self::Azimuth | Self::Elevation => "degrees or rad",
            Self::Distance | Self::Right | Self::Front | Self::Up => "m, cm, mm or ft",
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
            Self::Distance | Self::Right | Self::Front | Self::Up => Dimension::Length.unit(&unit),
        }
    }
}

pub(super) struct Column {
    /// Its place in the file's rows.
    pub(super) place: usize,
    pub(super) quantity: Quantity,
    /// Seconds, degrees or metres in one of its units.
    pub(super) scale: f64,
    /// The rate of its timecode.
    pub(super) rate: Option<FrameRate>,
    pub(super) naming: Naming,
}

/// How a heading names its quantity. Of two for the same quantity, the earlier kind is read.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Naming {
    Plain,
    Timecode,
    Frames,
    /// Yaw and pitch, whose signs differ from program to program.
    Rotation,
}

/// A heading such as `Time (s)` or `az_deg`.
pub(super) struct Heading<'a> {
    pub(super) quantity: Quantity,
    naming: Naming,
    /// What follows the name.
    unit: &'a str,
}

impl<'a> Heading<'a> {
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        use {Naming::*, Quantity::*};

        let text = text.trim_start_matches(['#', '%', '*', ' ']);
        let (name, unit) = text.split_at(
            text.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(text.len()),
        );
        let word = unit.trim_matches(|letter: char| !letter.is_alphanumeric()).to_lowercase();
        let (quantity, naming, unit) = match (&*name.to_ascii_lowercase(), &*word) {
            ("time", "code") => (Time, Timecode, ""),
            ("frame", "number" | "no" | "nr" | "index" | "idx" | "id") => (Time, Frames, ""),
            ("frame" | "frames", _) if word.is_empty() || FrameRate::within(unit).is_some() => {
                (Time, Frames, unit)
            }
            ("time" | "t", _) if word.contains("frames") => (Time, Frames, unit),
            ("time" | "t" | "timestamp" | "seconds", _) => (Time, Plain, unit),
            ("timecode" | "tc" | "smpte", _) => (Time, Timecode, unit),
            ("azimuth" | "azimut" | "azim" | "azi" | "az", _) => (Azimuth, Plain, unit),
            ("elevation" | "elev" | "ele" | "el", _) => (Elevation, Plain, unit),
            ("yaw", _) if Azimuth.unit(unit).is_some() => (Azimuth, Rotation, unit),
            ("pitch", _) if Elevation.unit(unit).is_some() => (Elevation, Rotation, unit),
            ("distance" | "dist" | "radius", _) => (Distance, Plain, unit),
            ("x" | "right", _) => (Right, Plain, unit),
            ("y" | "front", _) => (Front, Plain, unit),
            ("z" | "up", _) => (Up, Plain, unit),
            ("pos" | "position" | "location", "x") => (Right, Plain, ""),
            ("pos" | "position" | "location", "y") => (Front, Plain, ""),
            ("pos" | "position" | "location", "z") => (Up, Plain, ""),
            _ => return None,
        };
        Some(Self { quantity, naming, unit })
    }

    /// Whether this column is left unread for the `other`. Beside an azimuth, pitch is a note's,
    /// and beside x, y and z it is where the source faces. Those three yield to any polar column.
    pub(super) fn yields_to(&self, other: &Self) -> bool {
        let is_azimuth = (other.quantity, other.naming) == (Quantity::Azimuth, Naming::Plain);
        let is_polar = other.naming == Naming::Plain
            && other.quantity != Quantity::Time
            && !other.quantity.is_cartesian();
        self.quantity == other.quantity && self.naming > other.naming
            || self.naming == Naming::Rotation && (is_azimuth || other.quantity.is_cartesian())
            || self.quantity.is_cartesian() && is_polar
    }

    pub(super) fn column(&self, place: usize, given: Option<FrameRate>) -> Result<Column> {
        let &Self { quantity, naming, unit } = self;
        let own = FrameRate::within(unit).filter(|_| quantity == Quantity::Time);
        ensure!(
            own.zip(given).is_none_or(|(own, given)| own.per_second == given.per_second),
            "the heading's rate is not that of --fps"
        );
        let rate = own.or(given);
        let scale = match naming {
            Naming::Frames => rate.context(ASK_FOR_RATE)?.per_second.recip(),
            _ if own.is_some() => 1.0,
            _ => quantity.unit(unit).with_context(|| {
                format!("the unit is unknown; {} may be in {}", quantity.name(), quantity.units())
            })?,
        };
        Ok(Column { place, quantity, scale, rate, naming })
    }
}
