//! How a project refers to its HRTF set.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine as _};
use pinna_hrtf::BuiltIn;
use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};

/// An HRTF set as the user picks it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum HrtfChoice {
    BuiltIn(BuiltIn),
    File(PathBuf),
}

impl HrtfChoice {
    pub(crate) fn name(&self) -> String {
        match self {
            Self::BuiltIn(head) => head.name().to_owned(),
            Self::File(path) => {
                path.file_name().map_or(path.as_path(), Path::new).display().to_string()
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum SetReference {
    /// The id of a built-in head, perhaps one that only a newer Pinna has.
    BuiltIn(String),
    File(FileReference),
}

impl Default for SetReference {
    fn default() -> Self {
        Self::built_in(BuiltIn::default())
    }
}

impl SetReference {
    pub(crate) fn built_in(head: BuiltIn) -> Self {
        Self::BuiltIn(head.id().to_owned())
    }

    /// The set as the user picked it.
    pub(crate) fn choice(&self) -> HrtfChoice {
        match self {
            Self::BuiltIn(id) => HrtfChoice::BuiltIn(BuiltIn::from_id(id).unwrap_or_default()),
            Self::File(file) => HrtfChoice::File(file.path.clone().into()),
        }
    }
}

/// A file is known by its content. The path is where it was last seen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FileReference {
    pub(crate) path: String,
    pub(crate) size: u64,
    pub(crate) sha256: Digest,
}

impl FileReference {
    pub(crate) fn new(path: &Path, content: &[u8]) -> Self {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        Self {
            path: path.display().to_string(),
            size: content.len() as u64,
            sha256: Digest::of(content),
        }
    }

    /// Whether `content` is this file's.
    pub(crate) fn matches(&self, content: &[u8]) -> bool {
        Digest::of(content) == self.sha256
    }
}

/// A SHA-256 hash. It is always 64 hexadecimal digits, which makes it safe as a file name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Digest(String);

impl Digest {
    fn of(content: &[u8]) -> Self {
        let bytes = Sha256::digest(content);
        Self(bytes.iter().map(|byte| format!("{byte:02x}")).collect())
    }
}

impl TryFrom<String> for Digest {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let valid = text.len() == 64 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        valid.then_some(Self(text)).ok_or("not a SHA-256 hash")
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// A file's content inside a project.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Embedded(Arc<str>);

impl Embedded {
    pub(crate) fn new(content: &[u8]) -> Self {
        Self::from_base64(BASE64_STANDARD.encode(content))
    }

    pub(super) fn from_base64(text: String) -> Self {
        Self(text.into())
    }

    pub(super) fn base64(&self) -> &str {
        &self.0
    }

    /// The content, unless the text is damaged.
    pub(crate) fn content(&self) -> Option<Vec<u8>> {
        BASE64_STANDARD.decode(self.base64()).ok()
    }
}
