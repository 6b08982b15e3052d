//! The presets of Peace, Peter Verbeek's front end to Equalizer APO.
//!
//! A preset is an INI file with a bank of sliders for each group of channels. It is turned into the
//! commands that Peace would give Equalizer APO. The keys, defaults and numbers of the filter types
//! are those in Peace's source.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::error::{Fault, HeadphoneEqError, within};
use super::fields::{self, half_rise_by_q};
use super::lines::{self, Line};

/// The sections of a bank, and the stem of each one's keys.
const SLIDERS: [(&str, &str); 5] = [
    ("frequencies", "frequency"),
    ("gains", "gain"),
    ("qualities", "quality"),
    ("filters", "filter"),
    ("disabled", "disabled"),
];
/// The channels of each bank, in a preset that does not list them.
const DEFAULT_TARGETS: [&str; 9] = ["all", "L", "R", "C", "SUB", "RL", "RR", "SL", "SR"];
const DEFAULT_Q: f64 = 1.41;
const ORDERS: [f64; 2] = [2.0, 64.0];

/// What changes two channels in other ways than an EQ: its section, key, and value when it is off.
const EFFECTS: [(&str, &str, f64); 20] = [
    ("general", "Crossfeed", 1.0),
    ("general", "Crossfeed Simulation", 0.0),
    ("general", "Dampen Left", 1.0),
    ("general", "Dampen Right", 1.0),
    ("general", "Stereo Balance", 0.0),
    ("general", "Spatial Balance", 0.0),
    ("general", "Reverse", 0.0),
    ("general", "Swap Speakers", 0.0),
    ("general", "Stereo Widening", 0.0),
    ("general", "Stereo Expanding", 0.0),
    ("general", "Stereo Shift", 0.0),
    ("general", "Spatial Shift", 0.0),
    ("general", "Channels Delay", 0.0),
    ("general", "Echo Count", 0.0),
    ("general", "Fake Stereo", 0.0),
    ("general", "Routing", 0.0),
    ("general", "Muting", 0.0),
    ("surround", "Surround On", 0.0),
    ("midside", "Midside Gain Mid", 0.0),
    ("midside", "Midside Gain Side", 0.0),
];

type Result<T> = std::result::Result<T, HeadphoneEqError>;

pub(super) fn is_preset(text: &str) -> bool {
    let is_own = |name: String| {
        let stem = split_index(&name).0;
        stem == "speakers" || SLIDERS[..3].iter().any(|&(section, _)| section == stem)
    };
    text.lines().filter_map(section).any(is_own)
}

/// The preset's commands, each numbered by a line that it came from.
pub(super) fn commands(text: &str) -> Result<Vec<Line>> {
    let (preset, mut commands) = Preset::read(text)?;
    for (section, key, off) in EFFECTS {
        if let Some(line) = preset.get(section, &key.to_lowercase())
            && pinna_text::number(&line.text) != Some(off)
        {
            return Err(Fault::Effect(key).on(line.number));
        }
    }
    let mut add = |number, text| commands.push(Line { number, text });
    for (bank, targets) in preset.banks() {
        let command = if targets.text.contains('=') { "Copy" } else { "Channel" };
        add(targets.number, format!("{command}: {}", targets.text));
        preset.bank(&bank, &mut add)?;
    }
    for (key, code, default_hz) in [("bass", "LS", 500.0), ("treble", "HS", 2000.0)] {
        let is_for_subwoofer = preset.number("general", &format!("{key} target"), 0.0)?.0 != 0.0;
        let (gain_db, line) = preset.number("general", &format!("{key} gain"), 0.0)?;
        let (hz, _) = preset.number("general", &format!("{key} frequency"), default_hz)?;
        if gain_db != 0.0 && !is_for_subwoofer {
            add(line, "Channel: all".into());
            add(line, format!("Preamp: {:e} dB", -0.5 * gain_db));
            add(line, format!("Filter: ON {code} Fc {hz:e} Gain {gain_db:e}"));
        }
    }
    // The user's own commands are joined by tabs.
    for own in ["2", "0", "1"].into_iter().filter_map(|key| preset.get("commands", key)) {
        add(own.number, "Channel: all".into());
        let lines = lines::of(&own.text.replace('\t', "\n"));
        let lines = lines.map_err(|error| error.fault.on(own.number))?;
        lines.into_iter().for_each(|line| add(own.number, line.text));
    }
    Ok(commands)
}

