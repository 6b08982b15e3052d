//! Loading a bundle.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};

use crate::strict::{self, Record, Role};
use crate::{Format, Plugin, clap, vst3};

/// A loaded build of Pinna, in one of its formats.
#[derive(Clone)]
pub struct Library {
    entry: Entry,
    watches_heap: bool,
}

#[derive(Clone)]
enum Entry {
    Clap(clap::Entry),
    Vst3(Arc<vst3::Module>),
}

impl Library {
    /// Loads a `.clap` or a `.vst3` bundle.
    pub fn load(bundle: &Path) -> Result<Self> {
        let is_vst3 = bundle.extension().is_some_and(|extension| extension == "vst3");
        Self::load_as(if is_vst3 { Format::Vst3 } else { Format::Clap }, bundle)
    }

    /// Loads a bundle, or the bare library, which holds both formats.
    pub fn load_as(format: Format, path: &Path) -> Result<Self> {
        let entry = match format {
            Format::Clap => clap::load(path).map(Entry::Clap),
            Format::Vst3 => vst3::Module::load(path).map(Arc::new).map(Entry::Vst3),
        };
        let entry = entry.with_context(|| format!("cannot load {}", path.display()))?;
        Ok(Self { entry, watches_heap: true })
    }

    /// Leaves the audio thread's heap to a debug build's own check. That check keeps a flag in
    /// thread-local storage, for which the system's loader allocates whenever it likes.
    pub fn without_heap_watch(self) -> Self {
        Self { watches_heap: false, ..self }
    }

    /// The format that it was loaded as.
    pub fn format(&self) -> Format {
        match self.entry {
            Entry::Clap(_) => Format::Clap,
            Entry::Vst3(_) => Format::Vst3,
        }
    }

    /// A new instance: inactive, in real time, with two inputs.
    pub fn instantiate(&self) -> Result<Plugin> {
        let record = Arc::new(Record::new(self.watches_heap));
        let controller = strict::act_as(Role::Main, || match &self.entry {
            Entry::Clap(entry) => clap::instantiate(entry, &record),
            Entry::Vst3(module) => vst3::instantiate(module, &record),
        })?;
        Plugin::new(self.format(), controller, record)
    }
}
