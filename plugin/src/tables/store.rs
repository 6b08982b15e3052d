//! Copies of the user's SOFA files, named by their content, so that a project outlives the original.

use std::fs;
use std::path::{Path, PathBuf};

use crate::folders;
use crate::state::{Embedded, FileReference};

/// nice-plug refuses to load a state of over 256 MiB, and Base64 adds a third.
const MAX_EMBEDDED_MB: u64 = 150;

/// Makes sure that the data folder holds a good copy of `file`.
pub(super) fn keep(file: &FileReference, content: &[u8]) -> Result<(), String> {
    let kept = match copy_path(file) {
        Some(copy) if read_matching(file, &copy).is_some() => Ok(()),
        Some(copy) => {
            folders::write_whole(&copy, content).map_err(|e| format!("{}: {e}", copy.display()))
        }
        None => Err("there is no data folder".to_owned()),
    };
    kept.map_err(|cause| {
        let path = &file.path;
        format!("No copy of {path} could be kept ({cause}). Leave it where it is, or embed it.")
    })
}

/// The content of `file`: from the data folder, the project or its own path, whichever has it.
pub(super) fn fetch(file: &FileReference, embedded: Option<&Embedded>) -> Result<Vec<u8>, String> {
    if let Some(content) = copy_path(file).and_then(|copy| read_matching(file, &copy)) {
        return Ok(content);
    }
    let original = Path::new(&file.path);
    let content = embedded
        .and_then(Embedded::content)
        .or_else(|| read_matching(file, original))
        .ok_or_else(|| match original.exists() {
            true => "this is no longer the file that the project was saved with",
            false => "the file cannot be found",
        })?;
    if let Err(warning) = keep(file, &content) {
        nice_plug::nice_warn!("{warning}");
    }
    Ok(content)
}

/// The content of `file`, ready to be saved in a project.
pub(crate) fn embed(file: &FileReference) -> Result<Embedded, String> {
    let content = if file.size > MAX_EMBEDDED_MB * 1_000_000 {
        Err(format!("it is larger than {MAX_EMBEDDED_MB} MB"))
    } else {
        fetch(file, None)
    };
    content
        .map(|content| Embedded::new(&content))
        .map_err(|cause| format!("{} cannot be embedded: {cause}.", file.path))
}

fn copy_path(file: &FileReference) -> Option<PathBuf> {
    let name = format!("{}.sofa", file.sha256);
    Some(folders::data()?.join("hrtf").join(name))
}

fn read_matching(file: &FileReference, path: &Path) -> Option<Vec<u8>> {
    if fs::metadata(path).ok()?.len() != file.size {
        return None;
    }
    let content = pinna_hrtf::read_file(path).ok()?;
    file.matches(&content).then_some(content)
}
