//! The other tracks in the view from above: their dots and names, and taking hold of them.

use std::sync::Arc;

use egui::{Align2, Pos2, Rect, Response, StrokeKind, Ui, Vec2, vec2};
use pinna_dsp::Motion;

use super::disc::Disc;
use crate::editor::edits::Edits;
use crate::editor::theme;
use crate::editor::watch::Status;
use crate::editor::widgets::grip::Grip;
use crate::editor::widgets::paint;
use crate::instance::Instance;
use crate::mix::Track;

const RADIUS: f32 = 5.0;
/// How close the pointer must be to a dot.
const REACH: f32 = 9.0;
/// More names than this could not be read at a glance. The others show under the pointer.
const MOST_NAMES: usize = 20;

#[derive(Default)]
pub(super) struct Dots {
    press: Option<Press>,
    /// The number of the track under the pointer.
    hovered: Option<u32>,
}

/// What the button went down on, if not on the view's own source.
enum Press {
    Dot(Arc<Instance>),
    /// The corner of a box that selects.
    Corner(Pos2),
    /// Something that has been dealt with.
    Spent,
}

impl Dots {
    /// Returns the source that `grip` is to move, if any.
    pub(super) fn follow(
        &mut self,
        ui: &Ui,
        view: &Response,
        grip: &Grip,
        disc: Disc,
        edits: &mut Edits,
        status: &Status,
    ) -> Option<Arc<Instance>> {
        let own = edits.track().clone();
        let is_source = status.sources().any(|track| track.instance == own);
        let under = view.hover_pos().and_then(|pointer| under(pointer, disc, &own, status));
        let (pressed, selects, pointer) = ui.input(|it| {
            (it.pointer.primary_pressed(), it.modifiers.command, it.pointer.latest_pos())
        });
        if pressed && view.hovered() {
            // On a path, Ctrl adds a point.
            let may_box = !is_source || (selects && edits.values().motion != Motion::Path);
            self.press = match under {
                Some(track) if selects => {
                    edits.toggle_selected(track);
                    Some(Press::Spent)
                }
                None if may_box => pointer.map(Press::Corner),
                _ => {
                    let track = under.unwrap_or(&own);
                    if !edits.selected.contains(&track.number) {
                        edits.selected.clear();
                    }
                    (*track != own).then(|| Press::Dot(track.clone()))
                }
            };
        }
        self.hovered = match &self.press {
            Some(Press::Dot(track)) => Some(track.number),
            _ => under.filter(|_| !grip.held).map(|track| track.number),
        };
        let moved = match (&self.press, pointer) {
            (Some(Press::Dot(track)), _) if grip.reset => {
                edits.visit(track);
                None
            }
            (Some(Press::Dot(track)), _) => Some(track.clone()),
            (&Some(Press::Corner(corner)), Some(pointer)) => {
                let inside = |track: &&Track| {
                    Rect::from_two_pos(corner, pointer).contains(disc.at(track.position))
                };
                edits.selected =
                    status.sources().filter(inside).map(|it| it.instance.number).collect();
                None
            }
            (Some(_), _) => None,
            (None, _) => is_source.then_some(own),
        };
        self.press.take_if(|_| !grip.held);
        moved
    }

    /// Names keep clear of what is `taken`, of the dots and of each other.
    pub(super) fn paint(
        &self,
        ui: &Ui,
        disc: Disc,
        edits: &Edits,
        status: &Status,
        taken: &mut Vec<Rect>,
    ) {
        let (painter, shown) = (ui.painter(), edits.track());
        let others = || status.sources().filter(|track| track.instance != *shown);
        let dots = Vec::from_iter(others().map(|track| (track, disc.at(track.position))));
        for &(track, at) in &dots {
            painter.circle_filled(at, RADIUS, theme::of_track(track.label.colour));
            taken.push(Rect::from_center_size(at, Vec2::splat(2.0 * RADIUS)));
        }
        for track in status.sources().filter(|it| edits.selected.contains(&it.instance.number)) {
            let (at, radius) = match track.instance == *shown {
                true => (disc.at(edits.values().position()), disc.puck_radius()),
                false => (disc.at(track.position), RADIUS),
            };
            painter.circle_stroke(at, radius + 3.5, (1.5, theme::MIX));
        }

        let is_hovered = |track: &Track| self.hovered == Some(track.instance.number);
        let named =
            dots.iter().filter(|(track, at)| name(ui, track, *at, disc, taken, is_hovered(track)));
        for (track, at) in named.take(MOST_NAMES) {
            let dot = Rect::from_center_size(*at, Vec2::splat(2.0 * RADIUS));
            paint::describe(ui, dot, &format!("dot {}", track.instance.number), &track.label.name);
        }
        if let Some(&(track, at)) = dots.iter().find(|(track, _)| is_hovered(track)) {
            painter.circle_stroke(at, RADIUS + 1.0, (1.5, theme::TEXT));
            let name = paint::fit(painter, &track.label.name, theme::BODY, 200.0, 1);
            let rect = Align2::CENTER_BOTTOM.anchor_size(at - vec2(0.0, 14.0), name.size());
            painter.rect_filled(rect.expand2(vec2(6.0, 3.0)), 4.0, theme::OUTLINE);
            painter.galley(rect.min, name, theme::TEXT);
        }
        if let (&Some(Press::Corner(corner)), Some(pointer)) =
            (&self.press, ui.ctx().pointer_latest_pos())
        {
            let (rect, fill) =
                (Rect::from_two_pos(corner, pointer), theme::MIX.gamma_multiply(0.08));
            painter.rect(rect, 0.0, fill, (1.0, theme::MIX), StrokeKind::Inside);
        }
    }
}

/// The view's own source comes before any dot that it covers.
fn under<'a>(
    pointer: Pos2,
    disc: Disc,
    own: &Instance,
    status: &'a Status,
) -> Option<&'a Arc<Instance>> {
    let gap = |track: &Track| match *track.instance == *own {
        true => {
            let gap = disc.at(track.values.position()).distance(pointer);
            (gap <= disc.puck_radius() + 2.0).then_some(0.0)
        }
        false => Some(disc.at(track.position).distance(pointer) + 1.0).filter(|&gap| gap <= REACH),
    };
    let near = status.sources().filter_map(|track| Some((&track.instance, gap(track)?)));
    near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(track, _)| track)
}

/// Writes a track's name on the first side of its dot that is free, and returns whether one was.
fn name(
    ui: &Ui,
    track: &Track,
    at: Pos2,
    disc: Disc,
    taken: &mut Vec<Rect>,
    is_hovered: bool,
) -> bool {
    const SIDES: [Align2; 4] =
        [Align2::CENTER_TOP, Align2::LEFT_CENTER, Align2::RIGHT_CENTER, Align2::CENTER_BOTTOM];
    let is_free = |rect: &Rect| {
        let furthest = (rect.center() - disc.centre).abs() + rect.size() / 2.0;
        furthest.length_sq() < disc.radius.powi(2)
            && !taken.iter().any(|other| other.intersects(*rect))
    };
    let text = paint::fit(ui.painter(), &track.label.name, theme::SMALL, 90.0, 1);
    let places =
        SIDES.map(|side| side.anchor_size(at - (RADIUS + 3.5) * side.to_sign(), text.size()));
    let Some(rect) = places.into_iter().find(is_free) else { return false };
    if !is_hovered {
        ui.painter().galley(rect.min, text, theme::LABEL);
    }
    taken.push(rect.expand2(vec2(3.0, 0.0)));
    true
}
