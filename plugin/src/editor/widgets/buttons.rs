//! Things to click.

use egui::{Align2, Color32, Rect, Response, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use super::paint;
use crate::editor::layout::Cut;
use crate::editor::theme;

/// Senses clicks on `rect`, under a name that is unique within `ui`.
pub(crate) fn clickable(
    ui: &Ui,
    rect: Rect,
    role: Role,
    name: &str,
    selected: Option<bool>,
) -> Response {
    let response = ui.interact(rect, ui.make_persistent_id(name), Sense::click());
    response.widget_info(|| WidgetInfo { selected, ..WidgetInfo::labeled(role, true, name) });
    paint::focus_ring(ui.painter(), &response);
    response
}

pub(crate) fn button(ui: &Ui, rect: Rect, text: &str) -> Response {
    let response = clickable(ui, rect, Role::Button, text, None);
    face(ui, &response, text, None);
    response
}

/// A button that stays lit in `colour` while it is on.
pub(crate) fn latch(ui: &Ui, rect: Rect, text: &str, on: bool, colour: Color32) -> Response {
    let response = clickable(ui, rect, Role::Button, text, Some(on));
    face(ui, &response, text, on.then_some(colour));
    response
}

fn face(ui: &Ui, response: &Response, text: &str, lit: Option<Color32>) {
    let (fill, ink, font) = match lit {
        Some(colour) => (colour, theme::GROUND, theme::strong(12.0)),
        None if response.hovered() => (theme::OUTLINE, theme::TEXT, theme::BODY),
        None => (theme::RAISED, theme::TEXT, theme::BODY),
    };
    let painter = ui.painter();
    painter.rect_filled(response.rect, theme::ROUNDING, fill);
    paint::line(painter, response.rect, Align2::CENTER_CENTER, text, font, ink);
}

/// A sliding switch with its name to the right.
pub(crate) fn switch(ui: &Ui, mut rect: Rect, name: &str, on: bool) -> Response {
    let track = rect.cut_left(30.0).middle(16.0);
    rect.cut_left(8.0);
    let text = paint::label(ui.painter(), rect, name);
    let area = track.union(text).expand2(vec2(0.0, 4.0));
    let response = clickable(ui, area, Role::Switch, name, Some(on));

    let thrown = ui.ctx().animate_bool_responsive(response.id, on);
    let fill = theme::OUTLINE.lerp_to_gamma(theme::ACCENT, thrown);
    let thumb = pos2(track.left() + 8.0 + 14.0 * thrown, track.center().y);
    let ink = theme::LABEL.lerp_to_gamma(theme::GROUND, thrown);
    ui.painter().rect_filled(track, 8.0, fill);
    ui.painter().circle_filled(thumb, 5.5, ink);
    response
}

/// A row of choices, of which one is taken. Returns the one that was clicked.
pub(crate) fn segments(
    ui: &Ui,
    rect: Rect,
    name: &str,
    labels: &[&str],
    taken: usize,
    tooltip: impl Fn(&mut Ui),
) -> Option<usize> {
    let painter = ui.painter();
    paint::well(painter, rect, theme::GRID);
    let cells = paint::cells(painter, rect.shrink(2.0), labels);
    let mut clicked = None;
    for (index, (label, cell)) in labels.iter().zip(cells).enumerate() {
        let full_name = format!("{name}: {label}");
        let response = clickable(ui, cell, Role::RadioButton, &full_name, Some(index == taken));
        let ink = if index == taken {
            painter.rect_filled(cell, theme::ROUNDING - 2.0, theme::ACCENT.gamma_multiply(0.18));
            theme::ACCENT
        } else if response.hovered() {
            theme::TEXT
        } else {
            theme::LABEL
        };
        paint::line(painter, cell, Align2::CENTER_CENTER, label, theme::BODY, ink);
        if response.on_hover_ui(&tooltip).clicked() {
            clicked = Some(index);
        }
    }
    clicked
}

/// A tooltip's heading and text.
pub(crate) fn explain(ui: &mut Ui, heading: &str, text: &str) {
    ui.label(egui::RichText::new(heading).font(theme::strong(12.0)));
    ui.colored_label(theme::LABEL, text);
}

/// A switch with a tooltip, which flips `on` when it is clicked.
pub(crate) fn toggle(ui: &Ui, rect: Rect, name: &str, help: &str, on: &mut bool) {
    *on ^= switch(ui, rect, name, *on).on_hover_ui(|ui| explain(ui, name, help)).clicked();
}
