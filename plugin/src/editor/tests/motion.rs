use std::fs;

use egui::{Event, Modifiers, Vec2, vec2};
use egui_kittest::kittest::Queryable;
use pinna_dsp::Param::{self, Azimuth, Distance, Elevation, Front, Right, Span, Up};
use pinna_dsp::{Cycles, Motion, MotionPath, Position};

use super::{Call, Rig, assert_near};
use crate::editor::motion::moves::MOVES;

impl Rig {
    fn placed(&self) -> Position {
        self.instance().params.values().position()
    }

    fn path(&self) -> MotionPath {
        self.instance().motion().data.path.clone()
    }

    fn drawing() -> Self {
        let mut rig = Self::new();
        rig.open("Motion");
        rig.choose("Motion", "Path");
        rig
    }
}

#[track_caller]
fn assert_same_place(found: Position, expected: Position) {
    for (found, expected) in found.cartesian().into_iter().zip(expected.cartesian()) {
        assert_near(found, expected, 1e-3);
    }
}

#[test]
fn switching_coordinates_leaves_the_source_where_it_is() {
    let mut rig = Rig::new();
    rig.open("Input and lanes");
    for (param, value) in [(Azimuth, -120.0), (Elevation, 25.0), (Distance, 9.0)] {
        rig.automate(param, value);
    }
    let before = rig.placed();
    rig.click("Coordinates: Cartesian");
    assert_same_place(rig.placed(), before);
    assert_eq!(rig.shown(Span), "8.00 m");

    rig.automate(Front, 40.0);
    let before = rig.placed();
    rig.click("Coordinates: Polar");
    assert_same_place(rig.placed(), before);
}

#[test]
fn the_puck_writes_the_cartesian_lanes_when_they_are_in_use() {
    let mut rig = Rig::new();
    rig.open("Input and lanes");
    rig.click("Coordinates: Cartesian");
    rig.daw.lock().calls.clear();
    let reach = rig.at("Source").distance(rig.at("Top view"));
    rig.drag(rig.at("Source"), vec2(reach, reach), 8);
    assert_near(rig.value(Right), 25.0, 0.1);
    assert_near(rig.value(Front), 0.0, 0.1);
    rig.drag(rig.at("Side view"), vec2(0.0, -40.0), 4);
    assert!(rig.value(Up) > 5.0);
    assert_near(rig.placed().distance.0, 1.0, 0.01);

    let param = |call: &Call| match *call {
        Call::Begin(param) | Call::Set(param, _) | Call::End(param) => param,
    };
    assert!(rig.daw.lock().calls.iter().all(|call| [Right, Front, Up].contains(&param(call))));
}

#[test]
fn a_lock_holds_the_angle_or_the_distance() {
    let mut rig = Rig::new();
    rig.open("Input and lanes");
    rig.click("Drag: Angle only");
    rig.drag(rig.at("Source"), vec2(-90.0, -30.0), 8);
    let azimuth = rig.value(Azimuth);
    assert!(azimuth > 20.0 && rig.value(Distance) == 1.0);
    rig.click("Drag: Distance only");
    rig.drag(rig.at("Source"), vec2(10.0, -50.0), 8);
    assert!(rig.value(Azimuth) == azimuth && rig.value(Distance) > 2.0);
}

#[test]
fn a_slow_drag_snaps_from_one_multiple_of_15_degrees_to_the_next() {
    let mut rig = Rig::new();
    rig.open("Input and lanes");
    rig.click("Snap 15°");
    let reach = rig.at("Source").distance(rig.at("Top view"));
    rig.drag(rig.at("Source"), vec2(-1.1 * reach, 0.0), 60);
    let azimuth =
        |call: &Call| if let Call::Set(Azimuth, value) = *call { Some(value) } else { None };
    assert_eq!(Vec::from_iter(rig.daw.lock().calls.iter().filter_map(azimuth)), [15.0, 30.0, 45.0]);
}

#[test]
fn the_source_moves_along_its_shape_and_the_handle_stays() {
    let mut rig = Rig::new();
    let (start, head) = (rig.at("Source"), rig.at("Top view"));
    rig.automate(Param::Motion, Motion::Orbit as u8 as f32);
    rig.instance().signals.set_cycles(Cycles { count: 2.25, per_second: 0.25 });
    rig.settle();
    assert!(rig.at("Source").distance(head - start.distance(head) * Vec2::X) < 0.5);
    assert!(rig.at("Handle").distance(start) < 0.5);
}

#[test]
fn another_tracks_dot_follows_its_motion() {
    let mut rig = Rig::new();
    let other = rig.add("Wasp", 0.0);
    other.instance.edit(Param::Motion, Motion::Orbit as u8 as f32);
    other.instance.signals.set_cycles(Cycles { count: 0.75, per_second: 0.25 });
    let wasp = rig.status().tracks.into_iter().find(|track| track.instance == other.instance);
    assert_near(wasp.unwrap().position.azimuth.0, -90.0, 0.01);
}

#[test]
fn every_move_is_recognised_and_leaves_the_source_in_its_place() {
    let mut rig = Rig::new();
    rig.open("Input and lanes");
    rig.automate(Azimuth, 40.0);
    rig.click("Coordinates: Cartesian");
    rig.open("Motion");
    let before = rig.placed();
    for preset in MOVES {
        rig.choose("Moves", preset.name);
        assert_eq!(rig.ui.get_by_label("Moves").value().unwrap(), preset.name);
        assert_same_place(rig.placed(), before);
    }
}

