//! Motions and cartesian paths in `render`.

use crate::folder::{Folder, RATE, difference_db, level_db, sine};

const SECOND: usize = RATE as usize;

fn tone() -> Folder {
    Folder::with_input(&sine(3000.0, RATE, SECOND))
}

#[test]
fn an_orbit_is_on_the_left_on_the_second_beat_of_the_tempo() {
    let [left, right] = tone().render("in.wav", "--motion orbit --motion-sync 1-bar --tempo 240");
    let ild_db = |beat: usize| {
        let around = beat * SECOND / 4 - 100..beat * SECOND / 4 + 100;
        level_db(&left[around.clone()]) - level_db(&right[around])
    };
    assert!(ild_db(1) > 6.0 && ild_db(2).abs() < 1.0 && ild_db(3) < -6.0);
}

#[test]
fn a_path_file_is_one_cycle_of_the_path_motion() {
    let folder = tone();
    folder.write("circle.csv", "time,azimuth\n0,0\n10,120\n20,240\n30,360\n");
    let [orbit, _] = folder.render("in.wav", "--motion orbit --motion-sync 1/4");
    let [path, _] = folder.render("in.wav", "--motion path --motion-sync 1/4 --path circle.csv");
    assert!(difference_db(&orbit, &path) < -40.0, "{}", difference_db(&orbit, &path));
    folder.assert_fails("render in.wav none.wav --motion path", &["--path"]);
}

#[test]
fn a_cartesian_path_is_where_the_lanes_would_be() {
    let folder = tone();
    folder.write("place.csv", "time,x,y,z\n0,2,-1,0.4\n");
    let [lanes, _] =
        folder.render("in.wav", "--coordinates cartesian --right 50 --front -25 --up 10");
    assert!(difference_db(&lanes, &folder.render("in.wav", "--path place.csv")[0]) < -80.0);
}

#[test]
fn the_seed_picks_the_wander() {
    let [first, second] =
        ["1", "2"].map(|seed| tone().render("in.wav", &format!("--motion wander --seed {seed}")));
    assert!(difference_db(&first[0], &second[0]) > -20.0);
}
