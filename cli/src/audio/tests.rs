use std::io::Cursor;

use pinna_meters::fuzz::{damaged, seeded};
use proptest::prelude::*;

use super::*;

const HALVES: [Frame; 2] = [[0.5; 2], [-0.5; 2]];
const HALVES_16: [u8; 4] = [0, 0x40, 0, 0xc0];
const CODED: [&[u8]; 6] = [
    include_bytes!("../../tests/program/fixtures/ima4.aiff"),
    include_bytes!("../../tests/program/fixtures/tone.m4a"),
    include_bytes!("../../tests/program/fixtures/tone.opus"),
    include_bytes!("../../tests/program/fixtures/alac.caf"),
    include_bytes!("../../tests/program/fixtures/tone.flac"),
    include_bytes!("../../tests/program/fixtures/tone.mp3"),
];

fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_le_bytes()[..], body].concat()
}

fn fmt(tag: u16, channels: u16, bits: u16, width: u16) -> Vec<u8> {
    let words = [tag, channels, 48_000, 0, 0, 0, channels * width, bits];
    chunk(b"fmt ", words.map(u16::to_le_bytes).as_flattened())
}

fn extensible(tag: u16, bits: u16) -> Vec<u8> {
    let more =
        [22, bits, 4, 0, tag, 0, 0, 0x10, 0x80, 0xaa00, 0x3800, 0x719b].map(u16::to_le_bytes);
    chunk(b"fmt ", &[&fmt(0xfffe, 1, bits, bits / 8)[8..], more.as_flattened()].concat())
}

fn riff(chunks: &[&[u8]]) -> Vec<u8> {
    chunk(b"RIFF", &[b"WAVE", &chunks.concat()[..]].concat())
}

fn plain() -> Vec<u8> {
    riff(&[&fmt(1, 1, 16, 2), &chunk(b"data", &HALVES_16)])
}

fn rf64() -> Vec<u8> {
    let sizes = chunk(b"ds64", &[0u64, 4, 2, 0].map(u64::to_le_bytes).as_flattened()[..28]);
    let after = chunk(b"axml", b"<xml/>");
    [
        &b"RF64\xff\xff\xff\xffWAVE"[..],
        &sizes,
        &fmt(1, 1, 16, 2),
        b"data\xff\xff\xff\xff",
        &HALVES_16,
        &after,
    ]
    .concat()
}

fn rifx() -> Vec<u8> {
    let words = [0, 16, 1, 1, 0, 48_000, 0, 0, 2, 16].map(u16::to_be_bytes);
    [&b"RIFX\0\0\0\x28WAVEfmt "[..], words.as_flattened(), b"data\0\0\0\x04\x40\0\xc0\0"].concat()
}

fn wave64() -> Vec<u8> {
    let guid = b"\xf3\xac\xd3\x11\x8c\xd1\x00\xc0\x4f\x8e\xdb\x8a";
    let chunk = |id: &[u8], body: &[u8]| {
        let padding = vec![0; body.len().next_multiple_of(8) - body.len()];
        [id, guid, &(24 + body.len() as u64).to_le_bytes(), body, &padding].concat()
    };
    let chunks = [
        chunk(b"junk", b"odd"),
        chunk(b"fmt ", &fmt(1, 1, 16, 2)[8..]),
        chunk(b"data", &HALVES_16),
    ]
    .concat();
    let mark = b"riff\x2e\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\0\0";
    [&mark[..], &(40 + chunks.len() as u64).to_le_bytes(), b"wave", guid, &chunks].concat()
}

/// Its sound chunk's true `size` is 12.
fn aiff(size: u32) -> Vec<u8> {
    let common = b"COMM\0\0\0\x12\0\x01\0\0\0\x02\0\x10\x40\x0e\xbb\x80\0\0\0\0\0\0";
    [&b"FORM\0\0\0\0AIFF"[..], common, b"SSND", &size.to_be_bytes(), &[0; 8], b"\x40\0\xc0\0"]
        .concat()
}

/// Its data chunk's true `size` is 8.
fn caf(size: i64) -> Vec<u8> {
    let fields = [2, 2, 1, 1, 16].map(u32::to_be_bytes);
    let description = [&48_000f64.to_be_bytes()[..], b"lpcm", fields.as_flattened()].concat();
    let head = b"caff\0\x01\0\0desc\0\0\0\0\0\0\0\x20";
    [&head[..], &description, b"data", &size.to_be_bytes(), &[0; 4], &HALVES_16].concat()
}

fn read(bytes: Vec<u8>) -> Result<(Vec<Frame>, Vec<String>)> {
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, bytes)?;
    let mut reader = AudioReader::open(file.path())?;
    let mut frames = Vec::new();
    reader.read(usize::MAX, &mut frames)?;
    Ok((frames, reader.warnings().collect()))
}

