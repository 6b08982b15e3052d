//! The presets that come with Pinna.

use pinna_dsp::{BuiltIn, EnhanceAxis, EnhanceBass, Mode, NearField, Param};

use super::preset::Preset;

pub(crate) struct Factory {
    pub(crate) name: &'static str,
    pub(crate) purpose: &'static str,
    /// Where it departs from the defaults.
    changes: &'static [(Param, f32)],
    head: Option<BuiltIn>,
}

impl Factory {
    pub(crate) fn preset(&self) -> Preset {
        let mut preset = Preset { head: self.head, ..Preset::default() };
        self.changes.iter().for_each(|&(param, value)| preset.values.set(param, value));
        preset
    }
}

pub(crate) const FACTORY: &[Factory] = &[
    Factory {
        name: "Natural",
        purpose: "The head as it was measured, with no room. These are the defaults.",
        changes: &[],
        head: None,
    },
    Factory {
        name: "Clean Mix",
        purpose: "Places a track with little change to its tone, and none to its level.",
        changes: &[(Param::Clarity, 70.0), (Param::DistanceGain, 0.0), (Param::Air, 0.0)],
        head: None,
    },
    Factory {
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
    Factory {
        name: "Front and Back",
        purpose: "Exaggerates what tells ahead from behind.",
        changes: &[(Param::Enhance, 70.0), (Param::Room, 15.0)],
        head: None,
    },
    Factory {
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
    Factory {
        name: "Mono Safe",
        purpose: "A plain pan to the same side, which keeps its tone when summed to mono.",
        changes: &[(Param::Binaural, 0.0)],
        head: None,
    },
    Factory {
        name: "Whisper",
        purpose: "For sources right at the ear: the cues of closeness without most of its gain.",
        changes: &[(Param::DistanceGain, 30.0), (Param::Air, 0.0)],
        head: None,
    },
    Factory {
        name: "Studio",
        purpose: "A short room that takes the sound out of the head.",
        changes: &[(Param::Room, 40.0), (Param::RoomSize, 7.0), (Param::RoomDecay, 0.45)],
        head: None,
    },
    Factory {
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
    Factory {
        name: "Fly-By",
        purpose: "Outdoors, for fast automation: the pitch bends as the source passes.",
        changes: &[(Param::Doppler, 1.0), (Param::Enhance, 30.0)],
        head: None,
    },
    Factory {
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
