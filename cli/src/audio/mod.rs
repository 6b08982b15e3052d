//! Audio files, read and written a piece at a time.

mod aiff;
mod bytes;
mod caf;
mod chunks;
mod codec;
mod contain;
mod decoded;
mod encoding;
mod identify;
mod mp4;
mod raw;
#[cfg(test)]
mod tests;
mod wav;
mod writer;

use std::fs::{self, File};
use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Error, Result, anyhow, ensure};

use self::decoded::Decoded;
use self::identify::Contents;
use self::raw::Raw;
pub(crate) use self::writer::WavWriter;

const SAMPLE_RATES: RangeInclusive<u32> = 8_000..=384_000;

/// The left and the right channel's sample. A mono file gives the same to both.
pub(crate) type Frame = [f32; 2];

/// What a file says of its audio.
#[derive(Clone, Copy)]
struct Format {
    sample_rate: u32,
    channels: usize,
    frames: Option<u64>,
}

/// One kind of audio file.
trait Source {
    fn format(&self) -> Format;

    /// Replaces `samples` with the next ones, interleaved, or with none at the end.
    fn next(&mut self, samples: &mut Vec<f32>) -> Result<()>;

    /// What was odd about the file.
    fn warning(&self) -> Option<&'static str> {
        None
    }
}

/// Reads any supported file, which it knows by its contents and not its name.
pub(crate) struct AudioReader {
    source: Box<dyn Source>,
    format: Format,
    samples: Vec<f32>,
    /// How many of the `samples` have been handed out.
    taken: usize,
    frames_read: u64,
    not_finite: u64,
}

impl AudioReader {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let metadata = fs::metadata(path)?;
        ensure!(!metadata.is_dir(), "it is a folder, not an audio file");
        ensure!(metadata.is_file(), "it is a pipe or a device; save the audio to a file first");
        ensure!(metadata.len() > 0, "the file is empty");
        let mut file = File::open(path)?;
        // Symphonia reads no RF64, nor the files that a recorder or a pipe left unfinished.
        let source: Box<dyn Source> = match identify::contents(&mut file)? {
            Contents::Raw(header) => Box::new(Raw::new(file, header)?),
            Contents::Stream(part) => Box::new(Decoded::stream(path, part)?),
            Contents::Indexed(corrections) => Box::new(Decoded::indexed(path, corrections)?),
        };
        let format = source.format();
        check(format)?;
        Ok(Self { source, format, samples: Vec::new(), taken: 0, frames_read: 0, not_finite: 0 })
    }

    pub(crate) fn sample_rate(&self) -> u32 {
        self.format.sample_rate
    }

    /// The length, if the file gives it.
    pub(crate) fn frames(&self) -> Option<u64> {
        self.format.frames
    }

    /// The length of what has been read.
    pub(crate) fn seconds_read(&self) -> f64 {
        self.frames_read as f64 / f64::from(self.format.sample_rate)
    }

    /// Replaces `block` with the next `frames` frames, or as many as are left.
    pub(crate) fn read(&mut self, frames: usize, block: &mut Vec<Frame>) -> Result<()> {
        let channels = self.format.channels;
        block.clear();
        while block.len() < frames && self.refill()? {
            let waiting =
                self.samples[self.taken..].chunks_exact(channels).take(frames - block.len());
            self.taken += waiting.len() * channels;
            block.extend(waiting.map(|frame| [frame[0], frame[channels - 1]]));
        }
        Ok(())
    }

    /// Makes sure that samples are waiting, unless the file has ended.
    fn refill(&mut self) -> Result<bool> {
        if self.taken < self.samples.len() {
            return Ok(true);
        }
        self.taken = 0;
        self.source.next(&mut self.samples)?;
        self.frames_read += (self.samples.len() / self.format.channels) as u64;
        for sample in self.samples.iter_mut().filter(|sample| !sample.is_finite()) {
            *sample = 0.0;
            self.not_finite += 1;
        }
        if self.samples.is_empty() {
            ensure!(self.frames_read > 0, "the file holds no audio");
        }
        Ok(!self.samples.is_empty())
    }

    /// What was odd about the part that has been read.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        let count = self.not_finite;
        let not_finite = (count > 0)
            .then(|| format!("Samples that are NaN or infinite ({count}) were played as silence."));
        self.source.warning().map(str::to_owned).into_iter().chain(not_finite)
    }
}

/// Refuses what the engine cannot play.
fn check(Format { sample_rate, channels, .. }: Format) -> Result<()> {
    ensure!(
        matches!(channels, 1 | 2),
        "the file has {channels} channels, and Pinna takes mono or stereo; split it or mix it down first"
    );
    let (lowest, highest) = SAMPLE_RATES.into_inner();
    ensure!(
        SAMPLE_RATES.contains(&sample_rate),
        "the sample rate is {sample_rate} Hz, and must be from {lowest} to {highest} Hz"
    );
    Ok(())
}

/// The error for a file that has only `frames` of its audio.
fn cut_off(frames: u64, format: Format) -> Error {
    let seconds = |frames| frames as f64 / f64::from(format.sample_rate);
    let found = seconds(frames);
    match format.frames.filter(|&expected| expected > frames).map(seconds) {
        Some(expected) if expected - found < 0.001 => {
            anyhow!("the file is cut off in its last millisecond")
        }
        Some(expected) => {
            anyhow!("the file is cut off or damaged: it has {found:.3} s of its {expected:.3} s")
        }
        None => anyhow!("the file is cut off after {found:.3} s"),
    }
}
