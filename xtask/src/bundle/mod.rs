//! Builds the things that users get.

mod layout;

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX, OS};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use self::layout::Platform;
use crate::notices;
use crate::workspace::{Run, Workspace, copy_into, remove};

const UNIVERSAL_TARGETS: [&str; 2] = ["x86_64-apple-darwin", "aarch64-apple-darwin"];

#[derive(clap::Args, Default)]
pub(crate) struct Options {
    /// On macOS, build for both Intel and Apple processors
    #[arg(long)]
    pub(crate) universal: bool,
}

/// The bundles, the program and their notices, side by side in one folder.
pub(crate) struct Products {
    pub(crate) clap: PathBuf,
    pub(crate) vst3: PathBuf,
    pub(crate) program: PathBuf,
    pub(crate) notices: PathBuf,
}

impl Products {
    pub(crate) fn in_folder(folder: &Path) -> Self {
        Self {
            clap: folder.join("Pinna.clap"),
            vst3: folder.join("Pinna.vst3"),
            program: folder.join(program_name()),
            notices: folder.join("Pinna-NOTICES.txt"),
        }
    }
}

pub(crate) fn program_name() -> String {
    format!("pinna{EXE_SUFFIX}")
}

/// Makes a release build in `target/bundled`.
pub(crate) fn build(workspace: &Workspace, options: &Options) -> Result<Products> {
    ensure!(!options.universal || OS == "macos", "only macOS has universal builds");
    let mut cargo = workspace.cargo("build");
    cargo.args(["--release", "--package=pinna-plugin", "--package=pinna"]);
    if options.universal {
        cargo.args(UNIVERSAL_TARGETS.map(|target| format!("--target={target}")));
    }
    cargo.run()?;

    let folder = workspace.target.join("bundled");
    let products = Products::in_folder(&folder);
    remove(&folder)?;
    fs::create_dir_all(&folder)?;
    fs::write(&products.notices, notices::text(workspace)?)?;
    let (scratch, library) =
        (tempfile::tempdir()?, format!("{DLL_PREFIX}pinna_plugin{DLL_SUFFIX}"));
    let library = collect(workspace, options, &library, scratch.path())?;
    collect(workspace, options, &program_name(), &folder)?;
    layout::fill(&products, &library, Platform { os: OS, arch: ARCH })?;
    if OS == "macos" {
        // This comes last, because a signature covers all that a bundle holds.
        [&products.clap, &products.vst3, &products.program]
            .into_iter()
            .try_for_each(|it| sign(it))?;
    }
    println!("Wrote {}", folder.display());
    Ok(products)
}

/// Puts what cargo has built under `name` into `folder`, and gives its path there.
fn collect(workspace: &Workspace, options: &Options, name: &str, folder: &Path) -> Result<PathBuf> {
    if !options.universal {
        return copy_into(&workspace.target.join("release").join(name), folder);
    }
    let slice = |target| workspace.target.join(target).join("release").join(name);
    let mut lipo = Command::new("lipo");
    lipo.arg("-create").args(UNIVERSAL_TARGETS.map(slice));
    lipo.arg("-output").arg(folder.join(name)).run()?;
    Ok(folder.join(name))
}

/// Signs in no one's name. Apple's processors run no code that lacks even that.
fn sign(path: &Path) -> Result<()> {
    let signed = Command::new("codesign").args(["--force", "--sign", "-"]).arg(path).run();
    signed.with_context(|| format!("cannot sign {}", path.display()))
}
