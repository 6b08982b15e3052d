//! What the editor keeps in the project: its size, the aids to dragging, and the snapshot that is
//! not being heard.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::headphones::Headphones;
use super::reference::SetReference;

const VERSION: u32 = 1;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct EditorState {
    version: u32,
    /// In points.
    pub(crate) size: Option<[f32; 2]>,
    /// The slot that the parameters themselves stand for.
    pub(crate) heard: Slot,
    /// The other slot, which starts as a copy.
    pub(crate) other: Option<Snapshot>,
    pub(crate) aids: Aids,
}

impl EditorState {
    pub(crate) fn read(text: &str) -> Self {
        serde_json::from_str(text).unwrap_or_default()
    }

    pub(crate) fn write(self) -> String {
        serde_json::to_string(&Self { version: VERSION, ..self }).expect("its keys are text")
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Slot {
    #[default]
    A,
    B,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    /// By parameter id.
    pub(crate) values: BTreeMap<String, f32>,
    pub(crate) files: Files,
}

/// The part of the sound that comes from files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Files {
    pub(crate) hrtf: SetReference,
    pub(crate) headphones: Option<Headphones>,
}

/// What steadies a drag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Aids {
    pub(crate) freedom: Freedom,
    pub(crate) snaps: bool,
}

/// What a drag may change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Freedom {
    #[default]
    Both,
    Angle,
    Distance,
}
