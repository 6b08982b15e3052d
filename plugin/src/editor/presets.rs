//! The factory presets.

use pinna_dsp::{BuiltIn, EnhanceAxis, EnhanceBass, Mode, NearField, Param, Params};

use super::edits::Edits;
use crate::instance::{HrtfChoice, HrtfStatus, Instance};

/// What a preset sets. The position, the input, the level and the listener's own head and
/// playback are not among them.
const SCOPE: [Param; 15] = [
    Param::Mode,
    Param::Reference,
    Param::EqBands,
    Param::Enhance,
    Param::EnhanceAxis,
    Param::EnhanceBass,
    Param::Clarity,
    Param::Binaural,
    Param::NearField,
    Param::DistanceGain,
    Param::Air,
    Param::Doppler,
    Param::Room,
    Param::RoomSize,
    Param::RoomDecay,
];

pub(super) struct Preset {
    pub name: &'static str,
    pub purpose: &'static str,
    /// Where it departs from the defaults.
    changes: &'static [(Param, f32)],
    /// The head that it takes in place of another built-in one. A user's own file always stays.
    head: Option<BuiltIn>,
}

impl Preset {
    fn values(&self) -> impl Iterator<Item = (Param, f32)> {
        SCOPE.into_iter().map(|param| {
            let change = self.changes.iter().find(|(changed, _)| *changed == param);
            (param, change.map_or(param.default(), |&(_, value)| value))
        })
    }

    /// The set that it would change to, if any.
    fn new_set(&self, hrtf: &HrtfStatus) -> Option<HrtfChoice> {
        let is_built_in = |choice: &HrtfChoice| matches!(choice, HrtfChoice::BuiltIn(_));
        let newest = hrtf.loading.as_ref().unwrap_or(&hrtf.choice);
        self.head.map(HrtfChoice::BuiltIn).filter(|own| is_built_in(newest) && own != newest)
    }

    pub(super) fn apply(&self, edits: &mut Edits, instance: &Instance) {
        for (param, value) in self.values() {
            edits.set(param, value);
        }
        if let Some(choice) = self.new_set(&instance.hrtf()) {
            instance.choose_hrtf(choice);
        }
    }

    /// Whether applying it would change nothing, but for a host's rounding.
    pub(super) fn matches(&self, values: &Params, hrtf: &HrtfStatus) -> bool {
        self.values().all(|(param, value)| (values.get(param) - value).abs() < 1e-3)
            && self.new_set(hrtf).is_none()
    }
}

pub(super) const PRESETS: &[Preset] = &[
    Preset {
        name: "Natural",
        purpose: "The head as it was measured, with no room. These are the defaults.",
        changes: &[],
        head: None,
    },
    Preset {
        name: "Clean Mix",
        purpose: "Places a track with little change to its tone, and none to its level.",
        changes: &[(Param::Clarity, 70.0), (Param::DistanceGain, 0.0), (Param::Air, 0.0)],
        head: None,
    },
    Preset {
        name: "Dialogue",
        purpose: "A voice that keeps most of its tone, in a small dry room.",
        changes: &[
            (Param::Clarity, 50.0),
            (Param::DistanceGain, 60.0),
            (Param::Room, 20.0),
            (Param::RoomSize, 4.0),
            (Param::RoomDecay, 0.25),
        ],
        head: None,
    },
    Preset {
        name: "Front and Back",
        purpose: "Exaggerates what tells ahead from behind.",
        changes: &[(Param::Enhance, 70.0), (Param::Room, 15.0)],
        head: None,
    },
    Preset {
        name: "Surest Front",
        purpose: "Keeps front and back apart on the most ears. It takes the average head, unless \
            you have loaded a file of your own.",
        changes: &[
            (Param::Enhance, 100.0),
            (Param::EnhanceAxis, EnhanceAxis::Both as u8 as f32),
            (Param::EnhanceBass, EnhanceBass::Kept as u8 as f32),
        ],
        head: Some(BuiltIn::Average),
    },
    Preset {
        name: "Mono Safe",
        purpose: "A plain pan to the same side, which keeps its tone when summed to mono.",
        changes: &[(Param::Binaural, 0.0)],
        head: None,
    },
    Preset {
        name: "Whisper",
        purpose: "For sources right at the ear: the cues of closeness without most of its gain.",
        changes: &[(Param::DistanceGain, 30.0), (Param::Air, 0.0)],
        head: None,
    },
    Preset {
        name: "Studio",
        purpose: "A short room that takes the sound out of the head.",
        changes: &[(Param::Room, 40.0), (Param::RoomSize, 7.0), (Param::RoomDecay, 0.45)],
        head: None,
    },
    Preset {
        name: "Concert Hall",
        purpose: "Late reflections and a long tail.",
        changes: &[
            (Param::DistanceGain, 70.0),
            (Param::Room, 55.0),
            (Param::RoomSize, 26.0),
            (Param::RoomDecay, 2.1),
        ],
        head: None,
    },
    Preset {
        name: "Fly-By",
        purpose: "Outdoors, for fast automation: the pitch bends as the source passes.",
        changes: &[(Param::Doppler, 1.0), (Param::Enhance, 30.0)],
        head: None,
    },
    Preset {
        name: "Desk EQ",
        purpose: "Only band levels and a delay, as a mixing desk could do it.",
        changes: &[
            (Param::Mode, Mode::Eq as u8 as f32),
            (Param::NearField, NearField::Off as u8 as f32),
            (Param::Air, 0.0),
        ],
        head: None,
    },
];
