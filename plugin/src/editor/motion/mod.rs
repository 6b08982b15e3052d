//! The panel of a motion: its shape, its timing, and the path's and the wander's own buttons.

mod files;
pub(super) mod moves;
pub(super) mod reshape;

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use egui::{Rect, Ui, UiBuilder};
use pinna_dsp::{Motion, MotionData, MotionPath, Param};

use self::files::PathFiles;
use self::moves::MOVES;
use super::edits::Edits;
use super::layout::Cut;
use super::theme;
use super::widgets::param::{Control, KNOB_HEIGHT};
use super::widgets::{buttons, menu, paint};
use crate::instance::MotionStatus;
use crate::mix::Part;

const GAP: f32 = 6.0;
const PATH_HINT: &str = "Drag a point, or the curve to add one. Ctrl-click adds to the end, a double \
    click deletes, and the wheel raises.";

/// It needs 380 by 180 points.
#[derive(Default)]
pub(super) struct MotionPanel {
    files: PathFiles,
}

impl MotionPanel {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        edits: &mut Edits,
        motion: &MotionStatus,
    ) {
        // Span is also beside the cartesian lanes.
        let ui = &mut ui.new_child(UiBuilder::new().id_salt("motion").max_rect(ui.max_rect()));
        let mut row = |height| (rect.cut_top(height), rect.cut_top(GAP)).0;
        let [shape, sync, presets] = row(theme::ROW - 2.0).columns(GAP);
        shapes(ui, shape, edits, motion);
        Control::new(ui, edits, Param::MotionSync).drop_down(sync);
        moves(ui, presets, edits, motion);

        let [depth, phase, tilt] = row(KNOB_HEIGHT).columns(GAP);
        let [time, mut span, reverse] = row(KNOB_HEIGHT).columns(GAP);
        // The switch has the longer name.
        let reverse = reverse.union(span.cut_right(16.0));
        for (param, place) in [
            (Param::MotionDepth, depth),
            (Param::MotionPhase, phase),
            (Param::MotionTilt, tilt),
            (Param::MotionTime, time),
            (Param::Span, span),
        ] {
            let label = param.name().trim_start_matches("Motion ");
            Control::new(ui, edits, param).knob_called(place, label);
        }
        Control::new(ui, edits, Param::MotionReverse).switch(reverse);

        match edits.values().motion {
            Motion::Path => self.path(ui, rect, edits, motion),
            Motion::Wander => {
                let button =
                    buttons::button(ui, rect.cut_top(theme::ROW - 2.0).cut_left(90.0), "New route");
                if button.on_hover_text("Wanders another way, which is saved.").clicked() {
                    new_route(edits, motion);
                }
            }
            _ => {}
        }
        if let Some(path) = self.files.show(ui.ctx()) {
            set_path(edits, path);
        }
    }

    fn path(&mut self, ui: &Ui, mut rect: Rect, edits: &mut Edits, motion: &MotionStatus) {
        let (path, values) = (&motion.data.path, &edits.values().clone());
        let [closed, import, export, reset] = rect.cut_top(theme::ROW - 2.0).columns(GAP);
        let help =
            "A closed path goes on from its last point to its first. An open one glides back.";
        if buttons::switch(ui, closed, "Closed", path.is_closed()).on_hover_text(help).clicked()
            && let Ok(path) = reshape::closed(path, !path.is_closed())
        {
            set_path(edits, path);
        }
        if buttons::button(ui, import, "Import…").clicked() {
            self.files.import();
        }
        if buttons::button(ui, export, "Export…").clicked() {
            let cycle_s = Some(motion.cycles(values).per_second.recip()).filter(|s| s.is_finite());
            self.files.export(path, cycle_s.unwrap_or(values.motion_time_s.into()));
        }
        if buttons::button(ui, reset, "Start over")
            .on_hover_text("Goes back to the first loop.")
            .clicked()
        {
            set_path(edits, MotionPath::default());
            self.files.notes.clear();
        }
        rect.cut_top(4.0);
        match &self.files.notes[..] {
            [] => paint::paragraph(ui, rect, PATH_HINT, theme::FAINT),
            notes => paint::paragraph(ui, rect, &notes.join(" "), theme::ALERT),
        }
    }
}

/// The menu of shapes.
pub(super) fn shapes(ui: &mut Ui, rect: Rect, edits: &mut Edits, motion: &MotionStatus) {
    let before = edits.values().motion;
    Control::new(ui, edits, Param::Motion).drop_down(rect);
    if edits.values().motion != before {
        part_ways(edits, motion);
    }
}

pub(super) fn set_path(edits: &mut Edits, path: MotionPath) {
    let seed = edits.track().motion().data.seed;
    edits.change(Part::Motion(Arc::new(MotionData { path, seed })));
}

/// Or every track would wander in step.
fn part_ways(edits: &mut Edits, motion: &MotionStatus) {
    if edits.values().motion == Motion::Wander && motion.data.seed == 0 {
        new_route(edits, motion);
    }
}

fn new_route(edits: &mut Edits, motion: &MotionStatus) {
    let (path, seed) = (motion.data.path.clone(), RandomState::new().hash_one(0) as u32);
    edits.change(Part::Motion(Arc::new(MotionData { path, seed })));
}

fn moves(ui: &Ui, rect: Rect, edits: &mut Edits, motion: &MotionStatus) {
    let current = MOVES.iter().find(|preset| preset.matches(edits.values()));
    let name = current.map_or("Moves…", |preset| preset.name);
    let list = menu::drop_down(ui, rect, "Moves", name, |ui| {
        for preset in MOVES {
            let item = menu::item(ui, preset.name, preset.name == name);
            menu::explain(&item, preset.purpose);
            if item.clicked() {
                edits.on(&edits.track().clone(), |edits| preset.apply(edits));
                part_ways(edits, motion);
            }
        }
    });
    list.on_hover_ui(|ui| {
        buttons::explain(ui, "Moves", "Common moves, about the place where the source is.")
    });
}
