//! Speech through the bundles in real hosts, checked against `pinna render`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use pinna_dsp::{Motion, MotionSync, Param};
use pinna_host::{Change, Library};
use pinna_meters::{db, difference_db, energy};
use tempfile::TempDir;

use crate::bundle::{self, Products};
use crate::wav::Sound;
use crate::workspace::{Run, Workspace};
use crate::{editor, python};

const SENTENCE: &str = "She sells sea shells, and the sound of this sentence passes from ear to ear, and all the way around.";
const SAMPLE_RATE: u32 = 48_000;

/// One pass of the speech through Pinna.
struct Take {
    name: &'static str,
    values: &'static [(Param, f32)],
    /// The azimuth at the start and at the end.
    sweep: Option<[f32; 2]>,
}

/// Some of these need new tables, which must be there for the first sample.
const PLACED: Take = Take {
    name: "placed",
    values: &[
        (Param::Azimuth, -135.0),
        (Param::Elevation, 22.5),
        (Param::Distance, 0.5),
        (Param::Mode, 1.0),
        (Param::Reference, 1.0),
        (Param::Head, 1.0),
        (Param::HeadWidth, 17.0),
    ],
    sweep: None,
};

const SWEPT: Take = Take { name: "swept", values: &[], sweep: Some([90.0, -90.0]) };

/// At 120 BPM, which every host here starts with, it is behind the head as bar 3 begins.
const ORBIT: Take = Take {
    name: "orbit",
    values: &[
        (Param::Motion, Motion::Orbit as u8 as f32),
        (Param::MotionSync, MotionSync::FourBars as u8 as f32),
    ],
    sweep: None,
};
const BAR_3: usize = 4 * SAMPLE_RATE as usize;
/// An export that starts in the middle lacks the ringing of what came before, for so many frames.
const RINGING: usize = 480;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Host {
    OwnClap,
    OwnVst3,
    DawDreamer,
    Pedalboard,
    Ardour,
}

/// With the greatest difference from the program's output that passes, in dB.
const RUNS: [(Host, &Take, f64); 10] = [
    (Host::OwnClap, &PLACED, -90.0),
    (Host::OwnClap, &SWEPT, -90.0),
    (Host::OwnVst3, &PLACED, -90.0),
    (Host::OwnVst3, &SWEPT, -90.0),
    (Host::DawDreamer, &PLACED, -90.0),
    (Host::DawDreamer, &SWEPT, -90.0),
    (Host::Pedalboard, &PLACED, -90.0),
    (Host::DawDreamer, &ORBIT, -90.0),
    // Ardour times a plugin's lanes and song by its output, so the source lags by the latency.
    (Host::Ardour, &ORBIT, -57.0),
    (Host::Ardour, &SWEPT, -56.0),
];

#[derive(clap::Args)]
pub(crate) struct Options {
    /// A Python that has tests/hosts/requirements.txt [default: one set up in the target folder]
    #[arg(long)]
    python: Option<PathBuf>,
    /// Leave out Ardour, which is run only as Debian 12 packages it
    #[arg(long)]
    without_ardour: bool,
}

impl Options {
    fn python(&self, workspace: &Workspace) -> Result<PathBuf> {
        match &self.python {
            Some(python) => Ok(python.clone()),
            None => {
                python::environment(workspace, &workspace.root.join("tests/hosts/requirements.txt"))
            }
        }
    }
}

pub(crate) fn run(workspace: &Workspace, options: &Options) -> Result<()> {
    let products = bundle::build(workspace, &bundle::Options::default())?;
    check(workspace, &products, options)?;
    if cfg!(target_os = "linux") {
        let python = options.python(workspace)?;
        editor::check(workspace, &products, &python)?;
        if !options.without_ardour {
            editor::check_in_ardour(workspace, &products, &python)?;
        }
    }
    Ok(())
}

/// Runs every host on `products`.
pub(crate) fn check(workspace: &Workspace, products: &Products, options: &Options) -> Result<()> {
    let scripts = workspace.root.join("tests").join("hosts");
    let python = options.python(workspace)?;
    let studio = Studio::new()?;
    let (mut passed, mut failed) = (0, 0);
    for (host, take, limit_db) in RUNS {
        if host == Host::Ardour && options.without_ardour {
            continue;
        }
        let script = scripts.join(format!("in_{host:?}.py").to_lowercase());
        let heard = match host {
            Host::OwnClap => studio.through_own_host(&products.clap, take)?,
            Host::OwnVst3 => studio.through_own_host(&products.vst3, take)?,
            _ => studio.through_script(Command::new(&python).arg(script), &products.vst3, take)?,
        };
        let good =
            judge(host, take, &heard, &studio.through_program(&products.program, take)?, limit_db);
        *if good { &mut passed } else { &mut failed } += 1;
    }
    if !options.without_ardour {
        let good = exports_agree(&studio, &python, &scripts.join("in_ardour.py"), &products.vst3)?;
        *if good { &mut passed } else { &mut failed } += 1;
    }
    println!("hosts: {passed} passed, {failed} failed");
    ensure!(failed == 0, "a host's sound is not the program's");
    Ok(())
}

/// Whether an orbit that is exported from bar 3 is the same as in an export from bar 1.
fn exports_agree(studio: &Studio, python: &Path, script: &Path, bundle: &Path) -> Result<bool> {
    let overlap = |start: usize| {
        let mut export = Command::new(python);
        export.arg(script).args(["--start", &start.to_string()]);
        let sound = studio.through_script(&mut export, bundle, &ORBIT)?;
        let overlap = BAR_3 + RINGING - start..studio.speech.frames() - start;
        ensure!(
            overlap.len() > RINGING && sound.frames() >= overlap.end,
            "the export is too short"
        );
        Ok(sound.slices().map(|ear| ear[overlap.clone()].to_vec()))
    };
    let difference = difference_db(&overlap(0)?, &overlap(BAR_3)?);
    let good = difference < -80.0;
    let verdict = if good { "ok    " } else { "FAILED" };
    println!(
        "{verdict} Ardour, orbit: from bar 3 it is {difference:.1} dB from the export from bar 1"
    );
    Ok(good)
}

