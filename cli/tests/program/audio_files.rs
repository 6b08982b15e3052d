//! The formats that `render` reads. With bypass on, what comes out is what was decoded.

use crate::folder::{Folder, difference_db, level_db, sine};

const FRAMES: usize = 12_000;
const MP3: &[u8] = include_bytes!("fixtures/tone.mp3");
const OGG: &[u8] = include_bytes!("fixtures/tone.ogg");
/// Each file, and the level that its coding errors stay below.
const TONES: [(&[u8], f32); 11] = [
    (include_bytes!("fixtures/tone.aiff"), -90.0),
    (include_bytes!("fixtures/tone.flac"), -90.0),
    (include_bytes!("fixtures/alac.m4a"), -90.0),
    (include_bytes!("fixtures/alac.caf"), -90.0),
    (include_bytes!("fixtures/s24be.mov"), -90.0),
    (include_bytes!("fixtures/s24le.mov"), -90.0),
    (include_bytes!("fixtures/tone.m4a"), -30.0),
    (include_bytes!("fixtures/ima4.aiff"), -30.0),
    (include_bytes!("fixtures/adpcm.wav"), -30.0),
    (OGG, -30.0),
    (MP3, -30.0),
];
const UNTAGGED_MP3: &[u8] = include_bytes!("fixtures/untagged.mp3");

#[test]
fn every_format_is_read_in_time_and_in_full_under_a_wrong_name() {
    let folder = Folder::new();
    for (index, (file, error_db)) in TONES.into_iter().enumerate() {
        folder.write("tone.wav", file);
        let [left, right] = folder.render("tone.wav", "--bypass on");
        let expected = [sine(440.0, 8000, FRAMES), vec![0.0; FRAMES]].concat();
        assert!(left.len() >= FRAMES && left == right, "{index}");
        assert!(
            difference_db(&left, &expected) < error_db,
            "{index}: {}",
            difference_db(&left, &expected)
        );
    }
}

#[test]
fn every_format_is_reported_when_cut_off() {
    let folder = Folder::new();
    let wav = folder.read("in.wav");
    for file in TONES.map(|(file, _)| file).into_iter().chain([UNTAGGED_MP3, &wav]) {
        folder.write("cut", &file[..file.len() * 2 / 3]);
        folder.assert_fails("render cut out.wav", &["cut:", "cut off"]);
    }
}

#[test]
fn opus_is_read_in_time_at_its_own_rate() {
    let folder = Folder::new();
    folder.write("tone", include_bytes!("fixtures/tone.opus"));
    let [left, _] = folder.render("tone", "--bypass on");
    let expected = [sine(440.0, 48_000, 6 * FRAMES), vec![0.0; FRAMES]].concat();
    let error_db = difference_db(&left, &expected);
    assert!(left.len() >= 6 * FRAMES && error_db < -30.0, "{error_db}");
}

#[test]
fn a_tag_after_flac_costs_no_frame() {
    let folder = Folder::new();
    folder.write("plain", TONES[1].0);
    let ape = [&b"APETAGEX\xd0\x07\0\0\x20"[..], &[0; 19]].concat();
    let id3 = [&b"TAG"[..], &[b' '; 125]].concat();
    for tags in [id3.clone(), [ape, id3].concat()] {
        folder.write("tagged", [TONES[1].0, &tags].concat());
        assert!(folder.render("tagged", "--bypass on") == folder.render("plain", "--bypass on"));
    }
}

#[test]
fn flac_that_was_cut_without_re_encoding_is_played_with_a_note() {
    let folder = Folder::new();
    folder.write("cut", include_bytes!("fixtures/cut.flac"));
    let [left, _] = folder.render("cut", "--bypass on");
    assert!(left.len() >= 8000 && difference_db(&left, &sine(440.0, 8000, 8000)) < -90.0);
    assert!(folder.run("render cut out.wav").stderr.contains("shorter than its header says"));
}

#[test]
fn a_known_format_that_is_not_read_is_refused_by_name() {
    let folder = Folder::new();
    let mut gsm = folder.read("in.wav");
    gsm[20..22].copy_from_slice(&[0x31, 0]);
    for (start, name) in [
        (&b"\x1a\x45\xdf\xa3"[..], "WebM"),
        (b"\x30\x26\xb2\x75\x8e\x66", "WMA"),
        (b"#!AMR\n", "AMR"),
        (b"\x47\x40\x11\x10", "transport stream"),
        (b"wvpk", "WavPack"),
        (&gsm, "GSM"),
    ] {
        folder.write("other", [start, UNTAGGED_MP3].concat());
        folder.assert_fails("render other out.wav", &[name, "convert it to WAV or FLAC"]);
    }
}

#[test]
fn a_header_that_overflows_the_decoder_is_one_plain_error() {
    let folder = Folder::new();
    let mut aiff = TONES[0].0.to_vec();
    let channels = aiff.windows(4).position(|id| id == b"COMM").unwrap() + 8;
    aiff[channels..channels + 2].copy_from_slice(&i16::MAX.to_be_bytes());
    aiff[channels + 7] = 32;
    folder.write("odd.aiff", aiff);
    folder.assert_fails("render odd.aiff out.wav", &["odd.aiff"]);
}

#[test]
fn joined_files_are_played_to_the_end() {
    let folder = Folder::new();
    for file in [MP3, UNTAGGED_MP3, OGG] {
        folder.write("joined", file.repeat(2));
        let [left, _] = folder.render("joined", "--bypass on");
        assert!((level_db(&left[2 * FRAMES - 1000..2 * FRAMES]) + 9.0).abs() < 1.0);
    }
}

#[test]
fn what_is_no_mono_or_stereo_audio_is_named() {
    let folder = Folder::new();
    folder.write_wav("surround.wav", 6, &[0.0; 60]);
    folder.write_wav("nothing.wav", 1, &[]);
    folder.write("empty.wav", "");
    folder.write("page.wav", "<html>Not found</html>");
    for (name, cause) in [
        ("surround.wav", "6 channels"),
        ("nothing.wav", "no audio"),
        ("empty.wav", "is empty"),
        ("page.wav", "no audio file"),
        ("missing.wav", "os error 2"),
        (".", "folder"),
    ] {
        folder.assert_fails(&format!("render {name} out.wav"), &[name, cause]);
    }
}
