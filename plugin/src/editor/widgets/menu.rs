//! Drop-down menus and the rows of lists.

use egui::{Align2, Popup, Rect, RectAlign, Response, Role, ScrollArea, Tooltip, Ui, Vec2, vec2};

use super::{buttons, paint};
use crate::editor::layout::Cut;
use crate::editor::theme;

pub(crate) const ITEM_HEIGHT: f32 = 24.0;

/// A button that shows `current` and opens a menu of `items`.
pub(crate) fn drop_down(
    ui: &Ui,
    rect: Rect,
    name: &str,
    current: &str,
    items: impl FnOnce(&mut Ui),
) -> Response {
    let response = buttons::clickable(ui, rect, Role::ComboBox, name, None);
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_value(current));
    let painter = ui.painter();
    let fill = if response.hovered() { theme::OUTLINE } else { theme::RAISED };
    painter.rect_filled(rect, theme::ROUNDING, fill);

    let mut inside = rect.shrink2(vec2(10.0, 0.0));
    paint::chevron(painter, inside.cut_right(12.0).center(), Vec2::DOWN, theme::LABEL);
    paint::line(painter, inside, Align2::LEFT_CENTER, current, theme::BODY, theme::TEXT);

    Popup::menu(&response).gap(4.0).show(|ui| {
        ui.set_width(rect.width() - ui.spacing().menu_margin.sum().x);
        ui.spacing_mut().item_spacing.y = 0.0;
        // A long list leaves the smallest window's header and edge clear.
        ScrollArea::vertical().max_height(500.0).min_scrolled_height(500.0).show(ui, items);
    });
    response
}

/// The next row of a menu or list.
pub(crate) fn item(ui: &mut Ui, text: &str, taken: bool) -> Response {
    indented_item(ui, text, taken, 0.0)
}

/// A row with room for an icon before its text.
pub(crate) fn indented_item(ui: &mut Ui, text: &str, taken: bool, indent: f32) -> Response {
    let size = vec2(ui.available_width(), ITEM_HEIGHT);
    let response = ui.allocate_response(size, egui::Sense::click());
    response.widget_info(|| egui::WidgetInfo::selected(Role::MenuItem, true, taken, text));
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(response.rect, 4.0, theme::RAISED);
    }
    let ink = if taken { theme::ACCENT } else { theme::TEXT };
    let mut inside = response.rect.shrink2(vec2(8.0, 0.0));
    inside.cut_left(indent);
    paint::line(ui.painter(), inside, Align2::LEFT_CENTER, text, theme::BODY, ink);
    response
}

/// A row's tooltip, beside the menu so that it hides no other row.
pub(crate) fn explain(item: &Response, text: &str) {
    let mut tooltip = Tooltip::for_enabled(item).gap(14.0);
    tooltip.popup = tooltip.popup.align(RectAlign::RIGHT_START);
    tooltip.show(|ui| ui.label(text));
}

/// The title of the rows that follow.
pub(crate) fn heading(ui: &mut Ui, text: &str) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ITEM_HEIGHT));
    let inside = rect.shrink2(vec2(8.0, 0.0));
    paint::line(ui.painter(), inside, Align2::LEFT_CENTER, text, theme::SMALL, theme::FAINT);
}
