//! The words and numbers of one line, and the filter that they describe.
//!
//! Defaults, slopes and corner frequencies are Equalizer APO's. One thing is not: it takes the Fc
//! of `LS` and `HS` with a Q as a corner, but AutoEq wrote such lines and meant the centre.

use std::f64::consts::FRAC_1_SQRT_2;

use super::band::{ParametricBand, Shape, Width};
use super::error::{Fault, within};

pub(super) const FREQUENCY_HZ: [f64; 2] = [1.0, 100_000.0];
const GAIN_DB: [f64; 2] = [-120.0, 60.0];
const Q: [f64; 2] = [0.001, 1000.0];
const OCTAVES: [f64; 2] = [0.001, 12.0];
const SLOPE_DB: [f64; 2] = [0.1, 48.0];
/// The slope, in decibels an octave, that the cookbook calls S = 1.
const UNIT_SLOPE_DB: f64 = 12.0;
const DEFAULT_SLOPE_DB: f64 = 0.9 * UNIT_SLOPE_DB;
const DEFAULT_NOTCH_Q: f64 = 30.0;

/// Splits a line into its words, in capitals, and what stands between them, which should be
/// numbers. No space is needed between the two.
pub(super) fn tokens(line: &str) -> Vec<String> {
    let characters: Vec<char> = line.to_uppercase().chars().collect();
    let is_exponent = |at: usize| {
        let around = characters.get(at.saturating_sub(1)..at + 2);
        matches!(around, Some(['0'..='9', 'E', '0'..='9' | '+' | '-']))
    };
    let marked: Vec<(bool, char)> = (0..)
        .zip(&characters)
        .map(|(at, &character)| (character.is_alphabetic() && !is_exponent(at), character))
        .collect();
    marked
        .chunk_by(|one, next| one.0 == next.0)
        .map(|run| tidy(&String::from_iter(run.iter().map(|each| each.1))).to_owned())
        .filter(|token| !token.is_empty())
        .collect()
}

/// Trims punctuation, but for a leading comma that may be a decimal mark.
fn tidy(token: &str) -> &str {
    let is_filler = |mark: char| mark.is_whitespace() || ":;=\"|".contains(mark);
    let token = token.strip_prefix(", ").unwrap_or(token);
    token.trim_start_matches(is_filler).trim_end_matches(|mark| is_filler(mark) || mark == ',')
}

pub(super) fn is_word(token: &str) -> bool {
    token.starts_with(char::is_alphabetic)
}

pub(super) fn number(token: &str) -> Result<f64, Fault> {
    pinna_text::number(token).ok_or_else(|| Fault::Number(token.to_owned()))
}

/// Reads a filter from the tokens after its `ON`, unless it is an unused row. What was not taken
/// as written is added to the `remarks`.
pub(super) fn band(
    tokens: &[&str],
    remarks: &mut Vec<String>,
) -> Result<Option<ParametricBand>, Fault> {
    let (code, shape, tokens) = kind(tokens)?;
    let mut fields = Fields::read(code, shape, tokens)?;
    if fields.frequency_hz == Some(0.0) {
        if fields.gain_db.is_some_and(|gain_db| gain_db != 0.0) {
            remarks.push("A filter at 0 Hz was taken for an unused row.".into());
        }
        return Ok(None);
    }
    let gain_db = match fields.gain_db {
        _ if !shape.has_gain() => 0.0,
        Some(gain_db) => within("Gain", gain_db, GAIN_DB)?,
        None => return Err(Fault::Missing("Gain")),
    };
    let mut centre_hz = fields.frequency_hz.ok_or(Fault::Missing("Fc"))?;
    match (code, fields.steepness) {
        ("LS", Some(Steepness::Slope(slope_db))) => centre_hz *= half_rise(gain_db, slope_db),
        ("HS", Some(Steepness::Slope(slope_db))) => centre_hz /= half_rise(gain_db, slope_db),
        _ => {}
    }
    let has_no_q = matches!(fields.steepness, Some(Steepness::Q(0.0)));
    if has_no_q {
        if shape.has_gain() && gain_db == 0.0 {
            return Ok(None);
        }
        // The other shapes have a default, which Equalizer APO takes too.
        fields.steepness =
            matches!(shape, Shape::Peak | Shape::AllPass).then_some(Steepness::Q(Q[0]));
    }
    let width = match (code, fields.steepness) {
        ("LP1" | "HP1", None) => Width::FirstOrder,
        ("LP1" | "HP1", Some(_)) => return Err(Fault::Unexpected("Q".into())),
        (_, steepness) => width(shape, steepness, gain_db)?,
    };
    if let (true, Width::Q(q)) = (has_no_q, width) {
        remarks.push(format!("There is no Q of 0, so {q:.3} was taken."));
    }
    let centre_hz = within("Fc", centre_hz, FREQUENCY_HZ)?;
    Ok(Some(ParametricBand { shape, gain_db, width, centre_hz }))
}

