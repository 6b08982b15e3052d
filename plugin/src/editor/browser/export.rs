//! Asks where a CSV file is to go, and writes it there.

use std::path::{Path, PathBuf};

use egui::Context;

use super::{Browser, Outcome};
use crate::folders;

pub(crate) struct Export {
    browser: Browser,
    text: String,
    /// The existing file that the user has been warned of.
    doomed: Option<PathBuf>,
}

impl Export {
    pub(crate) fn new(
        title: &'static str,
        name: &'static str,
        near: Option<&Path>,
        text: String,
    ) -> Self {
        Self { browser: Browser::new(title, &["csv"], near).saving(name), text, doomed: None }
    }

    /// Shows the export in `slot` until it is over, and then returns the file if one was written.
    /// One that is refused leaves the browser open, with the reason.
    pub(crate) fn show(slot: &mut Option<Self>, context: &Context) -> Option<PathBuf> {
        let export = slot.as_mut()?;
        let written = match export.browser.show(context)? {
            Outcome::Picked(file) => Some(export.write(file)?),
            Outcome::Cancelled => None,
        };
        *slot = None;
        written
    }

    fn write(&mut self, file: PathBuf) -> Option<PathBuf> {
        let file = file.extension().map_or(file.with_extension("csv"), |_| file.clone());
        let is_unasked = file.exists() && self.doomed.replace(file.clone()).as_ref() != Some(&file);
        let written = match is_unasked {
            true => Err("this file exists. Choose it again to replace it.".to_owned()),
            false => folders::write_whole(&file, self.text.as_bytes()).map_err(|it| it.to_string()),
        };
        written
            .map_err(|cause| self.browser.refuse(format!("{}: {cause}", file.display())))
            .ok()?;
        Some(file)
    }
}
