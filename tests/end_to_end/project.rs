//! Saved states, written and read without the plugin's help.

use std::fs;
use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine as _};
use pinna_host::{Format, Plugin};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::support::{self, DATA, Isolated, MAX_BLOCK, RATE};

/// What version 1 of the format looks like. It must load, and sound the same, for ever.
pub(crate) const FORMAT_1: &str = include_str!("../fixtures/state-1.json");

#[derive(Clone, Debug)]
pub(crate) struct Project(pub(crate) Value);

impl Project {
    /// A state that leaves everything at its default.
    pub(crate) fn empty() -> Self {
        Self(json!({ "params": {}, "fields": {} }))
    }

    pub(crate) fn format_1() -> Self {
        Self(serde_json::from_str(FORMAT_1).unwrap())
    }

    /// Version 2 adds motion and the tracker's sender.
    pub(crate) fn format_2() -> Self {
        Self(serde_json::from_str(include_str!("../fixtures/state-2.json")).unwrap())
    }

    pub(crate) fn saved_by(plugin: &mut Plugin) -> Self {
        Self(serde_json::from_slice(plugin.format().unwrap_state(&plugin.save().unwrap())).unwrap())
    }

    pub(crate) fn with(mut self, field: &str, value: &Value) -> Self {
        self.0["fields"][field] = value.to_string().into();
        self
    }

    pub(crate) fn field(&self, field: &str) -> Value {
        serde_json::from_str(self.0["fields"][field].as_str().unwrap()).unwrap()
    }

    /// The file inside the project, if there is one.
    pub(crate) fn embedded(&self) -> Option<Vec<u8>> {
        let text = self.0["fields"]["hrtf_file"].as_str()?;
        Some(BASE64_STANDARD.decode(text).unwrap())
    }

    /// The state as a CLAP saves it.
    pub(crate) fn bytes(&self) -> Vec<u8> {
        self.bytes_for(Format::Clap)
    }

    pub(crate) fn bytes_for(&self, format: Format) -> Vec<u8> {
        format.wrap_state(self.0.to_string().as_bytes())
    }

    /// A new instance with this state, ready to play.
    pub(crate) fn open(&self) -> Plugin {
        self.open_in(support::plugin())
    }

    /// The same, as if the host had been started again: nothing is left in memory from before.
    pub(crate) fn reopen(&self) -> Plugin {
        self.open_in(Isolated::new().library.instantiate().unwrap())
    }

    pub(crate) fn open_in(&self, mut plugin: Plugin) -> Plugin {
        plugin.load(&self.bytes_for(plugin.format())).unwrap();
        plugin.activate(RATE, MAX_BLOCK).unwrap();
        plugin
    }
}

/// A user's SOFA file that sounds like the built-in KEMAR.
pub(crate) struct UserFile {
    pub(crate) path: PathBuf,
    pub(crate) content: Vec<u8>,
    _folder: TempDir,
}

impl UserFile {
    /// Bytes after the end of the data give each test's file a hash of its own.
    pub(crate) fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("my héad.sofa");
        let kemar = Path::new(env!("CARGO_MANIFEST_DIR")).join("../assets/heads/kemar.sofa");
        let mut content = fs::read(kemar).unwrap();
        content.extend(path.as_os_str().as_encoded_bytes());
        fs::write(&path, &content).unwrap();
        Self { path, content, _folder: folder }
    }

    fn hash(&self) -> String {
        let hash = Sha256::digest(&self.content);
        hash.iter().map(|byte| format!("{byte:02x}")).collect()
    }

    /// Where the plugin keeps its copy.
    pub(crate) fn copy(&self) -> PathBuf {
        DATA.join("hrtf").join(format!("{}.sofa", self.hash()))
    }

    /// A state that refers to this file.
    pub(crate) fn project(&self) -> Project {
        let file = json!({ "path": self.path, "size": self.content.len(), "sha256": self.hash() });
        Project::empty().with("hrtf", &json!({ "file": file }))
    }
}