/// A filter's type, by Equalizer APO's code or Room EQ Wizard's words, and the tokens after it.
pub(super) fn kind<'a, 'b>(
    tokens: &'a [&'b str],
) -> Result<(&'b str, Shape, &'a [&'b str]), Fault> {
    let (code, rest) = match tokens {
        ["LP", "1", rest @ ..] => ("LP1", rest),
        ["HP", "1", rest @ ..] => ("HP1", rest),
        ["L", "-", "T", rest @ ..] => ("L-T", rest),
        [first, "-", second @ ("SHELF" | "PASS"), rest @ ..]
        | [first, second @ ("SHELF" | "PASS"), rest @ ..] => match (*first, *second) {
            ("LOW", "SHELF") => ("LSC", rest),
            ("HIGH", "SHELF") => ("HSC", rest),
            ("LOW", "PASS") => ("LP", rest),
            ("HIGH", "PASS") => ("HP", rest),
            ("BAND", "PASS") => ("BP", rest),
            ("ALL", "PASS") => ("AP", rest),
            _ => (*first, rest),
        },
        [code, rest @ ..] => (*code, rest),
        [] => return Err(Fault::Opening),
    };
    let shape = match code {
        "PK" | "PEQ" | "MODAL" | "PEAK" | "PEAKING" | "BELL" => Shape::Peak,
        "LS" | "LSC" | "LSQ" | "LOWSHELF" => Shape::LowShelf,
        "HS" | "HSC" | "HSQ" | "HIGHSHELF" => Shape::HighShelf,
        "LP" | "LPQ" | "LP1" | "LOWPASS" => Shape::LowPass,
        "HP" | "HPQ" | "HP1" | "HIGHPASS" => Shape::HighPass,
        "BP" | "BANDPASS" => Shape::BandPass,
        "NO" | "NOTCH" => Shape::Notch,
        "AP" | "ALLPASS" => Shape::AllPass,
        _ => return Err(Fault::Type(code.to_owned())),
    };
    // In `LS Q Fc 100`, the Q is a part of the name.
    let is_named_q = matches!(rest, ["Q", next, ..] if is_word(next));
    Ok((code, shape, &rest[usize::from(is_named_q)..]))
}

/// The ratio of frequencies between a shelf's corner and its centre.
fn half_rise(gain_db: f64, slope_db: f64) -> f64 {
    10f64.powf(gain_db.abs() / 80.0 * UNIT_SLOPE_DB / slope_db)
}

/// That ratio for a shelf that is given by its Q.
pub(super) fn half_rise_by_q(gain_db: f64, q: f64) -> f64 {
    let a = 10f64.powf(gain_db / 40.0);
    half_rise(gain_db, UNIT_SLOPE_DB / ((q.powi(-2) - 2.0) / (a + a.recip()) + 1.0))
}

#[derive(Clone, Copy)]
enum Steepness {
    Q(f64),
    Octaves(f64),
    Slope(f64),
}

#[derive(Default)]
struct Fields {
    frequency_hz: Option<f64>,
    gain_db: Option<f64>,
    steepness: Option<Steepness>,
}

impl Fields {
    fn read(code: &str, shape: Shape, tokens: &[&str]) -> Result<Self, Fault> {
        let mut fields = Self::default();
        let mut rest = tokens;
        loop {
            rest = match rest {
                [] => return Ok(fields),
                ["FC", value, "KHZ", rest @ ..] => {
                    once("Fc", &mut fields.frequency_hz, 1000.0 * number(value)?)?;
                    rest
                }
                ["FC", value, "HZ", rest @ ..] | ["FC", value, rest @ ..] => {
                    once("Fc", &mut fields.frequency_hz, frequency(value, tokens)?)?;
                    rest
                }
                ["GAIN", value, "DB", rest @ ..] | ["GAIN", value, rest @ ..] => {
                    once("Gain", &mut fields.gain_db, number(value)?)?;
                    rest
                }
                ["Q", value, rest @ ..] => {
                    fields.steepen(Steepness::Q(number(value)?))?;
                    rest
                }
                ["BW", "OCT", value, rest @ ..] | ["BW", value, "OCT", rest @ ..] => {
                    fields.steepen(Steepness::Octaves(number(value)?))?;
                    rest
                }
                [value, "DB", rest @ ..] if shape.is_shelf() => {
                    fields.steepen(Steepness::Slope(within(
                        "the slope",
                        number(value)?,
                        SLOPE_DB,
                    )?))?;
                    rest
                }
                // Room EQ Wizard notes the decay that it made a modal filter for.
                ["T", "60", "TARGET", _, "MS", rest @ ..] => rest,
                ["FC" | "GAIN" | "Q" | "BW"] => return Err(Fault::Missing("the last number")),
                [digits, ..] if rest.len() == tokens.len() && !is_word(digits) => {
                    return Err(Fault::Type(format!("{code} {digits}")));
                }
                [other, ..] => return Err(Fault::Unexpected((*other).to_owned())),
            };
        }
    }

    fn steepen(&mut self, steepness: Steepness) -> Result<(), Fault> {
        once("the Q, bandwidth or slope", &mut self.steepness, steepness)
    }
}

fn once<T>(name: &'static str, field: &mut Option<T>, value: T) -> Result<(), Fault> {
    match field.replace(value) {
        None => Ok(()),
        Some(_) => Err(Fault::Repeated(name)),
    }
}

/// Room EQ Wizard groups thousands, so `2,500` and `2.500` may both be 2500 Hz. Where that and
/// the plain reading are both audible, the decimal mark of the other numbers on the `line` decides.
fn frequency(token: &str, line: &[&str]) -> Result<f64, Fault> {
    let value = number(token)?;
    let Some(at) = token.find(['.', ',']).filter(|at| token.len() == at + 4) else {
        return Ok(value);
    };
    let thousands = (1000.0 * value).round();
    let other_mark = if token[at..].starts_with('.') { ',' } else { '.' };
    if thousands > 24_000.0 || token.contains('E') {
        Ok(value)
    } else if value < 10.0 || line.iter().any(|token| token.contains(other_mark)) {
        Ok(thousands)
    } else {
        Err(Fault::Ambiguous(token.to_owned()))
    }
}

fn width(shape: Shape, steepness: Option<Steepness>, gain_db: f64) -> Result<Width, Fault> {
    let q = match (steepness, shape) {
        (Some(Steepness::Octaves(octaves)), _) => {
            return within("BW Oct", octaves, OCTAVES).map(Width::Octaves);
        }
        (Some(Steepness::Q(q)), _) => q,
        (Some(Steepness::Slope(slope_db)), _) => shelf_q(slope_db, gain_db)?,
        (None, Shape::LowShelf | Shape::HighShelf) => shelf_q(DEFAULT_SLOPE_DB, gain_db)?,
        (None, Shape::LowPass | Shape::HighPass | Shape::BandPass) => FRAC_1_SQRT_2,
        (None, Shape::Notch) => DEFAULT_NOTCH_Q,
        (None, Shape::Peak | Shape::AllPass) => return Err(Fault::Missing("Q")),
    };
    within("Q", q, Q).map(Width::Q)
}

fn shelf_q(slope_db: f64, gain_db: f64) -> Result<f64, Fault> {
    let a = 10f64.powf(gain_db / 40.0);
    let damping_squared = (a + a.recip()) * (UNIT_SLOPE_DB / slope_db - 1.0) + 2.0;
    (damping_squared > 0.0).then(|| damping_squared.sqrt().recip()).ok_or(Fault::Slope)
}