#[test]
fn every_sample_format_has_the_same_full_scale() {
    let floats = [0.5f32, -0.5].map(f32::to_le_bytes);
    let doubles = [0.5f64, -0.5].map(f64::to_le_bytes);
    for (format, data) in [
        (fmt(1, 1, 8, 1), &[0xc0, 0x40][..]),
        (fmt(1, 1, 12, 2), &HALVES_16),
        (fmt(1, 1, 16, 2), &HALVES_16),
        (fmt(1, 1, 24, 3), &[0, 0, 0x40, 0, 0, 0xc0]),
        (fmt(1, 1, 32, 4), &[0, 0, 0, 0x40, 0, 0, 0, 0xc0]),
        (fmt(3, 1, 32, 4), floats.as_flattened()),
        (fmt(3, 1, 64, 8), doubles.as_flattened()),
        (extensible(1, 16), &HALVES_16),
        (extensible(3, 32), floats.as_flattened()),
    ] {
        assert_eq!(
            read(riff(&[&format, &chunk(b"data", data)])).unwrap(),
            (HALVES.to_vec(), vec![])
        );
    }
}

#[test]
fn other_chunks_may_lie_anywhere_and_lack_their_padding() {
    let (format, data, odd) =
        (fmt(1, 1, 16, 2), chunk(b"data", &HALVES_16), chunk(b"bext", b"odd"));
    for file in [
        riff(&[&odd, &[0], &format, &data, &odd]),
        riff(&[&format, &odd, &data]),
        riff(&[&data, &format]),
        rf64(),
    ] {
        assert_eq!(read(file).unwrap(), (HALVES.to_vec(), vec![]));
    }
}

#[test]
fn a_header_that_was_never_finished_loses_no_audio() {
    for size in [0, u32::MAX, 0x7fff_f000] {
        let mut file = plain();
        file[4..8].copy_from_slice(&size.saturating_add(36).to_le_bytes());
        file[40..44].copy_from_slice(&size.to_le_bytes());
        let (frames, warnings) = read(file).unwrap();
        assert_eq!((&frames[..], warnings.len()), (&HALVES[..], 1));
    }
}

#[test]
fn every_container_gives_the_same_samples() {
    for file in [rifx(), wave64(), aiff(12), caf(8)] {
        assert_eq!(read(file).unwrap(), (HALVES.to_vec(), vec![]));
    }
}

#[test]
fn aiff_and_caf_from_a_pipe_are_read_to_their_end() {
    for file in [aiff(0), aiff(0x7f00_0008), aiff(u32::MAX), caf(-1)] {
        let (frames, warnings) = read(file).unwrap();
        assert!(frames == HALVES && warnings[0].contains("no length"), "{warnings:?}");
    }
}

#[test]
fn audio_past_a_stale_length_is_played_and_a_tag_is_not() {
    let stale = [plain(), HALVES_16.repeat(99)].concat();
    let (frames, warnings) = read(stale).unwrap();
    assert!(frames == HALVES.repeat(100) && warnings[0].contains("past the length"));
    for tag in [&b"TAG"[..], b"ID3\x04", b"LIST\xff\xff\0\0", b"cue \x7d\0\0\0"] {
        let tagged = [&plain(), tag, &[7; 125]].concat();
        assert_eq!(read(tagged).unwrap(), (HALVES.to_vec(), vec![]));
    }
}

#[test]
fn a_length_that_is_slightly_too_long_is_only_noted() {
    let file = riff(&[&fmt(1, 1, 16, 2), &chunk(b"data", &HALVES_16.repeat(100))]);
    for missing in [2, 44] {
        let (frames, warnings) = read(file[..file.len() - missing].to_vec()).unwrap();
        assert!(frames.len() == 200 - missing / 2 && warnings[0].contains("shorter"));
    }
    assert!(read(file[..300].to_vec()).unwrap_err().to_string().contains("cut off"));
}

#[test]
fn twenty_four_bits_may_lie_at_either_end_of_four_bytes() {
    for (data, notes) in [
        ([0, 0, 0, 0x40, 0, 0, 0, 0xc0], 0),
        ([0, 0, 0x40, 0, 0, 0, 0xc0, 0xff], 1),
        ([0, 0, 0x40, 0, 0, 0, 0xc0, 0], 1),
    ] {
        let (frames, warnings) = read(riff(&[&fmt(1, 1, 24, 4), &chunk(b"data", &data)])).unwrap();
        assert_eq!((&frames[..], warnings.len()), (&HALVES[..], notes));
    }
}

