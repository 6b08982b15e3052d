//! The panner: the source seen from above and from the side, and its position in numbers.

mod aids;
mod disc;
mod dots;
mod drawing;
mod grid;
mod head;
mod polar;
mod shape;
mod side;
mod title;
mod top;
mod trail;

use egui::{Align2, CursorIcon, Painter, Pos2, Rect, Response, Role, Sense, Ui, WidgetInfo};
use pinna_dsp::{Coordinates, Param};

use super::edits::Edits;
use super::layout::Cut;
use super::theme;
use super::watch::Status;
use super::widgets::param::Control;
use super::widgets::{buttons, paint};

#[derive(Default)]
pub(super) struct Panner {
    top: top::TopView,
    side: side::SideView,
}

impl Panner {
    /// A monitor has no place of its own, so it shows only the others from above.
    pub(super) fn show(&mut self, ui: &mut Ui, rect: Rect, edits: &mut Edits, status: &Status) {
        let mut rect = paint::card(ui.painter(), rect);
        title::show(ui, rect.cut_top(20.0), edits, status);
        rect.cut_top(6.0);
        let aids = edits.track().project.editor().aids;
        if edits.values().role == pinna_dsp::Role::Monitor {
            return self.top.show(ui, rect, edits, status, aids);
        }
        let numbers = rect.cut_bottom(54.0);
        rect.cut_bottom(theme::GUTTER);
        let side = rect.cut_right((0.26 * rect.width()).max(150.0));
        self.top.show(ui, rect, edits, status, aids);
        self.side.show(ui, side, edits, status, aids);

        let lanes: &[Param] = match edits.values().coordinates {
            Coordinates::Cartesian => &[Param::Right, Param::Front, Param::Up, Param::Span],
            _ => &[Param::Azimuth, Param::Distance, Param::Elevation],
        };
        for (index, &lane) in lanes.iter().enumerate() {
            Control::new(ui, edits, lane).readout(numbers.column(
                index,
                lanes.len(),
                theme::GUTTER,
            ));
        }
    }
}

/// The surface of a view, which takes the keyboard when it is touched.
fn surface(ui: &Ui, rect: Rect, name: &str) -> Response {
    let response = ui.interact(rect, ui.make_persistent_id(name), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
    if response.is_pointer_button_down_on() {
        response.request_focus();
    }
    response.on_hover_cursor(CursorIcon::Grab)
}

/// A view's title, whose tooltip says how to work it. One on the view would cover the puck.
fn caption(ui: &Ui, view: Rect, corner: Align2, title: &str, help: &str) {
    let rect = paint::line(ui.painter(), view, corner, title, theme::SMALL, theme::FAINT);
    paint::describe(ui, rect, title, title).on_hover_ui(|ui| buttons::explain(ui, title, help));
}

/// The source. A ring around it shows that the arrow keys will move it.
fn puck(painter: &Painter, at: Pos2, radius: f32, view: &Response) {
    painter.add(paint::glow(at, 3.2 * radius, theme::ACCENT.gamma_multiply(0.4)));
    painter.circle(at, radius, theme::ACCENT, (1.5, theme::GROUND));
    painter.circle_filled(at, 0.28 * radius, theme::GROUND);
    if view.has_focus() {
        painter.circle_stroke(at, radius + 4.0, (1.0, theme::ACCENT));
    }
}

/// The placed position of a source in motion, by which the whole shape is moved.
fn handle(painter: &Painter, at: Pos2, radius: f32) {
    painter.circle(at, radius, theme::ACCENT.gamma_multiply(0.12), (2.0, theme::ACCENT));
}
