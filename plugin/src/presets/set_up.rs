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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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

    /// Keeps what differs from `before`, since the rest may be an old project's. A file that cannot
    /// be read is put aside, not overwritten.
    pub(crate) fn save_changes(&self, before: &Self, data: &Path) -> Result<(), String> {
        let path = data.join(FILE_NAME);
        let stored = Self::load(data)
            .or_else(|_| std::fs::rename(&path, path.with_extension("unread.json")).map(|()| None));
        let set_up = match stored.map_err(failure(&path))? {
            Some(stored) => stored.with_changes(before, self),
            None => self.clone(),
        };
        let text = serde_json::to_string_pretty(&set_up).map_err(failure(&path))?;
        folders::write_whole(&path, text.as_bytes()).map_err(failure(&path))
    }

    fn with_changes(mut self, before: &Self, now: &Self) -> Self {
        fn follow<T: Clone + PartialEq>(stored: &mut T, before: &T, now: &T) {
            if now != before {
                stored.clone_from(now);
            }
        }
        let changed = now.values.iter().filter(|&(id, now)| before.values.get(id) != Some(now));
        self.values.extend(changed.map(|(id, &value)| (id.clone(), value)));
        follow(&mut self.files.hrtf, &before.files.hrtf, &now.files.hrtf);
        follow(&mut self.files.headphones, &before.files.headphones, &now.files.headphones);
        follow(&mut self.my_ears, &before.my_ears, &now.my_ears);
        follow(&mut self.eq_off, &before.eq_off, &now.eq_off);
        self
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
