//! The user's own presets.

use std::fs;

use egui_kittest::kittest::Queryable;
use pinna_dsp::{BuiltIn, Param, Params};

use super::{Rig, tidy};
use crate::mix::Membership;
use crate::presets::Library;
use crate::state::HrtfChoice;

impl Rig {
    fn save_preset(&mut self, name: &str) {
        self.choose("Preset", "Save or manage…");
        self.type_into("A name for this track's sound", name);
    }

    fn preset(&self) -> String {
        self.ui.get_by_label("Preset").value().unwrap()
    }

    /// A track that the host inserts.
    fn inserted(&self) -> Membership {
        let track = self.plugin.mix.join();
        Library::new(Some(self.folder.path().join("data"))).start(&track.instance);
        track
    }
}

#[test]
fn a_saved_preset_brings_back_the_sound_and_leaves_the_position_alone() {
    let mut rig = Rig::new();
    rig.automate(Param::Room, 33.0);
    rig.choose("HRTF set", "MIT KEMAR");
    rig.save_preset("AC/DC: live?");
    rig.click("Done");
    assert_eq!(rig.preset(), "AC/DC: live?");
    let file = rig.folder.path().join("data/presets/AC%2FDC%3A live%3F.txt");
    assert!(fs::read_to_string(file).unwrap().contains("room = 33 %\n"));

    rig.choose("Preset", "Natural");
    rig.choose("HRTF set", "Neumann KU 100");
    rig.automate(Param::Azimuth, 70.0);
    rig.choose("Preset", "AC/DC: live?");
    assert_eq!([Param::Room, Param::Azimuth].map(|it| rig.value(it)), [33.0, 70.0]);
    assert_eq!(rig.heads(), [HrtfChoice::BuiltIn(BuiltIn::Kemar)]);
}

#[test]
fn replacing_and_deleting_are_asked_for_twice() {
    let mut rig = Rig::new();
    let file = rig.write("data/presets/Booth.txt", "room = 5");
    rig.save_preset("booth");
    assert!(rig.shows("There is a preset called") && fs::read(&file).unwrap() == b"room = 5");
    rig.click("Replace");
    assert!(fs::read_to_string(&file).unwrap().contains("room = 0 %"));
    rig.click("Delete");
    assert!(file.exists());
    rig.click("Really?");
    assert!(!file.exists());
}

#[test]
fn the_default_goes_to_new_tracks_follows_a_rename_and_reaches_no_project() {
    let mut rig = Rig::new();
    let project = rig.instance().project.save();
    rig.write("data/presets/Booth.txt", "room = 15\nhrtf = kemar");
    rig.choose("Preset", "Save or manage…");
    rig.click("For new tracks");
    rig.type_into("Rename", "Vocal booth");
    assert!(rig.folder.path().join("data/presets/Vocal booth.txt").exists());

    let new = rig.inserted();
    assert_eq!(tidy(new.instance.params.get(Param::Room)), 15.0);
    assert_eq!(new.instance.builder.hrtf().choice, HrtfChoice::BuiltIn(BuiltIn::Kemar));
    assert!(!new.instance.outbox.has_edits() && !new.instance.outbox.take_dirty());
    new.open(&project);
    assert_eq!(new.instance.project.save(), project);

    rig.choose("Delete", "Really?");
    assert_eq!(
        rig.inserted().instance.params.values().room_percent,
        Params::default().room_percent
    );
}

#[test]
fn a_damaged_preset_is_named_and_the_others_load() {
    let mut rig = Rig::new();
    rig.write("data/presets/Bad.txt", "mode = fir\nroom = lots");
    rig.write("data/presets/Good.txt", "room = 12");
    rig.write("data/presets/._Good.txt", [0, 5, 22, 7]);
    rig.write("data/default-preset.txt", "Bad");
    rig.choose("Preset", "Good");
    assert_eq!(rig.value(Param::Room), 12.0);
    rig.choose("Preset", "Damaged: Bad");
    assert!(rig.shows("Bad.txt: line 2: room takes") && !rig.shows("._Good"));
    assert!(rig.inserted().instance.builder.hrtf().error.unwrap().contains("Bad.txt: line 2"));
}
