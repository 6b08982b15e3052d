//! The audition and the blind test.

use std::fs;

use pinna_dsp::{BuiltIn, Mode, Param};

use super::Rig;
use super::files::BROWSER_FIELD;
use crate::bridge::candidate::Candidate;
use crate::listening::{BlindTest, TRIALS};
use crate::mix::tests::TRACKER;
use crate::state::HrtfChoice;

#[test]
fn an_audition_is_announced_and_touches_no_parameter() {
    let mut rig = Rig::new();
    let project = rig.instance().project.save();
    rig.choose("Compare", "Audition: EQ");
    rig.click("Compare");
    assert_eq!(rig.status().audition, Candidate::Mode(Mode::Eq));
    assert!(rig.shows("Every source is playing: EQ"));
    rig.click("Stop");
    assert!(!rig.shows("Every source"));
    assert_eq!(rig.daw.lock().calls, []);
    assert_eq!(rig.instance().project.save(), project);
}

#[test]
fn keep_writes_the_winner_to_all_tracks_in_one_step() {
    let mut rig = Rig::new();
    let _band = rig.add_band();
    rig.click("Compare");
    for winner in ["IIR", "Plain pan", "MIT KEMAR"] {
        rig.choose(&format!("Audition: {winner}"), "Keep");
        assert_eq!(rig.status().audition, Candidate::AsMixed);
    }
    assert_eq!(rig.heads(), vec![HrtfChoice::BuiltIn(BuiltIn::Kemar); 10]);
    rig.click("Undo");
    assert_eq!(rig.heads(), vec![HrtfChoice::BuiltIn(BuiltIn::Ku100); 10]);
    assert_eq!([Param::Mode, Param::Binaural].map(|it| rig.on_all(it)), [[1.0; 10], [0.0; 10]]);
}

#[test]
fn a_whole_test_ends_with_its_score_and_can_be_saved() {
    let mut rig = Rig::new();
    rig.choose("Compare", "Candidate B");
    rig.click("Plain pan");
    rig.click("Start the test");
    rig.wait_for_tables();
    rig.click("Compare");
    assert!(rig.shows("A is FIR. B is Plain pan.") && !rig.shows("Output meters"));
    rig.double_click(rig.at("X is B"));
    assert!(rig.shows("Trial 2 of 16"));
    (1..TRIALS).for_each(|_| rig.choose("Play X", "X is A"));

    let score = rig.status().test.unwrap().score().unwrap();
    assert!(
        rig.shows(&format!("{score} of 16 right")) && rig.shows("Guessing does at least as well")
    );
    let file = rig.folder.path().join("result.csv");
    rig.click("Save as CSV…");
    rig.type_path(BROWSER_FIELD, &file);
    let text = fs::read_to_string(file).unwrap();
    assert_eq!(text.lines().filter(|row| row.split(',').nth(5) == Some("1")).count(), score);
    rig.click("Done");
    assert!(rig.shows("Start the test") && rig.daw.lock().calls.is_empty());
}

#[test]
fn the_window_looks_the_same_whatever_x_is() {
    let (_still, mut rig) = (TRACKER.read(), Rig::new());
    let pictures = [0, u64::MAX].map(|coins| {
        let candidates = [Candidate::Pan, Candidate::Head(BuiltIn::Kemar)];
        rig.plugin.mix.listening.set_test(Some(BlindTest::with_coins(candidates, coins)));
        rig.wait_for_tables();
        rig.choose("X is A", "Play X");
        rig.ui.remove_cursor();
        rig.pause();
        rig.pause();
        assert!(rig.shows("Trial 2 of 16"));
        rig.ui.output().shapes.clone()
    });
    assert!(pictures[0] == pictures[1]);
}
