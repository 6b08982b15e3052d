//! The header of Apple's Core Audio Format.

use std::io::{Read, Seek};

use anyhow::{Context, Result};

use super::bytes::Order::{Big, Little};
use super::bytes::read_at;
use super::chunks::Framing;
use super::encoding::{Encoding, Number};
use super::identify::{Contents, unread};
use super::raw::Header;

const FRAMING: Framing =
    Framing { order: Big, id_bytes: 4, size_bytes: 8, counts_head: false, alignment: 1 };
const FIRST_CHUNK: u64 = 8;
/// The audio follows a count of its edits.
const PREFIX_BYTES: u64 = 4;
const IS_FLOAT: u64 = 1;
const IS_LITTLE_ENDIAN: u64 = 2;

pub(super) fn contents(file: &mut (impl Read + Seek), length: u64) -> Result<Contents> {
    let mut find = |id| FRAMING.find(file, length, FIRST_CHUNK, id);
    let description =
        find(b"desc")?.context("the file is cut off or damaged: it has no description")?;
    let data = find(b"data")?.context("the file is cut off or damaged: it has no data chunk")?;
    let fields = read_at::<32>(file, description.start)?;
    let [flags, packet_bytes, channels] = [12, 16, 24].map(|at| Big.number(&fields[at..at + 4]));
    let encoding = match &fields[8..12] {
        b"lpcm" => Encoding::linear(
            if flags & IS_FLOAT == 0 { Number::Signed } else { Number::Float },
            packet_bytes / channels.max(1),
            if flags & IS_LITTLE_ENDIAN == 0 { Big } else { Little },
        )?,
        b"alaw" => Encoding::ALaw,
        b"ulaw" => Encoding::MuLaw,
        b"ima4" => Encoding::Ima4,
        b"aac " | b"alac" | b"flac" | b"opus" | b".mp3" => {
            return Ok(Contents::Indexed(Default::default()));
        }
        code => return Err(unread(format_args!("CAF that holds \"{}\"", code.escape_ascii()))),
    };
    let mut extent = FRAMING.extent(file, length, data)?;
    extent.start += PREFIX_BYTES;
    extent.size = extent.size.saturating_sub(PREFIX_BYTES);
    let sample_rate = f64::from_bits(Big.number(&fields[..8])).round() as u32;
    Ok(Contents::Raw(Header { sample_rate, channels: channels as usize, encoding, extent }))
}
