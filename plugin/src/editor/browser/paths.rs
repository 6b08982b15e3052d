//! Paths as people type and paste them.

use std::path::{Path, PathBuf};

/// The path in text that was typed or pasted: perhaps in quotes, from `~`, or as a `file:` address.
pub(crate) fn typed_path(text: &str) -> Option<PathBuf> {
    let text = text.trim();
    let unquoted = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    let text = unquoted('"').or_else(|| unquoted('\'')).unwrap_or(text);
    if let Some(address) = text.strip_prefix("file://") {
        let path = percent_encoding::percent_decode_str(address).decode_utf8_lossy();
        // On Windows the address is file:///C:/... for a drive, and file://server/... for a share.
        return Some(match path.strip_prefix('/') {
            _ if !cfg!(windows) => PathBuf::from(&*path),
            Some(on_drive) => on_drive.into(),
            None if path.contains(':') => PathBuf::from(&*path),
            None => format!("//{path}").into(),
        });
    }
    match Path::new(text).strip_prefix("~") {
        Ok(rest) => Some(dirs::home_dir().map_or(text.into(), |home| home.join(rest))),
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
        assert_eq!(typed_path("~/a.sofa"), dirs::home_dir().map(|home| home.join("a.sofa")));
        assert_eq!(typed_path("  "), None);
    }

    #[test]
    #[cfg(windows)]
    fn a_path_may_be_pasted_as_explorer_and_browsers_copy_it() {
        for (text, path) in [
            ("\"C:\\my é\\a.sofa\"\r\n", r"C:\my é\a.sofa"),
            ("file:///C:/my%20%C3%A9/a.sofa", r"C:\my é\a.sofa"),
            ("file://studio/heads/a.sofa", r"\\studio\heads\a.sofa"),
        ] {
            assert_eq!(typed_path(text), Some(path.into()), "{text}");
        }
    }
}
