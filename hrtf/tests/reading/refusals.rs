//! Files that cannot be used, and what the user is told.

use hdf5_writer::DatasetBuilder;
use pinna_hrtf::{Error, HrirSet};

use crate::file::{COUNT, File, TAPS, grid};

#[track_caller]
fn assert_says(message: &str, words: &str) {
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}

#[test]
fn what_a_failed_download_leaves_is_named() {
    let whole = File::new().bytes();
    for (bytes, words) in [
        (&b""[..], "empty"),
        (b"\xef\xbb\xbf\n\n<!DOCTYPE html><html>", "web page"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:0", "Git LFS pointer"),
        (b"PK\x03\x04....", "ZIP"),
        (b"hello", "not a SOFA file"),
        (&whole[..6], "cut off"),
        (&whole[..20], "cut off"),
        (&whole[..whole.len() - 1], "cut off after"),
    ] {
        assert_says(&HrirSet::from_sofa(bytes).unwrap_err().to_string(), words);
    }
}

#[test]
fn a_folder_is_no_set() {
    assert_says(&HrirSet::open(env!("CARGO_MANIFEST_DIR")).unwrap_err().to_string(), "folder");
}

#[test]
fn other_sofa_files_are_told_what_they_are_and_what_is_needed() {
    let shaped =
        |shape: &[usize]| File::new().with("Data.IR", shape, &vec![1.0; shape.iter().product()]);
    for (file, words) in [
        (File { convention: "SimpleHeadphoneIR", ..File::new() }, "headphones (SimpleHeadphoneIR)"),
        (File::new().without("Data.IR").with("Data.SOS", &[1], &[1.0]), "second-order sections"),
        (shaped(&[COUNT, 32, 4]), "32 receivers"),
        (shaped(&[COUNT, 2, 5, 4]), "no EmitterPosition for each"),
        (
            shaped(&[1, 2, 8, 4]).points(
                "EmitterPosition",
                &[[0.0; 3]; 4],
                "Spherical Harmonics",
                "",
            ),
            "spherical harmonics",
        ),
        (File::at(&grid()[..1]), "only one direction"),
    ] {
        assert_says(&file.refusal(), words);
        assert_says(&file.refusal(), "needs responses at two ears");
    }
}

#[test]
fn senseless_contents_are_named() {
    for (file, words) in [
        (
            File::edited(TAPS, |all| all[5 * TAPS] = f64::NAN),
            "NaN or infinity), first in measurement 3",
        ),
        (File::edited(TAPS, |all| all.fill(0.0)), "all their samples are zero"),
        (
            File::edited(TAPS, |all| all.chunks_mut(TAPS).step_by(2).for_each(|ear| ear.fill(0.0))),
            "one ear is silent",
        ),
        (File::new().with("Data.SamplingRate", &[1], &[0.0]), "sample rate is 0 Hz"),
        (File::new().with("Data.SamplingRate", &[2], &[44_100.0, 48_000.0]), "one sample rate"),
        (File::new().with("Data.Delay", &[1, 2], &[0.0, f64::NAN]), "delays"),
        (File::new().with("Data.Delay", &[1, 2], &[0.0, 1e9]), "delays"),
        (File::new().with("Data.Delay", &[5], &[0.0; 5]), "Data.Delay has the shape [5]"),
        (
            File::new().with("SourcePosition", &[2, 3], &[1.0; 6]),
            "SourcePosition has the shape [2, 3]",
        ),
        (File::new().with("SourcePosition", &[1, 3], &[f64::NAN; 3]), "usable SourcePosition"),
        (File::new().without("SourcePosition"), "no SourcePosition"),
    ] {
        assert_says(&file.refusal(), words);
    }
}

#[test]
fn a_small_file_that_claims_a_huge_set_is_refused_from_its_header() {
    for (shape, counted) in [([100_001, 2, 8], "directions"), ([36, 2, 1 << 40], "samples")] {
        let unwritten = DatasetBuilder::typed::<f64>("Data.IR", shape).fill_value([0; 8]);
        let bytes = File::new().stored("Data.IR", unwritten).bytes();
        assert!(
            matches!(HrirSet::from_sofa(&bytes), Err(Error::TooLarge { unit, .. }) if unit == counted)
        );
    }
}
