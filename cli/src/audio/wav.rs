//! The header of WAV, its big-endian form RIFX, and its 64-bit forms: Sony's Wave64, and RF64 and
//! BW64 (EBU Tech 3306, ITU-R BS.2088).

use std::io::{self, BufReader, Read, Seek, SeekFrom};

use anyhow::{Context, Result, ensure};

use super::bytes::{Order, read_at};
use super::chunks::{Extent, Framing, NO_SIZE};
use super::encoding::{Encoding, Number};
use super::identify::{Contents, unread};
use super::raw::Header;

const INTEGER: u16 = 1;
const MICROSOFT_ADPCM: u16 = 2;
pub(super) const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const IMA_ADPCM: u16 = 0x11;
const MPEG: u16 = 0x50;
const MP3: u16 = 0x55;
const EXTENSIBLE: u16 = 0xfffe;

/// Its ids are GUIDs, which start with the letters of RIFF's.
const WAVE64: Framing =
    Framing { order: Order::Little, id_bytes: 16, size_bytes: 8, counts_head: true, alignment: 8 };

pub(super) fn contents(file: &mut (impl Read + Seek), length: u64) -> Result<Contents> {
    let mark = read_at::<4>(file, 0)?;
    let (framing, first) = match &mark {
        b"riff" => (WAVE64, 40),
        b"RIFX" => (Framing::short(Order::Big), 12),
        _ => (Framing::short(Order::Little), 12),
    };
    let order = framing.order;
    let mut find = |id| framing.find(file, length, first, id);
    let fmt = find(b"fmt ")?.filter(|fmt| fmt.size <= length - fmt.start);
    let fmt = fmt.context("the file is cut off or damaged: it has no format chunk")?;
    let mut data =
        find(b"data")?.context("the file is cut off or damaged: it has no data chunk")?;
    if data.size == NO_SIZE.into()
        && let Some(sizes) = find(b"ds64")?
    {
        data.size = order.number(&read_at::<8>(file, sizes.start + 8)?);
    }
    let mut extent = framing.extent(file, length, data)?;

    let fmt = read_at::<28>(file, fmt.start)?;
    let word = |at: usize| order.number(&fmt[at..at + 2]);
    // The tag starts a GUID. Some writers of RIFX turn round its first two bytes, and others four.
    let tag = if word(0) == EXTENSIBLE.into() { word(24) | word(26) } else { word(0) } as u16;
    let (channels, bits) = (word(2), word(14));
    ensure!(channels > 0, "the file is damaged: it has no channels");
    let width = bits.div_ceil(8).max(word(12) / channels);
    let encoding = match tag {
        INTEGER if width == 1 => Encoding::linear(Number::Unsigned, width, order)?,
        INTEGER if (bits, width) == (24, 4) && fills_low_bits(file, &extent, order)? => {
            extent.warning.get_or_insert(
                "The samples fill the lower 24 of their 32 bits, as ALSA records them, and were read so.",
            );
            Encoding::linear(Number::Low24, width, order)?
        }
        INTEGER => Encoding::linear(Number::Signed, width, order)?,
        FLOAT => Encoding::linear(Number::Float, width, order)?,
        A_LAW => Encoding::ALaw,
        MU_LAW => Encoding::MuLaw,
        MICROSOFT_ADPCM | IMA_ADPCM if &mark == b"RIFF" => return Ok(Contents::Stream(0..length)),
        MPEG | MP3 => {
            return Ok(Contents::Stream(
                extent.start..length.min(extent.start.saturating_add(extent.size)),
            ));
        }
        _ => return Err(unread(format_args!("WAV that holds {}", codec_name(tag)))),
    };
    let sample_rate = order.number(&fmt[4..8]) as u32;
    Ok(Contents::Raw(Header { sample_rate, channels: channels as usize, encoding, extent }))
}

/// WAV keeps 24 bits in the upper three of four bytes, but ALSA writes the same header over the
/// lower three. Then no sample has more than its sign in the top byte.
fn fills_low_bits(
    file: &mut (impl Read + Seek),
    extent: &Extent,
    order: Order,
) -> io::Result<bool> {
    file.seek(SeekFrom::Start(extent.start))?;
    let mut samples = BufReader::new(file.take(extent.size));
    let mut sample = [0; 4];
    while samples.read_exact(&mut sample).is_ok() {
        // The top byte and the next bit: a positive number, or a negative one, extended or not.
        if !matches!(order.number(&sample) >> 23, 0 | 1 | 0x1ff) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn codec_name(tag: u16) -> String {
    match tag {
        MICROSOFT_ADPCM | IMA_ADPCM => "ADPCM in a 64-bit or big-endian form".into(),
        0x22 => "TrueSpeech".into(),
        0x31 => "GSM 6.10".into(),
        0x14 | 0x40 | 0x45 | 0x64 => "G.726 ADPCM".into(),
        0xff | 0x1600 | 0x1610 => "AAC".into(),
        0x160..=0x163 => "Windows Media Audio".into(),
        0x92 | 0x2000 => "Dolby Digital (AC-3)".into(),
        0x08 | 0x2001 => "DTS".into(),
        _ => format!("the codec {tag:#06x}"),
    }
}
