//! Importing a path from a file, and exporting it to one.

use std::path::PathBuf;

use egui::Context;
use pinna_dsp::MotionPath;

use crate::editor::browser::{Browser, export};

/// A file, its path and the notes on it.
type Import = (PathBuf, MotionPath, Vec<String>);

#[derive(Default)]
pub(super) struct PathFiles {
    import: Option<Browser<Import>>,
    export: Option<Browser<PathBuf>>,
    last: Option<PathBuf>,
    /// What in the last import may not do what the user meant.
    pub notes: Vec<String>,
}

impl PathFiles {
    pub(super) fn import(&mut self) {
        self.import = Some(Browser::new("Import a path", &["csv"], self.last.as_deref(), read));
    }

    pub(super) fn export(&mut self, path: &MotionPath, cycle_s: f64) {
        let text = pinna_path::write_cycle(path, cycle_s);
        self.export =
            Some(export::browser("Export the path", "path.csv", self.last.as_deref(), text));
    }

    /// Returns a path that has been imported.
    pub(super) fn show(&mut self, context: &Context) -> Option<MotionPath> {
        self.last = Browser::show(&mut self.export, context).or(self.last.take());
        let (file, path, notes) = Browser::show(&mut self.import, context)?;
        (self.last, self.notes) = (Some(file), notes);
        Some(path)
    }
}

fn read(file: PathBuf) -> Result<Import, String> {
    let name = file.display();
    if !file.is_file() {
        // Reading a pipe would never end, and the host could not unload the plugin.
        return Err(format!("{name}: there is no such file"));
    }
    let read = pinna_path::read_cycle(&file, None);
    let (path, notes) = read.map_err(|cause| format!("{name}: {cause:#}"))?;
    Ok((file, path, notes))
}
