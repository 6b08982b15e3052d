use egui::{Event, Key, Modifiers, Pos2, Vec2, vec2};
use pinna_dsp::Param::{self, Azimuth, Distance, Elevation};

use super::{Call, Rig, assert_near};

impl Rig {
    fn head(&self) -> Pos2 {
        self.rect("Top view").center()
    }

    /// Where the puck is drawn, from the head.
    fn puck(&self) -> Vec2 {
        self.rect("Source").center() - self.head()
    }

    fn largest_turn(&self, from: f32) -> f32 {
        let mut azimuths = vec![from];
        azimuths.extend(self.daw.lock().calls.iter().filter_map(|call| match call {
            Call::Set(Azimuth, value) => Some(value),
            _ => None,
        }));
        let turn = |pair: &[f32]| (pair[1] - pair[0]).to_radians().cos().acos().to_degrees();
        azimuths.windows(2).map(turn).fold(0.0, f32::max)
    }
}

#[test]
fn a_drag_to_the_left_is_one_gesture_that_moves_the_source_left() {
    let mut rig = Rig::new();
    let reach = rig.puck().length();
    rig.drag(rig.head() + rig.puck(), vec2(-reach, reach), 8);
    assert_near(rig.value(Azimuth), 90.0, 0.1);
    assert_near(rig.value(Distance), 1.0, 0.01);
    assert_eq!(rig.shown(Azimuth), "90° L");

    let mut calls = rig.daw.lock().calls.clone();
    calls.retain(|call| !matches!(call, Call::Set(..)));
    let gesture =
        [Call::Begin(Azimuth), Call::Begin(Distance), Call::End(Azimuth), Call::End(Distance)];
    assert_eq!(calls, gesture);
}

#[test]
fn touching_the_view_holds_the_automation_and_moves_nothing() {
    let mut rig = Rig::new();
    rig.pull(rig.head() + vec2(120.0, 80.0), Vec2::ZERO, 1);
    rig.pause();
    assert_eq!(rig.daw.lock().calls, [Call::Begin(Azimuth), Call::Begin(Distance)]);
}

#[test]
fn closing_the_window_ends_a_drag() {
    let mut rig = Rig::new();
    rig.pull(rig.head(), vec2(30.0, 0.0), 2);
    let (daw, track) = (rig.daw.clone(), rig.plugin.instance.clone());
    assert_eq!(daw.lock().touched.len(), 2);
    drop(rig);
    daw.lock().collect(&track);
    assert_eq!(daw.lock().touched, []);
}

#[test]
fn a_drag_goes_on_outside_the_window() {
    let mut rig = Rig::new();
    let start = rig.head() + rig.puck();
    rig.pull(start, vec2(-100.0, 0.0), 2);
    rig.ui.remove_cursor();
    rig.settle();
    rig.hover(Pos2::new(-200.0, rig.head().y));
    assert_eq!((rig.shown(Azimuth), rig.value(Distance)), ("90° L".into(), 50.0));
    assert_eq!(rig.daw.lock().touched, [Azimuth, Distance]);
}

#[test]
fn shift_makes_a_drag_five_times_finer() {
    let mut rig = Rig::new();
    let before = rig.puck();
    rig.ui.event(Event::ModifiersChanged(Modifiers::SHIFT));
    rig.drag(rig.head() + before, vec2(100.0, 0.0), 4);
    assert_near((rig.puck() - before).x, 20.0, 0.5);
}

#[test]
fn a_drag_through_the_centre_slides_round_the_head() {
    let mut rig = Rig::new();
    let start = rig.puck();
    rig.drag(rig.head() + start, -2.0 * start, 80);
    assert_near(rig.value(Azimuth).abs(), 180.0, 0.1);
    assert!(rig.largest_turn(0.0) < 10.0, "{}", rig.largest_turn(0.0));
}

#[test]
fn a_drag_round_the_back_takes_the_short_way() {
    let mut rig = Rig::new();
    rig.automate(Azimuth, 160.0);
    let start = rig.puck();
    rig.drag(rig.head() + start, vec2(-2.0 * start.x, 0.0), 10);
    assert_near(rig.value(Azimuth), -160.0, 0.1);
    assert!(rig.largest_turn(160.0) < 5.0);
}

#[test]
fn the_side_view_raises_the_source_and_stops_overhead() {
    let mut rig = Rig::new();
    let view = rig.rect("Side view").center();
    rig.drag(view, vec2(0.0, -40.0), 4);
    assert!((10.0..45.0).contains(&rig.value(Elevation)));
    rig.drag(view, vec2(-250.0, -100.0), 10);
    assert_eq!((rig.value(Elevation), rig.value(Azimuth)), (90.0, 0.0));
    rig.double_click(view);
    assert_eq!(rig.value(Elevation), 0.0);
}

#[test]
fn a_double_click_puts_the_source_back_in_front() {
    let mut rig = Rig::new();
    rig.automate(Azimuth, -70.0);
    rig.automate(Distance, 8.0);
    rig.double_click(rig.head() + vec2(-100.0, 50.0));
    assert_eq!((rig.value(Azimuth), rig.value(Distance)), (0.0, 1.0));
    assert_eq!(rig.daw.lock().touched, []);
}

#[test]
fn turns_of_the_wheel_are_one_gesture_on_the_distance() {
    let mut rig = Rig::new();
    rig.wheel(rig.head(), 3.0);
    rig.wheel(rig.head(), 3.0);
    rig.pause();
    assert_eq!(rig.shown(Distance), "2.00 m");
    let calls = rig.daw.lock().calls.clone();
    assert!(matches!(
        calls[..],
        [Call::Begin(Distance), Call::Set(..), Call::Set(..), Call::End(Distance)]
    ));
}

#[test]
fn the_arrow_keys_move_the_source_in_the_view_that_was_touched() {
    let mut rig = Rig::new();
    rig.click("Top view");
    for key in [Key::ArrowRight, Key::ArrowRight, Key::ArrowDown] {
        rig.key(key);
    }
    rig.ui.key_press_modifiers(Modifiers::SHIFT, Key::ArrowLeft);
    rig.click("Side view");
    rig.key(Key::ArrowUp);
    assert_eq!((rig.shown(Azimuth), rig.shown(Elevation)), ("9° R".into(), "5°".into()));
    assert!(rig.value(Distance) < 1.0);
}

#[test]
fn the_puck_follows_automation_without_writing_any() {
    let mut rig = Rig::new();
    let reach = rig.puck().length();
    rig.automate(Azimuth, -90.0);
    assert!((rig.puck() - vec2(reach, 0.0)).length() < 0.5);
    assert_eq!(rig.daw.lock().calls, []);
}

#[test]
fn a_stereo_input_shows_a_source_to_either_side() {
    let mut rig = Rig::new();
    assert!(!rig.shows("Source L"));
    rig.click("Input: Stereo");
    rig.automate(Param::Width, 180.0);
    let reach = rig.puck().length();
    for (label, side) in [("Source L", -1.0), ("Source R", 1.0)] {
        let expected = rig.head() + vec2(side * reach, 0.0);
        assert!(rig.rect(label).center().distance(expected) < 0.5);
    }
}