#[test]
fn each_track_is_given_a_wander_of_its_own() {
    let mut rig = Rig::new();
    rig.open("Motion");
    rig.choose("Motion", "Wander");
    let first = rig.instance().motion().data.seed;
    rig.click("New route");
    assert!(first != 0 && first != rig.instance().motion().data.seed);
}

#[test]
fn points_are_moved_added_and_deleted_without_moving_the_source() {
    let mut rig = Rig::drawing();
    rig.daw.lock().calls.clear();
    let (from, by) = (rig.at("Point 3"), vec2(-20.0, 25.0));
    rig.drag(from, by, 5);
    assert!(rig.at("Point 3").distance(from + by) < 0.5);
    rig.wheel(rig.at("Point 3"), 2.0);
    assert_near(Position::from_cartesian(rig.path().points()[2].metres).elevation.0, 10.0, 0.01);

    // The source shows where the curve is.
    let between = rig.path().points()[3].time.midpoint(rig.path().points()[4].time);
    rig.automate(Param::MotionPhase, 100.0 * between);
    rig.pause();
    let on_curve = rig.at("Source");
    rig.drag(on_curve, vec2(15.0, 15.0), 5);
    assert_eq!(rig.path().points().len(), 6);
    assert!(rig.at("Point 5").distance(on_curve + vec2(15.0, 15.0)) < 3.0);

    rig.double_click(rig.at("Point 2"));
    assert_eq!(rig.path().points().len(), 5);
    assert!(rig.at("Point 2").distance(from + by) < 0.5);

    let end = rig.at("Top view") + vec2(110.0, -110.0);
    rig.pause();
    rig.ui.event(Event::ModifiersChanged(Modifiers::COMMAND));
    rig.drag(end, Vec2::ZERO, 1);
    assert!(rig.at("Point 6").distance(end) < 0.5);
    assert_eq!(rig.daw.lock().calls, []);
}

#[test]
fn the_handle_carries_the_whole_path() {
    let mut rig = Rig::drawing();
    let (path, before) = (rig.path(), rig.at("Point 3"));
    rig.drag(rig.at("Top view") + vec2(0.0, -175.0), vec2(-40.0, 0.0), 4);
    assert!(rig.value(Azimuth) > 10.0 && rig.at("Point 3").distance(before) > 10.0);
    assert_eq!(rig.path(), path);
}

#[test]
fn the_handle_can_be_taken_by_its_ring_where_a_point_lies_on_it() {
    let mut rig = Rig::drawing();
    assert!(rig.at("Point 1").distance(rig.at("Handle")) < 0.5);
    rig.drag(rig.at("Handle") + vec2(-8.0, 0.0), vec2(-40.0, 0.0), 4);
    assert!(rig.value(Azimuth) > 10.0);
    assert_eq!(rig.path(), MotionPath::default());
}

#[test]
fn a_path_that_goes_far_away_can_be_clicked_anywhere_near_the_head() {
    let mut rig = Rig::drawing();
    rig.drag(rig.at("Point 3"), vec2(-70.0, 50.0), 5);
    assert!(Position::from_cartesian(rig.path().points()[2].metres).distance.0 > 20.0);
    let last_leg = rig.path().points()[4].time..=1.0;
    for (added, share) in (1..).zip([0.2, 0.35, 0.5, 0.65]) {
        // The source shows where the curve is.
        rig.automate(Param::MotionPhase, 100.0 * egui::lerp(last_leg.clone(), share));
        rig.pause();
        rig.drag(rig.at("Source"), Vec2::ZERO, 1);
        assert_eq!(rig.path().points().len(), 5 + added, "at {share}");
    }
}

#[test]
fn a_move_has_its_own_size_whatever_came_before() {
    let mut rig = Rig::new();
    rig.open("Motion");
    rig.choose("Moves", "Drive Past");
    rig.choose("Moves", "Figure of Eight");
    assert_eq!(rig.shown(Span), "4.00 m");
}

#[test]
fn a_path_is_exported_and_imported_and_no_file_is_replaced_unasked() {
    let mut rig = Rig::drawing();
    let file = rig.folder.path().join("my löop.csv");
    fs::write(&file, "precious").unwrap();
    rig.click("Closed");
    let drawn = rig.path();
    assert!(!drawn.is_closed());

    rig.click("Export…");
    rig.type_into("Path of a folder or file", file.to_str().unwrap());
    assert!(rig.shows("this file exists") && fs::read(&file).unwrap() == b"precious");
    rig.click("Save");
    rig.click("Start over");
    assert_eq!(rig.path(), MotionPath::default());

    rig.click("Import…");
    let broken = file.with_file_name("broken.csv");
    fs::write(&broken, "time,x\n0,1\n1,far\n").unwrap();
    rig.type_into("Path of a folder or file", broken.to_str().unwrap());
    assert!(rig.shows("line 3") && rig.path() == MotionPath::default());
    rig.type_into("Path of a folder or file", file.to_str().unwrap());
    assert!(!rig.path().is_closed());
    for time in [0.0, 0.3, 0.77, 1.0] {
        let [found, expected] =
            [&rig.path(), &drawn].map(|path| Position::from_cartesian(path.at(time)));
        assert_same_place(found, expected);
    }
}
