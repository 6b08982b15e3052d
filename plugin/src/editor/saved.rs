//! What the editor keeps in the project: its size, the aids to dragging, and the snapshot that is not being heard.

use std::collections::BTreeMap;

use egui::Vec2;
use pinna_dsp::{Param, Params};
use serde::{Deserialize, Serialize};

use super::edits::Edits;
use super::panner::Aids;
use super::view::{DEFAULT_SIZE, MAX_SIZE, MIN_SIZE};
use crate::instance::Instance;
use crate::state::Files;

const VERSION: u32 = 1;

/// Bypass is the host's, and the rest is the position and its motion.
const OUTSIDE_SNAPSHOTS: [Param; 16] = {
    use Param::*;
    [
        Bypass,
        Azimuth,
        Elevation,
        Distance,
        Coordinates,
        Right,
        Front,
        Up,
        Span,
        Motion,
        MotionSync,
        MotionTime,
        MotionDepth,
        MotionPhase,
        MotionTilt,
        MotionReverse,
    ]
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) enum Slot {
    #[default]
    A,
    B,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Saved {
    version: u32,
    /// In points.
    size: Option<[f32; 2]>,
    /// The slot that the parameters themselves stand for.
    pub heard: Slot,
    /// The other slot, which starts as a copy.
    other: Option<Snapshot>,
    pub aids: Aids,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Snapshot {
    /// By parameter id.
    values: BTreeMap<String, f32>,
    files: Files,
}

impl Saved {
    pub(super) fn load(instance: &Instance) -> Self {
        serde_json::from_str(&instance.editor_state()).unwrap_or_default()
    }

    /// Leaves the project as it is if `edit` changes nothing.
    pub(super) fn change(instance: &Instance, edit: impl FnOnce(&mut Self)) {
        let before = Self::load(instance);
        let mut saved = before.clone();
        edit(&mut saved);
        if saved != before
            && let Ok(text) = serde_json::to_string(&Self { version: VERSION, ..saved })
        {
            instance.set_editor_state(text);
        }
    }

    pub(super) fn size(&self) -> Vec2 {
        self.size.map_or(DEFAULT_SIZE, |size| Vec2::from(size).clamp(MIN_SIZE, MAX_SIZE))
    }

    pub(super) fn set_size(&mut self, size: Vec2) {
        if size != self.size() {
            self.size = Some(size.into());
        }
    }

    /// Puts what is heard aside, and brings back what was put aside.
    pub(super) fn switch_to(&mut self, slot: Slot, instance: &Instance, edits: &mut Edits) {
        if slot != self.heard {
            self.heard = slot;
            if let Some(other) = self.other.replace(Snapshot::take(instance, edits.values())) {
                other.restore(instance, edits);
            }
        }
    }

    pub(super) fn copy_to_other(&mut self, instance: &Instance, values: &Params) {
        self.other = Some(Snapshot::take(instance, values));
    }
}

impl Snapshot {
    fn params() -> impl Iterator<Item = Param> {
        Param::ALL.iter().copied().filter(|param| !OUTSIDE_SNAPSHOTS.contains(param))
    }

    fn take(instance: &Instance, values: &Params) -> Self {
        let entry = |param: Param| (param.id().to_owned(), values.get(param));
        Self { values: Self::params().map(entry).collect(), files: instance.files() }
    }

    fn restore(self, instance: &Instance, edits: &mut Edits) {
        for param in Self::params() {
            edits.set(param, self.values.get(param.id()).copied().unwrap_or(param.default()));
        }
        if self.files != instance.files() {
            instance.restore_files(self.files);
        }
    }
}
