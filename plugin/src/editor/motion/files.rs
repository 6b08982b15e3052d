//! Importing a path from a file, and exporting it to one.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use egui::Context;
use pinna_dsp::MotionPath;

use crate::editor::browser::{Browser, Outcome};
use crate::instance::Instance;

#[derive(Default)]
pub(super) struct PathFiles {
    open: Option<(Browser, Errand)>,
    last: Option<PathBuf>,
    /// What in the last import may not do what the user meant.
    pub notes: Vec<String>,
}

enum Errand {
    Import,
    Export {
        text: String,
        /// The existing file that the user has been warned of.
        doomed: Option<PathBuf>,
    },
}

impl PathFiles {
    pub(super) fn import(&mut self) {
        let browser = Browser::new("Import a path", &["csv"], self.last.as_deref());
        self.open = Some((browser, Errand::Import));
    }

    pub(super) fn export(&mut self, path: &MotionPath, cycle_s: f64) {
        let browser =
            Browser::new("Export the path", &["csv"], self.last.as_deref()).saving("path.csv");
        let text = pinna_path::write_cycle(path, cycle_s);
        self.open = Some((browser, Errand::Export { text, doomed: None }));
    }

    /// A file that is refused leaves the browser open, with the reason.
    pub(super) fn show(&mut self, context: &Context, instance: &Instance) {
        let Some((browser, errand)) = &mut self.open else { return };
        let file = match browser.show(context) {
            Some(Outcome::Picked(file)) => file,
            Some(Outcome::Cancelled) => return self.open = None,
            None => return,
        };
        let outcome = match errand {
            Errand::Import => read(&file).map(|(path, notes)| {
                instance.change_motion(|data| data.path = path);
                self.notes = notes;
            }),
            Errand::Export { text, doomed } => write(&file, text, doomed),
        };
        match outcome {
            Ok(()) => (self.open, self.last) = (None, Some(file)),
            Err(cause) => browser.refuse(format!("{}: {cause}", file.display())),
        }
    }
}

fn read(file: &Path) -> Result<(MotionPath, Vec<String>), String> {
    if !file.is_file() {
        // Reading a pipe would hang the host.
        return Err("there is no such file".to_owned());
    }
    pinna_path::read_cycle(file, None).map_err(|cause| format!("{cause:#}"))
}

fn write(file: &Path, text: &str, doomed: &mut Option<PathBuf>) -> Result<(), String> {
    let file = file.extension().map_or(file.with_extension("csv"), |_| file.to_owned());
    if file.exists() && doomed.replace(file.clone()).as_ref() != Some(&file) {
        return Err("this file exists. Choose it again to replace it.".to_owned());
    }
    replace(&file, text).map_err(|cause| cause.to_string())
}

/// The file takes its name only when it is whole.
fn replace(file: &Path, text: &str) -> io::Result<()> {
    let folder = file.parent().unwrap_or(Path::new("."));
    // Made as any file is, and not for its owner alone as temporary ones are.
    let mut draft =
        tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
    draft.write_all(text.as_bytes())?;
    draft.persist(file)?;
    Ok(())
}
