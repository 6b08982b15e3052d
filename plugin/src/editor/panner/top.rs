//! The view from above.

use std::sync::Arc;

use egui::{Align2, Color32, Rect, Response, Ui, Vec2};
use pinna_dsp::{Input, Motion, Param, Params, Role};
use pinna_hrtf::{Degrees, Ears};

use super::disc::{Disc, NEAREST};
use super::dots::Dots;
use super::drawing::{Drawing, Sketch};
use super::polar::PolarDrag;
use super::trail::Trail;
use super::{grid, shape};
use crate::editor::edits::Edits;
use crate::editor::watch::Status;
use crate::editor::widgets::grip::Grip;
use crate::editor::widgets::paint;
use crate::editor::{motion, placing, theme};
use crate::instance::{Instance, MotionStatus};
use crate::state::Aids;

const HELP: &str = "Drag to move the source, with Shift for fine moves. The wheel and the up and \
    down keys change its distance, and the left and right keys turn it. A double click puts it \
    back in front. Another track's dot can be dragged too, and a double click on it edits that track. \
    Ctrl-click dots, or Ctrl-drag a box around them, to move several together.";
const MONITOR_HELP: &str = "Drag a track's dot to move it, and double-click it to edit that track. \
    Drag a box around several to move them together.";

const LANES: [Param; 2] = [Param::Azimuth, Param::Distance];

/// The room outside the rim for its ticks and labels.
const MARGIN: f32 = 24.0;
/// The head's radius as a share of the rim's.
const HEAD: f32 = 0.115;

#[derive(Default)]
pub(super) struct TopView {
    drag: PolarDrag,
    dots: Dots,
    drawing: Drawing,
    trail: Trail,
}

impl TopView {
    pub(super) fn show(
        &mut self,
        ui: &Ui,
        rect: Rect,
        edits: &mut Edits,
        status: &Status,
        aids: Aids,
    ) {
        let side = rect.size().min_elem().max(4.0 * MARGIN);
        let disc = Disc { centre: rect.center(), radius: side / 2.0 - MARGIN };
        let square = Rect::from_center_size(disc.centre, Vec2::splat(side));
        let response = super::surface(ui, square, "Top view");
        let mut grip = Grip::read(ui, &response);
        let is_source = edits.values().role == Role::Source;
        if is_source && edits.values().motion == Motion::Path {
            let sketch = Sketch::new(disc, edits.values(), &status.motion);
            if let Some(path) = self.drawing.follow(ui, &response, &mut grip, &sketch, aids) {
                motion::set_path(edits, path);
            }
        }
        if let Some(leader) = self.dots.follow(ui, &response, &grip, disc, edits, status) {
            self.move_together(&leader, &grip, disc, edits, status, aids);
        }
        let help = if is_source { HELP } else { MONITOR_HELP };
        super::caption(ui, rect, Align2::LEFT_BOTTOM, "From above", help);

        let (painter, values) = (ui.painter(), edits.values());
        // Labels keep clear of the head, the placed sources and each other.
        let placed = values.held_at(values.position());
        let around = |at, radius: f32| Rect::from_center_size(at, Vec2::splat(2.0 * radius));
        let source = |azimuth| around(disc.place(azimuth, placed.distance), disc.puck_radius());
        let mut taken = vec![around(disc.centre, 1.2 * HEAD * disc.radius)];
        if is_source {
            taken.extend(sources(&placed).into_iter().chain([placed.azimuth]).map(source));
        }
        grid::paint(painter, disc, &mut taken);
        self.dots.paint(ui, disc, edits, status, &mut taken);
        if is_source {
            self.paint_own(ui, disc, values, &edits.track().motion(), &response);
        }
        super::head::from_above(painter, disc.centre, HEAD * disc.radius, status.yaw);
    }

    /// Moves `leader`, and turns and scales the rest of its selection with it.
    fn move_together(
        &mut self,
        leader: &Arc<Instance>,
        grip: &Grip,
        disc: Disc,
        edits: &mut Edits,
        status: &Status,
        aids: Aids,
    ) {
        let (from, to) = edits.on(leader, |edits| {
            let from = edits.values().position();
            self.follow(grip, disc, edits, aids);
            (from, edits.values().position())
        });
        let selected = edits.selected.clone();
        let follows = |track: &&Arc<Instance>| *track != leader && selected.contains(&track.number);
        let followers = status.sources().map(|track| &track.instance).filter(follows);
        for track in followers.filter(|_| selected.contains(&leader.number)) {
            edits.on(track, |edits| {
                hold(grip, edits, aids);
                let at = edits.values().position();
                let turned = (Param::Azimuth, at.azimuth.0 + to.azimuth.0 - from.azimuth.0);
                let scaled = (Param::Distance, at.distance.0 * to.distance.0 / from.distance.0);
                let changes =
                    [(to.azimuth != from.azimuth, turned), (to.distance != from.distance, scaled)];
                let changes = Vec::from_iter(
                    changes.into_iter().filter_map(|(moved, it)| moved.then_some(it)),
                );
                if !changes.is_empty() {
                    placing::set(edits, &changes);
                }
            });
        }
    }

