//! Choosing the HRTF set.

use std::path::PathBuf;

use egui::{Rect, ScrollArea, Ui, UiBuilder};
use pinna_hrtf::BuiltIn;

use super::page::Page;
use crate::editor::browser::{self, Browser};
use crate::editor::edits::Edits;
use crate::editor::layout::Cut;
use crate::editor::recent::Recent;
use crate::editor::theme;
use crate::editor::watch::Status;
use crate::editor::widgets::{buttons, entry, menu};
use crate::instance::HrtfStatus;
use crate::mix::Part;
use crate::state::HrtfChoice;

const BUTTON_WIDTH: f32 = 80.0;
const SET_HELP: &str = "The measured head, or HRTF set, through which you listen. Try several: the best is the \
    one that puts front and back where they belong for you.";
const EMBED_HELP: &str = "Saves the SOFA file inside the project, so that it opens on another \
    computer. The built-in heads need no embedding.";

pub(super) struct SetPicker {
    recent: Recent,
    typed: String,
    browser: Option<Browser<PathBuf>>,
    /// A file that joins the recent ones if it loads.
    awaited: Option<HrtfChoice>,
}

impl SetPicker {
    pub(super) fn new(recent: Recent) -> Self {
        Self { recent, typed: String::new(), browser: None, awaited: None }
    }

    pub(super) fn browse(&mut self, status: &Status) {
        let near = match &status.hrtf.choice {
            HrtfChoice::File(path) => Some(path),
            HrtfChoice::BuiltIn(_) => self.recent.paths().first(),
        };
        self.browser =
            Some(Browser::new("Load an HRTF set", &["sofa"], near.map(PathBuf::as_path), Ok));
    }

    pub(super) fn remember(&mut self, status: &Status) {
        if status.hrtf.loading.is_none()
            && let Some(choice) = self.awaited.take()
            && choice == status.hrtf.choice
            && let HrtfChoice::File(path) = choice
        {
            self.recent.add(&path);
            self.typed.clear();
        }
    }

    pub(super) fn show(&mut self, page: &mut Page<'_>, status: &Status) {
        let hrtf = &status.hrtf;
        let (list, browse) = with_button(page.row(theme::ROW));
        self.list(page.ui, list, page.edits, hrtf);
        if buttons::button(page.ui, browse, "Browse…").clicked() {
            self.browse(status);
        }
        let (field, load) = with_button(page.row(theme::ROW));
        let entered = entry::text_field(page.ui, field, "Path of a SOFA file", &mut self.typed);
        let asked = buttons::button(page.ui, load, "Load").clicked() || entered;
        let typed = asked.then(|| browser::typed_path(&self.typed)).flatten();
        let row = page.row(20.0);
        embed_switch(page.ui, row, page.edits, hrtf);
        notes(page.ui, page.rest, hrtf);

        let file = Browser::show(&mut self.browser, page.ui.ctx()).or(typed);
        let file = file.map(|path| HrtfChoice::File(std::path::absolute(&path).unwrap_or(path)));
        self.choose(file, page.edits);
    }

    fn choose(&mut self, choice: Option<HrtfChoice>, edits: &mut Edits) {
        if let Some(choice) = choice {
            self.awaited = Some(choice.clone());
            edits.change(choice.into());
        }
    }

    /// The menu of the built-in heads and the recent files.
    pub(super) fn list(&mut self, ui: &Ui, rect: Rect, edits: &mut Edits, hrtf: &HrtfStatus) {
        let mut picked = None;
        let mut offer = |ui: &mut Ui, choice: HrtfChoice| {
            let item = menu::item(ui, &choice.name(), choice == hrtf.choice);
            menu::explain(&item, &origin(&choice));
            if item.clicked() {
                picked = Some(choice);
            }
        };
        let list = menu::drop_down(ui, rect, "HRTF set", &hrtf.choice.name(), |ui| {
            menu::heading(ui, "Built in");
            for &head in BuiltIn::ALL {
                offer(ui, HrtfChoice::BuiltIn(head));
            }
            if !self.recent.paths().is_empty() {
                menu::heading(ui, "Recent files");
            }
            for path in self.recent.paths() {
                offer(ui, HrtfChoice::File(path.clone()));
            }
        });
        if list.on_hover_ui(|ui| buttons::explain(ui, "HRTF set", SET_HELP)).clicked() {
            self.recent.reload();
        }
        self.choose(picked, edits);
    }
}

fn origin(choice: &HrtfChoice) -> String {
    match choice {
        HrtfChoice::BuiltIn(head) => format!("Measured by {}.", head.credit()),
        HrtfChoice::File(path) => path.display().to_string(),
    }
}

fn with_button(mut row: Rect) -> (Rect, Rect) {
    let button = row.cut_right(BUTTON_WIDTH);
    row.cut_right(6.0);
    (row, button)
}

fn embed_switch(ui: &mut Ui, rect: Rect, edits: &mut Edits, hrtf: &HrtfStatus) {
    let mut ui = ui.new_child(UiBuilder::new().max_rect(rect));
    if matches!(hrtf.choice, HrtfChoice::BuiltIn(_)) {
        ui.multiply_opacity(theme::DIMMED);
    }
    let name = "Embed in project";
    let switch = buttons::switch(&ui, rect, name, hrtf.embed);
    if switch.on_hover_ui(|ui| buttons::explain(ui, name, EMBED_HELP)).clicked() {
        edits.change(Part::Embed(!hrtf.embed));
    }
}

/// What was repaired in the set, and where it is from.
fn notes(ui: &mut Ui, rect: Rect, hrtf: &HrtfStatus) {
    let mut ui = ui.new_child(UiBuilder::new().id_salt("notes").max_rect(rect));
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(&mut ui, |ui| {
        ui.set_max_width(rect.width() - 12.0);
        for note in &hrtf.notes {
            ui.label(note);
        }
        ui.colored_label(theme::FAINT, origin(&hrtf.choice));
    });
}
