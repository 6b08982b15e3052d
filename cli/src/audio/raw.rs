//! Reads audio that is stored in blocks of one size, whichever header describes it.

use std::io::{Read, Seek, SeekFrom};

use anyhow::{Result, ensure};

use super::chunks::Extent;
use super::encoding::{Decoder, Encoding};
use super::{Format, Source, check, cut_off};

const FRAMES_AT_ONCE: u64 = 8192;
/// A writer may count its header as audio, and be out by this many blocks besides. More than that
/// is a file that was cut off.
const MISCOUNTED_BLOCKS: u64 = 4;
/// However long a header is, it excuses no more than this.
const MOST_MISCOUNTED_BYTES: u64 = 4096;

/// What a container says of its audio.
pub(super) struct Header {
    pub(super) sample_rate: u32,
    pub(super) channels: usize,
    pub(super) encoding: Encoding,
    pub(super) extent: Extent,
}

pub(super) struct Raw<R> {
    file: R,
    format: Format,
    decoder: Decoder,
    block_bytes: u64,
    block_frames: u64,
    blocks_left: u64,
    warning: Option<&'static str>,
    bytes: Vec<u8>,
}

impl<R: Read + Seek> Raw<R> {
    pub(super) fn new(mut file: R, header: Header) -> Result<Self> {
        let Header { sample_rate, channels, encoding, extent } = header;
        let mut format = Format { sample_rate, channels, frames: None };
        check(format)?;
        let (channel_bytes, block_frames) = encoding.block();
        let block_bytes = channels as u64 * channel_bytes;
        let frames = |bytes: u64| (bytes / block_bytes).saturating_mul(block_frames);

        let present = extent.size.min(file.seek(SeekFrom::End(0))?.saturating_sub(extent.start));
        let slack = extent.start.min(MOST_MISCOUNTED_BYTES) + MISCOUNTED_BLOCKS * block_bytes;
        format.frames = Some(frames(extent.size));
        let is_short = frames(present) < frames(extent.size);
        ensure!(
            !is_short || frames(present) > 0 && extent.size - present <= slack,
            cut_off(frames(present), format)
        );
        let warning = if is_short {
            Some(
                "The file is a few samples shorter than its header says; all that it has was played.",
            )
        } else {
            extent.warning
        };
        file.seek(SeekFrom::Start(extent.start))?;
        Ok(Self {
            file,
            format: Format { frames: Some(frames(present)), ..format },
            decoder: encoding.decoder(format, FRAMES_AT_ONCE)?,
            block_bytes,
            block_frames,
            blocks_left: present / block_bytes,
            warning,
            bytes: Vec::new(),
        })
    }
}

impl<R: Read> Source for Raw<R> {
    fn format(&self) -> Format {
        self.format
    }

    fn next(&mut self, samples: &mut Vec<f32>) -> Result<()> {
        let blocks = self.blocks_left.min(FRAMES_AT_ONCE / self.block_frames);
        self.blocks_left -= blocks;
        self.bytes.resize((blocks * self.block_bytes) as usize, 0);
        self.file.read_exact(&mut self.bytes)?;
        self.decoder.decode(&self.bytes, blocks * self.block_frames, samples)
    }

    fn warning(&self) -> Option<&'static str> {
        self.warning
    }
}
