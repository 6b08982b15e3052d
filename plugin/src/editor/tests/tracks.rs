//! Editing other tracks, all tracks, and taking it back.

use egui::{Event, Modifiers, Vec2, vec2};
use egui_kittest::kittest::Queryable;
use pinna_dsp::Param::{self, Azimuth, Distance};
use pinna_dsp::{BuiltIn, Ears};

use super::{Call, Daw, Rig, assert_near, automate, tidy};
use crate::mix::Membership;
use crate::state::HrtfChoice;

impl Rig {
    /// Nine more sources, all around the head.
    pub(super) fn add_band(&mut self) -> Vec<Membership> {
        (1..10_u8)
            .map(|it| self.add(&format!("Voice {it}"), 36.0 * f32::from(it) - 180.0 + 18.0))
            .collect()
    }

    pub(super) fn on_all(&self, param: Param) -> Vec<f32> {
        self.plugin.mix.sources().iter().map(|track| tidy(track.params.get(param))).collect()
    }

    pub(super) fn heads(&self) -> Vec<HrtfChoice> {
        self.status().sources().map(|track| track.set.clone()).collect()
    }

    fn with_ctrl(&mut self, work: impl FnOnce(&mut Self)) {
        self.pause();
        self.ui.event(Event::ModifiersChanged(Modifiers::COMMAND));
        work(self);
        self.ui.event(Event::ModifiersChanged(Modifiers::NONE));
        self.pause();
    }

    /// All that would be saved, of every track.
    fn everything(&self) -> String {
        let members = self.plugin.mix.members();
        let saved = members.iter().map(|track| {
            let values = Vec::from_iter(Param::ALL.iter().map(|&it| tidy(track.params.get(it))));
            let (mut fields, editor) = (track.project.save(), track.project.editor());
            fields.remove("editor");
            (values, fields, editor.heard, editor.other)
        });
        format!("{:?}", Vec::from_iter(saved))
    }
}

#[test]
fn another_instance_is_a_named_dot_for_as_long_as_it_lives() {
    let mut rig = Rig::new();
    let (place, other) = (rig.at("Source"), rig.add("Lead vocal", 0.0));
    rig.automate(Azimuth, 90.0);
    assert!(rig.at("Lead vocal").distance(place) < 0.5);
    drop(other);
    rig.settle();
    assert!(!rig.shows("Lead vocal"));
}

#[test]
fn a_dragged_dot_is_one_gesture_on_that_tracks_own_lanes() {
    let mut rig = Rig::new();
    let (bass, mut host) = (rig.add("Bass", 90.0), Daw::default());
    let (from, reach) = (rig.at("Bass"), rig.at("Bass").distance(rig.at("Top view")));
    rig.pull(from, vec2(reach, reach), 8);
    host.collect(&bass.instance);
    assert_eq!(host.touched, [Azimuth, Distance]);
    rig.button(from + vec2(reach, reach), false);
    rig.settle();
    host.collect(&bass.instance);
    assert_eq!(host.calls[host.calls.len() - 2..], [Call::End(Azimuth), Call::End(Distance)]);
    assert_near(bass.instance.params.get(Azimuth).abs(), 180.0, 0.1);
    assert_eq!(rig.daw.lock().calls, []);
}

#[test]
fn selected_dots_turn_and_recede_together_through_their_own_lanes() {
    let mut rig = Rig::new();
    let [keys, _pad] =
        [("Keys", 60.0), ("Pad", -120.0)].map(|(name, azimuth)| rig.add(name, azimuth));
    let shaker = rig.add("Shaker", 0.0);
    for (param, value) in [(Param::Coordinates, 1.0), (Param::Front, 0.0), (Param::Right, 25.0)] {
        automate(&shaker.instance, param, value);
    }
    rig.with_ctrl(|rig| {
        rig.drag(rig.at("Shaker"), Vec2::ZERO, 1);
        rig.drag(rig.at("Keys"), Vec2::ZERO, 1);
    });
    rig.drag(rig.at("Keys"), vec2(-20.0, 60.0), 8);
    let [keys, shaker] = [keys, shaker].map(|track| track.instance.params.values().position());
    assert!(keys.azimuth.0 > 80.0);
    assert_near(shaker.azimuth.0, keys.azimuth.0 - 150.0, 0.01);
    assert_near(shaker.distance.0, keys.distance.0, 0.001);
    assert_eq!(rig.on_all(Azimuth), [0.0, -120.0]);
}

