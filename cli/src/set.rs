//! The HRTF set that the user named.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use pinna_dsp::{Mode, Model, Params};
use pinna_hrtf::{BuiltIn, HrirSet, Note};

/// A built-in head or a file.
pub(crate) enum SetName {
    BuiltIn(BuiltIn),
    File(PathBuf),
}

impl From<PathBuf> for SetName {
    fn from(name: PathBuf) -> Self {
        name.to_str().and_then(BuiltIn::from_id).map_or(Self::File(name), Self::BuiltIn)
    }
}

impl fmt::Display for SetName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuiltIn(head) => head.id().fmt(f),
            Self::File(path) => path.display().fmt(f),
        }
    }
}

impl SetName {
    pub(crate) fn file(&self) -> Option<&Path> {
        match self {
            Self::BuiltIn(_) => None,
            Self::File(path) => Some(path),
        }
    }

    pub(crate) fn load(&self) -> Result<HrirSet> {
        match self {
            Self::BuiltIn(head) => head.load(),
            Self::File(path) if path.extension().is_none() && !path.exists() => {
                let ids: Vec<_> = BuiltIn::ALL.iter().map(|head| head.id()).collect();
                bail!("{self}: no such file, and the built-in heads are {}", ids.join(", "))
            }
            Self::File(path) => HrirSet::open(path),
        }
        .with_context(|| self.to_string())
    }

    /// Designs the filters, and tells the user how their file differs from what will be heard.
    pub(crate) fn model(&self, sample_rate: u32, params: &Params) -> Result<Model> {
        let set = self.load()?;
        let model = Model::new(&set, sample_rate.into(), &params.settings())
            .with_context(|| self.to_string())?;
        for note in set.notes().iter().filter(|_| self.file().is_some()) {
            match note {
                Note::Room(_) if params.mode != Mode::Fir => {
                    crate::note(
                        self,
                        "These are room responses, and this mode drops their tails. FIR mode keeps them.",
                    );
                }
                note => crate::note(self, note),
            }
        }
        Ok(model)
    }
}
