//! The project's commands: `cargo xtask --help` lists them.

mod average_head;
mod bundle;
mod demo;
mod editor;
mod hosts;
mod install;
mod manual;
mod measure;
mod notices;
mod package;
mod playing;
mod python;
mod wav;
mod workspace;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::workspace::{Run, Workspace};

/// Builds, tests and measures Pinna.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Plays a short scene, or your own file, through the CLAP bundle, and writes a WAV file
    Demo(demo::Options),
    /// Runs every test that needs only Rust
    Test {
        /// Passed on to `cargo test`
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Builds Pinna.clap and Pinna.vst3 in target/bundled
    Bundle(bundle::Options),
    /// Builds both bundles and copies them into your plugin folders
    Install(bundle::Options),
    /// Plays a folder's bundles in the project's host, and checks their sound against its program
    CheckBundles(playing::Options),
    /// Runs the bundles in real hosts, and checks their sound against `pinna render`
    Hosts(hosts::Options),
    /// Times both bundles beside their peers
    Bench(measure::Options),
    /// Draws the plots of docs/accuracy.md and docs/front-and-back.md
    Plots,
    /// Makes assets/heads/average.sofa from the four heads that it is the mean of
    AverageHead(average_head::Options),
    /// Makes an archive of both bundles, the `pinna` program and the licences
    Package(bundle::Options),
    /// Packages and installs a clone of the last commit, deletes the clone, and tests what is left
    CheckPackage(hosts::Options),
    /// Takes the manual's picture of the editor, on a virtual X11 screen
    Screenshot(editor::Options),
    /// Works a bundle's editor on this screen, with your own pointer and keyboard
    OnScreen(editor::Job),
}

fn run(task: Task) -> Result<()> {
    // Some tasks run where there is no checkout, and no cargo.
    let workspace = Workspace::find;
    match task {
        Task::Demo(options) => demo::run(&workspace()?, &options),
        Task::Test { arguments } => {
            workspace()?.cargo("test").arg("--workspace").args(arguments).run()
        }
        Task::Bundle(options) => bundle::build(&workspace()?, &options).map(drop),
        Task::Install(options) => install::run(&workspace()?, &options),
        Task::CheckBundles(options) => playing::check(&options),
        Task::Hosts(options) => hosts::run(&workspace()?, &options),
        Task::Bench(options) => measure::bench(&workspace()?, &options),
        Task::Plots => measure::plots(&workspace()?),
        Task::AverageHead(options) => average_head::run(&workspace()?, &options),
        Task::Package(options) => package::build(&workspace()?, &options).map(drop),
        Task::CheckPackage(options) => package::check(&workspace()?, &options),
        Task::Screenshot(options) => editor::screenshot(&workspace()?, &options),
        Task::OnScreen(job) => job.run(),
    }
}

fn main() -> ExitCode {
    match run(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
