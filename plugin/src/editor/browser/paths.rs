//! Folders and paths, as the browser needs them.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

pub(super) struct Item {
    pub name: String,
    pub path: PathBuf,
    pub is_folder: bool,
}

/// The folders and then the files with one of these extensions, by name, without the hidden ones.
pub(super) fn list(folder: &Path, extensions: Option<&[&str]>) -> io::Result<Vec<Item>> {
    let mut items = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        let is_folder = path.is_dir();
        let has = |wanted| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted));
        if !name.starts_with('.') && (is_folder || extensions.is_none_or(|all| all.iter().any(has)))
        {
            items.push(Item { name, path, is_folder });
        }
    }
    items.sort_by_cached_key(|item| (!item.is_folder, item.name.to_lowercase()));
    Ok(items)
}

/// Where people keep downloaded files, home first, and the roots of the file system.
pub(super) fn places() -> Vec<Item> {
    let mut places = Vec::new();
    if let Some(home) = env::home_dir() {
        places.push(("Home".to_owned(), home.clone()));
        places.extend(
            ["Desktop", "Documents", "Downloads"].map(|name| (name.to_owned(), home.join(name))),
        );
    }
    if cfg!(windows) {
        places.extend(('C'..='Z').map(|drive| (format!("{drive}:"), format!("{drive}:\\").into())));
    } else {
        places.extend(
            [("Volumes", "/Volumes"), ("Computer", "/")]
                .map(|(name, path)| (name.to_owned(), path.into())),
        );
    }
    let present = places.into_iter().filter(|(_, path)| path.is_dir());
    present.map(|(name, path)| Item { name, path, is_folder: true }).collect()
}

/// The path in text that was typed or pasted: perhaps in quotes, from `~`, or as a `file:` address.
pub(crate) fn typed_path(text: &str) -> Option<PathBuf> {
    let text = text.trim();
    let unquoted = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    let text = unquoted('"').or_else(|| unquoted('\'')).unwrap_or(text);
    if let Some(address) = text.strip_prefix("file://") {
        let path = percent_encoding::percent_decode_str(address).decode_utf8_lossy();
        // On Windows the address is file:///C:/...
        let rooted = path.strip_prefix('/').filter(|_| cfg!(windows));
        return Some(rooted.unwrap_or(&path).into());
    }
    match Path::new(text).strip_prefix("~") {
        Ok(rest) => Some(env::home_dir().map_or(text.into(), |home| home.join(rest))),
        Err(_) => (!text.is_empty()).then(|| text.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(unix)]
    fn a_path_may_be_pasted_as_file_managers_copy_it() {
        for text in [
            "/my é/a.sofa",
            " \"/my é/a.sofa\"\n",
            "'/my é/a.sofa' ",
            "file:///my%20%C3%A9/a.sofa\r\n",
        ] {
            assert_eq!(typed_path(text), Some("/my é/a.sofa".into()), "{text}");
        }
        assert_eq!(typed_path("~/a.sofa"), env::home_dir().map(|home| home.join("a.sofa")));
        assert_eq!(typed_path("  "), None);
    }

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
}
