//! The view from the side: elevation on a half circle.

use egui::{Align2, Color32, Painter, Pos2, Rect, Ui, Vec2, pos2, vec2};
use pinna_dsp::{Motion, Param};

use super::polar::PolarDrag;
use crate::editor::edits::Edits;
use crate::editor::watch::Status;
use crate::editor::widgets::grip::Grip;
use crate::editor::widgets::paint::{self, heading};
use crate::editor::{placing, theme};
use crate::state::Aids;

const HELP: &str = "Drag to raise or lower the source, with Shift for fine moves, or use the wheel \
    or the up and down keys. A double click puts it back at ear height.";

/// The head's radius as a share of the arc's.
const HEAD: f32 = 0.27;
/// The room outside the arc for its ticks and labels.
const MARGIN: f32 = 28.0;

#[derive(Default)]
pub(super) struct SideView {
    drag: PolarDrag,
}

impl SideView {
    pub(super) fn show(
        &mut self,
        ui: &Ui,
        mut rect: Rect,
        edits: &mut Edits,
        status: &Status,
        aids: Aids,
    ) {
        rect.min.x += 24.0;
        let radius =
            ((rect.width() - MARGIN) / (1.0 + HEAD)).min(rect.height() / 2.0 - MARGIN).max(MARGIN);
        let centre = pos2(rect.left() + HEAD * radius, rect.center().y);
        let area =
            Rect::from_center_size(rect.center(), vec2(rect.width(), 2.0 * (radius + MARGIN)));
        let response = super::surface(ui, area, "Side view");
        self.follow(&Grip::read(ui, &response), radius, edits, aids);
        super::caption(ui, rect, Align2::RIGHT_BOTTOM, "From the side", HELP);

        let (painter, elevation) =
            (ui.painter(), status.motion.position(edits.values()).elevation.0);
        let puck = centre + radius * toward(elevation);
        paint_grid(painter, centre, radius);
        let climb = paint::arc(centre, radius, -90.0, elevation - 90.0);
        painter.add(paint::fan(
            centre,
            &climb,
            Color32::TRANSPARENT,
            theme::ACCENT.gamma_multiply(0.14),
        ));
        painter.line_segment([centre, puck], (1.5, theme::ACCENT.gamma_multiply(0.45)));
        super::head::in_profile(painter, centre, HEAD * radius);
        let size = (0.085 * radius).clamp(8.0, 13.0);
        if edits.values().motion == Motion::Off {
            super::puck(painter, puck, size, &response);
        } else {
            super::handle(
                painter,
                centre + radius * toward(edits.values().position().elevation.0),
                size + 2.0,
            );
            super::puck(painter, puck, 0.75 * size, &response);
        }
    }

    fn follow(&mut self, grip: &Grip, radius: f32, edits: &mut Edits, aids: Aids) {
        let puck = radius * toward(edits.values().position().elevation.0);
        if grip.held && aids.turns() {
            placing::hold(edits, Param::Elevation);
        }
        if let Some((angle, _)) = self.drag.follow(grip, puck, radius / 2.0, aids)
            && aids.turns()
        {
            // Past a pole this is beyond ±90°, and the puck waits there.
            let elevation = pinna_hrtf::Degrees(angle.0 + 90.0).wrapped();
            placing::set(edits, &[(Param::Elevation, elevation.0)]);
        }
        placing::nudge(edits, Param::Elevation, grip.keys.y + grip.wheel);
        if grip.reset {
            placing::reset(edits, &[Param::Elevation]);
        }
    }
}

/// The head faces right.
fn toward(elevation: f32) -> Vec2 {
    heading(elevation - 90.0)
}

fn paint_grid(painter: &Painter, centre: Pos2, radius: f32) {
    let rim = paint::arc(centre, radius, 0.0, -180.0);
    painter.add(paint::fan(centre, &rim, theme::CARD, theme::GROUND));
    for elevation in (-90..=90).step_by(15) {
        let along = |reach: f32| centre + reach * toward(elevation as f32);
        let tick = if elevation % 45 == 0 {
            painter.line_segment([centre, along(radius)], (1.0, theme::GRID));
            let (text, colour) = match elevation {
                90 => ("Above".to_owned(), theme::LABEL),
                -90 => ("Below".to_owned(), theme::LABEL),
                _ => (format!("{elevation}°").replace('-', "−"), theme::FAINT),
            };
            painter.text(along(radius + 22.0), Align2::CENTER_CENTER, text, theme::SMALL, colour);
            7.0
        } else {
            3.5
        };
        painter.line_segment([along(radius), along(radius + tick)], (1.0, theme::OUTLINE));
    }
    painter.line(rim, (1.0, theme::OUTLINE));
}
