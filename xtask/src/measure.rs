//! Runs the benchmarks and the plots on a release bundle.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::bundle;
use crate::workspace::{Run, Workspace};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Only these: start, speed, features, evenness, instances
    parts: Vec<String>,
}

pub(crate) fn bench(workspace: &Workspace, options: &Options) -> Result<()> {
    let clap = bundle::build(workspace, &Default::default())?.clap;
    if !options.parts.is_empty() {
        return runner(workspace, &clap).args(&options.parts).run();
    }
    runner(workspace, &clap).args(["start", "speed", "features", "evenness", "instances"]).run()?;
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
    cargo.args(["--release", "--package=pinna-bench", "--"]).arg(clap);
    cargo
}

fn has_avx512() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx512f");
    #[cfg(not(target_arch = "x86_64"))]
    false
}
