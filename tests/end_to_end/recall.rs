//! Projects come back as they were saved.

use std::fs;
use std::ops::Range;

use pinna_dsp::{Ears, Param};
use pinna_host::Format;
use pinna_hrtf::BuiltIn::Kemar;
use pinna_meters::{sidebands_db, signals};
use serde_json::json;

use crate::project::{Project, UserFile};
use crate::support::*;

/// What the fixture of format 1 holds.
fn scene_1() -> Scene {
    let values = [
        (Param::Azimuth, -30.0),
        (Param::Elevation, 15.0),
        (Param::Distance, 0.5),
        (Param::Mode, 1.0),
        (Param::Gain, -3.0),
        (Param::Reference, 1.0),
        (Param::Enhance, 40.0),
        (Param::NearField, 2.0),
        (Param::Air, 0.0),
        (Param::RoomSize, 8.0),
        (Param::RoomDecay, 0.5),
    ];
    Scene {
        headphones: Some("Preamp: -6 dB\nFilter 1: ON PK Fc 3000 Hz Gain 5 dB Q 1.5"),
        ..Scene::new(&values).on(Kemar)
    }
}

/// Every parameter and field of `project` is in `saved`, which may have more.
#[track_caller]
fn assert_holds(saved: &Project, project: &Project) {
    for (id, value) in project.0["params"].as_object().unwrap() {
        assert_eq!(&saved.0["params"][id], value, "{id}");
    }
    for (name, text) in project.0["fields"].as_object().unwrap() {
        let is_same = saved.0["fields"][name] == *text || saved.field(name) == project.field(name);
        assert!(is_same, "{name} is {}", saved.0["fields"][name]);
    }
}

fn kemar() -> Signal {
    Scene::new(&[]).on(Kemar).listen()
}

#[test]
fn a_project_of_format_1_sounds_as_it_did_and_loses_nothing_in_format_2() {
    for format in Format::ALL {
        let mut plugin = Project::format_1().open_in(plugin_in(format));
        assert_same(&listen(&mut plugin), &scene_1().listen());
        let mut tracker = Project::format_1().field("tracker");
        (tracker["sender"], tracker["invert"]) = ("as-sent".into(), false.into());
        let upgraded = Project::format_1().with("format", &json!(2)).with("tracker", &tracker);
        assert_holds(&Project::saved_by(&mut plugin), &upgraded);
    }
}

#[test]
fn a_tracker_that_format_1_never_set_up_gets_todays_default() {
    let tracker = json!({ "enabled": false, "port": 9000, "flip_yaw": false });
    let saved = Project::saved_by(&mut Project::format_1().with("tracker", &tracker).open());
    assert_eq!(saved.field("tracker")["sender"], "automatic");
}

#[test]
fn a_project_of_format_2_saves_as_it_was() {
    for format in Format::ALL {
        let saved = Project::saved_by(&mut Project::format_2().open_in(plugin_in(format)));
        assert_holds(&saved, &Project::format_2());
    }
}

#[test]
fn a_state_loaded_after_activation_is_in_the_first_sample() {
    let isolated = Isolated::new();
    let mut plugin = isolated.library.instantiate().unwrap();
    plugin.activate(RATE, BLOCK).unwrap();
    plugin.load(&Project::format_1().bytes()).unwrap();
    assert_same(&listen(&mut plugin), &scene_1().listen());
}

#[test]
fn a_state_loaded_during_playback_fades_in_without_a_click() {
    let tone = Ears::both(signals::sine(1000.0, 0.6, RATE));
    let half = tone.left.len() / 2;
    let part = |range: Range<usize>| tone.as_ref().map(|ear| ear[range.clone()].to_vec());
    let mut plugin = active(&[(Param::Azimuth, 60.0)]);
    let before = play(&mut plugin, &part(0..half), BLOCK, &[]);
    plugin.load(&Project::format_1().bytes()).unwrap();
    let after = play(&mut plugin, &part(half..2 * half), BLOCK, &[]);
    assert!(difference_db(&before, &after) > -10.0);
    let heard = before.zip(after).map(|(before, after)| [before, after].concat());
    let splatter_db = sidebands_db(heard.as_ref().map(Vec::as_slice), 1000.0, 1000.0, RATE);
    assert!(splatter_db < -70.0, "{splatter_db:.1} dB");
}

