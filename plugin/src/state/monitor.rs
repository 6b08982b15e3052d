//! A monitor's switches, which belong to the listener and are no parameters.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Switches {
    /// Whether the monitor's set and head are heard on every source.
    pub(crate) my_ears: bool,
    pub(crate) eq_off: bool,
    pub(crate) mono_check: bool,
}
