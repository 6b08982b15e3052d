//! Times the plugin beside its peers, and draws the manual's plots. `cargo xtask bench` and
//! `cargo xtask plots` build the bundles and run this on them.

mod contender;
mod delivery;
mod evenness;
mod instances;
mod localisation;
mod mix;
mod peers;
mod pinna;
mod plots;
mod speed;
mod table;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};

use crate::pinna::Bundles;

const RATE: f64 = 48_000.0;

#[derive(Parser)]
struct Options {
    /// The folder with the CLAP and the VST3
    bundles: PathBuf,
    /// The same for another build
    #[arg(long)]
    other: Option<PathBuf>,
    /// What to do
    #[arg(required = true)]
    parts: Vec<Part>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// The time and memory of new CLAP instances. It has to come first
    Start,
    /// The same for the VST3, in a run of its own
    StartVst3,
    /// Each mode, still and moving, beside the peers
    Speed,
    /// The same beside the other build
    Compare,
    /// Short blocks against blocks of 64
    Blocks,
    /// An event on every frame, and built-in motion, against ordinary automation
    Events,
    /// What silence and each feature cost
    Features,
    /// The costliest block against the median
    Evenness,
    /// From 1 to 256 instances
    Instances,
    /// 64 moving tracks with the room, and a monitor
    Mix,
    /// Write the manual's plots to docs/images
    Plots,
    /// Plot and print what a model of localisation predicts, if the public data is there
    Localisation,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let bundles = Bundles::load(&options.bundles)?;
    for part in options.parts {
        match part {
            Part::Start => instances::start("CLAP", &bundles.clap)?,
            Part::StartVst3 => instances::start("VST3", &bundles.vst3)?,
            Part::Speed => speed::beside_peers(&bundles)?,
            Part::Compare => {
                let folder = options.other.as_ref().context("`compare` needs --other")?;
                speed::beside_build(&bundles, &Bundles::load(folder)?)?;
            }
            Part::Blocks => delivery::blocks(&bundles)?,
            Part::Events => delivery::events(&bundles)?,
            Part::Features => speed::features(&bundles.clap)?,
            Part::Evenness => evenness::report()?,
            Part::Instances => mix::scaling(&bundles.clap)?,
            Part::Mix => mix::whole(&bundles)?,
            Part::Plots => plots::draw(&bundles)?,
            Part::Localisation => localisation::draw()?,
        }
    }
    Ok(())
}
