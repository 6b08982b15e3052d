//! One ear's correction.

use std::fmt;

use super::band::Band;

/// A gain, and then each band in turn.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Chain {
    pub(crate) preamp_db: f64,
    pub(crate) bands: Vec<Band>,
}

impl fmt::Display for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Preamp: {} dB", self.preamp_db)?;
        (1..)
            .zip(&self.bands)
            .try_for_each(|(number, band)| writeln!(f, "Filter {number}: ON {band}"))
    }
}
