//! Both bundles in the project's host, against the program beside them. It needs no other tool, so
//! it runs on every system.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use pinna_dsp::{Ears, Param};
use pinna_host::{Change, Library};
use pinna_meters::{difference_db, signals};

use crate::bundle::Products;
use crate::wav::Sound;
use crate::workspace::Run;

const SAMPLE_RATE: u32 = 48_000;
const BLOCK: usize = 441;
const LIMIT_DB: f64 = -90.0;
const PLACE: [(Param, f32); 4] = [
    (Param::Azimuth, -135.0),
    (Param::Elevation, 22.5),
    (Param::Distance, 0.5),
    (Param::Room, 25.0),
];

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The folder of the bundles and the program: target/bundled, or an unpacked archive
    folder: PathBuf,
    /// Leave the sounds in this folder, to compare them with another system's
    #[arg(long)]
    keep: Option<PathBuf>,
}

pub(crate) fn check(options: &Options) -> Result<()> {
    // Given a relative path, a system would search for the library in its own folders.
    let products = Products::in_folder(&std::path::absolute(&options.folder)?);
    let scratch = tempfile::tempdir()?;
    let sounds = options.keep.as_deref().unwrap_or(scratch.path());
    fs::create_dir_all(sounds)?;
    let channels = Ears::new(1, 2).map(|seed| signals::white_noise(seed, SAMPLE_RATE as usize));
    let (noise, input) = (Sound { sample_rate: SAMPLE_RATE, channels }, sounds.join("noise.wav"));
    noise.write(&input)?;

    let mut failed = 0;
    for (index, mode) in Param::Mode.scale().choices().iter().enumerate() {
        let output = sounds.join(format!("{}-program.wav", mode.id));
        let mut pinna = Command::new(&products.program);
        pinna.args(["render", "--mode", mode.id]);
        pinna.args(PLACE.map(|(param, value)| format!("--{}={value}", param.id())));
        pinna.args([&input, &output]).run()?;
        let mut expected = Sound::read(&output)?.channels;
        expected.as_mut().into_iter().for_each(|ear| ear.truncate(noise.frames()));

        for (format, bundle) in [("clap", &products.clap), ("vst3", &products.vst3)] {
            let heard = play(bundle, index, &noise)?;
            heard.write(&sounds.join(format!("{}-{format}.wav", mode.id)))?;
            let difference = difference_db(&expected, &heard.channels);
            let good = heard.frames() == expected.left.len() && difference < LIMIT_DB;
            let verdict = if good { "ok    " } else { "FAILED" };
            println!("{verdict} {format}, {}: {difference:.1} dB from pinna render", mode.id);
            failed += usize::from(!good);
        }
    }
    ensure!(failed == 0, "a bundle's sound is not the program's");
    Ok(())
}

/// What the bundle makes of `sound`, cut to its length.
fn play(bundle: &Path, mode: usize, sound: &Sound) -> Result<Sound> {
    let mut plugin = Library::load(bundle)?.instantiate()?;
    plugin.set_offline(true)?;
    plugin.activate(sound.sample_rate.into(), BLOCK)?;
    let values = PLACE.into_iter().chain([(Param::Mode, mode as f32)]);
    let changes = Vec::from_iter(values.map(|(param, value)| Change::new(0, param, value)));
    let mut channels = plugin.export(sound.slices(), BLOCK, &changes)?;
    plugin.remove()?;
    channels.as_mut().into_iter().for_each(|ear| ear.truncate(sound.frames()));
    Ok(Sound { channels, sample_rate: sound.sample_rate })
}
