use std::fs;
use std::path::{Path, PathBuf};

use egui::Key;
use egui_kittest::kittest::Queryable;
use pinna_dsp::Param;
use pinna_hrtf::BuiltIn;

use super::{Rig, harness};
use crate::editor::notices::Notices;
use crate::editor::view::MIN_SIZE;
use crate::mix::{Part, SetPick};
use crate::state::HrtfChoice;

const HRTF_FIELD: &str = "Path of a SOFA file";
pub(super) const BROWSER_FIELD: &str = "Path of a folder or file";

impl Rig {
    pub(super) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    pub(super) fn type_path(&mut self, field: &str, path: &Path) {
        self.type_into(field, &path.display().to_string());
    }

    fn chosen_set(&self) -> String {
        self.ui.get_by_label("HRTF set").value().unwrap()
    }
}

#[test]
fn a_failed_load_says_why_and_keeps_the_sound() {
    let mut rig = Rig::new();
    rig.wait_for_tables();
    let before = rig.status().model;
    let page = rig.write("download.sofa", "<!DOCTYPE html><html>Not found</html>");
    rig.open("Head");
    rig.type_path(HRTF_FIELD, &page);
    rig.wait_for_tables();

    let error = rig.instance().builder.hrtf().error.unwrap();
    assert!(error.contains("download.sofa") && rig.shows(&error), "{error}");
    assert!(rig.status().model == before);
    assert_eq!(rig.chosen_set(), "Neumann KU 100");
    rig.click("Dismiss");
    assert!(!rig.shows(&error));
    rig.click("HRTF set");
    assert!(!rig.shows("download.sofa"), "it should be no recent file");
}

#[test]
fn a_browsed_set_loads_joins_the_recent_files_and_belongs_to_its_snapshot() {
    let mut rig = Rig::new();
    let path = rig.write("sets/Mine.SOFA", include_bytes!("../../../../assets/heads/kemar.sofa"));
    rig.snapshot("Snapshot: B");
    rig.open("Head");
    rig.click("Browse…");
    let folder = rig.folder.path().to_owned();
    rig.type_path(BROWSER_FIELD, &folder);
    rig.click("sets");
    rig.click("Mine.SOFA");
    rig.wait_for_tables();
    assert_eq!(rig.instance().builder.hrtf().choice, HrtfChoice::File(path.clone()));
    for note in rig.instance().builder.hrtf().notes {
        assert!(rig.shows(&note));
    }
    rig.click("Embed in project");
    assert!(rig.instance().builder.hrtf().embed);

    rig.snapshot("Snapshot: A");
    assert_eq!(rig.chosen_set(), "Neumann KU 100");
    rig.click("HRTF set");
    rig.click("Mine.SOFA");
    rig.wait_for_tables();
    assert_eq!(rig.instance().builder.hrtf().choice, HrtfChoice::File(path));
}

#[test]
fn a_double_click_on_a_file_does_not_reach_the_panner_beneath() {
    let mut rig = Rig::new();
    let path = rig.write("sets/Mine.sofa", include_bytes!("../../../../assets/heads/kemar.sofa"));
    rig.automate(Param::Azimuth, 70.0);
    rig.open("Head");
    rig.click("Browse…");
    rig.type_path(BROWSER_FIELD, path.parent().unwrap());
    let row = rig.rect("Mine.sofa");
    let over_the_panner = row.intersect(rig.rect("Top view"));
    assert!(over_the_panner.is_positive());
    rig.double_click(over_the_panner.center());
    rig.wait_for_tables();
    assert_eq!(rig.instance().builder.hrtf().choice, HrtfChoice::File(path));
    assert_eq!(rig.daw.lock().calls, []);
}

#[test]
fn a_built_in_head_is_picked_from_the_list() {
    let mut rig = Rig::new();
    rig.open("Head");
    rig.click("HRTF set");
    rig.click("MIT KEMAR");
    rig.wait_for_tables();
    assert_eq!(rig.instance().builder.hrtf().choice, HrtfChoice::BuiltIn(BuiltIn::Kemar));
}

