//! The menu of presets.

mod manager;

use std::path::PathBuf;

use egui::{Popup, Rect, Ui};

use self::manager::Manager;
use super::edits::Edits;
use super::widgets::{buttons, menu};
use crate::presets::{Entry, FACTORY, Library, Preset};

const HELP: &str = "Sets the mode, the tone and the space. The position stays, and so does a SOFA \
    file of your own.";

pub(super) struct Presets {
    library: Library,
    /// As they were when the menu was last opened.
    yours: Result<Vec<Entry>, String>,
    manager: Option<Manager>,
    /// Several presets may match, and this one is then named.
    last: String,
}

impl Presets {
    pub(super) fn new(data: Option<PathBuf>) -> Self {
        let library = Library::new(data);
        Self { yours: library.list(), library, manager: None, last: String::new() }
    }

    pub(super) fn show(&mut self, ui: &Ui, rect: Rect, edits: &mut Edits) {
        let (current, mut picked, mut manages) = (self.matching(edits), None, false);
        let list = menu::drop_down(ui, rect, "Preset", &current, |ui| {
            let mut offer = |ui: &mut Ui, name: &str, about: &str, preset: &dyn Fn() -> Preset| {
                let item = menu::item(ui, name, name == current);
                menu::explain(&item, about);
                if item.clicked() {
                    picked = Some((name.to_owned(), preset()));
                }
            };
            FACTORY.iter().for_each(|it| offer(ui, it.name, it.purpose, &|| it.preset()));
            menu::heading(ui, "Yours");
            for Entry { name, preset, .. } in self.yours.iter().flatten() {
                match preset {
                    Ok(preset) => offer(ui, name, name, &|| preset.clone()),
                    Err(cause) => {
                        let item = menu::item(ui, &format!("Damaged: {name}"), false);
                        menu::explain(&item, cause);
                        manages |= item.clicked();
                    }
                }
            }
            manages |= menu::item(ui, "Save or manage…", false).clicked();
        });
        let is_open = Popup::is_id_open(ui.ctx(), Popup::default_response_id(&list));
        if list.on_hover_ui(|ui| buttons::explain(ui, "Preset", HELP)).clicked() && is_open {
            self.yours = self.library.list();
        }
        if let Some((name, preset)) = picked {
            for track in edits.reach(true) {
                let parts = preset.edits_for(&track);
                edits.on(&track, |edits| parts.into_iter().for_each(|part| edits.change(part)));
            }
            self.last = name;
        }
        if manages {
            self.manager = Some(Manager::default());
        }
        if let Some(manager) = &mut self.manager {
            let stays = manager.show(ui.ctx(), &self.library, &mut self.yours, edits.track());
            self.manager.take_if(|_| !stays);
        }
    }

    /// The name of a preset that would change nothing.
    fn matching(&self, edits: &Edits) -> String {
        let yours = self.yours.iter().flatten();
        let yours = yours.filter_map(|entry| Some((&*entry.name, entry.preset.clone().ok()?)));
        let all = yours.chain(FACTORY.iter().map(|factory| (factory.name, factory.preset())));
        let matching = all.filter(|(_, preset)| preset.edits_for(edits.track()).is_empty());
        let name = matching.map(|(name, _)| name).min_by_key(|&name| name != self.last);
        name.unwrap_or("Custom").to_owned()
    }
}
