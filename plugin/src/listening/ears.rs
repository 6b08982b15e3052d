//! A set and a head that a source plays in place of its own.

use pinna_dsp::{BuiltIn, Param, Params};

use crate::state::{Embedded, Saved, SetReference};

/// The parameters that describe the listener's head.
pub(crate) const HEAD: [Param; 7] = {
    use Param::*;
    [Head, HeadWidth, HeadDepth, HeadHeight, EarDown, EarBack, HeadTilt]
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LentEars {
    pub(crate) set: SetReference,
    pub(crate) embedded: Option<Embedded>,
    /// The values of [`HEAD`]. Without them, each source keeps its own.
    head: Option<[f32; HEAD.len()]>,
}

/// What a monitor lends.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Offer {
    pub(super) ears: LentEars,
    pub(super) prints: bool,
}

impl Offer {
    pub(crate) fn new(values: &Params, saved: &Saved) -> Self {
        let (set, embedded) = (saved.hrtf.clone(), saved.embedded.clone());
        let head = Some(HEAD.map(|param| values.get(param)));
        Self { ears: LentEars { set, embedded, head }, prints: values.print }
    }
}

impl LentEars {
    /// A built-in set, on the head that is `lent` already.
    pub(super) fn built_in(set: BuiltIn, lent: Option<Self>) -> Self {
        Self { set: SetReference::built_in(set), embedded: None, head: lent.and_then(|it| it.head) }
    }

    /// A source's `values` with this head.
    pub(crate) fn fitted(&self, mut values: Params) -> Params {
        for (param, value) in HEAD.into_iter().zip(self.head.into_iter().flatten()) {
            values.set(param, value);
        }
        values
    }
}
