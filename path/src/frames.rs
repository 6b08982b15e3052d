//! Time in video frames: their rate, and timecode (SMPTE ST 12-1).

use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use pinna_text::number;

const RATES: std::ops::RangeInclusive<f64> = 1.0..=1000.0;
/// NTSC's rates are slower than the round ones by this factor.
const PULL_DOWN: f64 = 1000.0 / 1001.0;

pub(super) const ASK_FOR_RATE: &str =
    "frames need their rate; give --fps, or put it in the heading, as in \"frame (25 fps)\"";

/// The rate of a video, such as `25` or `29.97df`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FrameRate {
    pub(super) per_second: f64,
    /// Whether timecode leaves out frame numbers, to keep up with the clock.
    drops: bool,
}

impl FromStr for FrameRate {
    type Err = String;

    /// Reads `25`, `23.976 fps`, `29.97 DF` or `30000/1001`.
    fn from_str(text: &str) -> Result<Self, String> {
        let rate = Self::within(text).filter(|_| !text.contains('-'));
        rate.ok_or_else(|| "give 1 to 1000 frames a second, such as 25, 23.976 or 29.97df".into())
    }
}

impl FrameRate {
    /// The rate in a part of a heading, such as `(25 fps)` or `@29.97 DF`.
    pub(super) fn within(text: &str) -> Option<Self> {
        let text = text.to_lowercase();
        let digits = text.trim_matches(|letter: char| !letter.is_ascii_digit());
        let written = match digits.split_once('/') {
            Some((frames, seconds)) => number(frames)? / number(seconds)?,
            None => number(digits)?,
        };
        let words = text.split(|letter: char| !letter.is_alphabetic());
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        let known = ["at", "fps", "hz", "df", "ndf", "non", "drop", "frame", "frames"];
        let pulled_down = written.round() * PULL_DOWN;
        let is_ntsc = written.fract() != 0.0 && (written - pulled_down).abs() < 0.006;
        let rate = Self {
            per_second: if is_ntsc { pulled_down } else { written },
            drops: words.contains(&"df") || words.contains(&"drop") && !words.contains(&"non"),
        };
        (RATES.contains(&written) && words.iter().all(|word| known.contains(word))).then_some(rate)
    }
}

/// `hh:mm:ss:ff`, where a semicolon before the frames marks drop-frame.
pub(super) struct Timecode {
    minutes: u64,
    seconds: u64,
    frames: u64,
    drops: bool,
}

impl Timecode {
    pub(super) fn parse(cell: &str) -> Option<Self> {
        let fields = cell.split([':', ';']).map(|field| field.parse::<u16>().ok().map(u64::from));
        let [hours, minutes @ ..60, seconds @ ..60, frames] =
            fields.collect::<Option<Vec<_>>>()?[..]
        else {
            return None;
        };
        Some(Self { minutes: 60 * hours + minutes, seconds, frames, drops: cell.contains(';') })
    }

    /// Whole seconds need no rate.
    pub(super) fn seconds(&self, rate: Option<FrameRate>) -> Result<f64> {
        let seconds = 60 * self.minutes + self.seconds;
        if rate.is_none() && self.frames == 0 {
            return Ok(seconds as f64);
        }
        let rate = rate.context(ASK_FOR_RATE)?;
        let counted = rate.per_second.round() as u64;
        ensure!(
            self.frames < counted,
            "there is no frame {} at {counted} frames a second",
            self.frames
        );
        let mut frames = seconds * counted + self.frames;
        if self.drops || rate.drops {
            ensure!(
                counted.is_multiple_of(30) && rate.per_second < counted as f64,
                "drop-frame timecode runs at 29.97 or 59.94 frames a second"
            );
            // Two numbers in thirty are left out at the start of each minute but every tenth.
            frames -= counted / 15 * (self.minutes - self.minutes / 10);
        }
        Ok(frames as f64 / rate.per_second)
    }
}
