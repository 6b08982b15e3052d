//! Reads compressed files through Symphonia's containers, and notices when they are cut off.

use std::fs::File;
use std::io::{ErrorKind, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, anyhow, ensure};
use symphonia::core::codecs::audio::AudioCodecId;
use symphonia::core::codecs::audio::well_known::CODEC_ID_OPUS;
use symphonia::core::errors::Error as CodecError;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::well_known::{FORMAT_ID_CAF, FORMAT_ID_FLAC, FORMAT_ID_MP3};
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};
use symphonia::core::packet::Packet;
use symphonia::core::units::Duration;

use super::bytes::read_at;
use super::codec::{CHANGES, Codec};
use super::contain::contain;
use super::identify::{UNKNOWN, unread};
use super::mp4::{Corrections, Edit};
use super::{Format, Source, cut_off};

/// How the streams that are read here usually start.
const MARKS: [&[u8]; 5] = [b"RIFF", b"fLaC", b"OggS", b"ID3", b"\xff\xfb"];
/// Encoders miscount by a block or two; time that jumps further has lost a part of the file.
const LONGEST_SLIP: i64 = 4096;
/// This much of a file holds its last whole frame and any broken one after it.
const END_BYTES: u64 = 1 << 17;

pub(super) struct Decoded {
    /// The file and the end of its frames, unless they are found from a table.
    stream: Option<(PathBuf, u64)>,
    reader: Box<dyn FormatReader>,
    track: Track,
    frames_read: u64,
    last_packet: Box<[u8]>,
    warning: Option<&'static str>,
}

struct Track {
    id: u32,
    format: Format,
    codec: Codec,
    /// The time at which the next packet should start, in frames.
    due: Option<i64>,
    /// How many frames at the end of an MP3 its encoder added.
    mp3_padding: Option<u64>,
    /// The frames that are heard, of those that are decoded.
    heard: Range<u64>,
    frames_decoded: u64,
}

impl Decoded {
    /// Reads the frames in a `part` of a file.
    pub(super) fn stream(path: &Path, part: Range<u64>) -> Result<Self> {
        let mut file = File::open(path)?;
        let mark = read_at::<4>(&mut file, part.start)?;
        file.seek(SeekFrom::Start(part.start))?;
        // Where it can seek, Symphonia guesses the length of an MP3 that gives none, or takes that
        // of a chain of Ogg streams for the first one's, and stops there.
        let source = ReadOnlySource::new(file.take(part.end - part.start));
        let is_known = MARKS.iter().any(|known| mark.starts_with(known));
        let decoded = contain(|| Self::new(Box::new(source), is_known, None))?;
        Ok(Self { stream: Some((path.to_owned(), part.end)), ..decoded })
    }

    /// Reads the packets that a file's table lists.
    pub(super) fn indexed(path: &Path, Corrections { edit, codec }: Corrections) -> Result<Self> {
        let mut decoded = contain(|| Self::new(Box::new(File::open(path)?), true, codec))?;
        if let Some(Edit { start_s, length_s, has_more }) = edit {
            let track = &mut decoded.track;
            let frames =
                |seconds: f64| (seconds * f64::from(track.format.sample_rate)).round() as u64;
            track.heard =
                frames(start_s)..length_s.map_or(u64::MAX, |length_s| frames(start_s + length_s));
            track.format.frames = length_s.map(frames).or(track.format.frames);
            decoded.warning = has_more
                .then_some("The file lists cuts in its audio, which was played without them.");
        }
        Ok(decoded)
    }

    fn new(
        source: Box<dyn MediaSource>,
        is_known: bool,
        codec: Option<AudioCodecId>,
    ) -> Result<Self> {
        let stream = MediaSourceStream::new(source, Default::default());
        let probe = symphonia::default::get_probe();
        let reader = probe.probe(&Hint::new(), stream, Default::default(), Default::default());
        let reader = reader.map_err(|error| {
            if is_known {
                anyhow!("the file is cut off or damaged ({error})")
            } else {
                anyhow!(UNKNOWN)
            }
        })?;
        Ok(Self {
            stream: None,
            track: Track::first_of(&*reader, codec)?,
            reader,
            frames_read: 0,
            last_packet: Box::default(),
            warning: None,
        })
    }

    fn decode(&mut self, samples: &mut Vec<f32>) -> Result<()> {
        samples.clear();
        while samples.is_empty()
            && let Some(mut packet) = self.next_packet()?
        {
            if let Err(error) = self.track.decode(&mut packet, samples) {
                return Err(self.damaged(error));
            }
            self.frames_read += (samples.len() / self.track.format.channels) as u64;
            self.last_packet = packet.data;
        }
        Ok(())
    }

