//! A block's automation, whichever format it came in.

use std::mem;

use pinna_dsp::{Param, Params};

use super::transport::HostTime;
use crate::bridge::param_set::ParamSet;

/// The parameter changes that come with one block.
pub(crate) trait Automation {
    /// Brings `targets` to their values at `frame`, which never goes back. Returns the next frame at
    /// which any of them changes.
    fn advance(&mut self, frame: usize, targets: &mut Targets) -> Option<usize>;

    /// The host's latest word on its song up to the frame that has been reached, if that is new.
    fn take_time(&mut self) -> Option<HostTime>;

    /// Brings `targets` to their last values.
    fn finish(&mut self, targets: &mut Targets) {
        self.advance(usize::MAX, targets);
    }
}

/// The values that the engine is to glide to.
pub(crate) struct Targets {
    values: Params,
    changed: ParamSet,
}

impl Targets {
    /// All of them count as changed.
    pub(crate) fn new(values: Params) -> Self {
        Self { values, changed: ParamSet::ALL }
    }

    pub(crate) fn values(&self) -> &Params {
        &self.values
    }

    pub(crate) fn set(&mut self, param: Param, value: f32) {
        self.values.set(param, value);
        self.changed.insert(param);
    }

    pub(super) fn take_changed(&mut self) -> ParamSet {
        mem::take(&mut self.changed)
    }
}
