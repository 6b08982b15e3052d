//! What the editor asks of an instance. All that a host can see is tested end to end.

use std::fs;

use nice_plug::prelude::Params as _;
use pinna_dsp::Mode;

use super::*;
use crate::audio::{Automation, HostTime, Processor, Targets};
use crate::audition;
use crate::registry::Membership;

const KEMAR: &[u8] = include_bytes!("../../../assets/heads/kemar.sofa");

struct Still;

impl Automation for Still {
    fn advance(&mut self, _: usize, _: &mut Targets) -> Option<usize> {
        None
    }

    fn take_time(&mut self) -> Option<HostTime> {
        None
    }
}

struct Track {
    instance: Arc<Instance>,
    processor: Processor,
    folder: tempfile::TempDir,
    _plugin: Membership,
}

impl Track {
    fn new() -> Self {
        let plugin = Membership::new();
        let processor = Processor::new(plugin.instance.clone());
        processor.activate(48_000.0, false);
        Self {
            instance: plugin.instance.clone(),
            processor,
            folder: tempfile::tempdir().unwrap(),
            _plugin: plugin,
        }
    }

    fn write(&self, name: &str, content: &[u8]) -> PathBuf {
        let path = self.folder.path().join(name);
        fs::write(&path, content).unwrap();
        path
    }

    /// A copy of KEMAR with a hash that no other test's has.
    fn write_head(&self) -> PathBuf {
        let unique = self.folder.path().as_os_str().as_encoded_bytes();
        self.write("head.sofa", &[KEMAR, unique].concat())
    }

    fn choose(&self, choice: HrtfChoice) -> HrtfStatus {
        self.instance.choose_hrtf(choice);
        self.instance.refresh();
        self.instance.hrtf()
    }

    /// The left ear's response to a click, after any build.
    fn click(&self, offline: bool) -> Vec<f32> {
        self.instance.refresh();
        self.instance.signals.set_offline(offline);
        let mut ears = Ears::both(vec![0.0; 256]);
        ears.left[0] = 1.0;
        self.processor.reset();
        self.processor.process(ears.as_mut().map(Vec::as_mut_slice), &mut Still);
        ears.left
    }
}

#[test]
fn a_scan_builds_no_tables() {
    let plugin = Membership::new();
    plugin.instance.deserialize_fields(&plugin.instance.serialize_fields());
    plugin.instance.refresh();
    assert!(plugin.instance.session.lock().tables.is_none());
}

#[test]
fn an_editor_gets_tables_from_a_host_that_never_activates() {
    let plugin = Membership::new();
    plugin.instance.model();
    plugin.instance.refresh();
    assert!(plugin.instance.model().is_some());
}

#[test]
fn instances_share_tables_until_their_sets_differ() {
    let [first, second] = [Track::new(), Track::new()];
    let shared =
        || Arc::ptr_eq(&first.instance.model().unwrap(), &second.instance.model().unwrap());
    assert!(shared());
    let head = first.write_head();
    first.choose(HrtfChoice::File(head.clone()));
    assert!(!shared());
    second.choose(HrtfChoice::File(second.write("renamed.sofa", &fs::read(head).unwrap())));
    assert!(shared());
}

#[test]
fn replaced_tables_are_freed() {
    let track = Track::new();
    track.choose(HrtfChoice::File(track.write_head()));
    track.click(true);
    let old = Arc::downgrade(&track.instance.model().unwrap());
    track.choose(HrtfChoice::BuiltIn(BuiltIn::Ku100));
    for _ in 0..3 {
        track.click(true);
    }
    assert_eq!(old.strong_count(), 0);
}

#[test]
fn a_failed_load_says_why_and_leaves_the_sound_and_the_project_as_they_were() {
    let track = Track::new();
    let kemar = track.choose(HrtfChoice::BuiltIn(BuiltIn::Kemar)).choice;
    let (sound, project) = (track.click(true), track.instance.files());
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
        assert_eq!(track.instance.files(), project);
        assert_eq!(track.click(true), sound);
    }
}

#[test]
fn a_chosen_file_outlives_its_original() {
    let first = Track::new();
    let path = first.write_head();
    first.choose(HrtfChoice::File(path.clone()));
    let (sound, project) = (first.click(true), first.instance.serialize_fields());
    drop(first);
    assert!(!path.exists());

    let second = Track::new();
    second.instance.deserialize_fields(&project);
    assert_eq!(second.instance.hrtf().missing, None);
    assert_eq!(second.click(true), sound);
}

#[test]
fn a_set_that_is_missing_or_has_changed_is_named_in_a_warning() {
    let track = Track::new();
    let changed = track.write_head();
    for (path, cause) in [(changed, "no longer"), ("/gone/my head.sofa".into(), "cannot be found")]
    {
        let file = crate::state::FileReference::new(&path, b"what it held");
        let hrtf = serde_json::json!({ "file": file }).to_string();
        track.instance.deserialize_fields(&[("hrtf".to_owned(), hrtf)].into());
        let warning = track.instance.hrtf().missing.unwrap();
        assert!(warning.contains(&file.path) && warning.contains(cause), "{warning}");
    }
    assert_eq!(track.choose(HrtfChoice::BuiltIn(BuiltIn::Ku100)).missing, None);
}

