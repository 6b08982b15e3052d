//! Headphones or loudspeakers.

use std::path::PathBuf;

use egui::{Align2, Rect, Ui, UiBuilder, vec2};
use pinna_dsp::{Output, Param};

use super::Page;
use super::correction::Correction;
use crate::editor::browser::{Browser, Outcome};
use crate::editor::layout::Cut;
use crate::editor::theme;
use crate::editor::watch::Status;
use crate::editor::widgets::param::{KNOB_HEIGHT, LABEL_WIDTH};
use crate::editor::widgets::{buttons, paint};
use crate::instance::Instance;

const EQ_NAME: &str = "Headphone EQ";
const EQ_HELP: &str = "Corrects your headphones with a parametric EQ file from AutoEq, \
    Equalizer APO, Peace or REW. Its filters are saved in the project, and are heard in a bounce.";
const ANGLE_WIDTH: f32 = 136.0;

#[derive(Default)]
pub(super) struct OutputTab {
    browser: Option<Browser>,
    last_import: Option<PathBuf>,
    correction: Option<Correction>,
}

impl OutputTab {
    pub(super) fn show(&mut self, page: &mut Page<'_>, instance: &Instance, status: &Status) {
        let mut row = page.row(KNOB_HEIGHT);
        page.control(Param::SpeakerAngle).knob(row.cut_right(ANGLE_WIDTH));
        row.cut_right(theme::PADDING);
        page.control(Param::Output).choice(row.middle(theme::ROW));

        let mut ui = page.ui.new_child(UiBuilder::new().max_rect(page.rest));
        if page.edits.values().output != Output::Headphones {
            ui.multiply_opacity(theme::DIMMED);
        }
        self.headphones(&ui, page.rest.cut_top(theme::ROW), instance, status);
        page.rest.cut_top(6.0);
        self.correction = Correction::refreshed(self.correction.take(), status.headphones.as_ref());
        match &self.correction {
            Some(correction) => correction.show(&ui, page.rest),
            None => {
                let hint = "A parametric EQ file from AutoEq, Equalizer APO, Peace or REW.";
                paint::paragraph(&ui, page.rest, hint, theme::FAINT);
            }
        }
        self.import(page.ui, instance);
    }

    fn headphones(&mut self, ui: &Ui, mut row: Rect, instance: &Instance, status: &Status) {
        paint::label(ui.painter(), row.cut_left(LABEL_WIDTH), EQ_NAME);
        if status.headphones.is_some() {
            if buttons::button(ui, row.cut_right(64.0), "Remove").clicked() {
                instance.clear_headphones();
            }
            row.cut_right(6.0);
        }
        if buttons::button(ui, row.cut_right(68.0), "Import…").clicked() {
            self.browser = Some(Browser::new(
                "Import a headphone EQ",
                &["txt", "peace"],
                self.last_import.as_deref(),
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

    /// A file that is refused leaves the browser open, with the reason.
    fn import(&mut self, ui: &Ui, instance: &Instance) {
        let Some(browser) = &mut self.browser else {
            return;
        };
        match browser.show(ui.ctx()) {
            Some(Outcome::Picked(path)) => match instance.import_headphones(&path) {
                Ok(notes) => {
                    (self.browser, self.last_import) = (None, Some(path));
                    self.correction =
                        instance.headphones().and_then(|eq| Correction::new(eq, &notes));
                }
                Err(reason) => browser.refuse(reason),
            },
            Some(Outcome::Cancelled) => self.browser = None,
            None => {}
        }
    }
}
