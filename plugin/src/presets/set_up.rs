//! The user's listening set-up, which a new monitor starts with.

use std::collections::BTreeMap;
use std::path::Path;

use pinna_dsp::Param;
use serde::{Deserialize, Serialize};

use super::library::{failure, read_text};
use crate::folders;
use crate::instance::Instance;
use crate::listening::HEAD;
use crate::mix::{Part, SetPick};
use crate::state::{Files, Switches};

const FILE_NAME: &str = "listening.json";
/// Grows when an older Pinna would misread a field. Each version has a frozen fixture in the tests.
const FORMAT: u32 = 1;

/// Print and the mono check are no part of it, so that no project starts with them on.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SetUp {
    format: u32,
    /// By parameter id.
    values: BTreeMap<String, f32>,
    #[serde(flatten)]
    files: Files,
    my_ears: bool,
    eq_off: bool,
}

fn params() -> impl Iterator<Item = Param> {
    HEAD.into_iter().chain([Param::Output, Param::SpeakerAngle])
}

impl SetUp {
    pub(crate) fn of(monitor: &Instance) -> Self {
        let values = params().map(|it| (it.id().to_owned(), monitor.params.get(it))).collect();
        let (files, Switches { my_ears, eq_off, .. }) =
            monitor.project.read(|draft| (draft.saved.files(), draft.saved.switches));
        Self { format: FORMAT, values, files, my_ears, eq_off }
    }

    /// The one in the `data` folder, if there is any.
    pub(crate) fn load(data: &Path) -> Result<Option<Self>, String> {
        let path = data.join(FILE_NAME);
        if !path.exists() {
            return Ok(None);
        }
        match serde_json::from_str::<Self>(&read_text(&path)?).map_err(failure(&path))? {
            set_up if set_up.format > FORMAT => Err(failure(&path)("a newer Pinna saved this")),
            set_up => Ok(Some(set_up)),
        }
    }

    /// One that cannot be read is put aside, not overwritten.
    pub(crate) fn save(&self, data: &Path) -> Result<(), String> {
        let path = data.join(FILE_NAME);
        if Self::load(data).is_err() {
            std::fs::rename(&path, path.with_extension("unread.json")).map_err(failure(&path))?;
        }
        let text = serde_json::to_string_pretty(self).map_err(failure(&path))?;
        folders::write_whole(&path, text.as_bytes()).map_err(failure(&path))
    }

    pub(crate) fn edits(self) -> Vec<Part> {
        let Self { values, files, my_ears, eq_off, .. } = self;
        let value = |param: Param| values.get(param.id()).copied().unwrap_or(param.default());
        let mut parts = Vec::from_iter(params().map(|param| Part::Param(param, value(param))));
        parts.extend([
            Part::Set(SetPick::Known(files.hrtf)),
            Part::Headphones(files.headphones),
            Part::Switches(Switches { my_ears, eq_off, mono_check: false }),
        ]);
        parts
    }
}
