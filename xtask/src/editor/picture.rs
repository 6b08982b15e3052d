//! The picture in the manual: one track of a small mix, as it plays.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use pinna_dsp::{Ears, Param};
use pinna_host::{Format, Library};
use serde_json::json;

use super::screen::{Open, noise};
use crate::workspace::Workspace;

/// The other tracks, with their azimuths and distances.
const MIX: [(&str, f32, f32); 5] = [
    ("Vocal", 0.0, 1.4),
    ("Drums", -12.0, 8.0),
    ("Piano", -58.0, 3.0),
    ("Choir", 138.0, 7.0),
    ("Shaker", -112.0, 1.8),
];

const SETTINGS: [(Param, f32); 5] = [
    (Param::Elevation, 20.0),
    (Param::Distance, 3.0),
    (Param::Enhance, 45.0),
    (Param::Clarity, 20.0),
    (Param::Room, 25.0),
];

const AZIMUTH: f32 = 48.0;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The PNG file to write [default: docs/images/editor.png]
    #[arg(long)]
    output: Option<PathBuf>,
    /// Pixels to a point
    #[arg(long, default_value_t = 1.5)]
    scale: f64,
    /// The window's width and height in points [default: the editor's own]
    #[arg(long, num_args = 2, value_names = ["WIDTH", "HEIGHT"])]
    size: Vec<u32>,
    /// Show the project as if its HRTF set were missing
    #[arg(long)]
    missing_set: bool,
}

impl Options {
    pub(super) fn pass_on<'a>(
        &self,
        workspace: &Workspace,
        command: &'a mut Command,
    ) -> &'a mut Command {
        let output = self.output.clone().unwrap_or(workspace.root.join("docs/images/editor.png"));
        command.arg("--output").arg(output).arg(format!("--scale={}", self.scale));
        if let [width, height] = self.size[..] {
            command.args(["--size".to_owned(), width.to_string(), height.to_string()]);
        }
        command.args(self.missing_set.then_some("--missing-set"))
    }

    /// A saved state that opens the editor as asked.
    fn project(&self, format: Format) -> Vec<u8> {
        let mut fields = json!({});
        if !self.size.is_empty() {
            fields["editor"] = json!({ "size": self.size }).to_string().into();
        }
        if self.missing_set {
            let file = json!({ "path": "/media/archive/My Head.sofa", "size": 1, "sha256": "0".repeat(64) });
            fields["hrtf"] = json!({ "file": file }).to_string().into();
        }
        let state = json!({ "version": "", "params": {}, "fields": fields }).to_string();
        format.wrap_state(state.as_bytes())
    }
}

pub(super) fn take(bundle: &Path, options: &Options) -> Result<()> {
    let library = Library::load(bundle)?;
    let mut others = Vec::new();
    for (name, azimuth, distance) in MIX {
        let mut other = library.instantiate()?;
        other.name_track(name)?;
        other.set(Param::Azimuth, azimuth)?;
        other.set(Param::Distance, distance)?;
        others.push(other);
    }
    let mut plugin = library.instantiate()?;
    plugin.load(&options.project(library.format()))?;
    for (param, value) in SETTINGS {
        plugin.set(param, value)?;
    }
    plugin.activate(48_000.0, 512)?;

    let mut open = Open::new(&mut plugin, options.scale)?;
    // The source arrives while noise plays, which gives it a trail and the meters a level.
    for steps_left in (0..24_u8).rev().chain([0; 2]) {
        open.plugin.set(Param::Azimuth, AZIMUTH + 2.5 * f32::from(steps_left))?;
        let mut sound = Ears::both(noise(2400));
        open.plugin.play(sound.as_mut().map(Vec::as_mut_slice), 512, &[])?;
        open.pause()?;
    }
    let output = options.output.as_deref().unwrap_or(Path::new("editor.png"));
    output.parent().map(fs::create_dir_all).transpose()?;
    open.photograph(output)?;
    println!("Wrote {}", output.display());
    Ok(())
}
