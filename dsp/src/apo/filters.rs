//! One ear's correction.

use std::fmt;

use super::band::ParametricBand;

/// A gain, and then each band in turn.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct EarFilters {
    pub(crate) preamp_db: f64,
    pub(crate) bands: Vec<ParametricBand>,
}

impl EarFilters {
    pub(super) fn summary(&self) -> String {
        let filters = match self.bands.len() {
            0 => "no filters".to_owned(),
            1 => "1 filter".to_owned(),
            count => format!("{count} filters"),
        };
        match self.preamp_db {
            0.0 => filters,
            preamp_db => format!("{filters} and a preamp of {preamp_db:+.1} dB"),
        }
    }
}

impl fmt::Display for EarFilters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Preamp: {} dB", self.preamp_db)?;
        (1..)
            .zip(&self.bands)
            .try_for_each(|(number, band)| writeln!(f, "Filter {number}: ON {band}"))
    }
}
