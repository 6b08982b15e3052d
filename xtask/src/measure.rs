//! Runs the benchmarks and the plots on the release bundles.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::bundle;
use crate::workspace::{Run, Workspace};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Only these: start, start-vst3, speed, blocks, events, features, evenness, instances, mix
    parts: Vec<String>,
    /// Only compare with another build, whose CLAP and VST3 are in this folder
    #[arg(long, value_name = "FOLDER", conflicts_with = "parts")]
    against: Option<PathBuf>,
}

pub(crate) fn bench(workspace: &Workspace, options: &Options) -> Result<()> {
    let clap = bundle::build(workspace, &Default::default())?.clap;
    if let Some(folder) = &options.against {
        let folder = std::path::absolute(folder)?;
        return runner(workspace, &clap).args(["compare", "--other"]).arg(folder).run();
    }
    if !options.parts.is_empty() {
        return runner(workspace, &clap).args(&options.parts).run();
    }
    runner(workspace, &clap).arg("start-vst3").run()?;
    let parts = ["start", "speed", "blocks", "events", "features", "evenness", "instances", "mix"];
    runner(workspace, &clap).args(parts).run()?;
    // It was built with the bundles.
    Command::new(workspace.target.join("release").join("editor-frames")).run()?;
    if has_avx512() {
        println!("\nThis processor has AVX-512. Held to AVX2:");
        runner(workspace, &clap).args(["speed", "features"]).env("PINNA_SIMD", "avx2").run()?;
    }
    Ok(())
}

pub(crate) fn plots(workspace: &Workspace) -> Result<()> {
    let clap = bundle::build(workspace, &Default::default())?.clap;
    runner(workspace, &clap).args(["plots", "localisation"]).run()
}

fn runner(workspace: &Workspace, clap: &Path) -> Command {
    let mut cargo = workspace.cargo("run");
    cargo.args(["--release", "--package=pinna-bench", "--"]).args(clap.parent());
    cargo
}

fn has_avx512() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx512f");
    #[cfg(not(target_arch = "x86_64"))]
    false
}
