//! Importing a path from a file, and exporting it to one.

use std::path::{Path, PathBuf};

use egui::Context;
use pinna_dsp::MotionPath;

use crate::editor::browser::export::Export;
use crate::editor::browser::{Browser, Outcome};

#[derive(Default)]
pub(super) struct PathFiles {
    import: Option<Browser>,
    export: Option<Export>,
    last: Option<PathBuf>,
    /// What in the last import may not do what the user meant.
    pub notes: Vec<String>,
}

impl PathFiles {
    pub(super) fn import(&mut self) {
        self.import = Some(Browser::new("Import a path", &["csv"], self.last.as_deref()));
    }

    pub(super) fn export(&mut self, path: &MotionPath, cycle_s: f64) {
        let text = pinna_path::write_cycle(path, cycle_s);
        self.export = Some(Export::new("Export the path", "path.csv", self.last.as_deref(), text));
    }

    /// Returns a path that has been imported. A file that is refused leaves the browser open, with
    /// the reason.
    pub(super) fn show(&mut self, context: &Context) -> Option<MotionPath> {
        self.last = Export::show(&mut self.export, context).or(self.last.take());
        let browser = self.import.as_mut()?;
        let Outcome::Picked(file) = browser.show(context)? else {
            self.import = None;
            return None;
        };
        let refuse = |cause| browser.refuse(format!("{}: {cause}", file.display()));
        let (path, notes) = read(&file).map_err(refuse).ok()?;
        (self.import, self.last, self.notes) = (None, Some(file), notes);
        Some(path)
    }
}

fn read(file: &Path) -> Result<(MotionPath, Vec<String>), String> {
    if !file.is_file() {
        // Reading a pipe would hang the host.
        return Err("there is no such file".to_owned());
    }
    pinna_path::read_cycle(file, None).map_err(|cause| format!("{cause:#}"))
}
