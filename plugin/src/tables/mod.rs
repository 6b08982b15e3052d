//! From a reference to an HRTF set to its tables. Instances that ask for the same get the same.

mod cache;
pub(crate) mod store;

use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use pinna_dsp::{Model, Settings};
use pinna_hrtf::{BuiltIn, HrirSet};

use self::cache::{Cache, Cached};
use crate::state::{Digest, Embedded, FileReference, SetReference};

static SETS: Cache<SetKey, HrirSet> = Cache::new();
static MODELS: Cache<(SetKey, f64, Settings), Model> = Cache::new();

#[derive(Clone, PartialEq)]
enum SetKey {
    BuiltIn(BuiltIn),
    File(Digest),
}

/// A set and a model of it, which stay in the caches for as long as this lives.
#[derive(Clone)]
pub(crate) struct Tables {
    set: Cached<HrirSet>,
    model: Cached<Model>,
}

/// A file that the user has just picked.
pub(crate) struct Chosen {
    pub(crate) tables: Tables,
    pub(crate) reference: SetReference,
    /// Why no copy of the file was kept.
    pub(crate) warning: Option<String>,
}

/// Equal only to those with the very same model.
impl PartialEq for Tables {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(self.model.value(), other.model.value())
    }
}

impl Tables {
    pub(crate) fn set(&self) -> &HrirSet {
        self.set.value()
    }

    pub(crate) fn model(&self) -> Arc<Model> {
        self.model.value().clone()
    }

    /// Reads a file that the user has picked, and keeps a copy of a good one.
    pub(crate) fn choose(path: &Path, rate: f64, settings: &Settings) -> Result<Chosen, String> {
        let named = |cause: &dyn Display| format!("{}: {cause}", path.display());
        let content = pinna_hrtf::read_file(path).map_err(|cause| named(&cause))?;
        let file = FileReference::new(path, &content);
        let key = SetKey::File(file.sha256.clone());
        let tables =
            Self::get(key, rate, settings, || parse(&content)).map_err(|cause| named(&cause))?;
        let warning = store::keep(&file, &content).err();
        Ok(Chosen { tables, reference: SetReference::File(file), warning })
    }

    /// Finds a project's set. An error names it.
    pub(crate) fn recall(
        reference: &SetReference,
        embedded: Option<&Embedded>,
        sample_rate: f64,
        settings: &Settings,
    ) -> Result<Self, String> {
        match reference {
            SetReference::BuiltIn(id) => {
                let head = BuiltIn::from_id(id)
                    .ok_or_else(|| format!("This version of Pinna has no head called \"{id}\""))?;
                let load = || head.load().map_err(|cause| cause.to_string());
                Self::get(SetKey::BuiltIn(head), sample_rate, settings, load)
            }
            SetReference::File(file) => {
                let load = || parse(&store::fetch(file, embedded)?);
                Self::get(SetKey::File(file.sha256.clone()), sample_rate, settings, load)
                    .map_err(|cause| format!("{}: {cause}", file.path))
            }
        }
    }

    fn get(
        key: SetKey,
        sample_rate: f64,
        settings: &Settings,
        load: impl FnOnce() -> Result<HrirSet, String>,
    ) -> Result<Self, String> {
        let set = SETS.get(key.clone(), load)?;
        let design = || Model::new(set.value(), sample_rate, settings).map_err(|e| e.to_string());
        let model = MODELS.get((key, sample_rate, *settings), design)?;
        Ok(Self { set, model })
    }
}

fn parse(content: &[u8]) -> Result<HrirSet, String> {
    HrirSet::from_sofa(content).map_err(|cause| cause.to_string())
}
