//! One instance's set, headphone EQ and saved state.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use pinna_dsp::{BuiltIn, Param};

use super::{KEMAR, Playing, mix};
use crate::instance::HrtfStatus;
use crate::mix::{Part, SetPick};
use crate::state::{Files, Headphones, HrtfChoice, Saved, SetReference, Slot, Switches};
use crate::tracking::TrackerSettings;

impl Playing {
    fn alone() -> Self {
        Self::new(&mix(), &[])
    }

    /// A copy of KEMAR with a hash that no other test's has.
    fn write_head(&self) -> PathBuf {
        let unique = self.folder.path().as_os_str().as_encoded_bytes();
        self.write("head.sofa", &[KEMAR, unique].concat())
    }

    fn choose(&self, choice: HrtfChoice) -> HrtfStatus {
        self.put(choice);
        self.builder.hrtf()
    }

    fn files(&self) -> Files {
        self.project.read(|draft| draft.saved.files())
    }
}

#[test]
fn a_scan_builds_no_tables() {
    let plugin = mix().join();
    plugin.open(&plugin.instance.project.save());
    plugin.instance.builder.refresh();
    assert!(plugin.instance.builder.model().is_none());
}

#[test]
fn an_editor_gets_tables_from_a_host_that_never_activates() {
    let plugin = mix().join();
    plugin.instance.builder.show();
    plugin.instance.builder.refresh();
    assert!(plugin.instance.builder.model().is_some());
}

#[test]
fn instances_share_tables_until_their_sets_differ() {
    let mix = mix();
    let [first, second] = [(); 2].map(|()| Playing::new(&mix, &[]));
    let shared = || Arc::ptr_eq(&first.builder.model().unwrap(), &second.builder.model().unwrap());
    assert!(shared());
    let head = first.write_head();
    first.choose(HrtfChoice::File(head.clone()));
    assert!(!shared());
    second.choose(HrtfChoice::File(second.write("renamed.sofa", &fs::read(head).unwrap())));
    assert!(shared());
}

#[test]
fn replaced_tables_are_freed() {
    let track = Playing::alone();
    track.choose(HrtfChoice::File(track.write_head()));
    track.click(true);
    let old = Arc::downgrade(&track.builder.model().unwrap());
    track.choose(HrtfChoice::BuiltIn(BuiltIn::Ku100));
    for _ in 0..3 {
        track.click(true);
    }
    assert_eq!(old.strong_count(), 0);
}

#[test]
fn a_failed_load_says_why_and_leaves_the_sound_and_the_project_as_they_were() {
    let track = Playing::alone();
    let kemar = track.choose(HrtfChoice::BuiltIn(BuiltIn::Kemar)).choice;
    let (sound, project) = (track.click(true), track.files());
    for (path, cause) in [
        (track.write("cut.sofa", &KEMAR[..KEMAR.len() / 2]), "cut"),
        (track.write("page.sofa", b"<!DOCTYPE html><html></html>"), "web page"),
        (track.write("lfs.sofa", b"version https://git-lfs.github.com/spec/v1\n"), "LFS"),
        (track.folder.path().join("absent.sofa"), ""),
    ] {
        let status = track.choose(HrtfChoice::File(path.clone()));
        let error = status.error.unwrap();
        let reason = error.strip_prefix(path.to_str().unwrap()).unwrap();
        assert!(reason.contains(cause), "{error}");
        assert_eq!((status.choice, status.loading), (kemar.clone(), None));
        assert_eq!(track.files(), project);
        assert_eq!(track.click(true), sound);
    }
}

#[test]
fn a_chosen_file_outlives_its_original() {
    let first = Playing::alone();
    let path = first.write_head();
    first.choose(HrtfChoice::File(path.clone()));
    let (sound, project) = (first.click(true), first.project.save());
    drop(first);
    assert!(!path.exists());

    let second = Playing::alone();
    second.member.open(&project);
    assert_eq!(second.builder.hrtf().missing, None);
    assert_eq!(second.click(true), sound);
}

#[test]
fn a_set_that_is_missing_or_has_changed_is_named_in_a_warning() {
    let track = Playing::alone();
    let changed = track.write_head();
    for (path, cause) in [(changed, "no longer"), ("/gone/my head.sofa".into(), "cannot be found")]
    {
        let file = crate::state::FileReference::new(&path, b"what it held");
        let hrtf = serde_json::json!({ "file": file }).to_string();
        track.member.open(&[("hrtf".to_owned(), hrtf)].into());
        let warning = track.builder.hrtf().missing.unwrap();
        assert!(warning.contains(&file.path) && warning.contains(cause), "{warning}");
    }
    assert_eq!(track.choose(HrtfChoice::BuiltIn(BuiltIn::Ku100)).missing, None);
}

