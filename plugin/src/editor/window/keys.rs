//! Which keys the editor uses. The host gets all the others: its space bar must go on working.

use keyboard_types::{Key, Modifiers, NamedKey};

use crate::editor::widgets::grip;

/// What has the keyboard.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Wanted {
    #[default]
    Nothing,
    /// A knob or the puck.
    Arrows,
    /// A button, a menu or the browser.
    Choosing,
    Text,
}

impl Wanted {
    pub(super) fn of(context: &egui::Context) -> Self {
        let (focused, modal) = context.memory(|it| (it.focused(), it.top_modal_layer()));
        match focused {
            _ if context.text_edit_focused() => Self::Text,
            Some(id) if grip::is_gripped(context, id) => Self::Arrows,
            None if modal.is_none() && !context.any_popup_open() => Self::Nothing,
            _ => Self::Choosing,
        }
    }

    pub(super) fn includes(self, key: &Key, modifiers: Modifiers) -> bool {
        use NamedKey::*;
        let shortcut = is_shortcut(modifiers);
        match (self, key) {
            (Self::Nothing, _) => false,
            (Self::Text, Key::Character(text)) => {
                !shortcut || matches!(&*text.to_lowercase(), "a" | "c" | "v" | "x" | "y" | "z")
            }
            (Self::Text, Key::Named(Backspace | Delete | Home | End | Insert | Dead)) => true,
            (_, Key::Named(ArrowLeft | ArrowRight | ArrowUp | ArrowDown)) => {
                self == Self::Text || !shortcut
            }
            (_, Key::Named(Tab | Escape)) => !shortcut,
            (Self::Choosing | Self::Text, Key::Named(Enter)) => !shortcut,
            _ => false,
        }
    }
}

/// Control with Alt is how Windows reports AltGr, which types letters.
pub(super) fn is_shortcut(modifiers: Modifiers) -> bool {
    modifiers.meta() || (modifiers.ctrl() && !modifiers.alt())
}

#[cfg(test)]
mod tests {
    use Wanted::*;

    use super::*;

    #[test]
    fn the_host_gets_every_key_that_the_editor_is_not_using() {
        let (plain, control) = (Modifiers::empty(), Modifiers::CONTROL);
        for (key, modifiers, takers) in [
            (" ", plain, &[Text][..]),
            ("s", control, &[]),
            ("v", control, &[Text]),
            ("@", control | Modifiers::ALT, &[Text]),
            ("F5", plain, &[]),
            ("Home", plain, &[Text]),
            ("Enter", plain, &[Choosing, Text]),
            ("ArrowLeft", Modifiers::SHIFT, &[Arrows, Choosing, Text]),
            ("ArrowLeft", control, &[Text]),
        ] {
            for wanted in [Nothing, Arrows, Choosing, Text] {
                let taken = wanted.includes(&key.parse().unwrap(), modifiers);
                assert_eq!(taken, takers.contains(&wanted), "{wanted:?}, {key}, {modifiers:?}");
            }
        }
    }
}
