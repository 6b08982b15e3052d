//! Headphone correction, from the parametric files of AutoEq, Equalizer APO, Peace and Room EQ
//! Wizard. Reading one allocates.

pub(crate) mod band;
mod error;
mod fields;
mod filters;
mod lines;
mod parse;
mod peace;
mod rew;
#[cfg(test)]
mod tests;

use std::fmt;
use std::path::Path;

use pinna_hrtf::{Decibels, Ears};
use pinna_text::{ReadError, TextFile};

use self::error::Fault;
pub use self::error::HeadphoneEqError;
use self::filters::EarFilters;

/// A preset with 31 bands for each of nine loudspeakers has 12 kB.
const LARGEST_BYTES: u64 = 1 << 20;

/// A preamp and a chain of filters for each ear.
///
/// It displays as an Equalizer APO file that parses back to the same filters.
///
/// ```
/// # use pinna_dsp::HeadphoneEq;
/// let eq = HeadphoneEq::parse(b"Preamp: -3 dB\nFilter 1: ON PK Fc 2000 Hz Gain 3 dB Q 1.4")?;
/// assert_eq!(eq.filter_count(), 1);
/// assert_eq!(HeadphoneEq::parse(eq.to_string().as_bytes())?, eq);
/// # Ok::<(), pinna_dsp::HeadphoneEqError>(())
/// ```
#[derive(Clone, Debug)]
pub struct HeadphoneEq {
    pub(crate) chains: Ears<EarFilters>,
    notes: Vec<String>,
}

impl HeadphoneEq {
    /// Reads a file. One that is huge or no text is refused from its start.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, HeadphoneEqError> {
        let file = TextFile::open(path.as_ref(), LARGEST_BYTES);
        Self::parse(&file.and_then(TextFile::into_bytes).map_err(unreadable)?)
    }

    /// Reads the contents of a file, in any ordinary encoding.
    pub fn parse(bytes: &[u8]) -> Result<Self, HeadphoneEqError> {
        pinna_text::check(bytes, LARGEST_BYTES).map_err(unreadable)?;
        parse::eq(&pinna_text::decode(bytes))
    }

    /// What was not taken as written, in sentences that start with their line.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What it holds, as in `10 filters and a preamp of -6.2 dB`.
    pub fn summary(&self) -> String {
        let ears = self.chains.as_ref().map(EarFilters::summary);
        if ears.left == ears.right {
            return ears.left;
        }
        format!("{} on the left, {} on the right", ears.left, ears.right)
    }

    /// What it does to each ear at a frequency, with the preamp.
    pub fn level(&self, frequency_hz: f64, sample_rate: f64) -> Ears<Decibels> {
        self.chains.as_ref().map(|chain| {
            let biquads = chain.bands.iter().map(|band| band.biquad(sample_rate));
            let gain: f64 = biquads.map(|it| it.gain_at(frequency_hz / sample_rate)).product();
            Decibels((chain.preamp_db + 20.0 * gain.log10()) as f32)
        })
    }

    /// How many filters there are, for the ear that has more.
    pub fn filter_count(&self) -> usize {
        let Ears { left, right } = &self.chains;
        left.bands.len().max(right.bands.len())
    }
}

fn unreadable(error: ReadError) -> HeadphoneEqError {
    Fault::File(error.to_string()).of_file()
}

/// The same filters are equal, however their files were written.
impl PartialEq for HeadphoneEq {
    fn eq(&self, other: &Self) -> bool {
        self.chains == other.chains
    }
}

impl fmt::Display for HeadphoneEq {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.chains {
            Ears { left, right } if left == right => write!(f, "{left}"),
            Ears { left, right } => write!(f, "Channel: L\n{left}Channel: R\n{right}"),
        }
    }
}
