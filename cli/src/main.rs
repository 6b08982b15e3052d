//! The `pinna` program.

mod args;
mod audio;
mod export_eq;
mod inspect;
mod render;
mod set;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};

use crate::args::Task;

fn main() -> ExitCode {
    let outcome = match args::parse() {
        Task::Render(job) => render::run(&job),
        Task::Inspect(set) => inspect::report(&set).and_then(|text| print(&text)),
        Task::ExportEq(set, params) => export_eq::csv(&set, &params).and_then(|text| print(&text)),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tell(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

/// Writes a result. A reader that has seen enough, as `head` does, is no failure.
fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("standard output"),
    }
}

/// Writes a line on standard error. If nobody is listening, the work goes on.
fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Tells the user something about a file or a flag that does not stop the work.
fn note(file: impl Display, message: impl Display) {
    tell(format_args!("note: {file}: {message}"));
}
