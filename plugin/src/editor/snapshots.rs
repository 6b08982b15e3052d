//! A and B: two snapshots of one track's sound.

use egui::{Rect, Ui};
use pinna_dsp::Param;

use super::edits::Edits;
use super::layout::Cut;
use super::widgets::buttons;
use crate::mix::{Part, SetPick};
use crate::state::{Slot, Snapshot};

pub(super) const HELP: &str = "Each holds the whole sound and the head, but not the position or the motion. \
    Your edits go to the one that is lit.";

/// Bypass is the host's, the role is the track's, and the rest is the position and its motion.
const OUTSIDE: [Param; 18] = {
    use Param::*;
    [
        Bypass,
        Role,
        Print,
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

pub(super) fn show(ui: &Ui, mut rect: Rect, edits: &mut Edits) {
    let track = edits.track().clone();
    let state = track.project.editor();
    let text = if state.heard == Slot::A { "Copy to B" } else { "Copy to A" };
    let copy = buttons::button(ui, rect.cut_right(82.0), text);
    if copy.on_hover_text("Overwrites the other snapshot with this one.").clicked() {
        edits.change(Part::Snapshots(state.heard, Some(take(edits))));
    }
    rect.cut_right(6.0);
    let (taken, help) = (state.heard as usize, |ui: &mut Ui| buttons::explain(ui, "A and B", HELP));
    let clicked = buttons::segments(ui, rect.cut_right(80.0), "Snapshot", &["A", "B"], taken, help);
    if let Some(index) = clicked.filter(|&index| index != taken) {
        edits.change(Part::Snapshots([Slot::A, Slot::B][index], Some(take(edits))));
        if let Some(other) = state.other {
            edits.on(&track, |edits| restore(other, edits));
        }
    }
}

fn params() -> impl Iterator<Item = Param> {
    Param::ALL.iter().copied().filter(|param| !OUTSIDE.contains(param))
}

fn take(edits: &Edits) -> Snapshot {
    let values = params().map(|param| (param.id().to_owned(), edits.get(param))).collect();
    Snapshot { values, files: edits.track().project.read(|draft| draft.saved.files()) }
}

fn restore(Snapshot { values, files }: Snapshot, edits: &mut Edits) {
    for param in params() {
        edits.set(param, values.get(param.id()).copied().unwrap_or(param.default()));
    }
    edits.change(Part::Set(SetPick::Known(files.hrtf)));
    edits.change(Part::Headphones(files.headphones));
}
