//! The part of the parameters that needs a new model.

use super::table::{Param, Params};

/// The parameters that a model is built for. Equal settings give equal tables.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settings(Params);

impl Settings {
    /// The values, with a default in place of each that has no bearing on the tables.
    pub(crate) fn params(&self) -> &Params {
        &self.0
    }
}

impl Params {
    /// The part of these values that shapes the tables.
    pub fn settings(&self) -> Settings {
        let mut kept = Self::default();
        for &param in Param::ALL {
            // What a live parameter can bring in must be in the tables already.
            let is_left_out = self.unmet(param).is_some_and(|needed| needed.param().rebuilds());
            if param.rebuilds() && !is_left_out {
                kept.set(param, self.get(param));
            }
        }
        Settings(kept)
    }
}