    fn next_packet(&mut self) -> Result<Option<Packet>> {
        loop {
            match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id != self.track.id => {}
                Ok(Some(packet)) => return Ok(Some(packet)),
                Ok(None) => return self.check_end().map(|()| None),
                // Ogg streams may be chained.
                Err(CodecError::ResetRequired) => {
                    let next = Track::first_of(&*self.reader, None)?;
                    let shape = |format: Format| (format.sample_rate, format.channels);
                    ensure!(shape(next.format) == shape(self.track.format), CHANGES);
                    self.track = Track { format: self.track.format, ..next };
                }
                Err(CodecError::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => {
                    ensure!(self.is_bare(), self.cut_off());
                    return self.check_end().map(|()| None);
                }
                Err(CodecError::IoError(error)) => return Err(error.into()),
                Err(error) => return Err(self.damaged(error.into())),
            }
        }
    }

    /// Whether the file is just frames, which an editor can cut without mending the length.
    fn is_bare(&self) -> bool {
        [FORMAT_ID_FLAC, FORMAT_ID_MP3].contains(&self.reader.format_info().format)
    }

    /// Fails if the frames have ended before they should.
    fn check_end(&mut self) -> Result<()> {
        let Some((path, end)) = &self.stream else {
            return Ok(());
        };
        match self.track.format.frames {
            Some(frames) if self.frames_read >= frames => {}
            _ if ends_inside_a_frame(path, *end, &self.last_packet)? => return Err(self.cut_off()),
            None => {}
            Some(_) if self.is_bare() && self.frames_read > 0 => {
                self.warning = Some(
                    "The file is shorter than its header says, as if it was cut without \
                     re-encoding; all that it has was played.",
                );
            }
            Some(_) => return Err(self.cut_off()),
        }
        Ok(())
    }

    fn cut_off(&self) -> Error {
        cut_off(self.frames_read, self.track.format)
    }

    fn damaged(&self, error: Error) -> Error {
        let seconds = self.frames_read as f64 / f64::from(self.track.format.sample_rate);
        anyhow!("the file is cut off or damaged at {seconds:.3} s ({error})")
    }
}

impl Source for Decoded {
    fn format(&self) -> Format {
        self.track.format
    }

    fn next(&mut self, samples: &mut Vec<f32>) -> Result<()> {
        contain(|| self.decode(samples))
    }

    fn warning(&self) -> Option<&'static str> {
        self.warning
    }
}

impl Track {
    /// A `codec` takes the place of the one that the reader names.
    fn first_of(reader: &dyn FormatReader, codec: Option<AudioCodecId>) -> Result<Self> {
        let track = reader.default_track(TrackType::Audio);
        let track = track.ok_or_else(|| {
            unread("a file with no sound, or sound in an uncommon codec such as AMR")
        })?;
        let mut parameters =
            track.codec_params.as_ref().and_then(|codec| codec.audio()).context(UNKNOWN)?.clone();
        parameters.codec = codec.unwrap_or(parameters.codec);
        let (codec, format) = Codec::new(&parameters)?;
        let container = reader.format_info().format;
        // Elsewhere, Symphonia takes off what the encoder added.
        let delay = u64::from(track.delay.unwrap_or(0));
        let heard = match track.num_frames {
            Some(frames @ 1..) if container == FORMAT_ID_CAF => delay..delay.saturating_add(frames),
            _ if parameters.codec == CODEC_ID_OPUS => delay..u64::MAX,
            _ => 0..u64::MAX,
        };
        Ok(Self {
            id: track.id,
            format: Format { frames: track.num_frames, ..format },
            codec,
            due: None,
            mp3_padding: (container == FORMAT_ID_MP3).then(|| track.padding.unwrap_or(0).into()),
            heard,
            frames_decoded: 0,
        })
    }

    /// Replaces `samples` with what is heard of a packet.
    fn decode(&mut self, packet: &mut Packet, samples: &mut Vec<f32>) -> Result<()> {
        // MP3 files that were joined give the length of the first only. The rest is no padding.
        if self.mp3_padding.is_some_and(|padding| packet.trim_end.get() > padding) {
            packet.trim_end = Duration::ZERO;
        }
        let start = packet.pts.get();
        let due = self.due.replace(start.saturating_add_unsigned(packet.block_dur().get()));
        ensure!(
            due.is_none_or(|due| start.saturating_sub(due) <= LONGEST_SLIP),
            "a part is missing"
        );
        self.codec.decode(packet, self.format, samples)?;

        let channels = self.format.channels;
        let first = self.frames_decoded;
        self.frames_decoded += (samples.len() / channels) as u64;
        let index =
            |frame: u64| (frame.clamp(first, self.frames_decoded) - first) as usize * channels;
        samples.truncate(index(self.heard.end));
        samples.drain(..index(self.heard.start));
        Ok(())
    }
}

/// Whether the start of a frame follows the `last` whole one. In MP3, AAC and FLAC nothing else
/// tells a broken download from a file that was meant to end.
fn ends_inside_a_frame(path: &Path, end: u64, last: &[u8]) -> Result<bool> {
    let mut file = File::open(path)?;
    let start = file.seek(SeekFrom::Start(end.saturating_sub(END_BYTES)))?;
    let mut bytes = Vec::new();
    file.take(end - start).read_to_end(&mut bytes)?;
    let after_last = (0..bytes.len()).rev().find_map(|at| bytes[at..].strip_prefix(last));
    Ok(matches!(after_last, Some([0xff] | [0xff, 0xe0..=0xff, ..])))
}
