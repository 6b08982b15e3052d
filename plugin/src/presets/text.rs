//! A preset as lines of `id = value`, which people can read and edit.

use pinna_dsp::{BuiltIn, Param};

use super::preset::Preset;
use crate::mix::SOUND;

/// Grows when an older Pinna would misread a line. Each version has a frozen fixture in the tests.
const FORMAT: u32 = 1;

pub(super) fn write(preset: &Preset) -> String {
    let line = |param: Param| {
        let (id, value) = (param.id(), preset.values.get(param));
        match param.scale().choices().get(value as usize) {
            Some(choice) => format!("{id} = {}\n", choice.id),
            // Finer than anything that can be heard, and free of a host's rounding.
            None => format!("{id} = {} {}\n", (value * 1e4).round() / 1e4, param.unit()),
        }
    };
    let head = preset.head.map(|head| format!("hrtf = {}\n", head.id()));
    let lines: String = SOUND.into_iter().map(line).chain(head).collect();
    format!(
        "# A preset of Pinna. What it leaves out takes its default.\nformat = {FORMAT}\n{lines}"
    )
}

pub(super) fn read(text: &str) -> Result<Preset, String> {
    let (mut preset, mut is_empty) = (Preset::default(), true);
    let text = text.replace("\r\n", "\n");
    for (index, line) in text.split(['\n', '\r']).enumerate() {
        let line = line.split('#').next().unwrap_or_default().trim();
        if !line.is_empty() {
            take_line(line, &mut preset).map_err(|cause| format!("line {}: {cause}", index + 1))?;
            is_empty = false;
        }
    }
    if is_empty { Err("it holds no settings".to_owned()) } else { Ok(preset) }
}

fn take_line(line: &str, preset: &mut Preset) -> Result<(), String> {
    let (id, value) = line.split_once('=').ok_or("it is not of the form `room = 40 %`")?;
    let (id, value) = (id.trim().to_lowercase().replace([' ', '-'], "_"), value.trim());
    match &*id {
        "format" => match value.parse() {
            Ok(1..=FORMAT) => {}
            Ok(later) if later > FORMAT => return Err("a newer Pinna saved this".to_owned()),
            _ => return Err("the format's number is damaged".to_owned()),
        },
        "hrtf" => {
            let ids = || Vec::from_iter(BuiltIn::ALL.iter().map(|head| head.id())).join(", ");
            let head = BuiltIn::from_id(&value.to_lowercase());
            preset.head = Some(head.ok_or_else(|| format!("hrtf takes one of {}", ids()))?);
        }
        id => {
            let param = Param::from_id(id).filter(|param| SOUND.contains(param));
            let param = param.ok_or_else(|| format!("a preset has no `{id:.40}`"))?;
            let refusal = |_| format!("{id} takes {}", param.accepted());
            preset.values.set(param, param.parse(value).map_err(refusal)?);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use pinna_meters::fuzz;
    use proptest::prelude::*;

    use super::*;

    const FIRST_FORMAT: &str = include_str!("../../../tests/fixtures/preset-1.txt");

    #[test]
    fn the_first_format_is_still_read() {
        let preset = read(FIRST_FORMAT).unwrap();
        let expected =
            [1.0, 1.0, 2.0, 80.0, 45.5, 2.0, 1.0, 10.0, 2.0, 60.0, 0.0, 1.0, 35.0, 12.0, 1.25];
        assert_eq!(SOUND.map(|param| preset.values.get(param)), expected);
        assert_eq!(preset.head, Some(BuiltIn::Average));
    }

    #[test]
    fn a_file_as_people_save_it_gives_the_same_preset() {
        let (clean, crlf) = (read(FIRST_FORMAT), FIRST_FORMAT.replace('\n', "\r\n"));
        let utf_16 = format!("\u{feff}{crlf}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [
            utf_16,
            format!("\u{feff}{crlf}\r\n\r\n").into_bytes(),
            FIRST_FORMAT.replace('\n', "\r").into_bytes(),
            FIRST_FORMAT.replace('\n', " \t# why\n").replace(" = ", "=").into_bytes(),
            FIRST_FORMAT.trim_end().to_uppercase().replace('.', ",").into_bytes(),
            FIRST_FORMAT.replace(' ', "\u{a0}").into_bytes(),
        ] {
            assert_eq!(read(&pinna_text::decode(&bytes)), clean, "{}", bytes.escape_ascii());
        }
    }

    #[test]
    fn damage_is_named_with_its_line() {
        for (text, cause) in [
            ("# nothing\n", "no settings"),
            ("mode = fir\r\nroom = 140 %", "line 2: room takes 0 to 100 %"),
            ("azimuth = 30", "a preset has no `azimuth`"),
            ("room 40", "line 1: it is not of the form"),
            ("format = 2\nwarmth = 3", "newer Pinna"),
            ("hrtf = mine.sofa", "ku100, kemar, average"),
        ] {
            let error = read(text).unwrap_err();
            assert!(error.contains(cause), "{error}");
        }
    }

    proptest! {
        #![proptest_config(fuzz::seeded())]

        #[test]
        fn whatever_is_read_is_written_back_the_same(bytes in fuzz::damaged(
            vec![FIRST_FORMAT.into()],
            &[b"=", b"#", b"\n", b"-", b"e9", b"nan", b"cm", b"\xff\xfe", b"format = 1\n"],
        )) {
            if let Ok(preset) = read(&pinna_text::decode(&bytes)) {
                let written = write(&preset);
                prop_assert_eq!(read(&written).map(|again| write(&again)), Ok(written));
            }
        }
    }
}
