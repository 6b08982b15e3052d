//! The panner: the source seen from above and from the side, and its position in numbers.

mod aids;
mod disc;
mod drawing;
mod head;
mod polar;
mod shape;
mod side;
mod top;
mod trail;

use egui::{Align2, CursorIcon, Painter, Pos2, Rect, Response, Role, Sense, Ui, WidgetInfo};
use pinna_dsp::{Coordinates, Param};

pub(super) use self::aids::Aids;
use super::edits::Edits;
use super::layout::Cut;
use super::saved::Saved;
use super::watch::Status;
use super::widgets::param::{Control, choice_labels};
use super::widgets::{buttons, paint};
use super::{placing, theme};
use crate::instance::Instance;

#[derive(Default)]
pub(super) struct Panner {
    top: top::TopView,
    side: side::SideView,
}

impl Panner {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        edits: &mut Edits,
        instance: &Instance,
        status: &Status,
    ) {
        let mut rect = paint::card(ui.painter(), rect);
        let numbers = rect.cut_bottom(50.0);
        rect.cut_bottom(6.0);
        let mut tools = rect.cut_bottom(theme::ROW - 4.0);
        rect.cut_bottom(4.0);
        input(ui, rect.cut_top(theme::ROW), edits);
        rect.cut_top(4.0);

        let side = rect.cut_right((0.28 * rect.width()).max(156.0));
        let before = Saved::load(instance).aids;
        self.top.show(ui, rect, edits, instance, status, before);
        self.side.show(ui, side, edits, status, before);

        coordinates(ui, tools.cut_left(140.0), edits);
        let mut aids = before;
        aids.show(ui, tools);
        if aids != before {
            Saved::change(instance, |saved| saved.aids = aids);
        }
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

fn coordinates(ui: &Ui, rect: Rect, edits: &mut Edits) {
    let (param, taken) = (Param::Coordinates, edits.values().coordinates as usize);
    let help = |ui: &mut Ui| buttons::explain(ui, param.name(), param.help());
    if let Some(index) =
        buttons::segments(ui, rect, param.name(), &choice_labels(param), taken, help)
    {
        placing::switch_to(edits, Coordinates::ALL[index]);
    }
}

fn input(ui: &mut Ui, mut row: Rect, edits: &mut Edits) {
    paint::label(ui.painter(), row.cut_left(42.0), Param::Input.name());
    Control::new(ui, edits, Param::Input).choice(row.cut_left(220.0));
    row.cut_left(theme::PADDING);
    Control::new(ui, edits, Param::Width).knob(row.cut_left(116.0));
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
