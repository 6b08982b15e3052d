//! Typing.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Align2, FontId, Frame, Id, Key, Rect, Response, TextEdit, Tooltip, Ui, vec2};

use super::paint;
use crate::editor::theme;

/// A field for a path or a name, which is itself named by its hint. Returns whether Enter was pressed in it.
pub(crate) fn text_field(ui: &mut Ui, rect: Rect, hint: &str, text: &mut String) -> bool {
    let id = ui.make_persistent_id(hint);
    let focused = ui.memory(|memory| memory.has_focus(id));
    paint::well(ui.painter(), rect, if focused { theme::ACCENT } else { theme::GRID });
    let edit = TextEdit::singleline(text).id(id).hint_text(hint);
    let response = place(ui, rect, edit).accessible_name(hint);
    response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
}

fn place(ui: &mut Ui, rect: Rect, edit: TextEdit<'_>) -> Response {
    let inside = rect.shrink2(vec2(8.0, 0.0));
    let edit = edit.frame(Frame::NONE).align(Align2::LEFT_CENTER);
    ui.place(inside, edit.desired_width(inside.width()))
}

/// A value that is being typed in place of the one that was shown.
#[derive(Clone)]
pub(crate) struct Entry {
    id: Id,
    original: String,
    text: String,
    refusal: Option<String>,
}

impl Entry {
    /// Starts typing over `shown`, all of which is selected.
    pub(crate) fn open(ui: &Ui, name: &str, shown: String) {
        let id = Self::id(ui, name);
        let all = CCursorRange::two(CCursor::new(0), CCursor::new(shown.chars().count()));
        let mut state = TextEditState::default();
        state.cursor.set_char_range(Some(all));
        state.store(ui.ctx(), id);
        let entry = Self { id, original: shown.clone(), text: shown, refusal: None };
        ui.memory_mut(|memory| memory.request_focus(id));
        ui.data_mut(|data| data.insert_temp(id, entry));
        ui.ctx().request_repaint();
    }

    /// What is being typed under this name, if anything.
    pub(crate) fn find(ui: &Ui, name: &str) -> Option<Self> {
        let id = Self::id(ui, name);
        ui.data(|data| data.get_temp(id))
    }

    fn id(ui: &Ui, name: &str) -> Id {
        ui.make_persistent_id(("entry", name))
    }

    /// Enter or a click elsewhere takes the value, and Escape drops it. What `parse` refuses on
    /// Enter stays in the field, under the reason.
    pub(crate) fn show<T>(
        mut self,
        ui: &mut Ui,
        rect: Rect,
        name: &str,
        font: FontId,
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Option<T> {
        let edge = if self.refusal.is_some() { theme::ALERT } else { theme::ACCENT };
        paint::well(ui.painter(), rect, edge);
        let edit = TextEdit::singleline(&mut self.text).id(self.id).font(font);
        let response = place(ui, rect, edit).accessible_name(name);
        if let Some(refusal) = &self.refusal {
            Tooltip::for_widget(&response)
                .gap(8.0)
                .show(|ui| ui.colored_label(theme::ALERT, refusal));
        }

        let pressed = |key| ui.input(|input| input.key_pressed(key));
        let mut stays_open = ui.memory(|memory| memory.has_focus(self.id));
        let mut value = None;
        if !stays_open && !pressed(Key::Escape) && self.text != self.original {
            match parse(&self.text) {
                Ok(parsed) => value = Some(parsed),
                Err(refusal) if pressed(Key::Enter) => {
                    self.refusal = Some(refusal);
                    response.request_focus();
                    stays_open = true;
                }
                Err(_) => {}
            }
        }
        if stays_open {
            ui.data_mut(|data| data.insert_temp(self.id, self));
        } else {
            ui.data_mut(|data| data.remove::<Self>(self.id));
            ui.ctx().request_repaint();
        }
        value
    }
}
