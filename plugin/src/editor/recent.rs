//! The HRTF files that were last loaded, in any project.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::folders;

const LIMIT: usize = 8;
const FILE_NAME: &str = "recent.txt";

/// A text file of paths, newest first, which all instances share.
pub(super) struct Recent {
    folder: Option<PathBuf>,
    paths: Vec<PathBuf>,
}

impl Recent {
    pub(super) fn new(folder: Option<PathBuf>) -> Self {
        let mut recent = Self { folder, paths: Vec::new() };
        recent.reload();
        recent
    }

    pub(super) fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Takes in what other instances have added.
    pub(super) fn reload(&mut self) {
        if let Some(folder) = &self.folder
            && let Ok(bytes) = fs::read(folder.join(FILE_NAME))
        {
            let text = pinna_text::decode(&bytes);
            let lines = text.lines().filter(|line| !line.trim().is_empty());
            self.paths = lines.take(LIMIT).map(PathBuf::from).collect();
        }
    }

    pub(super) fn add(&mut self, path: &Path) {
        self.reload();
        self.paths.retain(|other| other != path);
        self.paths.insert(0, path.to_owned());
        self.paths.truncate(LIMIT);
        if let Some(folder) = &self.folder
            && let Err(error) = self.write(folder)
        {
            nice_plug::nice_warn!("Cannot keep recent files in {}: {error}", folder.display());
        }
    }

    fn write(&self, folder: &Path) -> io::Result<()> {
        let lines: String = self.paths.iter().map(|path| format!("{}\n", path.display())).collect();
        folders::write_whole(&folder.join(FILE_NAME), lines.as_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn instances_share_one_short_list_with_the_newest_first() {
        let folder = tempfile::tempdir().unwrap();
        let open = || Recent::new(Some(folder.path().join("data")));
        let (mut one, mut other) = (open(), open());
        for name in ["a", "b", "c", "d", "e", "f", "g", "h", "é"] {
            one.add(Path::new(name));
        }
        other.add(Path::new("d"));
        assert_eq!(open().paths(), ["d", "é", "h", "g", "f", "e", "c", "b"].map(PathBuf::from));
    }
}