    fn paint_own(
        &mut self,
        ui: &Ui,
        disc: Disc,
        values: &Params,
        motion: &MotionStatus,
        view: &Response,
    ) {
        let heard = values.held_at(motion.position(values));
        let is_moving = values.motion != Motion::Off;
        if is_moving {
            self.paint_motion(ui, disc, values, motion);
        }
        self.trail.extend(ui.input(|input| input.time), heard.azimuth, heard.distance);
        self.trail
            .paint(ui, 0.7 * disc.puck_radius(), |azimuth, distance| disc.place(azimuth, distance));
        paint_source(ui, disc, &heard, is_moving, view);
    }

    fn follow(&mut self, grip: &Grip, disc: Disc, edits: &mut Edits, aids: Aids) {
        let puck = disc.at(edits.values().position()) - disc.centre;
        if let Some((azimuth, reach)) = self.drag.follow(grip, puck, NEAREST * disc.radius, aids) {
            let mut changes =
                vec![(Param::Azimuth, azimuth.0), (Param::Distance, disc.distance(reach).0)];
            changes.retain(|&(param, _)| is_free(param, aids));
            placing::set(edits, &changes);
        }
        placing::nudge(edits, Param::Azimuth, -grip.keys.x);
        placing::nudge(edits, Param::Distance, grip.keys.y + grip.wheel);
        hold(grip, edits, aids);
        if grip.reset {
            placing::reset(edits, &LANES);
        }
    }

    fn paint_motion(&self, ui: &Ui, disc: Disc, values: &Params, motion: &MotionStatus) {
        let sketch = Sketch::new(disc, values, motion);
        shape::paint(ui.painter(), &sketch.outline);
        let (at, radius) = (disc.at(values.position()), disc.puck_radius() + 2.0);
        super::handle(ui.painter(), at, radius);
        paint::describe(
            ui,
            Rect::from_center_size(at, Vec2::splat(2.0 * radius)),
            "Handle",
            "Handle",
        );
        if values.motion == Motion::Path {
            self.drawing.paint(ui, &sketch);
        }
    }
}

fn is_free(lane: Param, aids: Aids) -> bool {
    if lane == Param::Azimuth { aids.turns() } else { aids.reaches() }
}

fn hold(grip: &Grip, edits: &mut Edits, aids: Aids) {
    for lane in LANES.into_iter().filter(|&lane| grip.held && is_free(lane, aids)) {
        placing::hold(edits, lane);
    }
}

/// The azimuths of the two inputs, which are apart only in stereo.
fn sources(values: &Params) -> Ears<Degrees> {
    let spread = if values.input == Input::Stereo { values.width.0 / 2.0 } else { 0.0 };
    Ears::new(spread, -spread).map(|offset| Degrees(values.azimuth.0 + offset))
}

fn paint_source(ui: &Ui, disc: Disc, values: &Params, is_moving: bool, view: &Response) {
    let (painter, reach) = (ui.painter(), disc.reach(values.distance));
    // It must fit inside its handle.
    let radius = if is_moving { 0.75 } else { 1.0 } * disc.puck_radius();
    let puck = disc.place(values.azimuth, values.distance);
    if values.input == Input::Stereo {
        let azimuths = sources(values);
        let span = paint::arc(disc.centre, reach, azimuths.left.0, azimuths.right.0);
        let light = theme::ACCENT.gamma_multiply(0.14);
        painter.add(paint::fan(disc.centre, &span, Color32::TRANSPARENT, light));
        painter.line(span, (1.5, theme::ACCENT.gamma_multiply(0.7)));
        super::puck(painter, puck, 0.7 * radius, view);
        for ((azimuth, letter), colour) in azimuths.zip(theme::EAR_LETTERS).zip(theme::EARS) {
            let at = disc.place(azimuth, values.distance);
            painter.circle(at, radius, colour, (1.5, theme::GROUND));
            painter.text(
                at,
                Align2::CENTER_CENTER,
                letter,
                theme::strong(1.15 * radius),
                theme::GROUND,
            );
            let name = format!("Source {letter}");
            paint::describe(
                ui,
                Rect::from_center_size(at, Vec2::splat(2.0 * radius)),
                &name,
                &name,
            );
        }
    } else {
        painter.line_segment([disc.centre, puck], (1.5, theme::ACCENT.gamma_multiply(0.45)));
        super::puck(painter, puck, radius, view);
    }
    paint::describe(
        ui,
        Rect::from_center_size(puck, Vec2::splat(2.0 * radius)),
        "Source",
        "Source",
    );
}
