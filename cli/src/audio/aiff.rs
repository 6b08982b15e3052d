//! The header of AIFF and AIFF-C.

use std::io::{Read, Seek};

use anyhow::{Context, Result};

use super::bytes::Order::{Big, Little};
use super::bytes::read_at;
use super::chunks::Framing;
use super::encoding::Encoding;
use super::encoding::Number::{Float, Signed, Unsigned};
use super::identify::unread;
use super::raw::Header;

const FRAMING: Framing = Framing::short(Big);
const FIRST_CHUNK: u64 = 12;
/// The sound chunk starts with an offset and a block size.
const PREFIX_BYTES: u64 = 8;

pub(super) fn header(file: &mut (impl Read + Seek), length: u64) -> Result<Header> {
    let mut find = |id| FRAMING.find(file, length, FIRST_CHUNK, id);
    let common = find(b"COMM")?.context("the file is cut off or damaged: it has no COMM chunk")?;
    let sound = find(b"SSND")?.context("the file is cut off or damaged: it has no SSND chunk")?;
    let mut extent = FRAMING.extent(file, length, sound)?;
    let skipped = PREFIX_BYTES + Big.number(&read_at::<4>(file, sound.start)?);
    extent.start += skipped;
    extent.size = extent.size.saturating_sub(skipped);

    let is_compressed = &read_at::<4>(file, 8)? == b"AIFC";
    let fields = read_at::<22>(file, common.start)?;
    let width = Big.number(&fields[6..8]).div_ceil(8);
    let code = if is_compressed { &fields[18..] } else { b"NONE" };
    let encoding = match &code.to_ascii_lowercase()[..] {
        b"none" | b"twos" => Encoding::linear(Signed, width, Big)?,
        b"sowt" => Encoding::linear(Signed, width, Little)?,
        b"in24" => Encoding::linear(Signed, 3, Big)?,
        b"42ni" => Encoding::linear(Signed, 3, Little)?,
        b"in32" => Encoding::linear(Signed, 4, Big)?,
        b"23ni" => Encoding::linear(Signed, 4, Little)?,
        b"raw " => Encoding::linear(Unsigned, width, Big)?,
        b"fl32" => Encoding::linear(Float, 4, Big)?,
        b"fl64" => Encoding::linear(Float, 8, Big)?,
        b"alaw" => Encoding::ALaw,
        b"ulaw" => Encoding::MuLaw,
        b"ima4" => Encoding::Ima4,
        _ => return Err(unread(format_args!("AIFF-C that holds \"{}\"", code.escape_ascii()))),
    };
    let channels = Big.number(&fields[..2]) as usize;
    Ok(Header { sample_rate: extended(&fields[8..18]).round() as u32, channels, encoding, extent })
}

/// A positive float of 80 bits: a biased exponent, and a mantissa with its leading 1.
fn extended(bytes: &[u8]) -> f64 {
    let exponent = Big.number(&bytes[..2]) as i32 - 16_383;
    Big.number(&bytes[2..]) as f64 * 2f64.powi(exponent - 63)
}
