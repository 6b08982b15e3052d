//! A mode, a tone and a space, perhaps with a built-in head.

use pinna_dsp::{BuiltIn, Params};

use crate::instance::Instance;
use crate::mix::{Part, SOUND};
use crate::state::{HrtfChoice, SetReference};

/// The position, the input, the level and the listener's own head and playback are no part of it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Preset {
    /// Only those of [`SOUND`] differ from the defaults.
    pub(super) values: Params,
    /// The head that it takes in place of another built-in one. A user's own file always stays.
    pub(super) head: Option<BuiltIn>,
}

impl Preset {
    pub(crate) fn of(track: &Instance) -> Self {
        let mut values = Params::default();
        SOUND.into_iter().for_each(|param| values.set(param, track.params.get(param)));
        Self { values, head: built_in_head(track) }
    }

    /// The edits that bring it to `track`. A host's rounding calls for none.
    pub(crate) fn edits_for(&self, track: &Instance) -> Vec<Part> {
        let differs = |&param: &_| (track.params.get(param) - self.values.get(param)).abs() >= 1e-3;
        let params =
            SOUND.into_iter().filter(differs).map(|it| Part::Param(it, self.values.get(it)));
        let head = self.head.filter(|&head| built_in_head(track).is_some_and(|own| own != head));
        params.chain(head.map(|head| HrtfChoice::BuiltIn(head).into())).collect()
    }

    /// Gives a new instance its first values, which are no edits that the host should hear of.
    pub(super) fn start(&self, track: &Instance) {
        for param in SOUND {
            track.params.set(param, track.params.normalise(param, self.values.get(param)));
        }
        track.project.lock().saved.refer_to(SetReference::built_in(self.head.unwrap_or_default()));
    }
}

fn built_in_head(track: &Instance) -> Option<BuiltIn> {
    track.project.read(|draft| match (&draft.request, &draft.saved.hrtf) {
        (None, SetReference::BuiltIn(id)) => BuiltIn::from_id(id),
        _ => None,
    })
}