/// Checks that two builds of the program render the same sound.
pub(crate) fn check_same_program(program: &Path, reference: &Path) -> Result<()> {
    let studio = Studio::new()?;
    let expected = studio.through_program(reference, &SWEPT)?;
    let heard = studio.through_program(program, &SWEPT)?;
    let difference = difference_db(&expected.channels, &heard.channels);
    ensure!(
        heard.frames() == expected.frames() && difference < -110.0,
        "{} is off by {difference:.1} dB",
        program.display()
    );
    println!("{} renders the same sound", program.display());
    Ok(())
}

fn judge(host: Host, take: &Take, heard: &Sound, expected: &Sound, limit_db: f64) -> bool {
    let difference = difference_db(&expected.channels, &heard.channels);
    let mut good = heard.frames() == expected.frames() && difference < limit_db;
    let mut report = format!("{host:?}, {}: {difference:.1} dB from pinna render", take.name);
    if take.sweep.is_some() {
        let third = heard.frames() / 3;
        let [first, last] = [0, 2 * third].map(|start| {
            let energies = heard.slices().map(|ear| energy(&ear[start..start + third]));
            db(energies.left / energies.right)
        });
        report += &format!("; left over right {first:+.1} dB at first, {last:+.1} dB at last");
        good &= first > 3.0 && last < -3.0;
    }
    println!("{} {report}", if good { "ok    " } else { "FAILED" });
    good
}

/// The speech, and a folder to work in. What comes out is cut to the length of the speech.
struct Studio {
    speech: Sound,
    folder: TempDir,
}

impl Studio {
    fn new() -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let [spoken, speech] = ["spoken.wav", "speech.wav"].map(|name| folder.path().join(name));
        let needs = "the speech needs espeak-ng and sox";
        Command::new("espeak-ng").arg("-w").arg(&spoken).arg(SENTENCE).run().context(needs)?;
        // With no silence at either end, the first and the last samples are tested too.
        let trim = ["silence", "1", "0", "1%", "reverse"];
        let mut sox = Command::new("sox");
        sox.arg(spoken).args(["-e", "float", "-b", "32"]).arg(&speech).args(trim).args(trim);
        sox.args(["gain", "-12", "rate", &SAMPLE_RATE.to_string()]).run().context(needs)?;
        Ok(Self { speech: Sound::read(&speech)?, folder })
    }

    fn through_program(&self, program: &Path, take: &Take) -> Result<Sound> {
        let mut pinna = Command::new(program);
        pinna.arg("render");
        for &(param, value) in take.values {
            let choice = param.scale().choices().get(value as usize);
            let text = choice.map_or(value.to_string(), |choice| choice.id.to_owned());
            pinna.arg(format!("--{}={text}", param.id().replace('_', "-")));
        }
        if let Some([from, to]) = take.sweep {
            let end = self.speech.frames() as f64 / f64::from(SAMPLE_RATE);
            let (middle, ahead) = (end / 2.0, from.midpoint(to));
            let path = self.folder.path().join("path.csv");
            fs::write(&path, format!("time,azimuth\n0,{from}\n{middle},{ahead}\n{end},{to}\n"))?;
            pinna.arg("--path").arg(path);
        }
        self.through(&mut pinna)
    }

    fn through_own_host(&self, bundle: &Path, take: &Take) -> Result<Sound> {
        let mut plugin = Library::load(bundle)?.instantiate()?;
        plugin.select_inputs(1)?;
        plugin.set_offline(true)?;
        plugin.activate(SAMPLE_RATE.into(), 512)?;
        let frames = self.speech.frames();
        let at_start = |&(param, value): &(Param, f32)| Change::new(0, param, value);
        let mut changes: Vec<_> = take.values.iter().map(at_start).collect();
        if let Some([from, to]) = take.sweep {
            let azimuth = |frame| from + (to - from) * frame as f32 / frames as f32;
            let point = |frame| Change::new(frame, Param::Azimuth, azimuth(frame));
            changes.extend((0..frames).step_by(pinna_dsp::Engine::CONTROL_FRAMES).map(point));
        }
        let channels = plugin.export(self.speech.slices(), 512, &changes)?;
        Ok(self.cut(Sound { channels, sample_rate: SAMPLE_RATE }))
    }

    fn through_script(&self, script: &mut Command, bundle: &Path, take: &Take) -> Result<Sound> {
        let normalised = |param, value| Change::new(0, param, value).normalised().to_string();
        for &(param, value) in take.values {
            script.args(["--set", param.name(), &normalised(param, value)]);
        }
        if let Some(sweep) = take.sweep {
            script.arg("--sweep").args(sweep.map(|azimuth| normalised(Param::Azimuth, azimuth)));
        }
        self.through(script.arg(bundle))
    }

    /// Runs a command that ends with an input file and an output file.
    fn through(&self, command: &mut Command) -> Result<Sound> {
        let files = ["speech.wav", "output.wav"].map(|name| self.folder.path().join(name));
        command.args(&files).run()?;
        let output = Sound::read(&files[1])?;
        fs::remove_file(&files[1])?;
        Ok(self.cut(output))
    }

    fn cut(&self, mut sound: Sound) -> Sound {
        for channel in sound.channels.as_mut() {
            channel.truncate(self.speech.frames());
        }
        sound
    }
}
