//! The keys that a host hands over itself, instead of letting them reach the window.

use keyboard_types::{Key, Modifiers, NamedKey};
use vst3::Steinberg::KeyModifier_::{kAlternateKey, kCommandKey, kShiftKey};
use vst3::Steinberg::VirtualKeyCodes_::*;

/// The key for VST3's `code`, or else for the UTF-16 `letter`.
pub(super) fn key(letter: u16, code: i16) -> Option<Key> {
    let named = match code.try_into().ok()? {
        KEY_BACK => NamedKey::Backspace,
        KEY_DELETE => NamedKey::Delete,
        KEY_TAB => NamedKey::Tab,
        KEY_RETURN | KEY_ENTER => NamedKey::Enter,
        KEY_ESCAPE => NamedKey::Escape,
        KEY_HOME => NamedKey::Home,
        KEY_END => NamedKey::End,
        KEY_LEFT => NamedKey::ArrowLeft,
        KEY_RIGHT => NamedKey::ArrowRight,
        KEY_UP => NamedKey::ArrowUp,
        KEY_DOWN => NamedKey::ArrowDown,
        KEY_SPACE => return Some(Key::Character(" ".into())),
        _ => {
            let letter = char::from_u32(letter.into()).filter(|letter| !letter.is_control())?;
            return Some(Key::Character(letter.into()));
        }
    };
    Some(Key::Named(named))
}

pub(super) fn modifiers(bits: i16) -> Modifiers {
    let command = if cfg!(target_os = "macos") { Modifiers::META } else { Modifiers::CONTROL };
    [(kShiftKey, Modifiers::SHIFT), (kAlternateKey, Modifiers::ALT), (kCommandKey, command)]
        .into_iter()
        .filter(|&(bit, _)| i64::from(bits) & i64::from(bit) != 0)
        .map(|(_, modifier)| modifier)
        .collect()
}
