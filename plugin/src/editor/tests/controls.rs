use egui::{Key, Rect, Role, Vec2, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use pinna_dsp::Param;

use super::{Call, Rig, assert_near};
use crate::editor::view::{DEFAULT_SIZE, MAX_SIZE, MIN_SIZE};
use crate::editor::window::saved_size;
use crate::presets::FACTORY;
use crate::state::Slot;

const POSITION: [(Param, f32); 3] =
    [(Param::Azimuth, 50.0), (Param::Elevation, -20.0), (Param::Distance, 3.0)];

impl Rig {
    /// The name and place of everything that can be worked.
    fn controls(&self) -> Vec<(String, Rect)> {
        use Role::*;
        let roles = [Button, Canvas, ComboBox, RadioButton, Slider, Switch, ListItem, TextInput];
        let nodes = self.ui.query_all_by(|node| roles.contains(&node.role()));
        nodes.map(|node| (node.accesskit_node().label().unwrap(), node.rect())).collect()
    }

    /// Looks at the window with each section open in turn, and with each panel.
    fn tour(&mut self, mut look: impl FnMut(&Self)) {
        self.leave_section();
        look(self);
        let names = self.controls().into_iter().map(|(name, _)| name);
        for section in names.filter(|name| name.ends_with(" section")) {
            self.click(&section);
            look(self);
            self.leave_section();
        }
        for panel in ["Tracks", "Compare"] {
            self.click(panel);
            look(self);
            self.click(panel);
        }
    }

    /// Clicks one of the snapshots' buttons.
    pub(super) fn snapshot(&mut self, button: &str) {
        self.choose("Compare", button);
        self.click("Compare");
    }

    fn move_to_position(&mut self) {
        for (param, value) in POSITION {
            self.automate(param, value);
        }
    }

    fn is_at_position(&self) -> bool {
        POSITION.iter().all(|&(param, value)| self.value(param) == value)
    }
}

#[test]
fn every_parameter_has_a_control() {
    let mut rig = Rig::new();
    let mut names = Vec::new();
    for (param, value) in [(Param::Role, 0.0), (Param::Coordinates, 1.0), (Param::Role, 1.0)] {
        rig.automate(param, value);
        rig.tour(|rig| names.extend(rig.controls().into_iter().map(|(name, _)| name)));
    }
    for param in Param::ALL {
        let is_its =
            |name: &String| name.trim_end_matches(" value").split(':').next() == Some(param.name());
        assert!(names.iter().any(is_its), "{param:?}");
    }
}

#[test]
fn no_control_leaves_the_window_or_covers_another() {
    let mut rig = Rig::new();
    rig.automate(Param::Motion, pinna_dsp::Motion::Path as u8 as f32);
    for size in [
        MIN_SIZE,
        DEFAULT_SIZE,
        MAX_SIZE,
        vec2(MIN_SIZE.x, MAX_SIZE.y),
        vec2(MAX_SIZE.x, MIN_SIZE.y),
    ] {
        rig.ui.set_size(size);
        for role in [0.0, 1.0] {
            rig.automate(Param::Role, role);
            rig.tour(|rig| {
                let controls = rig.controls();
                for (index, (name, rect)) in controls.iter().enumerate() {
                    assert!(rig.ui.ctx.content_rect().contains_rect(*rect), "{name} at {size}");
                    for (other, place) in &controls[..index] {
                        assert!(
                            !rect.shrink(0.5).intersects(*place),
                            "{name} and {other} at {size}"
                        );
                    }
                }
            });
        }
    }
}

#[test]
fn a_mode_button_is_one_whole_gesture() {
    let mut rig = Rig::new();
    rig.click("Mode: IIR");
    let mode = Param::Mode;
    assert_eq!(rig.daw.lock().calls, [Call::Begin(mode), Call::Set(mode, 1.0), Call::End(mode)]);
}

#[test]
fn a_knob_takes_drags_the_wheel_and_a_double_click() {
    let mut rig = Rig::new();
    rig.open("Tone");
    let knob = rig.rect("Clarity").center();
    rig.drag(knob, vec2(0.0, -120.0), 5);
    assert_near(rig.value(Param::Clarity), 50.0, 0.1);
    rig.wheel(knob, -1.0);
    assert_eq!(rig.shown(Param::Clarity), "45 %");
    rig.double_click(knob);
    assert_eq!(rig.value(Param::Clarity), 0.0);
}

#[test]
fn dragging_the_azimuth_number_right_moves_the_source_right() {
    let mut rig = Rig::new();
    rig.drag(rig.rect("Azimuth value").center(), vec2(40.0, 0.0), 4);
    assert!(rig.value(Param::Azimuth) < -30.0);
}

#[test]
fn a_typed_value_is_taken_in_any_spelling() {
    let mut rig = Rig::new();
    rig.type_into("Azimuth value", "30 R");
    rig.type_into("Distance value", "25,0 cm");
    assert_eq!((rig.value(Param::Azimuth), rig.value(Param::Distance)), (-30.0, 0.25));
}

#[test]
fn a_value_is_taken_when_its_page_is_left() {
    let mut rig = Rig::new();
    rig.open("Tone");
    rig.click("Clarity value");
    rig.ui.event(egui::Event::Text("40".to_owned()));
    rig.leave_section();
    assert_eq!(rig.value(Param::Clarity), 40.0);
}

#[test]
fn a_refused_value_is_explained_and_escape_drops_it() {
    let mut rig = Rig::new();
    rig.type_into("Gain value", "40");
    assert!(rig.shows("Gain takes -36 to 12 dB."));
    rig.key(Key::Escape);
    assert_eq!(rig.shown(Param::Gain), "0.0 dB");
    assert_eq!(rig.daw.lock().calls, []);
}

#[test]
fn a_tooltip_says_what_a_control_does_and_why_it_is_dimmed() {
    let mut rig = Rig::new();
    rig.open("Input and lanes");
    rig.pause();
    rig.hover(rig.rect("Width").center());
    rig.pause();
    rig.pause();
    assert!(rig.shows(Param::Width.help()) && rig.shows("Heard when Input is Stereo."));
    rig.automate(Param::Input, 3.0);
    assert!(rig.shows(Param::Width.help()) && !rig.shows("Heard when"));
}

#[test]
fn every_preset_is_distinct_and_leaves_the_position_alone() {
    let mut rig = Rig::new();
    rig.move_to_position();
    for preset in FACTORY.iter().rev() {
        rig.click("Preset");
        rig.click(preset.name);
        assert_eq!(rig.ui.get_by_label("Preset").value().unwrap(), preset.name);
        assert!(rig.is_at_position(), "{}", preset.name);
    }
    rig.automate(Param::Room, 3.0);
    assert_eq!(rig.ui.get_by_label("Preset").value().unwrap(), "Custom");
}

#[test]
fn the_plot_shows_mono_on_request_and_says_when_clarity_undoes_enhance() {
    let mut rig = Rig::new();
    rig.wait_for_tables();
    rig.automate(Param::Enhance, 60.0);
    assert!(!rig.shows("Mono in the plot") && !rig.shows("undoing Enhance"));
    rig.click("Plot mono");
    rig.automate(Param::Clarity, 30.0);
    assert!(rig.shows("Mono in the plot") && rig.shows("undoing Enhance"));
    assert_eq!(rig.daw.lock().calls, []);
}

#[test]
fn snapshots_keep_everything_but_the_position() {
    let mut rig = Rig::new();
    let sound = |rig: &Rig| [Param::Mode, Param::Clarity].map(|param| rig.value(param));
    rig.automate(Param::Clarity, 30.0);
    rig.snapshot("Snapshot: B");
    assert_eq!(sound(&rig), [0.0, 30.0]);
    rig.click("Mode: EQ");
    rig.automate(Param::Clarity, 80.0);
    rig.move_to_position();

    rig.snapshot("Snapshot: A");
    assert_eq!(sound(&rig), [0.0, 30.0]);
    rig.snapshot("Snapshot: B");
    assert_eq!(sound(&rig), [2.0, 80.0]);
    rig.snapshot("Copy to A");
    rig.snapshot("Snapshot: A");
    assert_eq!(sound(&rig), [2.0, 80.0]);
    assert!(rig.is_at_position());
}

#[test]
fn the_first_stored_format_is_still_read() {
    let mut rig = Rig::new();
    rig.instance().project.lock().saved.editor = include_str!("editor-v1.json").to_owned();
    let heard = rig.instance().project.editor().heard;
    assert_eq!((saved_size(rig.instance()), heard), (vec2(1300.0, 800.0), Slot::B));
    rig.snapshot("Snapshot: A");
    assert_eq!((rig.value(Param::Mode), rig.value(Param::Room)), (1.0, 25.0));
}

#[test]
fn a_damaged_size_gives_one_that_can_be_used() {
    let rig = Rig::new();
    for (text, expected) in [
        ("", DEFAULT_SIZE),
        (r#"{"size":[1300"#, DEFAULT_SIZE),
        (r#"{"size":[null,"x"]}"#, DEFAULT_SIZE),
        (r#"{"size":[-5,1e300]}"#, Vec2::new(MIN_SIZE.x, MAX_SIZE.y)),
    ] {
        rig.instance().project.lock().saved.editor = text.to_owned();
        assert_eq!(saved_size(rig.instance()), expected, "{text}");
    }
}