/// Each value and its line, by its section and key in lower case.
struct Preset(BTreeMap<(String, String), Line>);

impl Preset {
    /// Also gives the lines that are no settings, to be judged as any file's are.
    fn read(text: &str) -> Result<(Self, Vec<Line>)> {
        let (mut values, mut others) = (BTreeMap::new(), Vec::new());
        let mut current = String::new();
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            if line.starts_with([';', '#']) || line.starts_with("//") {
                continue;
            }
            if let Some(name) = section(line) {
                current = name;
            } else if let Some((key, value)) = line.split_once('=') {
                let key = key.trim().to_lowercase();
                let slider = SLIDERS.iter().find(|(name, _)| *name == split_index(&current).0);
                let (stem, index) = split_index(&key);
                let is_slider = index.is_some() && SLIDERS.iter().any(|&(_, own)| own == stem);
                if slider.map_or(is_slider, |&(_, own)| own != stem || index.is_none()) {
                    return Err(Fault::Unexpected(key).on(number));
                }
                // As in Windows, the first of two equal keys counts.
                let value = Line { number, text: value.trim().to_owned() };
                values.entry((current.clone(), key)).or_insert(value);
            } else {
                others.push(Line { number, text: line.to_owned() });
            }
        }
        Ok((Self(values), others))
    }

    fn get(&self, section: &str, key: &str) -> Option<&Line> {
        self.0.get(&(section.to_owned(), key.to_owned())).filter(|line| !line.text.is_empty())
    }

    /// A number and its line, or the default and line 0.
    fn number(&self, section: &str, key: &str, default: f64) -> Result<(f64, usize)> {
        self.get(section, key).map_or(Ok((default, 0)), |Line { number, text }| {
            Ok((fields::number(text).map_err(|fault| fault.on(*number))?, *number))
        })
    }

    /// The end of each bank's section names, and its channels.
    fn banks(&self) -> Vec<(String, Line)> {
        let listed = |index| {
            let line = self.get("speakers", &format!("speakertargets{index}"))?;
            Some(Line { number: line.number, text: line.text.clone() })
        };
        let mut targets: Vec<_> = (0..).map_while(listed).collect();
        if targets.is_empty() {
            targets.extend(DEFAULT_TARGETS.map(|text| Line { number: 0, text: text.into() }));
        }
        let suffix = |index: usize| if index == 0 { String::new() } else { index.to_string() };
        targets.into_iter().enumerate().map(|(index, line)| (suffix(index), line)).collect()
    }

    fn bank(&self, bank: &str, add: &mut impl FnMut(usize, String)) -> Result<()> {
        let general = |key: &str| self.number("general", &format!("{key}{bank}"), 0.0);
        if general("off")?.0 != 0.0 {
            return Ok(());
        }
        for (key, command) in [("delay", "Delay"), ("preamp", "Preamp")] {
            let (value, line) = general(key)?;
            add(line, format!("{command}: {value:e}"));
        }
        let (is_graphic, graphic_line) = general("graphiceq")?;
        for index in self.sliders(bank) {
            let value = |column: usize, default| {
                let (section, key) = SLIDERS[column];
                self.number(&format!("{section}{bank}"), &format!("{key}{index}"), default)
            };
            let [(hz, hz_line), (gain_db, gain_line)] = [value(0, 0.0)?, value(1, 0.0)?];
            let [(q, _), (kind, kind_line)] = [value(2, DEFAULT_Q)?, value(3, 0.0)?];
            if is_graphic != 0.0 {
                add(graphic_line, format!("GraphicEQ: {hz} {gain_db}"));
            } else if value(4, 0.0)?.0 == 0.0 {
                let line = [hz_line, gain_line, kind_line].into_iter().find(|&line| line > 0);
                let line = line.unwrap_or_default();
                let filters = filters(kind, hz, gain_db, q).map_err(|fault| fault.on(line))?;
                filters.into_iter().for_each(|filter| add(line, format!("Filter: ON {filter}")));
            }
        }
        Ok(())
    }

    /// The numbers of a bank's sliders that have a frequency or a gain, in order.
    fn sliders(&self, bank: &str) -> Vec<u16> {
        let keys = SLIDERS[..2].iter().flat_map(|(name, _)| {
            let section = format!("{name}{bank}");
            let from_here = self.0.range((section.clone(), String::new())..);
            from_here.take_while(move |((own, _), _)| *own == section).map(|((_, key), _)| key)
        });
        let mut indices: Vec<_> = keys.filter_map(|key| split_index(key).1).collect();
        indices.sort_unstable();
        indices.dedup();
        indices
    }
}

