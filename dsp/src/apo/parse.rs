//! The commands of an Equalizer APO file.
//!
//! Like Equalizer APO we pass over titles and notes. Unlike it we refuse a line that was meant to
//! shape the sound and cannot be followed, since the rest would be a different curve.

use pinna_hrtf::Ears;

use super::error::{Fault, HeadphoneEqError, within};
use super::fields::{self, is_word};
use super::filters::EarFilters;

/// Four times a third-octave equaliser.
const MOST_FILTERS: usize = 128;
const PREAMP_DB: [f64; 2] = [-120.0, 60.0];
const MOST_BOOST_DB: f64 = 60.0;

const OTHER_COMMANDS: [&str; 11] = [
    "Convolution",
    "Copy",
    "Delay",
    "Else",
    "ElseIf",
    "Eval",
    "If",
    "Include",
    "LoudnessCorrection",
    "Stage",
    "VSTPlugin",
];

pub(super) fn chains(text: &str) -> Result<Ears<EarFilters>, HeadphoneEqError> {
    let whole_file = |fault| HeadphoneEqError { line: None, fault };
    let opening = text.trim_start().get(..5).unwrap_or_default();
    if ["<!doc", "<html"].contains(&opening.to_lowercase().as_str()) {
        return Err(whole_file(Fault::WebPage));
    }
    let mut reader = Reader::new();
    for (number, line) in (1..).zip(text.lines()) {
        reader.read(line).map_err(|fault| HeadphoneEqError { line: Some(number), fault })?;
    }
    reader.finish().map_err(whole_file)
}

struct Reader {
    chains: Ears<EarFilters>,
    selected: Ears<bool>,
    has_content: bool,
    has_device: bool,
}

impl Reader {
    fn new() -> Self {
        Self {
            chains: Ears::default(),
            selected: Ears::both(true),
            has_content: false,
            has_device: false,
        }
    }

    fn read(&mut self, line: &str) -> Result<(), Fault> {
        let line = without_comment(line).trim_start_matches(|mark: char| !mark.is_alphanumeric());
        let tokens = fields::tokens(line);
        let tokens: Vec<&str> = tokens.iter().map(String::as_str).collect();
        let (name, value) = line.split_once(':').unwrap_or_default();
        let is_named = |command: &str| name.trim().eq_ignore_ascii_case(command);
        match tokens[..] {
            ["PREAMP", ref rest @ ..] | ["PRE", "-", "AMP", ref rest @ ..] => self.preamp(rest),
            ["FILTER", "ON" | "OFF", ..] => self.filter(&tokens[1..]),
            ["FILTER", label, ref rest @ ..] if !is_word(label) => self.filter(rest),
            _ if is_named("Channel") => self.select(value),
            _ if is_named("Device") => self.device(value),
            _ if is_named("GraphicEQ") => Err(Fault::Graphic),
            _ if is_named("Notes") => Ok(()),
            _ if is_named("Filter") || tokens.contains(&"FC") => Err(Fault::Opening),
            _ => match OTHER_COMMANDS.into_iter().find(|command| is_named(command)) {
                Some(command) => Err(Fault::Command(command.to_owned())),
                None => Ok(()),
            },
        }
    }

    fn preamp(&mut self, tokens: &[&str]) -> Result<(), Fault> {
        let gain_db = match tokens {
            [] | ["DB"] => return Err(Fault::Missing("the preamp's gain")),
            [value] | [value, "DB"] => fields::number(value)?,
            [_, "DB", other, ..] | [_, other, ..] => {
                return Err(Fault::Unexpected((*other).to_owned()));
            }
        };
        self.has_content = true;
        for chain in self.selected_chains() {
            chain.preamp_db = within("Preamp", chain.preamp_db + gain_db, PREAMP_DB)?;
        }
        Ok(())
    }

    fn filter(&mut self, tokens: &[&str]) -> Result<(), Fault> {
        self.has_content = true;
        let band = match tokens {
            ["OFF", ..] | ["ON", "NONE", ..] => return Ok(()),
            ["ON", code, rest @ ..] => fields::band(code, rest)?,
            _ => return Err(Fault::Opening),
        };
        for chain in self.selected_chains() {
            if chain.bands.len() == MOST_FILTERS {
                return Err(Fault::TooMany(MOST_FILTERS));
            }
            chain.bands.push(band);
        }
        Ok(())
    }

    fn select(&mut self, channels: &str) -> Result<(), Fault> {
        let mut names = channels
            .split(|mark: char| !mark.is_alphanumeric())
            .filter(|name| !name.is_empty())
            .peekable();
        names.peek().ok_or(Fault::Missing("the channel"))?;
        self.selected = Ears::both(false);
        for name in names {
            match name.to_uppercase().as_str() {
                "L" | "LEFT" | "1" => self.selected.left = true,
                "R" | "RIGHT" | "2" => self.selected.right = true,
                "ALL" => self.selected = Ears::both(true),
                // These belong to a surround system, and never reach headphones.
                "C" | "LFE" | "SUB" | "RL" | "RR" | "RC" | "SL" | "SR" => {}
                "3" | "4" | "5" | "6" | "7" | "8" => {}
                _ => return Err(Fault::Channel(name.to_owned())),
            }
        }
        Ok(())
    }

    /// The user has chosen this file, so one device that it names is taken to be theirs.
    fn device(&mut self, name: &str) -> Result<(), Fault> {
        if name.trim().eq_ignore_ascii_case("all") {
            return Ok(());
        }
        if self.has_device && self.has_content {
            return Err(Fault::Devices);
        }
        self.has_device = true;
        Ok(())
    }

    fn selected_chains(&mut self) -> impl Iterator<Item = &mut EarFilters> {
        let chains = self.chains.as_mut().zip(self.selected).into_iter();
        chains.filter_map(|(chain, is_selected)| is_selected.then_some(chain))
    }

    fn finish(self) -> Result<Ears<EarFilters>, Fault> {
        if !self.has_content {
            return Err(Fault::NoFilters);
        }
        let boost_db = boost_db(&self.chains.left).max(boost_db(&self.chains.right));
        if boost_db > MOST_BOOST_DB {
            return Err(Fault::Boost(boost_db));
        }
        Ok(self.chains)
    }
}

/// A `#` starts a comment, except in `Filter #1`.
fn without_comment(line: &str) -> &str {
    let mut marks = line.match_indices('#').map(|(at, _)| &line[..at]);
    marks.find(|before| !before.trim().eq_ignore_ascii_case("filter")).unwrap_or(line)
}

/// The highest level at a filter's centre or at either end of the spectrum.
fn boost_db(chain: &EarFilters) -> f64 {
    let level_db = |hz| {
        let gains = chain.bands.iter().map(|band| band.gain_at(hz));
        chain.preamp_db + gains.map(|gain| 20.0 * gain.log10()).sum::<f64>()
    };
    let centres = chain.bands.iter().map(|band| band.centre_hz);
    centres.chain(fields::FREQUENCY_HZ).map(level_db).fold(f64::MIN, f64::max)
}
