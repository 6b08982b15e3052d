//! Drawing a path in the view from above: its points are added, moved and deleted.

use egui::{CursorIcon, Pos2, Rect, Response, Ui, Vec2};
use pinna_dsp::{MotionPath, Param, Params, Position, Trajectory};
use pinna_hrtf::Degrees;

use super::disc::{Disc, NEAREST};
use super::polar::{PolarDrag, angle};
use super::shape;
use crate::editor::motion::reshape;
use crate::editor::widgets::grip::Grip;
use crate::editor::widgets::paint;
use crate::editor::{theme, travel};
use crate::instance::MotionStatus;
use crate::state::Aids;

/// How close the pointer must be to a point, and to the curve.
const POINT_REACH: f32 = 9.0;
const CURVE_REACH: f32 = 6.0;
/// The handle's ring begins this far from its middle, which is left to a point that lies there.
const RING_HOLE: f32 = 6.0;
/// More points than this would hide the curve, so only the one under the pointer is shown.
const MOST_SHOWN: usize = 100;

/// A motion as it lies on the screen.
pub(super) struct Sketch<'a> {
    disc: Disc,
    path: &'a MotionPath,
    trajectory: Trajectory<'a>,
    handle: Pos2,
    pub outline: Vec<(f32, Pos2)>,
}

impl<'a> Sketch<'a> {
    pub(super) fn new(disc: Disc, values: &Params, motion: &'a MotionStatus) -> Self {
        let outline = shape::outline(disc, values, motion);
        let (trajectory, handle) = (motion.trajectory(values), disc.at(values.position()));
        Self { disc, path: &motion.data.path, trajectory, handle, outline }
    }

    fn is_on_handle(&self, pointer: Pos2) -> bool {
        let reach = self.disc.puck_radius() + CURVE_REACH;
        (RING_HOLE..reach).contains(&self.handle.distance(pointer))
    }

    fn position(&self, index: usize) -> Position {
        self.trajectory.path_to_room(self.path.points()[index].metres)
    }

    fn places(&self) -> impl Iterator<Item = (usize, Pos2)> {
        (0..self.path.points().len()).map(|index| (index, self.disc.at(self.position(index))))
    }

    fn moved(&self, index: usize, to: Position) -> Option<MotionPath> {
        reshape::moved(self.path, index, self.trajectory.room_to_path(to)?).ok()
    }
}

fn nearest<T>(places: impl Iterator<Item = (T, Pos2)>, pointer: Pos2, reach: f32) -> Option<T> {
    let near =
        places.map(|(what, at)| (what, at.distance(pointer))).filter(|&(_, gap)| gap <= reach);
    near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(what, _)| what)
}

#[derive(Default)]
pub(super) struct Drawing {
    /// The point that the button went down on.
    held: Option<usize>,
    hovered: Option<usize>,
    drag: PolarDrag,
}

impl Drawing {
    /// Takes from `grip` what is meant for the path, and returns the path if that has changed.
    pub(super) fn follow(
        &mut self,
        ui: &Ui,
        view: &Response,
        grip: &mut Grip,
        sketch: &Sketch<'_>,
        aids: Aids,
    ) -> Option<MotionPath> {
        let pointer = view.hover_pos().filter(|&pointer| !sketch.is_on_handle(pointer));
        self.held = self.held.filter(|&index| index < sketch.path.points().len());
        self.hovered = self.held.or_else(|| nearest(sketch.places(), pointer?, POINT_REACH));
        let (pressed, extends) =
            ui.input(|input| (input.pointer.primary_pressed(), input.modifiers.command));
        let mut added = None;
        if let Some(pointer) = pointer.filter(|_| pressed) {
            (self.held, added) = match self.hovered {
                Some(index) => (Some(index), None),
                None => add(sketch, pointer, extends, aids).unzip(),
            };
        }
        let index = self.held.or(self.hovered)?;
        ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        let changed = added.or_else(|| self.work(index, view, grip, sketch, aids));
        grip.wheel = 0.0;
        if self.held.is_some() {
            self.held = self.held.filter(|_| grip.held);
            (grip.held, grip.drag, grip.reset) = (false, Vec2::ZERO, false);
        }
        changed
    }

    fn work(
        &mut self,
        index: usize,
        view: &Response,
        grip: &Grip,
        sketch: &Sketch<'_>,
        aids: Aids,
    ) -> Option<MotionPath> {
        let (disc, mut position) = (sketch.disc, sketch.position(index));
        let from_head = disc.at(position) - disc.centre;
        let dragged =
            self.held.and_then(|_| self.drag.follow(grip, from_head, NEAREST * disc.radius, aids));
        if grip.reset || view.secondary_clicked() {
            self.hovered = None;
            return reshape::without(sketch.path, index).ok();
        }
        match dragged {
            Some((azimuth, reach)) => {
                position.azimuth = if aids.turns() { azimuth } else { position.azimuth };
                position.distance =
                    if aids.reaches() { disc.distance(reach) } else { position.distance };
            }
            None if grip.wheel != 0.0 => {
                let raised = travel::step(Param::Elevation, position.elevation.0, grip.wheel);
                position.elevation = Degrees(raised.clamp(-85.0, 85.0));
            }
            None => return None,
        }
        sketch.moved(index, position)
    }

    pub(super) fn paint(&self, ui: &Ui, sketch: &Sketch<'_>) {
        let shows_all = sketch.path.points().len() <= MOST_SHOWN;
        for (index, at) in sketch.places() {
            let is_lit = self.hovered == Some(index);
            if !shows_all && !is_lit {
                continue;
            }
            let (side, fill) = if is_lit { (10.0, theme::TEXT) } else { (7.0, theme::GROUND) };
            let square = Rect::from_center_size(at, Vec2::splat(side));
            ui.painter().rect(square, 1.5, fill, (1.5, theme::TEXT), egui::StrokeKind::Middle);
            let name = format!("Point {}", index + 1);
            paint::describe(ui, square, &name, &name);
            if is_lit {
                let height = Param::Elevation.format(sketch.position(index).elevation.0);
                let (text, corner) =
                    (format!("{name}, elevation {height}"), at + Vec2::new(10.0, -8.0));
                ui.painter().text(
                    corner,
                    egui::Align2::LEFT_BOTTOM,
                    text,
                    theme::SMALL,
                    theme::TEXT,
                );
            }
        }
    }
}

/// A new point on the curve or, if the path `extends`, after its last.
fn add(
    sketch: &Sketch<'_>,
    pointer: Pos2,
    extends: bool,
    aids: Aids,
) -> Option<(usize, MotionPath)> {
    if !extends {
        let time = nearest(sketch.outline.iter().copied(), pointer, CURVE_REACH)?;
        return reshape::split(sketch.path, time).ok();
    }
    let (count, from_head) = (sketch.path.points().len(), pointer - sketch.disc.centre);
    let position = Position {
        azimuth: aids.snapped(Degrees(angle(from_head))),
        distance: sketch.disc.distance(from_head.length()),
        ..sketch.position(count - 1)
    };
    Some((count, reshape::extended(sketch.path, sketch.trajectory.room_to_path(position)?).ok()?))
}
