//! Times the plugin beside its peers, and draws the manual's plots. `cargo xtask bench` and
//! `cargo xtask plots` build the bundle and run this on it.

mod contender;
mod evenness;
mod instances;
mod localisation;
mod peers;
mod pinna;
mod plots;
mod speed;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, ValueEnum};
use pinna_host::Library;

const RATE: f64 = 48_000.0;

#[derive(Parser)]
struct Options {
    /// The CLAP bundle
    bundle: PathBuf,
    /// What to do
    #[arg(required = true)]
    parts: Vec<Part>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// The time and memory of new instances. It has to come first
    Start,
    /// Each mode, still and moving, beside the peers
    Speed,
    /// What the room, silence and other features cost
    Features,
    /// The costliest block against the median
    Evenness,
    /// From 1 to 256 instances
    Instances,
    /// Write the manual's plots to docs/images
    Plots,
    /// Plot and print what a model of localisation predicts, if the public data is there
    Localisation,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let library = Library::load(&options.bundle)?;
    for part in options.parts {
        match part {
            Part::Start => instances::start(&library)?,
            Part::Speed => speed::beside_peers(&library)?,
            Part::Features => speed::features(&library)?,
            Part::Evenness => evenness::report()?,
            Part::Instances => instances::scaling(&library)?,
            Part::Plots => plots::draw(&library)?,
            Part::Localisation => localisation::draw()?,
        }
    }
    Ok(())
}
