//! Text and shapes that several parts of the editor draw.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, FontId, Galley, Mesh, Painter, Pos2, Rangef, Rect, Response, Role, Sense,
    Shape, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};

use crate::editor::layout::Cut;
use crate::editor::theme;

/// Draws a card, and returns the space inside its padding.
pub(crate) fn card(painter: &Painter, rect: Rect) -> Rect {
    painter.rect_filled(rect, 10.0, theme::CARD);
    rect.shrink(theme::PADDING)
}

/// The sunken ground of a field, a list or a row of choices.
pub(crate) fn well(painter: &Painter, rect: Rect, edge: Color32) {
    let edge = Stroke::new(1.0, edge);
    painter.rect(rect, theme::ROUNDING, theme::GROUND, edge, StrokeKind::Inside);
}

/// Marks the control that the keyboard has reached.
pub(crate) fn focus_ring(painter: &Painter, response: &Response) {
    if response.has_focus() {
        let stroke = Stroke::new(1.0, theme::ACCENT);
        painter.rect_stroke(response.rect, theme::ROUNDING, stroke, StrokeKind::Outside);
    }
}

/// Lays out at most `rows` rows of text, ending in an ellipsis if there is more.
pub(crate) fn fit(
    painter: &Painter,
    text: &str,
    font: FontId,
    width: f32,
    rows: usize,
) -> Arc<Galley> {
    let mut job = LayoutJob::simple(text.to_owned(), font, Color32::PLACEHOLDER, width);
    job.wrap = TextWrapping { max_rows: rows, break_anywhere: rows == 1, ..job.wrap };
    painter.layout_job(job)
}

/// Divides a row so that every label has the same room to spare.
pub(crate) fn cells(painter: &Painter, mut row: Rect, labels: &[&str]) -> Vec<Rect> {
    let width = |label: &&str| fit(painter, label, theme::BODY, f32::INFINITY, 1).size().x;
    let spare = (row.width() - labels.iter().map(width).sum::<f32>()) / labels.len() as f32;
    labels.iter().map(|label| row.cut_left(width(label) + spare)).collect()
}

/// One line of text, aligned in `rect` and cut to its width. Returns the space that it took.
pub(crate) fn line(
    painter: &Painter,
    rect: Rect,
    align: Align2,
    text: &str,
    font: FontId,
    colour: Color32,
) -> Rect {
    let galley = fit(painter, text, font, rect.width(), 1);
    let place = align.align_size_within_rect(galley.size(), rect);
    painter.galley(place.min, galley, colour);
    place
}

/// The title of a card or of a part of one.
pub(crate) fn title(ui: &Ui, rect: Rect, text: &str) -> Rect {
    let place =
        line(ui.painter(), rect, Align2::LEFT_CENTER, text, theme::strong(12.0), theme::TEXT);
    describe(ui, place, text, text);
    place
}

/// An arrowhead that points along `way`.
pub(crate) fn chevron(painter: &Painter, centre: Pos2, way: Vec2, colour: Color32) {
    let (along, across) = (2.0 * way, 4.0 * way.rot90());
    painter.line(
        vec![centre - along + across, centre + along, centre - along - across],
        (1.5, colour),
    );
}

/// The name of the control or value beside or below it.
pub(crate) fn label(painter: &Painter, rect: Rect, text: &str) -> Rect {
    line(painter, rect, Align2::LEFT_CENTER, text, theme::BODY, theme::LABEL)
}

/// Wrapped text that a screen reader can find. What does not fit is in its tooltip.
pub(crate) fn paragraph(ui: &Ui, rect: Rect, text: &str, colour: Color32) {
    let row_height = ui.fonts_mut(|fonts| fonts.row_height(&theme::BODY));
    let rows = (rect.height() / row_height).round().max(1.0) as usize;
    let galley = fit(ui.painter(), text, theme::BODY, rect.width(), rows);
    let response = describe(ui, rect, text, text);
    if galley.elided {
        response.on_hover_text(text);
    }
    ui.painter().galley(rect.min, galley, colour);
}

/// Says in words what is painted in `rect`.
pub(crate) fn describe(ui: &Ui, rect: Rect, id: &str, text: &str) -> Response {
    let response = ui.interact(rect, ui.make_persistent_id(("text", id)), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
    response
}

/// The unit vector at an angle in degrees, anticlockwise from the top of the screen.
pub(crate) fn heading(degrees: f32) -> Vec2 {
    let (sin, cos) = degrees.to_radians().sin_cos();
    vec2(-sin, -cos)
}

/// Points along a circle, between two angles of [`heading`].
pub(crate) fn arc(centre: Pos2, radius: f32, from: f32, to: f32) -> Vec<Pos2> {
    let pieces = ((to - from).abs() / 3.0).ceil().max(1.0);
    (0..=pieces as usize)
        .map(|piece| centre + radius * heading(from + (to - from) * piece as f32 / pieces))
        .collect()
}

/// Fills the fan from `centre` to the points of `rim`, shading from one colour to the other.
pub(crate) fn fan(centre: Pos2, rim: &[Pos2], inner: Color32, outer: Color32) -> Shape {
    let mut mesh = Mesh::default();
    mesh.colored_vertex(centre, inner);
    for &point in rim {
        mesh.colored_vertex(point, outer);
    }
    for index in 1..rim.len() as u32 {
        mesh.add_triangle(0, index, index + 1);
    }
    Shape::mesh(mesh)
}

/// A soft light.
pub(crate) fn glow(centre: Pos2, radius: f32, colour: Color32) -> Shape {
    let rim = arc(centre, radius, 0.0, 360.0);
    fan(centre, &rim, colour, Color32::TRANSPARENT)
}

/// An indicator light, which is dark if it has no colour.
pub(crate) fn lamp(painter: &Painter, centre: Pos2, colour: Option<Color32>) {
    if let Some(colour) = colour {
        painter.add(glow(centre, 9.0, colour.gamma_multiply(0.5)));
    }
    painter.circle_filled(centre, 3.5, colour.unwrap_or(theme::OUTLINE));
}

/// A bar that sweeps to and fro under work of unknown length.
pub(crate) fn progress(ui: &Ui, span: Rangef, y: f32) {
    let phase = (ui.input(|input| input.time) * 3.0).sin() as f32;
    let centre = span.center() + 0.375 * span.span() * phase;
    let bar = Rangef::point(centre).expand(0.125 * span.span());
    ui.painter().hline(span, y, (2.0, theme::GRID));
    ui.painter().hline(bar, y, (2.0, theme::ACCENT));
    ui.ctx().request_repaint_after_secs(1.0 / 30.0);
}
