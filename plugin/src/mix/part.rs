//! Everything that the user can change in a track, as values that can be put back.

use std::mem;
use std::path::PathBuf;
use std::sync::Arc;

use pinna_dsp::{MotionData, Param};

use crate::instance::Instance;
use crate::state::{Headphones, HrtfChoice, SetReference, Slot, Snapshot, Switches};
use crate::tracking::TrackerSettings;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Part {
    Param(Param, f32),
    Set(SetPick),
    Embed(bool),
    Headphones(Option<Headphones>),
    Switches(Switches),
    Motion(Arc<MotionData>),
    Tracker(TrackerSettings),
    /// The slot that is heard, and the other's snapshot.
    Snapshots(Slot, Option<Snapshot>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum SetPick {
    Known(SetReference),
    /// It is read in the background, and takes over only if that succeeds.
    Unread(PathBuf),
}

impl From<HrtfChoice> for Part {
    fn from(choice: HrtfChoice) -> Self {
        Self::Set(match choice {
            HrtfChoice::BuiltIn(head) => SetPick::Known(SetReference::built_in(head)),
            HrtfChoice::File(path) => SetPick::Unread(path),
        })
    }
}

impl Part {
    /// Whether both are values of the same thing.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Param(param, _), Self::Param(other, _)) => param == other,
            _ => mem::discriminant(self) == mem::discriminant(other),
        }
    }

    /// The value that `track` has for the same thing.
    pub(super) fn now_in(&self, track: &Instance) -> Self {
        let project = &track.project;
        match self {
            &Self::Param(param, _) => Self::Param(param, track.params.get(param)),
            Self::Set(_) => Self::Set(project.read(|draft| match &draft.request {
                Some(path) => SetPick::Unread(path.clone()),
                None => SetPick::Known(draft.saved.hrtf.clone()),
            })),
            Self::Embed(_) => Self::Embed(project.read(|it| it.saved.embed)),
            Self::Headphones(_) => Self::Headphones(project.read(|it| it.saved.headphones.clone())),
            Self::Switches(_) => Self::Switches(project.read(|it| it.saved.switches)),
            Self::Motion(_) => Self::Motion(track.motion().data),
            Self::Tracker(_) => Self::Tracker(project.read(|it| it.saved.tracker)),
            Self::Snapshots(..) => {
                let state = project.editor();
                Self::Snapshots(state.heard, state.other)
            }
        }
    }

    pub(crate) fn put_in(self, track: &Instance) {
        let project = &track.project;
        match self {
            Self::Param(param, value) => track.edit(param, value),
            Self::Set(SetPick::Known(set)) => project.change(|draft| {
                (draft.request, draft.error) = (None, None);
                draft.saved.refer_to(set);
            }),
            Self::Set(SetPick::Unread(path)) => {
                track.builder.show();
                project.change(|draft| (draft.request, draft.error) = (Some(path), None));
            }
            Self::Embed(embed) => project.change(|it| it.saved.embed = embed),
            Self::Headphones(eq) => project.change(|it| it.saved.headphones = eq),
            Self::Switches(switches) => project.change(|it| it.saved.switches = switches),
            Self::Motion(data) => track.set_motion(data),
            Self::Tracker(settings) => project.note(|it| it.saved.tracker = settings),
            Self::Snapshots(heard, other) => {
                project.change_editor(|state| (state.heard, state.other) = (heard, other));
            }
        }
    }
}
