//! Files that were made after the faults that users of other tools report, through the program.

use std::process::Command;

use pinna_meters::{db, energy};

use crate::data;

struct Render {
    stderr: String,
    /// The left channel and its rate, unless the render was refused.
    sound: Option<(Vec<f32>, u32)>,
}

/// Runs `pinna render` among the files, or gives `None` if they are not here.
fn render(input: &str, flags: &str) -> Option<Render> {
    let (folder, scratch) = (data("field")?, tempfile::tempdir().unwrap());
    let output = scratch.path().join("out.wav");
    let mut command = Command::new(env!("CARGO_BIN_EXE_pinna"));
    command.current_dir(folder).args(["render", input]).arg(&output).args(flags.split_whitespace());
    let stderr = String::from_utf8(command.output().unwrap().stderr).unwrap();
    let sound = hound::WavReader::open(output).ok().map(|file| {
        let rate = file.spec().sample_rate;
        (file.into_samples().step_by(2).map(Result::unwrap).collect(), rate)
    });
    Some(Render { stderr, sound })
}

#[test]
fn every_form_of_the_tone_plays_whole_at_its_level() {
    for (name, note) in [
        ("tone.wav", ""),
        ("tone.m4a", ""),
        ("tone.caf", ""),
        ("tone.w64", ""),
        ("tone.opus", ""),
        ("tone_ima4.aiff", ""),
        ("flac_id3v1.flac", ""),
        ("wav_one_sample_short.wav", "shorter than its header"),
        ("wav_s24_le.wav", "lower 24"),
        ("wav_stale_length.wav", "past the length"),
    ] {
        let Some(Render { stderr, sound }) = render(name, "--bypass on") else { return };
        let (samples, rate) = sound.expect(&stderr);
        // A second of a sine at -12 dBFS.
        let level_db = db(2.0 * energy(&samples) / f64::from(rate));
        assert!((level_db + 12.0).abs() < 0.2, "{name}: {level_db}");
        assert!(stderr.contains(note) && stderr.is_empty() == note.is_empty(), "{name}: {stderr}");
    }
}

#[test]
fn every_eq_and_path_is_read_or_refused_with_the_reason() {
    for (name, plays, words) in [
        ("eq_preset.peace", true, "1 filter and a preamp of -4.0 dB"),
        ("eq_preamp_and_unknown_rows.txt", false, "line 2: this looks like a filter"),
        ("eq_slash_comment.txt", true, "1 filter and"),
        ("eq_rew_ls_q.txt", true, "2 filters and"),
        ("eq_q_zero.txt", true, "line 3: There is no Q of 0"),
        ("eq_delay_zero.txt", true, "1 filter and"),
        ("eq_graphic.txt", false, "ParametricEQ.txt"),
        ("path_tc_hour.csv", true, "3600 s to 3601 s, and the audio plays from 0 s to 1 s"),
        ("path_epoch.csv", true, "1700000000 s to 1700000001 s"),
        ("path_ms_nounit.csv", true, "0 s to 1000 s"),
        ("path_tc.csv", true, ""),
        ("path_frames.csv", false, "--fps"),
        ("path_dist0.csv", true, "line 3: The distance of 0 m"),
    ] {
        let flag = if name.starts_with("eq") { "--headphone-eq" } else { "--path" };
        let Some(Render { stderr, sound }) = render("tone.wav", &format!("{flag} {name}")) else {
            return;
        };
        assert!(sound.is_some() == plays && stderr.contains(words), "{name}: {stderr}");
    }
}