#[test]
fn a_box_selects_the_own_source_too_and_one_undo_puts_all_back() {
    let mut rig = Rig::new();
    let _band = rig.add_band();
    let (before, view) = (rig.on_all(Azimuth), rig.rect("Top view").shrink(2.0));
    rig.with_ctrl(|rig| rig.drag(view.min, view.size(), 3));
    rig.drag(rig.at("Source"), vec2(-20.0, 0.0), 4);
    let turn = rig.value(Azimuth);
    assert!(turn > 5.0);
    for (now, before) in rig.on_all(Azimuth).into_iter().zip(&before) {
        assert_near(now - before, turn, 0.01);
    }
    rig.click("Undo");
    assert_eq!(rig.on_all(Azimuth), before);
}

#[test]
fn the_list_marks_what_differs_and_lets_any_track_be_edited() {
    let mut rig = Rig::new();
    let mut band = rig.add_band();
    let odd = band.pop().unwrap();
    automate(&odd.instance, Param::Mode, 2.0);
    automate(&band[0].instance, Param::RoomSize, 9.0);
    rig.click("Tracks");
    assert!(rig.shows("10 sources") && rig.shows("Voice 9 differs. Mode is EQ, and FIR on most."));
    assert_eq!(rig.ui.query_all_by_label_contains(" differs. ").count(), 1, "no room is heard");
    odd.instance.meter.measure_output(Ears::both(&[0.5]));
    assert_eq!([odd.instance.meter.level(), odd.instance.meter.level()], [0.5; 2]);

    rig.click("Track Voice 9");
    rig.click("Mode: IIR");
    assert!(rig.shows("Editing Voice 9"));
    assert_eq!(rig.on_all(Param::Mode), [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
    drop(odd);
    rig.settle();
    assert!(rig.shows("Editing Pinna 1"));
    rig.double_click(rig.at("Voice 3"));
    assert!(rig.shows("Editing Voice 3"));
    rig.click("Back");
    assert!(rig.shows("Editing Pinna 1"));
}

#[test]
fn all_tracks_gets_the_head_the_mode_the_room_and_a_preset_but_no_position() {
    let mut rig = Rig::new();
    let (band, monitor) = (rig.add_band(), rig.add("Master", 0.0));
    automate(&monitor.instance, Param::Role, 1.0);
    automate(&band[3].instance, Param::Mode, 2.0);
    let (places, untouched) = (rig.on_all(Azimuth), monitor.instance.params.values());
    rig.click("All tracks");

    rig.choose("HRTF set", "MIT KEMAR");
    assert_eq!(rig.heads(), vec![HrtfChoice::BuiltIn(BuiltIn::Kemar); 10]);
    rig.click("Mode: FIR");
    assert_eq!(rig.on_all(Param::Mode), [0.0; 10]);
    rig.drag(rig.at("Room"), vec2(60.0, 0.0), 5);
    assert_eq!(rig.on_all(Param::Room), [25.0; 10]);
    rig.choose("Preset", "Concert Hall");
    assert_eq!(rig.on_all(Param::RoomSize), [26.0; 10]);
    rig.type_into("Gain value", "-3");
    rig.type_into("Azimuth value", "7");
    assert_eq!(
        (&rig.on_all(Param::Gain)[1..], &rig.on_all(Azimuth)[1..]),
        (&[0.0; 9][..], &places[1..])
    );
    assert_eq!(monitor.instance.params.values(), untouched);
    assert_eq!(monitor.instance.builder.hrtf().choice, HrtfChoice::BuiltIn(BuiltIn::Ku100));
}

#[test]
fn every_kind_of_edit_is_one_step_to_undo_and_to_redo() {
    let mut rig = Rig::new();
    let _band = rig.add_band();
    let eq = rig.write("eq.txt", "Filter 1: ON PK Fc 100 Hz Gain 3 dB Q 1");
    let sofa = rig.write("mine.sofa", include_bytes!("../../../../assets/heads/kemar.sofa"));
    rig.click("All tracks");
    let edits: [&dyn Fn(&mut Rig); 11] = [
        &|rig| rig.drag(rig.at("Source"), vec2(40.0, 30.0), 9),
        &|rig| (0..3).for_each(|_| rig.wheel(rig.at("Room"), 1.0)),
        &|rig| rig.choose("Preset", "Dialogue"),
        &|rig| rig.choose("HRTF set", "MIT KEMAR"),
        &|rig| rig.choose("Motion", "Wander"),
        &|rig| rig.snapshot("Snapshot: B"),
        &|rig| (rig.open("Head"), rig.type_path("Path of a SOFA file", &sofa)).1,
        &|rig| rig.click("Embed in project"),
        &|rig| (rig.open("Tracking"), rig.click("Flip yaw")).1,
        &|rig| (rig.open("Input and lanes"), rig.click("Coordinates: Cartesian")).1,
        &|rig| {
            rig.open("Role and output");
            rig.click("Import…");
            rig.type_path(super::files::BROWSER_FIELD, &eq);
        },
    ];
    let mut states = vec![rig.everything()];
    for edit in edits {
        edit(&mut rig);
        rig.pause();
        rig.wait_for_tables();
        assert!(!states.contains(&rig.everything()), "edit {} changed nothing", states.len());
        states.push(rig.everything());
    }
    let steps = states.iter().enumerate();
    for (button, (index, state)) in steps
        .clone()
        .rev()
        .skip(1)
        .map(|it| ("Undo", it))
        .chain(steps.skip(1).map(|it| ("Redo", it)))
    {
        rig.click(button);
        assert!(rig.everything() == *state, "{button} to state {index}");
    }
    assert_eq!(rig.status().can_undo_and_redo, [true, false]);
    rig.plugin
        .mix
        .members()
        .iter()
        .for_each(|track| assert!(track.project.read(|it| it.error.is_none())));
}

#[test]
fn undo_leaves_alone_a_track_that_the_host_has_reloaded() {
    let mut rig = Rig::new();
    let other = rig.add("Bass", 90.0);
    rig.choose("All tracks", "Mode: EQ");
    other.open(&other.instance.project.save());
    rig.click("Undo");
    assert_eq!(rig.on_all(Param::Mode), [0.0, 2.0]);
}

#[test]
fn the_names_of_a_large_mix_cover_neither_each_other_nor_any_dot() {
    let mut rig = Rig::new();
    let crowd = Vec::from_iter((1..128_u8).map(|index| {
        let member = rig.plugin.mix.join();
        member.instance.set_label(Some(&format!("Audio {index}")), None);
        automate(&member.instance, Azimuth, Azimuth.sanitise(137.5 * f32::from(index)));
        automate(&member.instance, Distance, 0.3 * 1.04_f32.powi(index.into()));
        member
    }));
    rig.settle();
    let (mut names, mut dots) = (Vec::new(), Vec::new());
    for clipped in &rig.ui.output().shapes {
        match &clipped.shape {
            egui::Shape::Text(text) if text.galley.text().starts_with("Audio") => {
                names.push(text.galley.rect.translate(text.pos.to_vec2()));
            }
            egui::Shape::Circle(dot) if dot.radius == 5.0 => dots.push(dot.visual_bounding_rect()),
            _ => {}
        }
    }
    assert!(dots.len() == crowd.len() && names.len() >= 10, "{} names", names.len());
    for (index, name) in names.iter().enumerate() {
        assert!(!names[..index].iter().chain(&dots).any(|other| other.intersects(*name)));
    }
}