#[test]
fn companded_samples_have_the_levels_of_g711() {
    for (tag, code, level) in [(6, 0xaa, 32_256.0), (7, 0x80, 32_124.0)] {
        let (frames, _) = read(riff(&[&fmt(tag, 1, 8, 1), &chunk(b"data", &[code])])).unwrap();
        assert_eq!(frames, [[level / 32_768.0; 2]]);
    }
}

#[test]
fn apples_tag_gives_the_encoders_delay_where_no_edit_list_does() {
    let atom = |id: &[u8], body: &[u8]| [&(8 + body.len() as u32).to_be_bytes(), id, body].concat();
    let header = [0, 0, 0, 48_000].map(u32::to_be_bytes).concat();
    let media = [atom(b"mdhd", &header), atom(b"hdlr", b"\0\0\0\0\0\0\0\0soun")].concat();
    let value = b"\0\0\0\x01\0\0\0\0 00000000 00000840 00000240 000000000000BB80 00000000";
    let tag = [atom(b"name", b"\0\0\0\0iTunSMPB"), atom(b"data", value)].concat();
    let parts =
        [atom(b"mvhd", &header), atom(b"trak", &atom(b"mdia", &media)), atom(b"udta", &tag)];
    let file = atom(b"moov", &parts.concat());
    let edit = mp4::corrections(&mut Cursor::new(&file), file.len() as u64).unwrap().edit.unwrap();
    assert_eq!((edit.start_s, edit.length_s), (2112.0 / 48_000.0, Some(1.0)));
}

#[test]
fn a_file_cut_anywhere_is_reported() {
    for length in 12..plain().len() - 2 {
        let message = read(plain()[..length].to_vec()).unwrap_err().to_string();
        assert!(message.contains("cut off"), "{length}: {message}");
    }
}

#[test]
fn samples_that_are_no_numbers_become_silence_with_a_warning() {
    let data = chunk(b"data", [f32::NAN, 0.5].map(f32::to_le_bytes).as_flattened());
    let (frames, warnings) = read(riff(&[&fmt(3, 2, 32, 4), &data])).unwrap();
    assert_eq!((frames, warnings.len()), (vec![[0.0, 0.5]], 1));
}

#[test]
fn output_becomes_rf64_where_its_size_no_longer_fits() {
    const LAST_SHORT: u64 = (u32::MAX as u64 - 86) / 8;
    let short = writer::header(48_000, LAST_SHORT);
    let long = writer::header(48_000, LAST_SHORT + 1);
    assert_eq!(short[..8], [*b"RIFF", (86 + 8 * LAST_SHORT as u32).to_le_bytes()].concat());
    assert_eq!(&long[..20], b"RF64\xff\xff\xff\xffWAVEds64\x1c\0\0\0");
    let sizes = [94 + 8 * LAST_SHORT, 8 * LAST_SHORT + 8, LAST_SHORT + 1];
    assert_eq!(&long[20..44], sizes.map(u64::to_le_bytes).as_flattened());
    assert_eq!((short.len(), &long[86..]), (94, &b"data\xff\xff\xff\xff"[..]));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn what_is_written_is_read_back(frames in prop::collection::vec([-9f32..9.0, -9f32..9.0], 1..50)) {
        let mut file = Cursor::new(Vec::new());
        let mut writer = WavWriter::new(&mut file, 44_100).unwrap();
        writer.write(&frames).unwrap();
        writer.finish().unwrap();
        let by_hound = hound::WavReader::new(&file.get_ref()[..]).unwrap().into_samples::<f32>();
        prop_assert_eq!(by_hound.map(Result::unwrap).collect::<Vec<_>>(), frames.concat());
        prop_assert_eq!(read(file.into_inner()).unwrap().0, frames);
    }

    #[test]
    fn any_damage_to_a_coded_file_gives_an_error_or_finite_audio(
        bytes in damaged(CODED.map(<[u8]>::to_vec).to_vec(), &[&[0xff; 4], &[0; 4]])
    ) {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, bytes).unwrap();
        let mut frames = Vec::new();
        let _ = AudioReader::open(file.path()).and_then(|mut reader| reader.read(2000, &mut frames));
        prop_assert!(frames.as_flattened().iter().all(|sample| sample.is_finite()));
    }

    #[test]
    fn any_damage_gives_an_error_or_finite_audio(
        file in damaged(
            vec![plain(), rf64(), rifx(), wave64(), aiff(12), caf(8), riff(&[&extensible(3, 32), &chunk(b"data", &[1; 16])])],
            &[&[0xff; 8], &[0xff; 4], &[0; 2], b"data", b"ds64", b"fmt ", b"SSND", b"ima4"],
        )
    ) {
        if let Ok((frames, _)) = read(file.clone()) {
            prop_assert!((1..2 * file.len()).contains(&frames.len()));
            prop_assert!(frames.as_flattened().iter().all(|sample| sample.is_finite()));
        }
    }
}
