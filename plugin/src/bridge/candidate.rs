//! The ways of rendering that a whole mix can be heard through, to compare them.

use pinna_dsp::{BuiltIn, Mode, Param, Params};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Candidate {
    /// Each track as it is set.
    #[default]
    AsMixed,
    Mode(Mode),
    Pan,
    Head(BuiltIn),
}

impl Candidate {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let modes = Mode::ALL.iter().copied().map(Self::Mode);
        let heads = BuiltIn::ALL.iter().copied().map(Self::Head);
        [Self::AsMixed].into_iter().chain(modes).chain([Self::Pan]).chain(heads)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::AsMixed => "As mixed",
            Self::Mode(mode) => Param::Mode.scale().choices()[mode as usize].label,
            Self::Pan => "Plain pan",
            Self::Head(head) => head.name(),
        }
    }

    /// The parameter that it overrides, and its value.
    pub(crate) fn setting(self) -> Option<(Param, f32)> {
        match self {
            Self::Mode(mode) => Some((Param::Mode, f32::from(mode as u8))),
            Self::Pan => Some((Param::Binaural, 0.0)),
            Self::AsMixed | Self::Head(_) => None,
        }
    }

    /// What a track with these `values` plays.
    pub(crate) fn applied_to(self, mut values: Params) -> Params {
        if let Some((param, value)) = self.setting() {
            values.set(param, value);
        }
        values
    }
}
