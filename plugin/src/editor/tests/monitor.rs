//! A monitor's window, and what the sources' windows say of it.

use std::fs;

use pinna_dsp::{BuiltIn, Param};

use super::files::BROWSER_FIELD;
use super::{Rig, automate};
use crate::mix::Part;
use crate::mix::tests::{Playing, RATE, mix};
use crate::presets::SetUp;
use crate::state::{Headphones, HrtfChoice, Switches};

const EQ: &str = "Filter 1: ON PK Fc 100 Hz Gain 3 dB Q 1";

const SET_UP: &str = include_str!("../../../../tests/fixtures/listening-1.json");

impl Rig {
    /// A new track in another project of the same user.
    fn in_new_project(self) -> Self {
        Self::in_mix(&mix(), self.folder)
    }

    fn set_up_file(&self) -> Option<String> {
        fs::read_to_string(self.folder.path().join("data/listening.json")).ok()
    }
}

#[test]
fn a_monitor_shows_only_what_applies_to_it() {
    let mut rig = Rig::new();
    let shown = |rig: &Rig| {
        [
            "Preset",
            "Mode: FIR",
            "Azimuth value",
            "Side view",
            "Tone section",
            "Mono check",
            "Print",
            "My ears",
        ]
        .map(|name| u8::from(rig.shows(name)))
    };
    assert_eq!(shown(&rig), [1, 1, 1, 1, 1, 0, 0, 0]);
    rig.click("Role: Monitor");
    assert_eq!(shown(&rig), [0, 0, 0, 0, 0, 1, 1, 1]);
}

#[test]
fn a_new_monitor_starts_with_the_last_set_up_but_never_with_print_or_mono() {
    let mut rig = Rig::new();
    let eq = rig.write("HD 600.txt", EQ);
    rig.choose("Role: Monitor", "Import…");
    rig.type_path(BROWSER_FIELD, &eq);
    rig.choose("HRTF set", "MIT KEMAR");
    for switch in ["Print", "Mono check", "My ears"] {
        rig.click(switch);
    }

    let mut rig = rig.in_new_project();
    assert_eq!(rig.status().headphones, None);
    rig.click("Role: Monitor");
    let status = rig.status();
    assert!(rig.shows("Headphone EQ: HD 600") && rig.value(Param::Print) == 0.0);
    assert_eq!(status.hrtf.choice, HrtfChoice::BuiltIn(BuiltIn::Kemar));
    assert_eq!(status.switches, Switches { my_ears: true, ..Switches::default() });
    let kept = rig.set_up_file();
    rig.click("Undo");
    assert!(rig.value(Param::Role) == 0.0 && rig.status().headphones.is_none());

    // A project's own monitor neither takes the set-up nor replaces it.
    let mut rig = rig.in_new_project();
    rig.automate(Param::Role, 1.0);
    rig.click("Print");
    assert!(rig.status().headphones.is_none() && rig.set_up_file() == kept);
}

#[test]
fn redo_brings_a_monitor_back_as_it_was() {
    let mut rig = Rig::new();
    for button in ["Role: Monitor", "Undo"] {
        rig.click(button);
    }
    rig.write("data/listening.json", SET_UP);
    rig.click("Redo");
    assert!(rig.value(Param::Role) == 1.0 && rig.status().headphones.is_none());
}

#[test]
fn an_edit_in_an_old_project_leaves_the_rest_of_the_set_up_alone() {
    let mut rig = Rig::new();
    rig.click("Role: Monitor");
    rig.write("data/listening.json", SET_UP);
    rig.choose("HRTF set", BuiltIn::Average.name());

    let mut rig = rig.in_new_project();
    rig.click("Role: Monitor");
    assert_eq!(rig.status().hrtf.choice, HrtfChoice::BuiltIn(BuiltIn::Average));
    assert!(rig.status().headphones.is_some() && rig.value(Param::HeadWidth) == 16.0);
}

#[test]
fn the_first_format_of_the_set_up_is_still_read() {
    let mut rig = Rig::new();
    rig.write("data/listening.json", SET_UP);
    rig.click("Role: Monitor");
    assert_eq!([Param::HeadWidth, Param::SpeakerAngle].map(|it| rig.value(it)), [16.0, 20.0]);
    assert!(rig.shows("1 filter and a preamp of -3.0 dB") && rig.status().switches.my_ears);
    assert_eq!(SetUp::load(&rig.folder.path().join("data")), Ok(Some(SetUp::of(rig.instance()))));
}

#[test]
fn a_damaged_set_up_is_named_and_put_aside() {
    let mut rig = Rig::new();
    let file = rig.write("data/listening.json", "{\"format\": 1, \"val");
    rig.click("Role: Monitor");
    assert!(rig.shows("could not be read") && rig.shows("listening.json"));
    rig.click("My ears");
    assert!(fs::read_to_string(file.with_extension("unread.json")).unwrap().ends_with("val"));
    assert!(rig.set_up_file().unwrap().contains("\"my_ears\": true"));
}

#[test]
fn every_window_shows_what_a_monitor_is_doing() {
    let mut rig = Rig::new();
    let monitor = Playing::new(&rig.plugin.mix, &[(Param::Role, 1.0)]);
    rig.settle();
    assert!(!rig.shows("Monitor: "));
    Part::Switches(Switches { my_ears: true, mono_check: true, eq_off: false }).put_in(&monitor);
    rig.wait_for_tables();
    assert!(rig.shows("Monitor: my ears, mono"));
    monitor.edit(Param::Print, 1.0);
    rig.wait_for_tables();
    assert!(rig.shows("Monitor is printing: my ears, mono"));
    monitor.edit(Param::Bypass, 1.0);
    rig.wait_for_tables();
    assert!(!rig.shows("my ears"));

    rig.instance().builder.start(RATE);
    rig.click("Role: Monitor");
    assert!(rig.shows("more than one monitor"));
}

#[test]
fn an_eq_on_the_tracks_is_warned_of_and_moves_to_the_monitor_in_one_click() {
    let mut rig = Rig::new();
    let _band = rig.add_band();
    let (eq, _) = Headphones::import(&rig.write("HD 600.txt", EQ)).unwrap();
    rig.plugin.mix.members().iter().for_each(|it| Part::Headphones(Some(eq.clone())).put_in(it));
    rig.settle();
    assert!(rig.shows("headphone EQ goes into the export") && rig.shows("set its Role to Monitor"));

    let monitor = rig.add("Master", 0.0);
    automate(&monitor.instance, Param::Role, 1.0);
    let with_eq =
        |rig: &Rig| Vec::from_iter(rig.status().tracks.iter().map(|it| u8::from(it.has_eq)));
    rig.click("Move");
    assert_eq!(with_eq(&rig), [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]);
    assert!(!rig.shows("into the export"));
    rig.click("Undo");
    assert_eq!(with_eq(&rig), [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0]);

    rig.automate(Param::Output, 1.0);
    assert!(rig.shows("loudspeaker processing goes into the export"));
    rig.click("Move");
    assert_eq!((rig.value(Param::Output), monitor.instance.params.get(Param::Output)), (0.0, 1.0));
}
