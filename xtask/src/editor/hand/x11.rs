//! A user's hand and eye under X11.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub(crate) fn point_at(window: usize, [x, y]: [i32; 2]) -> Result<()> {
    xdotool(&format!("mousemove --window {window} {x} {y}")).map(drop)
}

pub(crate) fn button(down: bool) -> Result<()> {
    xdotool(if down { "mousedown 1" } else { "mouseup 1" }).map(drop)
}

pub(crate) fn click() -> Result<()> {
    xdotool("click 1").map(drop)
}

pub(crate) fn press(key: &str) -> Result<()> {
    xdotool(&format!("key {key}")).map(drop)
}

/// Whether the window shows more than a blank.
pub(crate) fn sees_picture(window: usize) -> Result<bool> {
    let colours = output(import(window).args(["-format", "%k", "info:"]))?;
    Ok(colours.trim().parse::<usize>()? > 100)
}

pub(crate) fn photograph(window: usize, path: &Path) -> Result<()> {
    output(import(window).arg("-strip").arg(path)).map(drop)
}

/// The virtual screen has no setting for it.
pub(crate) fn system_scale(_window: usize) -> f64 {
    1.0
}

fn import(window: usize) -> Command {
    let mut import = Command::new("import");
    import.args(["-silent", "-window", &window.to_string()]);
    import
}

pub(crate) fn xdotool(words: &str) -> Result<String> {
    output(Command::new("xdotool").args(words.split(' ')))
}

pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
