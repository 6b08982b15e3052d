//! The view from above.

use egui::{Align2, Color32, Painter, Rect, Response, Ui, Vec2, vec2};
use pinna_dsp::{Input, Motion, Param, Params};
use pinna_hrtf::{Degrees, Ears, Metres};

use super::aids::Aids;
use super::disc::{Disc, NEAREST};
use super::drawing::{Drawing, Sketch};
use super::polar::PolarDrag;
use super::shape;
use super::trail::Trail;
use crate::editor::edits::Edits;
use crate::editor::watch::Status;
use crate::editor::widgets::grip::Grip;
use crate::editor::widgets::paint::{self, heading};
use crate::editor::{placing, theme};
use crate::instance::{Instance, MotionStatus, Neighbour};

const HELP: &str = "Drag to move the source, with Shift for fine moves. The wheel and the up and \
    down keys change its distance, and the left and right keys turn it. A double click puts it \
    back in front.";

/// In the order in which their labels claim room.
const RINGS_M: [f32; 5] = [1.0, 10.0, 50.0, 3.0, 0.3];
/// The rings' labels run back and to the right, where sources are seldom put.
const RING_LABELS: Degrees = Degrees(-150.0);
/// The room outside the rim for its ticks and labels.
const MARGIN: f32 = 24.0;
/// The head's radius as a share of the rim's.
const HEAD: f32 = 0.115;

#[derive(Default)]
pub(super) struct TopView {
    drag: PolarDrag,
    drawing: Drawing,
    trail: Trail,
}

impl TopView {
    pub(super) fn show(
        &mut self,
        ui: &Ui,
        rect: Rect,
        edits: &mut Edits,
        instance: &Instance,
        status: &Status,
        aids: Aids,
    ) {
        let side = rect.size().min_elem().max(4.0 * MARGIN);
        let disc = Disc { centre: rect.center(), radius: side / 2.0 - MARGIN };
        let square = Rect::from_center_size(disc.centre, Vec2::splat(side));
        let response = super::surface(ui, square, "Top view");
        let mut grip = Grip::read(ui, &response);
        let mut motion = status.motion.clone();
        if edits.values().motion == Motion::Path {
            let sketch = Sketch::new(disc, edits.values(), &motion);
            if let Some(path) = self.drawing.follow(ui, &response, &mut grip, &sketch, aids) {
                instance.change_motion(|data| data.path = path);
                motion = instance.motion();
            }
        }
        self.follow(&grip, disc, edits, aids);
        super::caption(ui, rect, Align2::LEFT_BOTTOM, "From above", HELP);

        let (painter, values) = (ui.painter(), edits.values());
        let heard = values.held_at(motion.position(values));
        paint_grid(painter, disc);
        // Labels keep clear of the head, the placed sources and each other.
        let placed = values.held_at(values.position());
        let around = |at, radius: f32| Rect::from_center_size(at, Vec2::splat(2.0 * radius));
        let source = |azimuth| around(disc.place(azimuth, placed.distance), disc.puck_radius());
        let mut taken = vec![around(disc.centre, 1.2 * HEAD * disc.radius), source(placed.azimuth)];
        taken.extend(sources(&placed).map(source));
        for metres in RINGS_M {
            paint_ring(painter, disc, Metres(metres), &mut taken);
        }
        for neighbour in &status.neighbours {
            paint_neighbour(ui, disc, neighbour, &mut taken);
        }
        let is_moving = values.motion != Motion::Off;
        if is_moving {
            self.paint_motion(ui, disc, values, &motion);
        }
        self.trail.extend(ui.input(|input| input.time), heard.azimuth, heard.distance);
        self.trail
            .paint(ui, 0.7 * disc.puck_radius(), |azimuth, distance| disc.place(azimuth, distance));
        paint_source(ui, disc, &heard, is_moving, &response);
        super::head::from_above(painter, disc.centre, HEAD * disc.radius, status.yaw);
    }