#[test]
fn a_set_that_is_located_on_one_track_returns_on_all() {
    let mix = mix();
    let [first, second] = [(); 2].map(|()| Playing::new(&mix, &[]));
    let path = first.write_head();
    let file = crate::state::FileReference::new("/gone.sofa".as_ref(), &fs::read(&path).unwrap());
    let hrtf = serde_json::json!({ "file": file }).to_string();
    second.member.open(&[("hrtf".to_owned(), hrtf)].into());
    assert!(second.builder.hrtf().missing.is_some());
    first.choose(HrtfChoice::File(path));
    second.builder.refresh();
    assert_eq!(second.builder.hrtf().missing, None);
}

#[test]
fn an_embedded_set_outlives_a_visit_to_another_snapshot() {
    let mut saved = Saved::default();
    let file = crate::state::FileReference::new("/gone.sofa".as_ref(), b"only copy");
    saved.refer_to(SetReference::File(file));
    saved.embedded = Some(crate::state::Embedded::new(b"only copy"));
    let snapshot = saved.files();
    saved.refer_to(SetReference::default());
    assert_eq!(saved.embedded, None);
    saved.refer_to(snapshot.hrtf);
    assert_eq!(saved.embedded.unwrap().content().unwrap(), b"only copy");
}

#[test]
fn damage_to_a_project_is_reported() {
    let plugin = mix().join();
    plugin.open(&[("headphones".to_owned(), "{".to_owned())].into());
    assert!(plugin.instance.builder.hrtf().error.unwrap().contains("headphone EQ"));
}

#[test]
fn a_headphone_eq_is_saved_as_filters_and_survives_a_bad_import() {
    let first = Playing::alone();
    let plain = first.click(true);
    let half =
        first.write("Half.txt", b"Preamp: -6.0206 dB\nFilter 1: ON PK Fc 100 Hz Gain 0 dB Q 1");
    first.put(Part::Headphones(Some(Headphones::import(&half).unwrap().0)));
    let bad = first.write("bad.txt", b"Preamp: 0 dB\nFilter 1: ON XX Fc 100 Hz");
    let error = Headphones::import(&bad).unwrap_err();
    assert!(error.contains("bad.txt") && error.contains("line 2"), "{error}");
    let project = first.project.save();
    drop(first);

    let second = Playing::alone();
    second.member.open(&project);
    assert_eq!(second.files().headphones.unwrap().name, "Half");
    for (halved, plain) in second.click(true).iter().zip(&plain) {
        assert!((2.0 * halved - plain).abs() < 1e-4);
    }
    second.put(Part::Headphones(None));
    assert_eq!(second.click(true), plain);
}

#[test]
fn a_snapshot_brings_back_its_set() {
    let track = Playing::alone();
    track.choose(HrtfChoice::File(track.write_head()));
    let (sound, snapshot) = (track.click(true), track.files());
    track.choose(HrtfChoice::BuiltIn(BuiltIn::Ku100));
    assert_ne!(track.click(true), sound);
    track.put(Part::Set(SetPick::Known(snapshot.hrtf)));
    assert_eq!(track.click(true), sound);
}

#[test]
fn every_change_to_what_is_saved_marks_the_project_and_opening_one_does_not() {
    let track = Playing::alone();
    let eq =
        Headphones::import(&track.write("eq.txt", b"Filter 1: ON PK Fc 1000 Hz Gain -6 dB Q 1"));
    for part in [
        HrtfChoice::BuiltIn(BuiltIn::Kemar).into(),
        Part::Embed(true),
        Part::Headphones(Some(eq.unwrap().0)),
        Part::Switches(Switches { my_ears: true, ..Switches::default() }),
        Part::Motion(Arc::default()),
        Part::Snapshots(Slot::B, None),
        Part::Param(Param::HeadWidth, 16.0),
        Part::Tracker(TrackerSettings { port: 9123, ..TrackerSettings::default() }),
    ] {
        track.member.open(&track.project.save());
        assert!(!track.outbox.take_dirty(), "before {part:?}");
        track.put(part.clone());
        assert!(track.outbox.take_dirty(), "{part:?}");
        track.member.open(&track.project.save());
        assert_eq!(part.now_in(&track), part);
    }
}
