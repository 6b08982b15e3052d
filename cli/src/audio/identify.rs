//! Finds out from its first bytes what a file is, and names what cannot be read.

use std::fmt::Display;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use anyhow::{Error, Result, anyhow};

use super::bytes::{Order, read_at};
use super::mp4::{self, Corrections};
use super::raw::Header;
use super::{aiff, caf, wav};

pub(super) const UNKNOWN: &str =
    "it is no audio file that Pinna reads (WAV, W64, AIFF, CAF, FLAC, M4A, AAC, Ogg, Opus or MP3)";

/// Formats that are not read: where their mark lies, the mark, and their name.
const OTHERS: [(usize, &[u8], &str); 35] = [
    (0, b"\x1a\x45\xdf\xa3", "WebM or Matroska"),
    (0, b"\x30\x26\xb2\x75", "Windows Media Audio (WMA)"),
    (0, b"#!AMR", "AMR"),
    (0, b"#!SILK", "SILK"),
    (1, b"#!SILK", "SILK"),
    (0, b".snd", "Sun AU"),
    (0, b"wvpk", "WavPack"),
    (0, b"MAC ", "Monkey's Audio (APE)"),
    (0, b"TTA1", "True Audio (TTA)"),
    (0, b"MPCK", "Musepack"),
    (0, b"MP+", "Musepack"),
    (0, b"DSD ", "DSD (DSF)"),
    (0, b"FRM8", "DSD (DSDIFF)"),
    (0, b"\x0b\x77", "Dolby Digital (AC-3)"),
    (0, b"\x7f\xfe\x80\x01", "DTS"),
    (0, b"MThd", "MIDI"),
    (0, b".RMF", "RealMedia"),
    (0, b"FLV\x01", "Flash Video"),
    (0, b"\0\0\x01\xba", "an MPEG program stream"),
    (0, b"\x47\x40", "an MPEG transport stream"),
    (4, b"\x47\x40\x00", "an MPEG transport stream (AVCHD)"),
    (0, b"\x06\x0e\x2b\x34", "MXF"),
    (4, b"\xf8\x72\x6f", "Dolby TrueHD or MLP"),
    (0, b"tBaK", "TAK"),
    (0, b"ajkg", "Shorten"),
    (0, b"OFR ", "OptimFROG"),
    (0, b".SoX", "SoX's own format"),
    (0, b"\x64\xa3", "IRCAM"),
    (0, b"Creative Voice", "Creative Voice (VOC)"),
    (0, b"NIST_1A", "NIST SPHERE"),
    (1, b"dss", "Digital Speech Standard (DSS)"),
    (1, b"ds2", "Digital Speech Standard (DS2)"),
    (8, b"AVI ", "AVI"),
    (8, b"8SVX", "Amiga 8SVX"),
    (28, b"Speex", "Ogg Speex"),
];

/// How a file's audio is reached.
pub(super) enum Contents {
    Raw(Header),
    /// Frames that follow one another in this part of the file.
    Stream(Range<u64>),
    /// Packets that are found from a table.
    Indexed(Corrections),
}

pub(super) fn contents(file: &mut (impl Read + Seek)) -> Result<Contents> {
    let length = file.seek(SeekFrom::End(0))?;
    let head = read_at::<40>(file, 0)?;
    if let Some((_, _, name)) = OTHERS.iter().find(|(at, mark, _)| head[*at..].starts_with(mark)) {
        return Err(unread(name));
    }
    match (&head[..4], &head[4..8], &head[8..12]) {
        (b"RIFF" | b"RIFX" | b"RF64" | b"BW64", _, b"WAVE") | (b"riff", b"\x2e\x91\xcf\x11", _) => {
            wav::contents(file, length)
        }
        (b"FORM", _, b"AIFF" | b"AIFC") => aiff::header(file, length).map(Contents::Raw),
        (b"caff", ..) => caf::contents(file, length),
        (_, b"ftyp", _) => Ok(Contents::Indexed(mp4::corrections(file, length)?)),
        _ => Ok(Contents::Stream(0..before_tags(file, length)?)),
    }
}

/// The error for a format that is known and not read.
pub(super) fn unread(name: impl Display) -> Error {
    anyhow!("it is {name}, which Pinna does not read; convert it to WAV or FLAC")
}

/// Where a file ends without its ID3v1 and APE tags, which would spoil FLAC's last frame.
fn before_tags(file: &mut (impl Read + Seek), mut end: u64) -> io::Result<u64> {
    const ID3_BYTES: u64 = 128;
    const APE_FOOTER_BYTES: u64 = 32;
    if end > ID3_BYTES && &read_at::<3>(file, end - ID3_BYTES)? == b"TAG" {
        end -= ID3_BYTES;
    }
    let footer = read_at::<24>(file, end.saturating_sub(APE_FOOTER_BYTES))?;
    if footer.starts_with(b"APETAGEX") {
        let header_bytes = if footer[23] & 0x80 == 0 { 0 } else { APE_FOOTER_BYTES };
        end = end.saturating_sub(Order::Little.number(&footer[12..16]) + header_bytes);
    }
    Ok(end)
}