#[test]
fn a_set_that_is_located_on_one_track_returns_on_all() {
    let [first, second] = [Track::new(), Track::new()];
    let path = first.write_head();
    let file = crate::state::FileReference::new("/gone.sofa".as_ref(), &fs::read(&path).unwrap());
    let hrtf = serde_json::json!({ "file": file }).to_string();
    second.instance.deserialize_fields(&[("hrtf".to_owned(), hrtf)].into());
    assert!(second.instance.hrtf().missing.is_some());
    first.choose(HrtfChoice::File(path));
    second.instance.refresh();
    assert_eq!(second.instance.hrtf().missing, None);
}

#[test]
fn an_embedded_set_outlives_a_visit_to_another_snapshot() {
    let mut saved = Saved::default();
    let file = crate::state::FileReference::new("/gone.sofa".as_ref(), b"only copy");
    saved.refer_to(crate::state::SetReference::File(file));
    saved.embedded = Some(crate::state::Embedded::new(b"only copy"));
    let snapshot = saved.files();
    saved.restore(Files::default());
    assert_eq!(saved.embedded, None);
    saved.restore(snapshot);
    assert_eq!(saved.embedded.unwrap().content().unwrap(), b"only copy");
}

#[test]
fn damage_to_a_project_is_reported() {
    let plugin = Membership::new();
    plugin.instance.deserialize_fields(&[("headphones".to_owned(), "{".to_owned())].into());
    assert!(plugin.instance.hrtf().error.unwrap().contains("headphone EQ"));
}

#[test]
fn a_headphone_eq_is_saved_as_filters_and_survives_a_bad_import() {
    let first = Track::new();
    let plain = first.click(true);
    let half =
        first.write("Half.txt", b"Preamp: -6.0206 dB\nFilter 1: ON PK Fc 100 Hz Gain 0 dB Q 1");
    first.instance.import_headphones(&half).unwrap();
    let bad = first.write("bad.txt", b"Preamp: 0 dB\nFilter 1: ON XX Fc 100 Hz");
    let error = first.instance.import_headphones(&bad).unwrap_err();
    assert!(error.contains("bad.txt") && error.contains("line 2"), "{error}");
    let project = first.instance.serialize_fields();
    drop(first);

    let second = Track::new();
    second.instance.deserialize_fields(&project);
    assert_eq!(second.instance.headphones().unwrap().name, "Half");
    for (halved, plain) in second.click(true).iter().zip(&plain) {
        assert!((2.0 * halved - plain).abs() < 1e-4);
    }
    second.instance.clear_headphones();
    assert_eq!(second.click(true), plain);
}

#[test]
fn a_snapshot_brings_back_its_set() {
    let track = Track::new();
    track.choose(HrtfChoice::File(track.write_head()));
    let (sound, snapshot) = (track.click(true), track.instance.files());
    track.choose(HrtfChoice::BuiltIn(BuiltIn::Ku100));
    assert_ne!(track.click(true), sound);
    track.instance.restore_files(snapshot);
    assert_eq!(track.click(true), sound);
}

#[test]
fn an_audition_is_heard_but_never_bounced_or_saved() {
    let _alone = audition::TEST_LOCK.lock();
    let track = Track::new();
    let (own, project) = (track.click(false), track.instance.serialize_fields());
    audition::set(Some(Mode::Eq));
    assert_ne!(track.click(false), own);
    assert_eq!(track.click(true), own);
    assert_ne!(track.click(false), own);
    assert_eq!(track.instance.params.values().mode, Mode::Fir);
    assert_eq!(track.instance.serialize_fields(), project);
    audition::set(None);
    assert_eq!(track.click(false), own);
}

#[test]
fn instances_see_each_other_by_name_until_they_go() {
    let [first, second] = [Membership::new(), Membership::new()];
    let sees = |plugin: &Membership| {
        plugin.instance.neighbours().iter().any(|n| n.name == "Ondes Martenot")
    };
    second.instance.set_name("Ondes Martenot");
    assert!(sees(&first) && !sees(&second));
    drop(second);
    assert!(!sees(&first));
}

#[test]
fn every_change_to_what_is_saved_marks_the_project_and_opening_one_does_not() {
    let _turn = audition::TEST_LOCK.lock();
    let (track, other) = (Track::new(), Track::new());
    let (instance, files) = (&track.instance, track.instance.files());
    let eq = track.write("eq.txt", b"Filter 1: ON PK Fc 1000 Hz Gain -6 dB Q 1");
    let tracker = TrackerSettings { port: 9123, ..instance.tracker_settings() };
    let changes: [(&str, &dyn Fn()); 8] = [
        ("a set", &|| _ = track.choose(HrtfChoice::BuiltIn(BuiltIn::Kemar))),
        ("embedding", &|| instance.set_embed(true)),
        ("an EQ", &|| drop(instance.import_headphones(&eq).unwrap())),
        ("no EQ", &|| instance.clear_headphones()),
        ("a snapshot", &|| instance.restore_files(files.clone())),
        ("the window", &|| instance.set_editor_state("{}".into())),
        ("a setting", &|| instance.edit(Param::HeadWidth, 16.0)),
        ("another track's tracker", &|| other.instance.set_tracker_settings(tracker)),
    ];
    for (what, change) in changes {
        instance.deserialize_fields(&instance.serialize_fields());
        assert!(!instance.outbox.take_dirty(), "before {what}");
        change();
        assert!(instance.outbox.take_dirty(), "{what}");
    }
}
