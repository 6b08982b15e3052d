//! Parameter changes, on their way to the plugin and from it.

use pinna_dsp::{Param, Scale};

/// A point of automation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    /// When it takes effect, counted from the start of the audio that it comes with.
    pub frame: usize,
    pub(crate) param: Param,
    /// From 0 to 1, or the index of a choice.
    pub(crate) value: f64,
    pub(crate) is_ramp: bool,
}

impl Change {
    /// A step of `param` to `value`, which is in the engine's units.
    pub fn new(frame: usize, param: Param, value: f32) -> Self {
        let value = f64::from(value);
        let (min, max) = param.scale().bounds();
        let (min, max) = (f64::from(min), f64::from(max));
        let value = match param.scale() {
            Scale::Linear(..) => (value - min) / (max - min),
            Scale::Logarithmic(..) => (value / min).log(max / min),
            Scale::Switch | Scale::Choice(_) => value,
        };
        Self { frame, param, value, is_ramp: false }
    }

    /// The end of a straight line from the block's last point, or else from the end of the block
    /// before. CLAP has no lines, so there it is a step.
    pub fn ramp(frame: usize, param: Param, value: f32) -> Self {
        Self { is_ramp: true, ..Self::new(frame, param, value) }
    }

    /// The value from 0 to 1, which is how VST3 gives choices too.
    pub fn normalised(&self) -> f64 {
        self.value / full_scale(self.param)
    }
}

/// The last index of a choice, or else 1.
pub(crate) fn full_scale(param: Param) -> f64 {
    param.scale().choices().len().saturating_sub(1).max(1) as f64
}

/// What the editor tells the host of a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    /// The user has taken hold of it.
    Begin(Param),
    /// It has a new value.
    Change(Param),
    /// The user has let go.
    End(Param),
}

impl Edit {
    /// The parameter that it is about.
    pub fn param(self) -> Param {
        let (Self::Begin(param) | Self::Change(param) | Self::End(param)) = self;
        param
    }
}
