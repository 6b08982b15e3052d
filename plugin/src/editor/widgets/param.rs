//! Controls that are bound to a parameter, and take its name, range and tooltip from it.

use egui::{
    Align2, CursorIcon, FontId, Rect, Response, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2,
};
use pinna_dsp::{Param, Requirement};

use super::entry::Entry;
use super::grip::Grip;
use super::{buttons, menu, paint};
use crate::editor::edits::Edits;
use crate::editor::layout::Cut;
use crate::editor::{theme, travel};

pub(crate) const KNOB_HEIGHT: f32 = 40.0;
pub(crate) const LABEL_WIDTH: f32 = 96.0;

/// Where a value's text starts, whether it is shown or being typed.
const TEXT_INSET: f32 = 8.0;
/// The drag that takes a control through its whole range, in points.
const FULL_DRAG: f32 = 240.0;
/// How far a knob turns to either side of the top, in degrees.
const SWEEP: f32 = 135.0;

/// One parameter's control, in the form that is asked of it.
pub(crate) struct Control<'a> {
    ui: Ui,
    edits: &'a mut Edits,
    param: Param,
    /// What keeps it from being heard.
    idle: Option<Requirement>,
}

impl<'a> Control<'a> {
    pub(crate) fn new(ui: &mut Ui, edits: &'a mut Edits, param: Param) -> Self {
        let idle = edits.heard().unmet(param);
        let mut ui = ui.new_child(UiBuilder::new().id_salt(param).max_rect(ui.max_rect()));
        if idle.is_some() {
            ui.multiply_opacity(theme::DIMMED);
        }
        Self { ui, edits, param, idle }
    }

    /// A row of choices after the parameter's name.
    pub(crate) fn labelled_choice(self, mut rect: Rect) {
        paint::label(self.ui.painter(), rect.cut_left(LABEL_WIDTH), self.param.name());
        self.choice(rect);
    }

    pub(crate) fn choice(self, rect: Rect) {
        let (name, labels) = (self.param.name(), choice_labels(self.param));
        let taken = self.value() as usize;
        if let Some(index) =
            buttons::segments(&self.ui, rect, name, &labels, taken, |ui| self.tooltip(ui))
        {
            self.edits.set(self.param, index as f32);
        }
    }

    /// A menu, for more choices than fit in a row.
    pub(crate) fn drop_down(self, rect: Rect) {
        let (labels, taken) = (choice_labels(self.param), self.value() as usize);
        let mut clicked = None;
        let list = menu::drop_down(&self.ui, rect, self.param.name(), labels[taken], |ui| {
            for (index, label) in labels.iter().enumerate() {
                if menu::item(ui, label, index == taken).clicked() {
                    clicked = Some(index);
                }
            }
        });
        list.on_hover_ui(|ui| self.tooltip(ui));
        if let Some(index) = clicked {
            self.edits.set(self.param, index as f32);
        }
    }

    pub(crate) fn switch(self, rect: Rect) {
        let response = buttons::switch(&self.ui, rect, self.param.name(), self.value() != 0.0);
        self.flip_on_click(response);
    }

    pub(crate) fn latch(self, rect: Rect) {
        let on = self.value() != 0.0;
        let response = buttons::latch(&self.ui, rect, self.param.name(), on, theme::TEXT);
        self.flip_on_click(response);
    }

    /// A knob, with its name and value to the right.
    pub(crate) fn knob(self, rect: Rect) {
        let name = self.param.name();
        self.knob_called(rect, name);
    }

    /// The same, on a page whose title already says a part of the name.
    pub(crate) fn knob_called(mut self, rect: Rect, label: &str) {
        let mut rect = rect.middle(KNOB_HEIGHT);
        let dial = rect.cut_left(KNOB_HEIGHT - 2.0);
        let is_lit = self.handle(dial);
        self.paint_dial(dial, is_lit);

        let name = rect.cut_top(19.0).with_min_x(rect.left() + TEXT_INSET);
        paint::label(self.ui.painter(), name, label);
        self.number(rect, theme::VALUE);
    }

    /// A bar that fills from the left, with its name in it and its value beside it.
    pub(crate) fn bar(mut self, mut rect: Rect) {
        let value = rect.cut_right(56.0);
        let is_lit = self.handle(rect);
        let (painter, mut inside) = (self.ui.painter(), rect.shrink(2.0));
        paint::well(painter, rect, if is_lit { theme::OUTLINE } else { theme::GRID });
        let filled = inside.cut_left(travel::share(self.param, self.value()) * inside.width());
        painter.rect_filled(filled, theme::ROUNDING - 2.0, theme::ACCENT.gamma_multiply(0.25));
        paint::label(painter, rect.shrink2(vec2(10.0, 0.0)), self.param.name());
        self.number(value, theme::BODY);
    }