#[test]
fn a_preset_replaces_a_built_in_head_but_never_a_users_file() {
    let mut rig = Rig::new();
    let path = rig.write("Mine.sofa", include_bytes!("../../../../assets/heads/kemar.sofa"));
    let own = HrtfChoice::File(path);
    for (before, after) in [
        (HrtfChoice::BuiltIn(BuiltIn::Ku100), HrtfChoice::BuiltIn(BuiltIn::Average)),
        (own.clone(), own),
    ] {
        Part::from(before).put_in(rig.instance());
        rig.click("Preset");
        rig.click("Surest Front");
        rig.wait_for_tables();
        assert_eq!(rig.instance().builder.hrtf().choice, after);
        assert_eq!(rig.ui.get_by_label("Preset").value().unwrap(), "Surest Front");
    }
}

#[test]
fn a_missing_set_is_named_and_can_be_looked_for() {
    let mut rig = Rig::new();
    let file = serde_json::json!({"path": rig.folder.path().join("gone.sofa"), "size": 9, "sha256": "0".repeat(64)});
    let set = serde_json::from_value(serde_json::json!({ "file": file }));
    Part::Set(SetPick::Known(set.unwrap())).put_in(rig.instance());
    rig.wait_for_tables();
    assert!(rig.shows("HRTF set is missing") && rig.shows("gone.sofa"));
    rig.click("Locate…");
    assert!(rig.shows(BROWSER_FIELD));
    rig.key(Key::Escape);
    assert!(!rig.shows(BROWSER_FIELD));
}

#[test]
fn the_error_about_a_deeply_buried_file_leaves_the_smallest_window_usable() {
    let mut rig = Rig::new();
    rig.ui.set_size(MIN_SIZE);
    rig.choose("Compare", "Audition: EQ");
    let path = rig.folder.path().join("a long name/".repeat(60)).join("gone.sofa");
    Part::from(HrtfChoice::File(path)).put_in(rig.instance());
    rig.wait_for_tables();
    let view = rig.rect("Top view");
    assert!(rig.shows("gone.sofa") && view.height() > 200.0, "{view}");
    assert!(rig.rect("Dismiss").bottom() < view.top());
}

#[test]
fn a_room_set_says_that_the_cheaper_modes_drop_its_tail() {
    let mut rig = Rig::new();
    let view = rig.view.clone();
    rig.ui = harness(move |ui| {
        let view = &mut *view.borrow_mut();
        let (mut status, mut space) = (view.watch.look(&view.edits), ui.max_rect());
        status.hrtf.is_room = true;
        view.edits.begin_frame(ui.ctx());
        Notices::default().show(ui, &mut space, &mut view.edits, &status);
        view.edits.end_frame(ui.ctx());
    });
    assert!(!rig.shows("tail is not heard"));
    rig.automate(Param::Mode, 2.0);
    assert!(rig.shows("tail is not heard"));
    rig.click("Use FIR");
    assert_eq!(rig.value(Param::Mode), 0.0);
}

#[test]
fn a_headphone_eq_is_refused_with_its_line_or_else_imported() {
    let mut rig = Rig::new();
    let bad = rig.write("bad.txt", "Preamp: -3 dB\nFilter 1: ON XYZ Fc 100 Hz Gain 3 dB Q 1\n");
    let good = rig.write("HD 600.txt", "Preamp: -3 dB\nFilter 1: ON PK Fc 100 Hz Gain 3 dB Q 1\n");
    rig.open("Role and output");
    rig.click("Import…");
    rig.type_path(BROWSER_FIELD, &bad);
    assert!(rig.shows("line 2"));
    rig.type_path(BROWSER_FIELD, &good);
    assert!(rig.shows("Headphone EQ: HD 600") && !rig.shows(BROWSER_FIELD));
    assert!(rig.shows("1 filter and a preamp of -3.0 dB") && rig.shows("from -3.0 to -0.0 dB"));
    rig.click("Remove");
    assert!(!rig.shows("curve"));
    assert_eq!(rig.status().headphones, None);
}

#[test]
fn a_peace_preset_is_listed_and_its_import_tells_what_was_odd() {
    let mut rig = Rig::new();
    let text = "[Frequencies]\nFrequency1=30\n[Qualities]\nQuality1=0\n[Filters]\nFilter1=2";
    let preset = rig.write("eq/Mine.peace", text);
    let sound = rig.write("eq/take.wav", [&b"RIFF"[..], &[1; 99]].concat());
    rig.open("Role and output");
    rig.click("Import…");
    rig.type_path(BROWSER_FIELD, &sound);
    assert!(rig.shows("an audio file"));
    rig.type_path(BROWSER_FIELD, preset.parent().unwrap());
    rig.click("Mine.peace");
    assert!(rig.shows("It has 1 filter.") && rig.shows("line 2: There is no Q of 0"));
}
