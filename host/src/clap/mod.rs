//! Hosting the CLAP, through clack.

mod controller;
mod events;
mod handlers;
mod processor;

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
pub(crate) use clack_host::prelude::PluginEntry as Entry;
use clack_host::prelude::{HostInfo, PluginInstance};

use self::controller::ClapController;
use self::handlers::{AnyThread, MainThread};
use crate::format::Controller;
use crate::strict::Record;

pub(crate) fn load(path: &Path) -> Result<Entry> {
    // SAFETY: this runs the library's code, which is our own.
    #[allow(unsafe_code)]
    Ok(unsafe { Entry::load(path) }?)
}

pub(crate) fn instantiate(entry: &Entry, record: &Arc<Record>) -> Result<Box<dyn Controller>> {
    let factory = entry.get_plugin_factory().context("no plugin factory")?;
    let descriptor = factory.plugin_descriptors().next().context("no plugin")?;
    let id = descriptor.id().context("no plugin id")?;
    let host = HostInfo::new("Pinna's host", "Pinna", "", env!("CARGO_PKG_VERSION"))?;
    let instance = PluginInstance::new(
        |_| AnyThread(record.clone()),
        |_| MainThread::new(record.clone()),
        entry,
        id,
        &host,
    )?;
    Ok(Box::new(ClapController::new(instance, record.clone())))
}