    /// Makes `rect` the part that is dragged, and returns whether it has the pointer or the keys.
    fn handle(&mut self, rect: Rect) -> bool {
        let response = self.slider(rect, self.param.name());
        if response.is_pointer_button_down_on() {
            response.request_focus();
        }
        let grip = Grip::read(&self.ui, &response);
        self.follow(&grip);
        if grip.reset {
            self.edits.reset(self.param);
        }
        response.hovered() || response.has_focus()
    }

    /// A large number in a field, under its name.
    pub(crate) fn readout(mut self, mut rect: Rect) {
        paint::well(self.ui.painter(), rect, theme::GRID);
        let name = rect.cut_top(20.0).translate(vec2(12.0, 3.0));
        paint::label(self.ui.painter(), name, self.param.name());
        self.number(rect.shrink2(vec2(4.0, 0.0)).with_max_y(rect.bottom() - 4.0), theme::READOUT);
    }

    /// The value, which can be dragged, or clicked to type another.
    fn number(&mut self, rect: Rect, font: FontId) {
        let param = self.param;
        let name = format!("{} value", param.name());
        if let Some(entry) = Entry::find(&self.ui, &name) {
            let refusal = |_| format!("{} takes {}.", param.name(), param.accepted());
            let parse = |text: &str| param.parse(text).map_err(refusal);
            if let Some(value) = entry.show(&mut self.ui, rect, &name, font, parse) {
                self.edits.set(param, value);
            }
            return;
        }
        let response = self.slider(rect, &name);
        let mut grip = Grip::read(&self.ui, &response);
        // The tremor of a click that is meant for typing must not move the value.
        if !response.dragged() && !response.drag_stopped() {
            (grip.held, grip.drag) = (false, egui::Vec2::ZERO);
        }
        self.follow(&grip);

        let (painter, text) = (self.ui.painter(), param.format(self.value()));
        let ink = if response.hovered() { theme::ACCENT } else { theme::TEXT };
        paint::focus_ring(painter, &response);
        paint::line(
            painter,
            rect.with_min_x(rect.left() + TEXT_INSET),
            Align2::LEFT_CENTER,
            &text,
            font,
            ink,
        );
        if response.on_hover_cursor(CursorIcon::Text).clicked() {
            Entry::open(&self.ui, &name, text);
        }
    }

    fn slider(&self, rect: Rect, name: &str) -> Response {
        let id = self.ui.make_persistent_id(name);
        let response = self.ui.interact(rect, id, Sense::click_and_drag());
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.param.format(self.value())),
            ..WidgetInfo::labeled(Role::Slider, true, name)
        });
        response.on_hover_ui(|ui| self.tooltip(ui))
    }

    /// Right and up mean more, except that right takes the azimuth to the right.
    fn follow(&mut self, grip: &Grip) {
        let param = self.param;
        let sense = if param == Param::Azimuth { -1.0 } else { 1.0 };
        if grip.held {
            self.edits.hold(param);
        }
        let drag = sense * (grip.drag.x - grip.drag.y) / FULL_DRAG;
        if drag != 0.0 {
            let share = travel::share(param, self.value()) + drag;
            self.edits.set(param, travel::value(param, share));
        }
        self.edits.nudge(param, sense * (grip.keys.x + grip.keys.y + grip.wheel));
    }

    fn paint_dial(&self, rect: Rect, lit: bool) {
        let (painter, centre, radius) =
            (self.ui.painter(), rect.center(), rect.width() / 2.0 - 2.5);
        let angle = |value| SWEEP * (1.0 - 2.0 * travel::share(self.param, value));
        let (origin, now) = (angle(self.param.sanitise(0.0)), angle(self.value()));
        painter.line(paint::arc(centre, radius, SWEEP, -SWEEP), (3.0, theme::OUTLINE));
        if origin != now {
            painter.line(paint::arc(centre, radius, origin, now), (3.0, theme::ACCENT));
        }
        let cap = if lit { theme::OUTLINE } else { theme::RAISED };
        painter.circle_filled(centre, radius - 5.0, cap);
        let pointer = [0.25, 0.68].map(|reach| centre + reach * radius * paint::heading(now));
        painter.line_segment(pointer, (2.0, theme::TEXT));
    }

    fn flip_on_click(self, response: Response) {
        if response.on_hover_ui(|ui| self.tooltip(ui)).clicked() {
            self.edits.set(self.param, 1.0 - self.value());
        }
    }

    fn tooltip(&self, ui: &mut Ui) {
        buttons::explain(ui, self.param.name(), self.param.help());
        if let Some(requirement) = self.idle {
            ui.colored_label(theme::ACCENT, format!("Heard when {requirement}."));
        }
    }

    fn value(&self) -> f32 {
        self.edits.get(self.param)
    }
}

pub(crate) fn choice_labels(param: Param) -> Vec<&'static str> {
    param.scale().choices().iter().map(|choice| choice.label).collect()
}
