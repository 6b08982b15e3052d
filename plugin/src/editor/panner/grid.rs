//! The scales of the view from above.

use egui::{Align2, Painter, Rect, vec2};
use pinna_hrtf::{Degrees, Ears, Metres};

use super::disc::{Disc, NEAREST};
use crate::editor::theme;
use crate::editor::widgets::paint::{self, heading};

/// In the order in which their labels claim room.
const RINGS_M: [f32; 5] = [1.0, 10.0, 50.0, 3.0, 0.3];
/// The rings' labels run back and to the right, where sources are seldom put.
const RING_LABELS: Degrees = Degrees(-150.0);

/// The rings' labels keep clear of what is `taken`, and add themselves to it.
pub(super) fn paint(painter: &Painter, disc: Disc, taken: &mut Vec<Rect>) {
    paint_angles(painter, disc);
    for metres in RINGS_M {
        paint_ring(painter, disc, Metres(metres), taken);
    }
}

fn paint_angles(painter: &Painter, disc: Disc) {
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
