//! Headphones or loudspeakers.

use std::path::PathBuf;

use egui::{Align2, Rect, Ui, UiBuilder, vec2};
use pinna_dsp::{Output, Param, Role};

use super::correction::Correction;
use super::page::Page;
use crate::editor::browser::Browser;
use crate::editor::edits::Edits;
use crate::editor::layout::Cut;
use crate::editor::theme;
use crate::editor::watch::Status;
use crate::editor::widgets::param::{KNOB_HEIGHT, LABEL_WIDTH};
use crate::editor::widgets::{buttons, paint};
use crate::mix::Part;
use crate::state::{Headphones, Switches};

const EQ_NAME: &str = "Headphone EQ";
const EQ_HELP: &str = "Corrects your headphones with a parametric EQ file from AutoEq, \
    Equalizer APO, Peace or REW. Its filters are saved in the project.";
const ANGLE_WIDTH: f32 = 136.0;

/// A file, its EQ and the notes on it.
type Import = (PathBuf, Headphones, Vec<String>);

#[derive(Default)]
pub(crate) struct Playback {
    browser: Option<Browser<Import>>,
    last_import: Option<PathBuf>,
    correction: Option<Correction>,
}

impl Playback {
    pub(crate) const CONTROLS_HEIGHT: f32 = KNOB_HEIGHT + theme::ROW + 19.0;

    pub(super) fn show(&mut self, page: &mut Page<'_>, status: &Status) {
        let below = page.rest.with_min_y(page.rest.top() + Self::CONTROLS_HEIGHT);
        self.controls(page, status);
        self.curve(page.ui, below, page.edits, status);
    }

    pub(crate) fn controls(&mut self, page: &mut Page<'_>, status: &Status) {
        let mut row = page.row(KNOB_HEIGHT);
        page.control(Param::SpeakerAngle).knob(row.cut_right(ANGLE_WIDTH));
        row.cut_right(theme::PADDING);
        page.control(Param::Output).choice(row.middle(theme::ROW));
        let ui = dimmed_if(page.ui, page.edits.values().output != Output::Headphones);
        self.headphones(&ui, page.rest.cut_top(theme::ROW), page.edits, status);
        self.import(page.ui, page.edits);
    }

    pub(crate) fn curve(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits, status: &Status) {
        let is_off = edits.values().role == Role::Monitor && status.switches.eq_off;
        let ui = dimmed_if(ui, is_off || edits.values().output != Output::Headphones);
        let eq = edits.track().project.read(|draft| draft.saved.headphones.clone());
        self.correction = Correction::refreshed(self.correction.take(), eq.as_ref());
        match &self.correction {
            Some(correction) => correction.show(&ui, rect),
            None => {
                let hint = "A parametric EQ file from AutoEq, Equalizer APO, Peace or REW.";
                paint::paragraph(&ui, rect, hint, theme::FAINT);
            }
        }
    }

    fn headphones(&mut self, ui: &Ui, mut row: Rect, edits: &mut Edits, status: &Status) {
        if edits.values().role == Role::Monitor {
            let mut is_on = !status.switches.eq_off;
            buttons::toggle(ui, row.cut_left(LABEL_WIDTH + 34.0), EQ_NAME, EQ_HELP, &mut is_on);
            if is_on == status.switches.eq_off {
                edits.change(Part::Switches(Switches { eq_off: !is_on, ..status.switches }));
            }
        } else {
            paint::label(ui.painter(), row.cut_left(LABEL_WIDTH), EQ_NAME);
        }
        if status.headphones.is_some() {
            if buttons::button(ui, row.cut_right(64.0), "Remove").clicked() {
                edits.change(Part::Headphones(None));
            }
            row.cut_right(6.0);
        }
        if buttons::button(ui, row.cut_right(68.0), "Import…").clicked() {
            self.browser = Some(Browser::new(
                "Import a headphone EQ",
                &["txt", "peace"],
                self.last_import.as_deref(),
                |file| Headphones::import(&file).map(|(eq, notes)| (file, eq, notes)),
            ));
        }
        row.cut_right(6.0);

        let (name, ink) = status
            .headphones
            .as_ref()
            .map_or(("None", theme::FAINT), |eq| (&*eq.name, theme::TEXT));
        paint::well(ui.painter(), row, theme::GRID);
        paint::line(
            ui.painter(),
            row.shrink2(vec2(8.0, 0.0)),
            Align2::LEFT_CENTER,
            name,
            theme::BODY,
            ink,
        );
        let text = format!("{EQ_NAME}: {name}");
        paint::describe(ui, row, EQ_NAME, &text)
            .on_hover_ui(|ui| buttons::explain(ui, &text, EQ_HELP));
    }

    fn import(&mut self, ui: &Ui, edits: &mut Edits) {
        if let Some((file, eq, notes)) = Browser::show(&mut self.browser, ui.ctx()) {
            self.last_import = Some(file);
            self.correction = Correction::new(eq.clone(), &notes);
            edits.change(Part::Headphones(Some(eq)));
        }
    }
}

fn dimmed_if(ui: &mut Ui, is_idle: bool) -> Ui {
    let mut ui = ui.new_child(UiBuilder::new().max_rect(ui.max_rect()));
    ui.multiply_opacity(if is_idle { theme::DIMMED } else { 1.0 });
    ui
}
