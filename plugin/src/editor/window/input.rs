//! The window's events, in egui's terms.

use std::error::Error;
use std::mem;

use baseview::{MouseButton, MouseEvent, ScrollDelta};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{Event, MouseWheelUnit, PointerButton, Pos2, pos2, vec2};
use keyboard_types::{Key, Modifiers};

use super::keys::is_shortcut;

/// The events since the last frame.
#[derive(Default)]
pub(super) struct Input {
    events: Vec<Event>,
    pointer: Pos2,
    modifiers: egui::Modifiers,
    /// Made when it is first needed, since under X11 it takes a thread.
    clipboard: Option<ClipboardContext>,
}

impl Input {
    /// The events of one frame. egui gives a press to what lies under the pointer's last place, so
    /// a move after a press waits for the next frame, or a quick drag would miss its control.
    pub(super) fn take(&mut self) -> Vec<Event> {
        let mut has_pressed = false;
        let end = self.events.iter().position(|event| {
            has_pressed |= matches!(event, Event::PointerButton { pressed: true, .. });
            has_pressed && matches!(event, Event::PointerMoved(_))
        });
        self.events.drain(..end.unwrap_or(self.events.len())).collect()
    }

    pub(super) fn has_more(&self) -> bool {
        !self.events.is_empty()
    }

    pub(super) fn push(&mut self, event: Event) {
        self.events.push(event);
    }

    pub(super) fn mouse(&mut self, event: &MouseEvent, pixels_per_point: f32) {
        match *event {
            MouseEvent::CursorMoved { position, modifiers } => {
                self.hold(modifiers);
                self.pointer = pos2(position.x as f32, position.y as f32) / pixels_per_point;
                self.push(Event::PointerMoved(self.pointer));
            }
            MouseEvent::ButtonPressed { button, modifiers } => self.button(button, true, modifiers),
            MouseEvent::ButtonReleased { button, modifiers } => {
                self.button(button, false, modifiers);
            }
            MouseEvent::WheelScrolled { delta, modifiers } => self.wheel(delta, modifiers),
            MouseEvent::CursorLeft => self.push(Event::PointerGone),
            _ => {}
        }
    }

    /// A press of a key. The editor has no use for a key that stays down, so its release follows.
    pub(super) fn key(&mut self, key: &Key, modifiers: Modifiers) {
        self.hold(modifiers);
        let name = key.to_string();
        if let Some(key) = egui::Key::from_name(&name) {
            for pressed in [true, false] {
                let modifiers = self.modifiers;
                self.push(Event::Key {
                    key,
                    physical_key: None,
                    pressed,
                    repeat: false,
                    modifiers,
                });
            }
        }
        let event = match (&*name.to_lowercase(), is_shortcut(modifiers)) {
            ("x", true) => Some(Event::Cut),
            ("c", true) => Some(Event::Copy),
            ("v", true) => self.paste(),
            ("insert", false) if modifiers.shift() => self.paste(),
            (_, false) if matches!(key, Key::Character(_)) => Some(Event::Text(name)),
            _ => None,
        };
        self.events.extend(event);
    }

    /// Notes which modifier keys are down.
    pub(super) fn hold(&mut self, held: Modifiers) {
        let mac_cmd = cfg!(target_os = "macos") && held.meta();
        let command = if cfg!(target_os = "macos") { mac_cmd } else { is_shortcut(held) };
        let (alt, ctrl, shift) = (held.alt(), held.ctrl(), held.shift());
        let modifiers = egui::Modifiers { alt, ctrl, shift, mac_cmd, command };
        if mem::replace(&mut self.modifiers, modifiers) != modifiers {
            self.push(Event::ModifiersChanged(modifiers));
        }
    }

    pub(super) fn copy(&mut self, text: String) {
        self.with_clipboard(|clipboard| clipboard.set_contents(text));
    }

    fn paste(&mut self) -> Option<Event> {
        self.with_clipboard(ClipboardContext::get_contents).map(Event::Paste)
    }

    fn with_clipboard<T>(
        &mut self,
        action: impl FnOnce(&mut ClipboardContext) -> Result<T, Box<dyn Error + Send + Sync>>,
    ) -> Option<T> {
        let clipboard = self.clipboard.take().map_or_else(ClipboardContext::new, Ok);
        clipboard
            .and_then(|clipboard| action(self.clipboard.insert(clipboard)))
            .inspect_err(|error| nice_plug::nice_warn!("Pinna cannot use the clipboard: {error}"))
            .ok()
    }

    fn button(&mut self, button: MouseButton, pressed: bool, modifiers: Modifiers) {
        self.hold(modifiers);
        let button = match button {
            MouseButton::Left => PointerButton::Primary,
            MouseButton::Right => PointerButton::Secondary,
            _ => return,
        };
        let (pos, modifiers) = (self.pointer, self.modifiers);
        self.push(Event::PointerButton { pos, button, pressed, modifiers });
    }

    fn wheel(&mut self, delta: ScrollDelta, modifiers: Modifiers) {
        self.hold(modifiers);
        let (unit, x, y) = match delta {
            ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, x, y),
            ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, x, y),
        };
        self.push(Event::MouseWheel {
            unit,
            delta: vec2(x, y),
            modifiers: self.modifiers,
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Unknown,
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_press_has_a_frame_before_the_pointer_moves_on() {
        let moved = |x| Event::PointerMoved(pos2(x, 0.0));
        let mut input = Input::default();
        input.push(moved(1.0));
        input.button(MouseButton::Left, true, Modifiers::empty());
        input.push(moved(50.0));
        input.push(moved(90.0));
        assert!(matches!(input.take()[..], [Event::PointerMoved(_), Event::PointerButton { .. }]));
        assert!(input.has_more());
        assert_eq!(input.take(), [moved(50.0), moved(90.0)]);
        assert!(!input.has_more());
    }
}
