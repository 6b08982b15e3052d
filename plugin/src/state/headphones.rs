//! A headphone EQ as a project stores it: the filters themselves, so that the file may go.

use std::path::Path;

use pinna_dsp::HeadphoneEq;
use serde::{Deserialize, Deserializer, Serialize, de};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Headphones {
    /// The name of the file that it came from.
    pub(crate) name: String,
    /// Equalizer APO's text, which is known to parse.
    #[serde(deserialize_with = "checked")]
    filters: String,
}

impl Headphones {
    /// Also gives the notes on what in the file was not taken as written.
    pub(crate) fn import(path: &Path) -> Result<(Self, Vec<String>), String> {
        let failure = |cause: &dyn ToString| format!("{}: {}", path.display(), cause.to_string());
        // Reading a pipe could hang the host.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(failure(&"it is a folder, a pipe or a device, not a file"));
        }
        let eq = HeadphoneEq::open(path).map_err(|cause| failure(&cause))?;
        let name = path.file_stem().unwrap_or_default().display().to_string();
        Ok((Self { name, filters: eq.to_string() }, eq.notes().to_vec()))
    }

    pub(crate) fn eq(&self) -> Option<HeadphoneEq> {
        HeadphoneEq::parse(self.filters.as_bytes()).ok()
    }
}

fn checked<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let filters = String::deserialize(deserializer)?;
    HeadphoneEq::parse(filters.as_bytes()).map_err(de::Error::custom)?;
    Ok(filters)
}
