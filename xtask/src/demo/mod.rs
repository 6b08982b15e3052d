//! A short scene, or the user's own file, played through the CLAP bundle as a DAW would bounce it.

mod instruments;
mod scene;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use pinna_dsp::{Ears, SongPosition, Transport};
use pinna_host::Library;

use self::scene::Track;
use crate::bundle::{self, Products};
use crate::wav::Sound;
use crate::workspace::{Run, Workspace};

const BLOCK: usize = 256;
/// -1 dBFS. A mix with higher peaks is turned down, as a player would clip them.
const CEILING: f32 = 0.89;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// A mono or stereo audio file to send around the head, in place of the scene
    input: Option<PathBuf>,
    /// Where to write the result [default: target/demo.wav]
    #[arg(long, short)]
    output: Option<PathBuf>,
}

pub(crate) fn run(workspace: &Workspace, options: &Options) -> Result<()> {
    let default = || workspace.target.join("demo.wav");
    let output = options.output.clone().unwrap_or_else(default);
    if let Some(input) = &options.input {
        ensure!(input.is_file(), "there is no file {}", input.display());
        let same = input.canonicalize().ok() == output.canonicalize().ok();
        ensure!(!same, "the output would replace {}", input.display());
    }
    let products = bundle::build(workspace, &bundle::Options::default())?;
    let tracks = match &options.input {
        Some(input) => vec![Track::circling("your file", decode(&products, input)?)],
        None => scene::tracks(),
    };
    mix(&Library::load(&products.clap)?, &tracks)?.write(&output)?;

    println!("Wrote {}. Listen on headphones for:", output.display());
    for Track { entry_s, name, whereabouts, .. } in tracks {
        println!("{entry_s:4} s  {name} {whereabouts}");
    }
    Ok(())
}

/// Reads any file that the program does, by having it render a bypass.
fn decode(products: &Products, input: &Path) -> Result<Sound> {
    let scratch = tempfile::tempdir()?;
    let decoded = scratch.path().join("decoded.wav");
    let mut pinna = Command::new(&products.program);
    pinna.args(["render", "--bypass=on", "--"]).args([input, &decoded]).run()?;
    Sound::read(&decoded)
}

/// The sum of the tracks, which share one sample rate.
fn mix(library: &Library, tracks: &[Track]) -> Result<Sound> {
    let mut bus = Ears::both(Vec::new());
    for track in tracks {
        for (bus, ear) in bus.as_mut().zip(bounce(library, track)?) {
            bus.resize(bus.len().max(ear.len()), 0.0);
            bus.iter_mut().zip(ear).for_each(|(sum, sample)| *sum += sample);
        }
    }
    let peak =
        bus.as_ref().into_iter().flatten().map(|sample| sample.abs()).fold(CEILING, f32::max);
    bus.as_mut().into_iter().flatten().for_each(|sample| *sample *= CEILING / peak);
    Ok(Sound { sample_rate: tracks[0].sound.sample_rate, channels: bus })
}

/// Plays a track through a Pinna of its own, from the start of the song.
fn bounce(library: &Library, track: &Track) -> Result<Ears<Vec<f32>>> {
    let mut plugin = library.instantiate()?;
    for &(param, value) in scene::ROOM.iter().chain(track.settings) {
        plugin.set(param, value)?;
    }
    plugin.set_offline(true)?;
    plugin.activate(track.sound.sample_rate.into(), BLOCK)?;
    let position = Some(SongPosition::default());
    plugin.set_transport(Transport { tempo_bpm: scene::TEMPO_BPM, beats_per_bar: 4.0, position });
    plugin.export(track.sound.slices(), BLOCK, &[])
}
