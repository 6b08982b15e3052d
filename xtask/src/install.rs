//! Copies the bundles to where hosts look for one user's plugins.

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::bundle;
use crate::workspace::{Workspace, copy_into};

pub(crate) fn run(workspace: &Workspace, options: &bundle::Options) -> Result<()> {
    let [clap_folder, vst3_folder] = plugin_folders().context("cannot find your home folder")?;
    let products = bundle::build(workspace, options)?;
    copy_into(&products.notices, &clap_folder)?;
    for (bundle, folder) in [(products.clap, clap_folder), (products.vst3, vst3_folder)] {
        println!("Installed {}", copy_into(&bundle, &folder)?.display());
    }
    println!("Have your DAW scan its plugins again.");
    Ok(())
}

/// The folders for CLAP and for VST3, as their specifications give them.
fn plugin_folders() -> Option<[PathBuf; 2]> {
    let (base, names) = if cfg!(windows) {
        (dirs::data_local_dir()?.join("Programs").join("Common"), ["CLAP", "VST3"])
    } else if cfg!(target_os = "macos") {
        (dirs::home_dir()?.join("Library/Audio/Plug-Ins"), ["CLAP", "VST3"])
    } else {
        (dirs::home_dir()?, [".clap", ".vst3"])
    };
    Some(names.map(|name| base.join(name)))
}
