//! What `inspect` and `export-eq` print.

use crate::folder::Folder;

#[test]
fn inspect_describes_a_set_and_gives_a_head_that_can_be_entered() {
    let folder = Folder::new();
    let report = folder.run("inspect kemar").stdout;
    for fact in ["710", "-40° to 90°", "1.40 m", "44100 Hz", "512 taps", "Gardner"] {
        assert!(report.contains(fact), "{report} lacks {fact}");
    }
    let (_, flags) = report.split_once("As flags").unwrap();
    assert_eq!(flags.matches("--").count(), 7);
    folder.render("in.wav", &format!("--hrtf kemar {flags}"));
}

#[test]
fn export_eq_makes_the_far_ear_later_and_duller() {
    let csv = Folder::new().run("export-eq --azimuth 90").stdout;
    let numbers =
        |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f32>>();
    let rows: Vec<_> = csv.lines().skip(1).map(numbers).collect();
    let &[_, left_db, right_db, left_ms, right_ms] =
        &rows.iter().find(|row| row[0] > 6000.0).unwrap()[..]
    else {
        panic!("{csv}");
    };
    assert!(left_db > right_db + 10.0, "{csv}");
    assert!((0.55..0.85).contains(&(right_ms - left_ms)) && left_ms >= 0.0, "{csv}");
}

#[test]
fn a_flag_without_effect_is_noted_with_what_it_needs() {
    let folder = Folder::with_input(&[0.5]);
    let notes =
        folder.run("render in.wav out.wav --room-size 20ft --head-tilt –5 --width 20").stderr;
    for words in ["--room above 0", "--head spheroid", "--input stereo"] {
        assert!(notes.contains(&format!("no effect without {words}.")), "{notes}");
    }
    assert_eq!(folder.run("export-eq --eq-bands bark").stderr, "");
}
