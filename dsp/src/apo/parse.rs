//! The commands of an Equalizer APO file.
//!
//! Like Equalizer APO we pass over titles and notes. Unlike it we refuse a line that was meant to
//! shape the sound and cannot be followed, since the rest would be a different curve.

use pinna_hrtf::Ears;

use super::error::{Fault, HeadphoneEqError, within};
use super::fields::{self, is_word};
use super::filters::EarFilters;
use super::lines::{self, Likeness, Line};
use super::{HeadphoneEq, peace, rew};

/// Four times a third-octave equaliser.
const MOST_FILTERS: usize = 128;
const PREAMP_DB: [f64; 2] = [-120.0, 60.0];
const MOST_BOOST_DB: f64 = 60.0;

const OTHER_COMMANDS: [&str; 12] = [
    "Convolution",
    "Copy",
    "Delay",
    "Else",
    "ElseIf",
    "Eval",
    "GraphicEQ",
    "If",
    "Include",
    "LoudnessCorrection",
    "Stage",
    "VSTPlugin",
];

pub(super) fn eq(text: &str) -> Result<HeadphoneEq, HeadphoneEqError> {
    let opening = text.trim_start().get(..5).unwrap_or_default();
    if ["<!doc", "<html"].contains(&opening.to_lowercase().as_str()) {
        return Err(Fault::WebPage.of_file());
    }
    let lines = if peace::is_preset(text) { peace::commands(text)? } else { lines::of(text)? };
    let mut reader = Reader { selected: Ears::both(true), ..Reader::default() };
    for line in &lines {
        reader.read(line).map_err(|fault| fault.on(line.number))?;
    }
    reader.finish()
}

#[derive(Default)]
struct Reader {
    chains: Ears<EarFilters>,
    notes: Vec<String>,
    selected: Ears<bool>,
    has_content: bool,
    has_device: bool,
    /// Whether the filters so far stood in a list with bullets.
    has_bullets: Option<bool>,
    /// The first line that looks like a filter in some other program's form.
    unread: Option<usize>,
}

impl Reader {
    fn read(&mut self, line: &Line) -> Result<(), Fault> {
        let (mark, text) = line.split_mark();
        let row = rew::filter(text);
        let tokens = fields::tokens(row.as_deref().unwrap_or(text));
        let tokens: Vec<&str> = tokens.iter().map(String::as_str).collect();
        let (name, value) = text.split_once(':').unwrap_or_default();
        let is_named = |command: &str| name.trim().eq_ignore_ascii_case(command);
        let is_bulleted = || lines::is_bullet(mark).ok_or(Fault::Marked);
        match tokens[..] {
            ["PREAMP", ref rest @ ..] | ["PRE", "-", "AMP", ref rest @ ..] => {
                is_bulleted()?;
                self.preamp(rest)
            }
            ["FILTER", "ON" | "OFF", ..] => self.filter(&tokens[1..], line, is_bulleted()?),
            ["FILTER", label, ref rest @ ..] if !is_word(label) => {
                self.filter(rest, line, is_bulleted()?)
            }
            _ if is_named("Channel") => is_bulleted().and_then(|_| self.select(value)),
            _ if is_named("Device") => self.device(value),
            _ if is_named("Notes") => Ok(()),
            _ if is_named("Filter") || tokens.contains(&"FC") => Err(Fault::Opening),
            _ => match OTHER_COMMANDS.into_iter().find(|command| is_named(command)) {
                Some(command) => self.other_command(command, value),
                None => {
                    self.pass_over(line, &tokens);
                    Ok(())
                }
            },
        }
    }

    /// Lets through a command that cannot be followed, if it changes nothing.
    fn other_command(&self, command: &str, value: &str) -> Result<(), Fault> {
        let value = value.trim().to_uppercase();
        let is_zero = |text: &str| pinna_text::split_number(text).is_some_and(|(it, _)| it == 0.0);
        let is_unheard = self.selected == Ears::both(false);
        let does_nothing = match command {
            "Delay" => is_unheard || is_zero(&value),
            "GraphicEQ" => {
                let mut gains = value.split(';').filter_map(|it| it.split_whitespace().last());
                is_unheard || gains.all(is_zero)
            }
            "Copy" => value
                .split_whitespace()
                .all(|copy| copy.split_once('=').is_some_and(|(target, source)| target == source)),
            "Stage" => value.contains("-MIX"),
            "Include" | "Convolution" => value.is_empty(),
            _ => false,
        };
        match command {
            _ if does_nothing => Ok(()),
            "GraphicEQ" => Err(Fault::Graphic),
            _ => Err(Fault::Command(command.to_owned())),
        }
    }

    fn pass_over(&mut self, line: &Line, tokens: &[&str]) {
        match lines::likeness(&line.text, tokens) {
            Likeness::Filter => _ = self.unread.get_or_insert(line.number),
            Likeness::Remark => self.note(line, "This was taken for a remark, not a filter."),
            Likeness::None => {}
        }
    }

    fn note(&mut self, line: &Line, remark: &str) {
        if self.notes.len() < MOST_FILTERS {
            self.notes.push(format!("line {}: {remark}", line.number));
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

    fn filter(&mut self, tokens: &[&str], line: &Line, is_bulleted: bool) -> Result<(), Fault> {
        self.has_content = true;
        // A dash before only some of the filters is no list.
        if *self.has_bullets.get_or_insert(is_bulleted) != is_bulleted {
            return Err(Fault::Marked);
        }
        let mut remarks = Vec::new();
        let band = match tokens {
            ["OFF", ..] | ["ON", "NONE", ..] => None,
            ["ON", rest @ ..] => fields::band(rest, &mut remarks)?,
            _ => return Err(Fault::Opening),
        };
        remarks.iter().for_each(|remark| self.note(line, remark));
        let Some(band) = band else {
            return Ok(());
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

    fn finish(self) -> Result<HeadphoneEq, HeadphoneEqError> {
        if !self.has_content {
            return Err(Fault::NoFilters.of_file());
        }
        if let Some(line) = self.unread {
            return Err(Fault::Unread.on(line));
        }
        let boost_db = boost_db(&self.chains.left).max(boost_db(&self.chains.right));
        if boost_db > MOST_BOOST_DB {
            return Err(Fault::Boost(boost_db).of_file());
        }
        Ok(HeadphoneEq { chains: self.chains, notes: self.notes })
    }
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
