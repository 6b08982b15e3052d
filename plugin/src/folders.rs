//! Where Pinna keeps files for the user.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Pinna's data folder, which may not exist yet. `PINNA_DATA_DIR` moves it.
pub(crate) fn data() -> Option<PathBuf> {
    if cfg!(test) {
        return Some(env::current_exe().ok()?.with_extension("data"));
    }
    let moved = env::var_os("PINNA_DATA_DIR").filter(|folder| !folder.is_empty());
    moved.map(PathBuf::from).or_else(usual_data)
}

/// Another host may be reading the same folder, so a file appears there whole or not at all.
pub(crate) fn write_whole(path: &Path, content: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Made as any file is, and not for its owner alone as temporary ones are.
    let mut draft = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    draft.write_all(content)?;
    draft.persist(path)?;
    Ok(())
}

/// On Windows it is the local one. HRTF sets are too large to roam with a profile.
fn usual_data() -> Option<PathBuf> {
    Some(dirs::data_local_dir()?.join("Pinna"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_data_folder_is_where_projects_expect_their_sets() {
        let variable = |name| env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
        let home = env::home_dir().unwrap();
        let expected = match env::consts::OS {
            "windows" => variable("LOCALAPPDATA").unwrap(),
            "macos" => home.join("Library/Application Support"),
            _ => variable("XDG_DATA_HOME").unwrap_or(home.join(".local/share")),
        };
        assert_eq!(usual_data(), Some(expected.join("Pinna")));
    }
}
