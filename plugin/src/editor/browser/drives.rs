//! What the browser asks of the file system. All but [`roots`] may wait on a drive.

use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

pub(super) struct Item {
    pub name: String,
    pub path: PathBuf,
    pub is_folder: bool,
}

impl Item {
    fn folder(name: impl Into<String>, path: impl Into<PathBuf>) -> Self {
        Self { name: name.into(), path: path.into(), is_folder: true }
    }
}

pub(super) struct Listing {
    pub folder: PathBuf,
    pub items: Vec<Item>,
}

/// A path with no name of its own is a drive, even one that is empty or out of reach.
pub(super) fn is_folder(path: &Path) -> bool {
    path.file_name().is_none() || path.is_dir()
}

/// Of the folder's files, it lists those with one of these extensions.
pub(super) fn visit(folder: PathBuf, extensions: Option<&[&str]>) -> io::Result<Listing> {
    match list(&folder, extensions) {
        Ok(items) => Ok(Listing { folder, items }),
        Err(error) => Err(io::Error::other(format!("Cannot open {}: {error}", folder.display()))),
    }
}

/// The nearest folder around `near` that exists, or else the user's home.
pub(super) fn start(near: Option<&Path>) -> PathBuf {
    let around = near.into_iter().flat_map(Path::ancestors).map(Path::to_owned);
    let others = dirs::home_dir().into_iter().chain(roots().into_iter().map(|root| root.path));
    around.chain(others).find(|path| path.is_dir()).unwrap_or_default()
}

/// The folders and then the files, by name, without the hidden ones.
fn list(folder: &Path, extensions: Option<&[&str]>) -> io::Result<Vec<Item>> {
    let mut items = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if is_hidden(&entry) {
            continue;
        }
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        // Only a link costs another call to the drive.
        let kind = entry.file_type().ok().filter(|kind| !kind.is_symlink());
        let is_folder = kind.map_or_else(|| path.is_dir(), |kind| kind.is_dir());
        let has = |wanted| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted));
        if is_folder || extensions.is_none_or(|all| all.iter().any(has)) {
            items.push(Item { name, path, is_folder });
        }
    }
    items.sort_by_cached_key(|item| (!item.is_folder, item.name.to_lowercase()));
    Ok(items)
}

fn is_hidden(entry: &DirEntry) -> bool {
    #[cfg(windows)]
    {
        use std::os::windows::fs::MetadataExt;

        use windows_sys::Win32::Storage::FileSystem::FILE_ATTRIBUTE_HIDDEN;
        if entry.metadata().is_ok_and(|it| it.file_attributes() & FILE_ATTRIBUTE_HIDDEN != 0) {
            return true;
        }
    }
    entry.file_name().as_encoded_bytes().starts_with(b".")
}

/// Where people keep downloaded files, home first, even if those folders are translated or moved.
pub(super) fn user_folders() -> Vec<Item> {
    let home = dirs::home_dir();
    let mut folders = Vec::from_iter(home.iter().map(|home| Item::folder("Home", home)));
    for (name, known) in [
        ("Desktop", dirs::desktop_dir()),
        ("Documents", dirs::document_dir()),
        ("Downloads", dirs::download_dir()),
    ] {
        // A bare Linux keeps no list of them.
        let path = known.or_else(|| Some(home.as_ref()?.join(name)));
        folders.extend(path.filter(|path| path.is_dir()).map(|path| Item::folder(name, path)));
    }
    folders
}

/// The drives that have letters, without waking any.
#[cfg(windows)]
pub(super) fn roots() -> Vec<Item> {
    // SAFETY: it takes nothing.
    #[allow(unsafe_code)]
    let in_use = unsafe { windows_sys::Win32::Storage::FileSystem::GetLogicalDrives() };
    let letters = ('A'..='Z').enumerate().filter(|(bit, _)| in_use & (1 << bit) != 0);
    letters.map(|(_, letter)| Item::folder(format!("{letter}:"), format!("{letter}:\\"))).collect()
}

/// Where the drives are to be found.
#[cfg(not(windows))]
pub(super) fn roots() -> Vec<Item> {
    let volumes = cfg!(target_os = "macos").then(|| Item::folder("Volumes", "/Volumes"));
    volumes.into_iter().chain([Item::folder("Computer", "/")]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folders_come_first_and_letter_case_does_not_matter() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("zoo")).unwrap();
        for name in ["B.SOFA", "a.sofa", ".hidden.sofa", "notes.txt"] {
            fs::write(folder.path().join(name), "").unwrap();
        }
        let names = |extensions| -> Vec<_> {
            list(folder.path(), extensions).unwrap().into_iter().map(|item| item.name).collect()
        };
        assert_eq!(names(Some(&["sofa"])), ["zoo", "a.sofa", "B.SOFA"]);
        assert_eq!(names(None), ["zoo", "a.sofa", "B.SOFA", "notes.txt"]);
    }

    #[test]
    fn the_users_home_lies_under_one_of_the_roots() {
        let home = dirs::home_dir().unwrap();
        assert!(roots().iter().any(|root| home.starts_with(&root.path)));
    }
}
