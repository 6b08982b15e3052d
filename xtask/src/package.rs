//! The archive that users download, and the test that it needs nothing else.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::bundle::{self, Products};
use crate::workspace::{Run, Workspace, copy_into, remove};
use crate::{hosts, manual};

/// Words that the notices must hold: each head's authors, and a library's licence.
const CREDITS: [&str; 5] = ["Bernschütz", "Gardner", "SONICOM", "nice-plug", "Apache License"];

/// Writes the archive in `target/package`, and gives its path.
pub(crate) fn build(workspace: &Workspace, options: &bundle::Options) -> Result<PathBuf> {
    let Products { clap, vst3, program, notices } = bundle::build(workspace, options)?;
    let (name, staging) = (folder_name(options), tempfile::tempdir()?);
    let folder = staging.path().join(&name);
    for path in [clap, vst3, program, notices] {
        copy_into(&path, &folder)?;
    }
    manual::copy(&workspace.root, &folder)?;
    // Every system has a tar. Windows's also writes the zip files that its users expect.
    let archive = format!("{name}.{}", if cfg!(windows) { "zip" } else { "tar.gz" });
    let mut tar = Command::new("tar");
    tar.current_dir(&staging).args(["-caf", &archive, &name]).run()?;
    let archive = copy_into(&staging.path().join(archive), &workspace.target.join("package"))?;
    println!("Wrote {}", archive.display());
    Ok(archive)
}

fn folder_name(options: &bundle::Options) -> String {
    let processor = if options.universal { "universal" } else { ARCH };
    format!("pinna-{}-{OS}-{processor}", env!("CARGO_PKG_VERSION"))
}

/// Tests the archive and `cargo install --git` as a user meets them: with no checkout behind them.
pub(crate) fn check(workspace: &Workspace, options: &hosts::Options) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let scratch = scratch.path();
    let clone = Workspace {
        root: scratch.join("clone"),
        // In the usual folder, cargo would later take the clone's build for the checkout's.
        target: workspace.target.join("check-package"),
    };
    let mut git = Command::new("git");
    git.args(["clone", "--quiet"]).args([&workspace.root, &clone.root]).run()?;
    let archive = build(&clone, &bundle::Options::default())?;
    let installed = install_from_git(&clone, scratch)?;
    remove(&clone.root)?;

    Command::new("tar").current_dir(scratch).arg("-xf").arg(archive).run()?;
    let unpacked = scratch.join(folder_name(&bundle::Options::default()));
    manual::check_links(&unpacked)?;
    let products = Products::in_folder(&unpacked);
    check_notices(&products.notices)?;
    check_notices(&products.vst3.join("Contents/Resources/Pinna-NOTICES.txt"))?;
    hosts::check(workspace, &products, options)?;
    hosts::check_same_program(&installed, &products.program)
}

/// Installs the program under `scratch`, and gives its path.
fn install_from_git(clone: &Workspace, scratch: &Path) -> Result<PathBuf> {
    let path = clone.root.to_str().context("the path is not Unicode")?;
    let url = format!("file:///{}", path.replace('\\', "/").trim_start_matches('/'));
    let root = scratch.join("installed");
    let mut cargo = clone.cargo("install");
    cargo.args(["--git", &url, "pinna", "--root"]).arg(&root).run()?;
    Ok(root.join("bin").join(bundle::program_name()))
}

fn check_notices(path: &Path) -> Result<()> {
    let text = fs::read_to_string(path).with_context(|| format!("no {}", path.display()))?;
    for credit in CREDITS {
        ensure!(text.contains(credit), "{} lacks \"{credit}\"", path.display());
    }
    Ok(())
}
