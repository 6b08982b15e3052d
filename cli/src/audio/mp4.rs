//! Finds what Symphonia overlooks in an MP4 or QuickTime file: the part of the audio that is meant
//! to be heard, and the order of the bytes of plain samples.
//!
//! An AAC encoder puts 1024 samples or more before the sound, and pads its end. The track's edit
//! list says so (ISO/IEC 14496-12, 8.6.6), or else Apple's `iTunSMPB` tag.

use std::io::{self, Read, Seek, SeekFrom};
use std::iter;

use symphonia::core::codecs::audio::AudioCodecId;
use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_PCM_F32BE, CODEC_ID_PCM_F64BE, CODEC_ID_PCM_S24BE, CODEC_ID_PCM_S32BE,
};

use super::bytes::Order::Big;
use super::bytes::read_at;

/// The index of a day's video is smaller.
const LARGEST_INDEX_BYTES: u64 = 256 << 20;

/// Where a track must be read otherwise than Symphonia would.
#[derive(Default)]
pub(super) struct Corrections {
    pub(super) edit: Option<Edit>,
    pub(super) codec: Option<AudioCodecId>,
}

/// A stretch of the decoded audio.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Edit {
    pub(super) start_s: f64,
    pub(super) length_s: Option<f64>,
    /// Whether the file asks for further cuts, which are not made.
    pub(super) has_more: bool,
}

/// Those of the first track of sound.
pub(super) fn corrections(file: &mut (impl Read + Seek), length: u64) -> io::Result<Corrections> {
    let mut at = 0;
    while at < length
        && let Some((id, head_bytes, size)) = head(&read_at::<16>(file, at)?)
    {
        if &id == b"moov" {
            let mut movie = Vec::new();
            file.seek(SeekFrom::Start(at + head_bytes))?;
            file.take((size - head_bytes).min(LARGEST_INDEX_BYTES)).read_to_end(&mut movie)?;
            return Ok(Corrections { edit: edit(&movie), codec: big_endian_codec(&movie) });
        }
        at = at.saturating_add(size);
    }
    Ok(Corrections::default())
}

fn sound_track(movie: &[u8]) -> Option<&[u8]> {
    let is_sound = |track: &&[u8]| {
        descend(track, &[b"mdia", b"hdlr"])
            .is_some_and(|handler| handler.get(8..12) == Some(b"soun"))
    };
    children(movie, b"trak").find(is_sound)
}

/// QuickTime's wide samples are big-endian, unless an `enda` box says otherwise.
fn big_endian_codec(movie: &[u8]) -> Option<AudioCodecId> {
    let descriptions = descend(sound_track(movie)?, &[b"mdia", b"minf", b"stbl", b"stsd"])?;
    let codec = match descriptions.get(12..16)? {
        b"in24" => CODEC_ID_PCM_S24BE,
        b"in32" => CODEC_ID_PCM_S32BE,
        b"fl32" => CODEC_ID_PCM_F32BE,
        b"fl64" => CODEC_ID_PCM_F64BE,
        _ => return None,
    };
    descriptions.windows(6).all(|bytes| bytes != b"enda\0\x01").then_some(codec)
}

fn edit(movie: &[u8]) -> Option<Edit> {
    let track = sound_track(movie)?;
    let track_rate = timescale(descend(track, &[b"mdia", b"mdhd"])?)?;
    let movie_rate = timescale(descend(movie, &[b"mvhd"])?)?;
    let listed =
        descend(track, &[b"edts", b"elst"]).and_then(|list| listed(list, track_rate, movie_rate));
    let tagged = || tagged(descend(movie, &[b"udta"])?, track_rate);
    listed.filter(|edit| edit.start_s > 0.0).or_else(tagged).or(listed)
}

fn listed(list: &[u8], track_rate: f64, movie_rate: f64) -> Option<Edit> {
    let width = if *list.first()? == 1 { 8 } else { 4 };
    // An entry has a length, a start and a speed. A negative start is a pause.
    let mut entries =
        list.get(8..)?.chunks_exact(2 * width + 4).filter(|entry| entry[width] < 0x80);
    let entry = entries.next()?;
    let [length, start] = [0, width].map(|at| Big.number(&entry[at..at + width]) as f64);
    let has_more = entries.next().is_some();
    let length_s = (length > 0.0 && !has_more).then_some(length / movie_rate);
    Some(Edit { start_s: start / track_rate, length_s, has_more })
}

/// The tag's value is hexadecimal: zero, the samples before the sound, those after it, its length.
fn tagged(user_data: &[u8], rate: f64) -> Option<Edit> {
    const NAME: &[u8] = b"iTunSMPB";
    let after_name = user_data.windows(NAME.len()).position(|name| name == NAME)? + NAME.len();
    let text = str::from_utf8(descend(&user_data[after_name..], &[b"data"])?.get(8..)?).ok()?;
    let seconds = |index| {
        Some(u64::from_str_radix(text.split_whitespace().nth(index)?, 16).ok()? as f64 / rate)
    };
    Some(Edit {
        start_s: seconds(1)?,
        length_s: seconds(3).filter(|&length| length > 0.0),
        has_more: false,
    })
}

/// The ticks in a second, from a movie's or a track's header.
fn timescale(header: &[u8]) -> Option<f64> {
    let at = if *header.first()? == 1 { 20 } else { 12 };
    Some(Big.number(header.get(at..at + 4)?) as f64).filter(|&rate| rate > 0.0)
}

/// A box's id, the size of its head, and its whole size.
fn head(bytes: &[u8]) -> Option<([u8; 4], u64, u64)> {
    let id = bytes.get(4..8)?.try_into().ok()?;
    let (head_bytes, size) = match Big.number(&bytes[..4]) {
        0 => (8, u64::MAX),
        1 => (16, Big.number(bytes.get(8..16)?)),
        size => (8, size),
    };
    (size >= head_bytes).then_some((id, head_bytes, size))
}

/// The contents of each box in `bytes` that has this `id`.
fn children<'a>(mut bytes: &'a [u8], id: &[u8; 4]) -> impl Iterator<Item = &'a [u8]> {
    let all = iter::from_fn(move || {
        let (id, head_bytes, size) = head(bytes)?;
        let whole = bytes.split_off(..size.min(bytes.len() as u64) as usize)?;
        Some((id, &whole[head_bytes as usize..]))
    });
    all.filter_map(move |(found, contents)| (&found == id).then_some(contents))
}

fn descend<'a>(bytes: &'a [u8], path: &[&[u8; 4]]) -> Option<&'a [u8]> {
    path.iter().try_fold(bytes, |bytes, id| children(bytes, id).next())
}
