//! Asks where a CSV file is to go, and writes it there.

use std::path::{Path, PathBuf};

use parking_lot::Mutex;

use super::Browser;
use crate::folders;

/// A browser that gives the file which it has written.
pub(in crate::editor) fn browser(
    title: &'static str,
    name: &'static str,
    near: Option<&Path>,
    text: String,
) -> Browser<PathBuf> {
    // The existing file that the user has been warned of.
    let doomed = Mutex::new(None);
    let write = move |file: PathBuf| {
        let file = file.extension().map_or(file.with_extension("csv"), |_| file.clone());
        let is_unasked = file.exists() && doomed.lock().replace(file.clone()) != Some(file.clone());
        let written = match is_unasked {
            true => Err("this file exists. Choose it again to replace it.".to_owned()),
            false => folders::write_whole(&file, text.as_bytes()).map_err(|it| it.to_string()),
        };
        written.map_err(|cause| format!("{}: {cause}", file.display()))?;
        Ok(file)
    };
    Browser::new(title, &["csv"], near, write).saving(name)
}
