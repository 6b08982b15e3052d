//! The editor on a screen: its checks in real hosts, and its picture.

mod checks;
#[cfg_attr(windows, path = "hand/windows.rs")]
#[cfg_attr(not(windows), path = "hand/x11.rs")]
mod hand;
mod picture;
mod places;
mod screen;

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

pub(crate) use self::picture::Options;
use crate::bundle::{self, Products};
use crate::workspace::{Run, Workspace};

/// Room for the largest window at twice the scale.
const LARGE_SCREEN: &str = "3400x2160";
/// The one on which the places in Ardour's window are known.
const ARDOUR_SCREEN: &str = "1920x1200";

/// What is done on a screen. Under X11, this program runs itself on a virtual one.
#[derive(clap::Args)]
pub(crate) struct Job {
    /// Pinna.clap or Pinna.vst3
    bundle: PathBuf,
    /// Run only the checks whose names hold one of these words
    #[arg(long, num_args = 1..)]
    only: Vec<String>,
    /// Take a picture in place of the checks
    #[arg(long)]
    picture: bool,
    #[command(flatten)]
    options: Options,
}

impl Job {
    pub(crate) fn run(&self) -> Result<()> {
        let bundle = std::path::absolute(&self.bundle)?;
        match self.picture {
            true => picture::take(&bundle, &self.options),
            false => checks::run(&bundle, &self.only),
        }
    }
}

/// Works both editors in the project's host, and the VST3's in DawDreamer.
pub(crate) fn check(workspace: &Workspace, products: &Products, python: &Path) -> Result<()> {
    for bundle in [&products.clap, &products.vst3] {
        on_screen(LARGE_SCREEN, &env::current_exe()?, |job| job.arg("on-screen").arg(bundle))?;
    }
    let script = workspace.root.join("tests/hosts/editor_in_dawdreamer.py");
    on_screen(LARGE_SCREEN, python, |python| python.arg(script).arg(&products.vst3))
}

/// Works the VST3 in Ardour's own window.
pub(crate) fn check_in_ardour(
    workspace: &Workspace,
    products: &Products,
    python: &Path,
) -> Result<()> {
    for script in ["editor_in_ardour.py", "mix_in_ardour.py"] {
        let script = workspace.root.join("tests/hosts").join(script);
        on_screen(ARDOUR_SCREEN, python, |python| python.arg(script).arg(&products.vst3))?;
    }
    Ok(())
}

pub(crate) fn screenshot(workspace: &Workspace, options: &Options) -> Result<()> {
    let products = bundle::build(workspace, &bundle::Options::default())?;
    on_screen(LARGE_SCREEN, &env::current_exe()?, |job| {
        job.arg("on-screen").arg(products.clap).arg("--picture");
        options.pass_on(workspace, job)
    })
}

/// Runs a program on a screen of its own, which keeps the user's pointer and files out of it.
fn on_screen(
    size: &str,
    program: &Path,
    arguments: impl FnOnce(&mut Command) -> &mut Command,
) -> Result<()> {
    let data = tempfile::tempdir()?;
    let mut command = Command::new("xvfb-run");
    command
        .args(["--auto-servernum", "--server-args", &format!("-screen 0 {size}x24 -noreset")])
        .arg(program);
    arguments(command.env("PINNA_DATA_DIR", data.path()))
        .run()
        .context("on a virtual screen, which needs the X11 packages named in .ci/run")
}