#[test]
fn a_state_loaded_over_another_leaves_nothing_behind() {
    let mut plugin = active(&[(Param::Clarity, 100.0)]);
    listen(&mut plugin);
    plugin.load(&Project::format_1().bytes()).unwrap();
    wait_until_it_sounds_like(&mut plugin, &scene_1());
    plugin.load(&Project::empty().bytes()).unwrap();
    wait_until_it_sounds_like(&mut plugin, &Scene::new(&[]));
}

#[test]
fn a_loaded_state_has_its_latency_and_tail_before_the_next_block() {
    let values = [(Param::Output, 1.0), (Param::Room, 50.0)];
    let mut plugin = active(&[]);
    plugin.load(&active(&values).save().unwrap()).unwrap();
    let engine = Scene::new(&values).engine();
    assert_eq!(plugin.latency().unwrap(), engine.latency());
    assert_eq!(plugin.tail().unwrap(), engine.tail());
}

#[test]
fn a_state_survives_a_change_of_rate() {
    let mut plugin = Project::format_1().open();
    listen(&mut plugin);
    let rate = 44_100.0;
    plugin.activate(rate, BLOCK).unwrap();
    assert_same(&listen(&mut plugin), &Scene { rate, ..scene_1() }.listen());
}

#[test]
fn a_set_whose_file_has_gone_comes_from_the_data_folder() {
    let file = UserFile::new();
    drop(file.project().open());
    fs::remove_file(&file.path).unwrap();
    assert_same(&listen(&mut file.project().reopen()), &kemar());
}

#[test]
fn a_damaged_copy_is_mended_from_the_original() {
    let file = UserFile::new();
    drop(file.project().open());
    fs::write(file.copy(), vec![0; file.content.len()]).unwrap();
    assert_same(&listen(&mut file.project().reopen()), &kemar());
    assert!(fs::read(file.copy()).unwrap() == file.content);
}

#[test]
fn an_embedded_set_travels_to_another_machine() {
    let file = UserFile::new();
    let saved = Project::saved_by(&mut file.project().with("embed", &json!(true)).open());
    assert!(saved.embedded().as_ref() == Some(&file.content));

    fs::remove_file(&file.path).unwrap();
    fs::remove_file(file.copy()).unwrap();
    let mut abroad = saved.reopen();
    assert_same(&listen(&mut abroad), &kemar());
    assert!(Project::saved_by(&mut abroad).0 == saved.0);
}

#[test]
fn a_set_is_not_embedded_unless_asked() {
    let file = UserFile::new();
    assert!(Project::saved_by(&mut file.project().open()).embedded().is_none());
}

#[test]
fn a_missing_set_plays_the_default_keeps_its_reference_and_returns_with_its_file() {
    let file = UserFile::new();
    fs::remove_file(&file.path).unwrap();
    let mut plugin = file.project().open();
    assert_same(&listen(&mut plugin), &Scene::new(&[]).listen());
    let saved = Project::saved_by(&mut plugin);
    assert_eq!(saved.field("hrtf"), file.project().field("hrtf"));

    fs::write(&file.path, &file.content).unwrap();
    assert_same(&listen(&mut saved.open()), &kemar());
}

#[test]
fn fields_of_a_newer_version_are_passed_on() {
    let newer = Project::empty()
        .with("format", &json!(3))
        .with("hrtf", &json!({ "bundled": "tomorrow" }))
        .with("torso", &json!([1, 2]));
    let saved = Project::saved_by(&mut newer.open());
    for field in ["format", "hrtf", "torso"] {
        assert_eq!(saved.field(field), newer.field(field));
    }
}
