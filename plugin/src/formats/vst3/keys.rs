//! The keys that a host hands over itself, instead of letting them reach the window.

use keyboard_types::{Key, Modifiers, NamedKey};
use vst3::Steinberg::KeyModifier_::{kAlternateKey, kCommandKey, kShiftKey};
use vst3::Steinberg::VirtualKeyCodes;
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
        code => {
            let letter = char::from_u32(letter.into()).filter(|letter| !letter.is_control());
            return Some(Key::Character(letter.or_else(|| letter_of(code))?.into()));
        }
    };
    Some(Key::Named(named))
}

/// Hosts may send these keys as a code alone.
fn letter_of(code: VirtualKeyCodes) -> Option<char> {
    match code {
        KEY_SPACE => Some(' '),
        KEY_ADD => Some('+'),
        KEY_SUBTRACT => Some('-'),
        KEY_DECIMAL => Some('.'),
        KEY_DIVIDE => Some('/'),
        _ => (KEY_NUMPAD0..=KEY_NUMPAD9).zip('0'..='9').find(|it| it.0 == code).map(|it| it.1),
    }
}

pub(super) fn modifiers(bits: i16) -> Modifiers {
    let command = if cfg!(target_os = "macos") { Modifiers::META } else { Modifiers::CONTROL };
    [(kShiftKey, Modifiers::SHIFT), (kAlternateKey, Modifiers::ALT), (kCommandKey, command)]
        .into_iter()
        .filter(|&(bit, _)| i64::from(bits) & i64::from(bit) != 0)
        .map(|(_, modifier)| modifier)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The codes are those of the SDK's `keycodes.h`.
    #[test]
    fn a_key_may_come_as_a_code_a_letter_or_both() {
        for (letter, code, expected) in [
            (0, 1, Some("Backspace")),
            (8, 1, Some("Backspace")),
            (0, 7, Some(" ")),
            (0, 11, Some("ArrowLeft")),
            (0, 27, Some("3")),
            (0x2c, 38, Some(",")),
            (0xe9, 0, Some("é")),
            (0, 44, None),
        ] {
            assert_eq!(key(letter, code).map(|key| key.to_string()).as_deref(), expected);
        }
    }
}
