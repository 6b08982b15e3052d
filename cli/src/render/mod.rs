//! `pinna render`: an audio file through the plugin's own engine.

mod destination;
mod player;
mod progress;
mod signals;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use pinna_dsp::{Decibels, Engine, HeadphoneEq, Motion, MotionData, Params, Transport, Update};
use pinna_path::{FrameRate, SourcePath};

use self::destination::Destination;
use self::player::Player;
use self::progress::Progress;
use crate::audio::{AudioReader, WavWriter};
use crate::note;
use crate::set::SetName;

pub(crate) struct Job {
    pub(crate) input: PathBuf,
    pub(crate) output: PathBuf,
    pub(crate) set: SetName,
    pub(crate) path: Option<PathBuf>,
    pub(crate) frame_rate: Option<FrameRate>,
    pub(crate) tempo_bpm: f64,
    pub(crate) seed: u32,
    pub(crate) headphone_eq: Option<PathBuf>,
    pub(crate) block: usize,
    pub(crate) params: Params,
}

pub(crate) fn run(job: &Job) -> Result<()> {
    // Whatever is quick to check comes before the filters are designed.
    let mut reader = AudioReader::open(&job.input).with_context(|| name(&job.input))?;
    let (path, motion) = read_movement(job)?;
    let headphones = job.headphone_eq.as_deref().map(read_headphone_eq).transpose()?;
    let sources =
        [Some(&*job.input), job.set.file(), job.path.as_deref(), job.headphone_eq.as_deref()];
    let destination = Destination::new(&job.output, sources.into_iter().flatten())
        .with_context(|| name(&job.output))?;

    let rate = reader.sample_rate();
    let engine = engine(job, rate, motion, headphones.as_ref())?;
    let mut player = Player::new(engine, job.params, path, rate);
    let peak = stream(job, &mut reader, &mut player, &destination)?;
    destination.commit().with_context(|| name(&job.output))?;
    if let Some((file, path)) = job.path.as_deref().zip(player.path())
        && let Some(warning) = path.timing_warning(reader.seconds_read())
    {
        note(file.display(), warning);
    }
    report(job, &reader, peak);
    Ok(())
}

fn engine(
    job: &Job,
    rate: u32,
    motion: MotionData,
    headphones: Option<&HeadphoneEq>,
) -> Result<Engine> {
    let mut engine = Engine::new(Arc::new(job.set.model(rate, &job.params)?));
    engine.set_transport(Transport { tempo_bpm: job.tempo_bpm, ..Transport::default() });
    engine
        .install(Update::motion(motion, rate.into()))
        .map_err(|_| anyhow!("the engine did not take the motion"))?;
    if headphones.is_some() {
        engine
            .install(Update::headphones(headphones, rate.into()))
            .map_err(|_| anyhow!("the engine did not take the headphone EQ"))?;
    }
    Ok(engine)
}

/// Plays the input and then its tail into the destination, and gives the output's peak.
fn stream(
    job: &Job,
    reader: &mut AudioReader,
    player: &mut Player,
    destination: &Destination,
) -> Result<f32> {
    let written = || name(&job.output);
    let mut writer =
        WavWriter::new(destination.file(), reader.sample_rate()).with_context(written)?;
    let mut progress = Progress::new(reader.sample_rate(), reader.frames());
    let mut block = Vec::new();
    loop {
        reader.read(job.block, &mut block).with_context(|| name(&job.input))?;
        if block.is_empty() {
            break;
        }
        progress.advance(block.len());
        writer.write(player.play(&mut block)).with_context(written)?;
        destination.check_wanted().with_context(written)?;
    }
    let mut remaining = player.tail();
    while remaining > 0 {
        block.clear();
        block.resize(remaining.min(job.block), [0.0; 2]);
        remaining -= block.len();
        writer.write(player.play(&mut block)).with_context(written)?;
    }
    let peak = writer.peak();
    writer.finish().with_context(written)?;
    Ok(peak)
}

fn report(job: &Job, reader: &AudioReader, peak: f32) {
    for warning in reader.warnings() {
        note(job.input.display(), warning);
    }
    let output = job.output.display();
    if peak > 1.0 {
        let Decibels(over) = Decibels::from_gain(peak);
        note(
            &output,
            format_args!(
                "The peak is {over:+.1} dBFS. The file keeps it, but playback may clip; lower --gain."
            ),
        );
    }
    let extension = job.output.extension().unwrap_or_default();
    if ["aif", "aiff", "caf", "flac", "m4a", "mp3", "ogg", "opus", "w64"]
        .iter()
        .any(|other| extension.eq_ignore_ascii_case(other))
    {
        note(&output, "This is a WAV file, whatever its name says.");
    }
}

/// The path file is either one cycle of the motion, or the placed position at each time.
fn read_movement(job: &Job) -> Result<(Option<SourcePath>, MotionData)> {
    let mut motion = MotionData { seed: job.seed, ..MotionData::default() };
    let (file, rate) = (job.path.as_deref(), job.frame_rate);
    if job.params.motion == Motion::Path {
        let file = file.context("--motion path needs one cycle of it, from --path")?;
        motion.path = noted(file, pinna_path::read_cycle(file, rate))?;
        return Ok((None, motion));
    }
    Ok((file.map(|file| noted(file, SourcePath::open(file, rate))).transpose()?, motion))
}

fn noted<T>(file: &Path, read: Result<(T, Vec<String>)>) -> Result<T> {
    let (content, warnings) = read.with_context(|| name(file))?;
    warnings.iter().for_each(|warning| note(file.display(), warning));
    Ok(content)
}

fn read_headphone_eq(file: &Path) -> Result<HeadphoneEq> {
    let eq = HeadphoneEq::open(file).with_context(|| name(file))?;
    note(file.display(), format_args!("Read {}.", eq.summary()));
    eq.notes().iter().for_each(|remark| note(file.display(), remark));
    Ok(eq)
}

fn name(file: &Path) -> String {
    file.display().to_string()
}
