//! What `render` does to the sound.

use crate::folder::{Folder, RATE, difference_db, level_db, sine};

const SECOND: usize = RATE as usize;

fn click() -> Folder {
    Folder::with_input(&[vec![0.0; 99], vec![0.5]].concat())
}

fn peak_frame(samples: &[f32]) -> usize {
    (0..samples.len()).max_by(|&a, &b| samples[a].abs().total_cmp(&samples[b].abs())).unwrap()
}

#[test]
fn a_source_in_front_lines_up_with_the_input() {
    for channel in click().render("in.wav", "") {
        assert!(peak_frame(&channel).abs_diff(99) <= 1, "{}", peak_frame(&channel));
    }
}

#[test]
fn the_first_sound_is_already_at_the_given_position() {
    let folder = click();
    let [left, right] = folder.render("in.wav", "--azimuth -90");
    assert!(level_db(&right) > level_db(&left) + 8.0);
    folder.write("path.csv", "time,azimuth\n5,270\n");
    assert!(folder.render("in.wav", "--azimuth=30 --path path.csv") == [left, right]);
}

#[test]
fn the_whole_tail_is_kept() {
    for flags in ["", "--room 100 --room-decay 0.8", "--doppler on --distance 50 --distance-gain 0"]
    {
        let folder = click();
        let [kept, _] = folder.render("in.wav", flags);
        folder.write_wav(
            "padded.wav",
            1,
            &[vec![0.0; 99], vec![0.5], vec![0.0; 2 * SECOND]].concat(),
        );
        let [whole, _] = folder.render("padded.wav", flags);
        assert!(level_db(&whole[kept.len()..]) < level_db(&whole) - 70.0, "{flags}");
    }
}

#[test]
fn a_path_moves_the_source_and_sounds_the_same_at_any_block_size() {
    let folder = Folder::with_input(&sine(3000.0, RATE, SECOND / 2));
    folder.write("path.csv", "time,azimuth,distance\n0.1,60,1\n0.4,-60,2\n");
    let [left, right] = folder.render("in.wav", "--path path.csv");
    let left_excess_db =
        |from: usize| level_db(&left[from..][..2000]) - level_db(&right[from..][..2000]);
    assert!(left_excess_db(1000) > 4.0 && left_excess_db(22_000) < -4.0);
    for block in [1, 37, 4096] {
        let [other, _] = folder.render("in.wav", &format!("--path path.csv --block {block}"));
        assert_eq!(other.len(), left.len());
        assert!(difference_db(&other, &left) < level_db(&left) - 110.0, "{block}");
    }
}

#[test]
fn a_stereo_file_keeps_its_channels_apart() {
    let folder = Folder::new();
    let only_left: Vec<_> =
        sine(1000.0, RATE, 4800).into_iter().flat_map(|sample| [sample, 0.0]).collect();
    folder.write_wav("stereo.wav", 2, &only_left);
    assert!(folder.render("stereo.wav", "--input left") == folder.render("in.wav", ""));
}

#[test]
fn a_path_in_frames_takes_its_rate_from_the_flag() {
    let folder = Folder::new();
    folder.write("frames.csv", "frame,yaw\n0,0\n2,90\n");
    folder.write("seconds.csv", "time,azimuth\n0,0\n0.0625,90\n");
    folder.assert_fails("render in.wav out.wav --path frames.csv", &["frames.csv", "--fps"]);
    let [by_frames, by_seconds] = ["--path frames.csv --fps 32", "--path seconds.csv"];
    assert!(folder.render("in.wav", by_frames) == folder.render("in.wav", by_seconds));
}

#[test]
fn the_program_says_what_it_made_of_a_path_and_an_eq() {
    let folder = Folder::new();
    folder.write("path.csv", "time,azimuth\n01:00:00:00,0\n01:00:01:00,90\n");
    folder.write("eq.txt", "Preamp: -2 dB\nFilter 1: ON PK Fc 1000 Hz Gain -4 dB Q 0\n");
    let stderr = folder.run("render in.wav out.wav --path path.csv --headphone-eq eq.txt").stderr;
    for words in ["3600 s to 3601 s", "0 s to 0.1 s", "1 filter and a preamp of -2.0", "Q of 0"] {
        assert!(stderr.contains(words), "{stderr}");
    }
}

#[test]
fn a_headphone_eq_acts_from_the_start() {
    let folder = Folder::new();
    folder.write("eq.txt", "Preamp: -2 dB\nFilter 1: ON PK Fc 1000 Hz Gain -4 dB Q 1\n");
    let [plain, equalised] = ["", "--headphone-eq eq.txt"]
        .map(|flags| level_db(&folder.render("in.wav", flags)[0][240..720]));
    assert!((equalised - plain + 6.0).abs() < 0.1, "{}", equalised - plain);
}