/// The filters that one slider stands for. Its `q` is a slope or an order for some kinds.
fn filters(kind: f64, hz: f64, gain_db: f64, q: f64) -> std::result::Result<Vec<String>, Fault> {
    let plain = |code: &str, q: f64| format!("{code} Fc {hz:e} Q {q:e}");
    let gained = |code: &str, hz: f64, width: &str| {
        Vec::from_iter(
            (gain_db != 0.0).then(|| format!("{code} Fc {hz:e} Gain {gain_db:e} {width}")),
        )
    };
    let with_q = format!("Q {q:e}");
    let unknown = || Fault::Type(kind.to_string());
    let kind = (kind.fract() == 0.0).then_some(kind as i32).ok_or_else(unknown)?;
    let [pass, shelf] = if kind % 2 == 0 { ["LPQ", "LSC"] } else { ["HPQ", "HSC"] };
    Ok(match kind {
        0 => gained("PK", hz, &with_q),
        1 => vec![plain("LPQ", q)],
        2 => vec![plain("HPQ", q)],
        3 => vec![plain("BP", q)],
        4 | 5 => gained(shelf, hz, ""),
        6 => vec![plain("NO", q)],
        7 => vec![plain("AP", q)],
        8 | 9 => gained(&format!("{shelf} {q:e} dB"), hz, ""),
        10 | 11 => butterworth(within("the order", q, ORDERS)?).map(|q| plain(pass, q)).collect(),
        // A Linkwitz-Riley filter is two Butterworth filters of half its order.
        12 | 13 => {
            let half = within("the order", q, ORDERS)? / 2.0;
            let first_orders = (half as u32 % 2 == 1).then_some(0.5);
            let qs = butterworth(half).chain(butterworth(half)).chain(first_orders);
            qs.map(|q| plain(pass, q)).collect()
        }
        14 | 15 => gained(shelf, hz, &with_q),
        16 => gained(shelf, hz * half_rise_by_q(gain_db, q), &with_q),
        17 => gained(shelf, hz / half_rise_by_q(gain_db, q), &with_q),
        _ => return Err(unknown()),
    })
}

/// The Q of each second-order section.
fn butterworth(order: f64) -> impl Iterator<Item = f64> {
    let sections = 1..=(order / 2.0) as u32;
    sections.map(move |section| 0.5 / (PI * (f64::from(section) - 0.5) / order).sin())
}

/// The name in a line such as `[Gains]`, in lower case.
fn section(line: &str) -> Option<String> {
    Some(line.trim().strip_prefix('[')?.strip_suffix(']')?.trim().to_lowercase())
}

/// Splits `gain12` into its stem and its number.
fn split_index(name: &str) -> (&str, Option<u16>) {
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    (stem, name[stem.len()..].parse().ok())
}
