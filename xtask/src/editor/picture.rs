//! The pictures in the manual: a small mix, as it plays.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use clap::ValueEnum;
use pinna_dsp::{Ears, Motion, MotionSync, Param};
use pinna_host::{Format, Library, Plugin};
use serde_json::json;

use super::places::{DEFAULT_SIZE, place};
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

const SETTINGS: [(Param, f32); 4] =
    [(Param::Elevation, 20.0), (Param::Distance, 3.0), (Param::Enhance, 45.0), (Param::Room, 25.0)];

const AZIMUTH: f32 = 48.0;

const EQ: &str = "Preamp: -6 dB
Filter: ON LSC Fc 105 Hz Gain 5.5 dB Q 0.7
Filter: ON PK Fc 180 Hz Gain -2.5 dB Q 0.8
Filter: ON PK Fc 3200 Hz Gain -3 dB Q 2
Filter: ON PK Fc 6000 Hz Gain 4 dB Q 3
Filter: ON HSC Fc 10000 Hz Gain -2 dB Q 0.7";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum View {
    Editor,
    Space,
    Motion,
    Tracks,
    Monitor,
    Compare,
    BlindTest,
}

impl View {
    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    /// Whether it is opened from the rows of sections, which stand on the bottom edge.
    fn is_page(self) -> bool {
        matches!(self, Self::Space | Self::Motion)
    }

    /// The places to click, all of which keep their distance from the right edge.
    fn way(self) -> &'static [&'static str] {
        match self {
            Self::Editor | Self::Monitor => &[],
            Self::Space => &["space page"],
            Self::Motion => &["motion page"],
            Self::Tracks => &["tracks"],
            Self::Compare => &["compare", "eq audition"],
            Self::BlindTest => &["compare", "start the test"],
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct Options {
    /// What the window shows
    #[arg(long, value_enum, default_value = "editor")]
    view: View,
    /// Further clicks before the picture is taken, in points
    #[arg(long, num_args = 2, value_names = ["X", "Y"])]
    click: Vec<i32>,
    /// The PNG file to write [default: docs/images/VIEW.png]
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
        let usual = workspace.root.join(format!("docs/images/{}.png", self.view.name()));
        let output = self.output.clone().unwrap_or(usual);
        command.args(["--view", &self.view.name()]);
        for click in self.click.chunks(2) {
            command.arg("--click").args(click.iter().map(i32::to_string));
        }
        command.arg("--output").arg(output).arg(format!("--scale={}", self.scale));
        if let [width, height] = self.size[..] {
            command.args(["--size".to_owned(), width.to_string(), height.to_string()]);
        }
        command.args(self.missing_set.then_some("--missing-set"))
    }

    /// A saved state that opens the editor as asked.
    fn project(&self, format: Format, is_monitor: bool) -> Vec<u8> {
        let mut fields = json!({});
        if !self.size.is_empty() {
            fields["editor"] = json!({ "size": self.size }).to_string().into();
        }
        if self.missing_set {
            let file = json!({ "path": "/media/archive/My Head.sofa", "size": 1, "sha256": "0".repeat(64) });
            fields["hrtf"] = json!({ "file": file }).to_string().into();
        }
        let mut params = json!({});
        if is_monitor {
            params["role"] = json!({ "i32": 1 });
            fields["headphones"] =
                json!({ "name": "My headphones", "filters": EQ }).to_string().into();
        }
        let state = json!({ "version": "", "params": params, "fields": fields }).to_string();
        format.wrap_state(state.as_bytes())
    }

    /// In pixels.
    fn clicks(&self) -> Result<Vec<[i32; 2]>> {
        let wider = self.size.first().map_or(0, |&width| width as i32 - DEFAULT_SIZE[0] as i32);
        let taller = self.size.last().map_or(0, |&height| height as i32 - DEFAULT_SIZE[1] as i32);
        let lower = if self.view.is_page() { taller } else { 0 };
        let moved = |[x, y]: [i32; 2]| [x + wider, y + lower];
        let way = self.view.way().iter().map(|name| place(name).map(moved));
        let further = self.click.as_chunks().0.iter().copied().map(Ok);
        let scaled = |at: [i32; 2]| at.map(|points| (f64::from(points) * self.scale) as i32);
        way.chain(further).map(|at| at.map(scaled)).collect()
    }
}

pub(super) fn take(bundle: &Path, options: &Options) -> Result<()> {
    let library = Library::load(bundle)?;
    let track = |name, is_monitor, values: &[(Param, f32)]| -> Result<Plugin> {
        let mut plugin = library.instantiate()?;
        plugin.load(&options.project(library.format(), is_monitor))?;
        plugin.name_track(name)?;
        SETTINGS[2..]
            .iter()
            .chain(values)
            .try_for_each(|&(param, value)| plugin.set(param, value))?;
        plugin.activate(48_000.0, 512)?;
        Ok(plugin)
    };
    let mut tracks = vec![track("Guitar", false, &SETTINGS)?];
    for (name, azimuth, distance) in MIX {
        let mode = f32::from(name == "Shaker");
        let values = [(Param::Azimuth, azimuth), (Param::Distance, distance), (Param::Mode, mode)];
        tracks.push(track(name, false, &values)?);
    }
    tracks[0].set(Param::Azimuth, AZIMUTH)?;
    if options.view == View::Motion {
        tracks[0].set(Param::Motion, f32::from(Motion::Orbit as u8))?;
        tracks[0].set(Param::MotionSync, f32::from(MotionSync::FourBars as u8))?;
    }
    tracks.push(track("Master", true, &[])?);
    let mut shown = tracks.remove(if options.view == View::Monitor { tracks.len() - 1 } else { 0 });

    let mut open = Open::new(&mut shown, options.scale)?;
    for at in options.clicks()? {
        open.click(at)?;
        (0..12).try_for_each(|_| open.pause())?;
    }
    open.point_at([1, 1])?;
    // The source arrives while noise plays, which gives it a trail and the meters a level.
    for steps_left in (0..24_u8).rev().chain([0; 2]) {
        open.plugin.set(Param::Azimuth, AZIMUTH + 2.5 * f32::from(steps_left))?;
        for plugin in tracks.iter_mut().chain([&mut *open.plugin]) {
            let mut sound = Ears::both(noise(2400));
            plugin.play(sound.as_mut().map(Vec::as_mut_slice), 512, &[])?;
        }
        open.pause()?;
    }
    let output = options.output.as_deref().unwrap_or(Path::new("editor.png"));
    output.parent().map(fs::create_dir_all).transpose()?;
    open.photograph(output)?;
    println!("Wrote {}", output.display());
    Ok(())
}
