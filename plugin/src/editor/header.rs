//! The top row: which tracks are edited, the history, presets, the mode, comparing and bypass.

use std::path::PathBuf;

use egui::{Align2, Painter, Rect, Ui, UiBuilder, vec2};
use pinna_dsp::{Param, Role};

use super::edits::Edits;
use super::layout::Cut;
use super::presets::Presets;
use super::theme;
use super::watch::Status;
use super::widgets::param::Control;
use super::widgets::{buttons, paint};
use crate::mix::Mix;

const GAP: f32 = 6.0;
const TRACKS_HELP: &str = "Lists every Pinna in the host, so that you can edit any of them here.";
const ALL_HELP: &str = "While this is on, a preset, the mode, the head, the tone and the space go \
    to every source at once. Positions and motion stay each track's own.";
const COMPARE_HELP: &str = "Plays the whole mix in another mode, with another head or plainly \
    panned, and tests whether you can tell them apart blind.";
const UNDO_HELP: &str = "Takes back the last edit that was made in any Pinna's window.";

/// What the right of the window shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Panel {
    Sound,
    Tracks,
    Compare,
}

pub(super) struct Header {
    pub panel: Panel,
    presets: Presets,
}

impl Header {
    pub(super) fn new(data: Option<PathBuf>) -> Self {
        Self { panel: Panel::Sound, presets: Presets::new(data) }
    }

    /// A blind test takes over every window, whose meters would give X away.
    pub(super) fn panel(&self, status: &Status) -> Panel {
        if status.is_testing() { Panel::Compare } else { self.panel }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, rect: Rect, edits: &mut Edits, status: &Status) {
        self.panel = self.panel(status);
        let (mut row, is_source) = (rect.middle(30.0), edits.values().role == Role::Source);
        logo(ui.painter(), row.cut_left(106.0));
        history(ui, row.cut_left(106.0), edits, status);
        row.cut_left(theme::PADDING);

        Control::new(ui, edits, Param::Bypass).latch(row.cut_right(68.0));
        row.cut_right(theme::PADDING);
        self.panel_button(ui, row.cut_right(76.0), Panel::Compare, "Compare", COMPARE_HELP);
        row.cut_right(GAP);
        self.panel_button(ui, row.cut_right(66.0), Panel::Tracks, "Tracks", TRACKS_HELP);

        if is_source {
            let all =
                buttons::latch(ui, row.cut_left(80.0), "All tracks", edits.all_tracks, theme::MIX);
            edits.all_tracks ^=
                all.on_hover_ui(|ui| buttons::explain(ui, "All tracks", ALL_HELP)).clicked();
            row.cut_left(12.0);
            paint::label(ui.painter(), row.cut_left(44.0), "Preset");
            self.presets.show(ui, row.cut_left(160.0), edits);
            row.cut_left(GAP);
            Control::new(ui, edits, Param::Mode).choice(row.cut_left(150.0));
        }
    }

    fn panel_button(&mut self, ui: &Ui, rect: Rect, panel: Panel, name: &str, help: &str) {
        let is_open = self.panel == panel;
        let button = buttons::latch(ui, rect, name, is_open, theme::ACCENT);
        if button.on_hover_ui(|ui| buttons::explain(ui, name, help)).clicked() {
            self.panel = if is_open { Panel::Sound } else { panel };
        }
    }
}

fn history(ui: &mut Ui, rect: Rect, edits: &mut Edits, status: &Status) {
    let steps: [(_, _, fn(&Mix)); 2] =
        [("Undo", UNDO_HELP, Mix::undo), ("Redo", "Brings back what was undone.", Mix::redo)];
    for (((name, help, step), rect), is_possible) in
        steps.into_iter().zip(rect.columns::<2>(2.0)).zip(status.can_undo_and_redo)
    {
        let mut ui = ui.new_child(UiBuilder::new().id_salt(name));
        if !is_possible {
            ui.multiply_opacity(theme::DIMMED);
        }
        if buttons::button(&ui, rect, name).on_hover_text(help).clicked() {
            edits.retrace(step);
        }
    }
}

/// A source between two ears, and the name.
fn logo(painter: &Painter, mut rect: Rect) {
    let centre = rect.cut_left(38.0).center() - vec2(2.0, 0.0);
    painter.line(paint::arc(centre, 11.0, 35.0, 145.0), (2.5, theme::EARS.left));
    painter.line(paint::arc(centre, 11.0, -35.0, -145.0), (2.5, theme::EARS.right));
    painter.circle_filled(centre, 4.5, theme::ACCENT);
    paint::line(painter, rect, Align2::LEFT_CENTER, "Pinna", theme::strong(19.0), theme::TEXT);
}
