//! Writes stereo 32-bit float WAV, which becomes RF64 if it outgrows 4 GiB (EBU Tech 3306).

use std::io::{self, BufWriter, Seek, Write};

use super::Frame;
use super::chunks::NO_SIZE;
use super::wav::FLOAT;

const FRAME_BYTES: u16 = size_of::<Frame>() as u16;
const HEADER_BYTES: u64 = 94;
const BUFFER_BYTES: usize = 1 << 18;

pub(crate) struct WavWriter<W: Write> {
    file: BufWriter<W>,
    sample_rate: u32,
    frames: u64,
    peak: f32,
}

impl<W: Write + Seek> WavWriter<W> {
    pub(crate) fn new(file: W, sample_rate: u32) -> io::Result<Self> {
        let mut file = BufWriter::with_capacity(BUFFER_BYTES, file);
        file.write_all(&header(sample_rate, 0))?;
        Ok(Self { file, sample_rate, frames: 0, peak: 0.0 })
    }

    pub(crate) fn write(&mut self, frames: &[Frame]) -> io::Result<()> {
        self.frames += frames.len() as u64;
        for frame in frames {
            self.peak = self.peak.max(frame[0].abs().max(frame[1].abs()));
            self.file.write_all(frame.map(f32::to_le_bytes).as_flattened())?;
        }
        Ok(())
    }

    /// The largest magnitude written so far.
    pub(crate) fn peak(&self) -> f32 {
        self.peak
    }

    /// Puts the length in the header.
    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.file.rewind()?;
        self.file.write_all(&header(self.sample_rate, self.frames))?;
        self.file.flush()
    }
}

/// Both forms have one length, as a `JUNK` chunk holds the place of `ds64` in the short one.
pub(super) fn header(sample_rate: u32, frames: u64) -> Vec<u8> {
    let data_size = frames * u64::from(FRAME_BYTES);
    let riff_size = HEADER_BYTES - 8 + data_size;
    let is_long = riff_size >= NO_SIZE.into();
    let short = |size: u64| if is_long { NO_SIZE } else { size as u32 }.to_le_bytes();
    let long = |size: u64| if is_long { size } else { 0 }.to_le_bytes();
    let chunk = |id: &[u8], fields: &[&[u8]]| {
        let body = fields.concat();
        [id, &(body.len() as u32).to_le_bytes(), &body].concat()
    };
    let (form, sizes) = if is_long { (b"RF64", b"ds64") } else { (b"RIFF", b"JUNK") };
    let no_table = 0u32.to_le_bytes();
    let [tag, channels, frame_bytes, bits, no_extension] =
        [FLOAT, 2, FRAME_BYTES, 32, 0].map(u16::to_le_bytes);
    let [rate, byte_rate] =
        [sample_rate, sample_rate * u32::from(FRAME_BYTES)].map(u32::to_le_bytes);
    [
        &form[..],
        &short(riff_size),
        b"WAVE",
        &chunk(sizes, &[&long(riff_size), &long(data_size), &long(frames), &no_table]),
        &chunk(b"fmt ", &[&tag, &channels, &rate, &byte_rate, &frame_bytes, &bits, &no_extension]),
        &chunk(b"fact", &[&short(frames)]),
        b"data",
        &short(data_size),
    ]
    .concat()
}