    fn follow(&mut self, grip: &Grip, disc: Disc, edits: &mut Edits, aids: Aids) {
        let puck = disc.at(edits.values().position()) - disc.centre;
        let is_free = |param| if param == Param::Azimuth { aids.turns() } else { aids.reaches() };
        if let Some((azimuth, reach)) = self.drag.follow(grip, puck, NEAREST * disc.radius, aids) {
            let mut changes =
                vec![(Param::Azimuth, azimuth.0), (Param::Distance, disc.distance(reach).0)];
            changes.retain(|&(param, _)| is_free(param));
            placing::set(edits, &changes);
        }
        placing::nudge(edits, Param::Azimuth, -grip.keys.x);
        placing::nudge(edits, Param::Distance, grip.keys.y + grip.wheel);
        let both = [Param::Azimuth, Param::Distance];
        for param in both.into_iter().filter(|&param| grip.held && is_free(param)) {
            placing::hold(edits, param);
        }
        if grip.reset {
            placing::reset(edits, &both);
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

/// The azimuths of the two inputs, which are apart only in stereo.
fn sources(values: &Params) -> Ears<Degrees> {
    let spread = if values.input == Input::Stereo { values.width.0 / 2.0 } else { 0.0 };
    Ears::new(spread, -spread).map(|offset| Degrees(values.azimuth.0 + offset))
}

fn paint_grid(painter: &Painter, disc: Disc) {
    let Disc { centre, radius } = disc;
    let rim = paint::arc(centre, radius, 0.0, 360.0);
    painter.add(paint::fan(centre, &rim, theme::CARD, theme::GROUND));
    for azimuth in (0..360).step_by(5) {
        let along = |reach: f32| centre + reach * heading(azimuth as f32);
        let tick = if azimuth % 30 == 0 {
            painter.line_segment([along(NEAREST * radius), along(radius)], (1.0, theme::GRID));
            7.0
        } else {
            3.5
        };
        painter.line_segment([along(radius), along(radius + tick)], (1.0, theme::OUTLINE));
    }
    let outside = |azimuth| centre + (radius + 17.0) * heading(azimuth);
    for (azimuth, text) in [(0.0, "Front"), (180.0, "Back")] {
        painter.text(outside(azimuth), Align2::CENTER_CENTER, text, theme::SMALL, theme::LABEL);
    }
    for ((azimuth, letter), colour) in
        Ears::new(90.0, -90.0).zip(theme::EAR_LETTERS).zip(theme::EARS)
    {
        painter.text(outside(azimuth), Align2::CENTER_CENTER, letter, theme::strong(13.0), colour);
    }
    for azimuth in [30.0_f32, 60.0, 120.0, 150.0, -30.0, -60.0, -120.0, -150.0] {
        let (at, text) = (outside(azimuth) + 5.0 * heading(azimuth), format!("{}°", azimuth.abs()));
        painter.text(at, Align2::CENTER_CENTER, text, theme::SMALL, theme::FAINT);
    }
}

fn paint_ring(painter: &Painter, disc: Disc, distance: Metres, taken: &mut Vec<Rect>) {
    let reach = disc.reach(distance);
    let is_landmark = distance == Metres(1.0) || reach > 0.99 * disc.radius;
    let colour = if is_landmark { theme::OUTLINE } else { theme::GRID };
    painter.circle_stroke(disc.centre, reach, (1.0, colour));

    let text = painter.layout_no_wrap(format!("{} m", distance.0), theme::SMALL, theme::FAINT);
    let at = disc.centre + reach.min(disc.radius - 13.0) * heading(RING_LABELS.0);
    let rect = Rect::from_center_size(at, text.size());
    if taken.iter().any(|other| other.expand(2.0).intersects(rect)) {
        return;
    }
    let ground = theme::CARD.lerp_to_gamma(theme::GROUND, reach / disc.radius);
    painter.rect_filled(rect.expand2(vec2(2.0, 0.0)), 4.0, ground);
    painter.galley(rect.min, text, theme::FAINT);
    taken.push(rect);
}

/// Another instance, with its name on the first side of it that is not yet `taken`.
fn paint_neighbour(ui: &Ui, disc: Disc, neighbour: &Neighbour, taken: &mut Vec<Rect>) {
    let (painter, at) = (ui.painter(), disc.at(neighbour.position));
    painter.circle_filled(at, 4.0, theme::LABEL.gamma_multiply(0.55));
    let dot = Rect::from_center_size(at, Vec2::splat(14.0));
    let id = format!("neighbour {}", taken.len());
    paint::describe(ui, dot, &id, &neighbour.name).on_hover_text(&neighbour.name);

    let name = paint::fit(painter, &neighbour.name, theme::SMALL, 90.0, 1);
    let sides =
        [Align2::CENTER_TOP, Align2::LEFT_CENTER, Align2::RIGHT_CENTER, Align2::CENTER_BOTTOM];
    let within_rim = |rect: &Rect| {
        let corners = [rect.left_top(), rect.right_top(), rect.left_bottom(), rect.right_bottom()];
        corners.iter().all(|corner| corner.distance(disc.centre) < disc.radius)
    };
    let free = sides
        .map(|side| side.anchor_size(at - 7.0 * side.to_sign(), name.size()))
        .into_iter()
        .find(|rect| within_rim(rect) && !taken.iter().any(|other| other.intersects(*rect)));
    if let Some(rect) = free {
        painter.galley(rect.min, name, theme::LABEL.gamma_multiply(0.8));
    }
    taken.push(free.unwrap_or(dot));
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
