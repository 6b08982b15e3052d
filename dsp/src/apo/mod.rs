//! Headphone correction, from the parametric files of AutoEq and Equalizer APO. Reading one
//! allocates.

pub(crate) mod band;
mod error;
mod fields;
mod filters;
mod parse;
#[cfg(test)]
mod tests;

use std::fmt;

use pinna_hrtf::Ears;

pub use self::error::HeadphoneEqError;
use self::filters::EarFilters;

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
#[derive(Clone, Debug, PartialEq)]
pub struct HeadphoneEq {
    pub(crate) chains: Ears<EarFilters>,
}

impl HeadphoneEq {
    /// Reads the contents of a file, in any ordinary encoding.
    pub fn parse(bytes: &[u8]) -> Result<Self, HeadphoneEqError> {
        parse::chains(&pinna_text::decode(bytes)).map(|chains| Self { chains })
    }

    /// How many filters there are, for the ear that has more.
    pub fn filter_count(&self) -> usize {
        let Ears { left, right } = &self.chains;
        left.bands.len().max(right.bands.len())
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
