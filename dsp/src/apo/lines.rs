//! What in a file is meant to count: its lines without their comments, and whether one that is no
//! command looks like a filter.

use super::error::{Fault, HeadphoneEqError};
use super::fields::{self, is_word};

/// What people put before a line to switch it off. Equalizer APO skips any line that does not
/// start with a command, so all of these work there.
const LINE_COMMENTS: [&str; 10] = ["#", "//", ";", "%", "--", "!", "::", "~~", "\\\\", "rem "];
const BLOCK_COMMENTS: [(&str, &str); 2] = [("/*", "*/"), ("<!--", "-->")];
const BULLETS: [&str; 4] = ["-", "*", "•", ">"];

/// Words that name a filter's setting when a number follows them.
const SETTINGS: [&str; 8] = ["F", "FREQ", "FREQUENCY", "GAIN", "Q", "QUALITY", "BW", "BANDWIDTH"];
const UNITS: [&str; 3] = ["HZ", "KHZ", "DB"];
/// A line with more words than this that belong to no filter is a sentence.
const MOST_OTHER_WORDS: usize = 3;

pub(super) struct Line {
    pub(super) number: usize,
    pub(super) text: String,
}

impl Line {
    /// Whatever stands before the first letter or digit, but for a table's own marks, and the rest.
    pub(super) fn split_mark(&self) -> (&str, &str) {
        let text = self.text.trim_start_matches(|mark: char| !mark.is_alphanumeric());
        let mark = &self.text[..self.text.len() - text.len()];
        (mark.trim_start_matches(is_wrapping), text)
    }
}

fn is_wrapping(mark: char) -> bool {
    mark.is_whitespace() || "\"'`“‘|,\u{200b}".contains(mark)
}

/// Whether a line's mark is a list's bullet or nothing. Any other has no plain meaning.
pub(super) fn is_bullet(mark: &str) -> Option<bool> {
    let is_spaced = mark.ends_with(char::is_whitespace);
    match mark.trim_end_matches(is_wrapping) {
        "" => Some(false),
        bullet => (is_spaced && BULLETS.contains(&bullet)).then_some(true),
    }
}

/// The lines of a text, without their comments.
pub(super) fn of(text: &str) -> Result<Vec<Line>, HeadphoneEqError> {
    let mut lines = Vec::new();
    let mut block: Option<(usize, &str)> = None;
    for (number, mut rest) in (1..).zip(text.lines()) {
        let mut kept = String::new();
        loop {
            if let Some((_, closing)) = block {
                let Some((_, after)) = rest.split_once(closing) else { break };
                (block, rest) = (None, after);
            }
            let find = |&(opening, closing)| Some((rest.find(opening)?, opening, closing));
            let opened = BLOCK_COMMENTS.iter().filter_map(find).min();
            let before = opened.map_or(rest, |(at, ..)| &rest[..at]);
            let code = without_comment(before);
            kept.push_str(code);
            let Some((at, opening, closing)) = opened.filter(|_| code == before) else { break };
            (block, rest) = (Some((number, closing)), &rest[at + str::len(opening)..]);
        }
        lines.push(Line { number, text: kept });
    }
    block.map_or(Ok(lines), |(number, _)| Err(Fault::OpenComment.on(number)))
}

fn without_comment(line: &str) -> &str {
    let start = line.trim_start_matches(is_wrapping).to_ascii_lowercase();
    let is_basic_comment = line.trim_start().starts_with('\'') && line.matches('\'').count() == 1;
    if is_basic_comment || LINE_COMMENTS.iter().any(|mark| start.starts_with(mark)) {
        return "";
    }
    // `Filter #1` is a label, and several semicolons separate cells.
    let mut hashes = line.match_indices('#').map(|(at, _)| at);
    let hash = hashes.find(|&at| !line[..at].trim().eq_ignore_ascii_case("filter"));
    let semicolon = line.find(" ;").filter(|_| line.matches(';').count() == 1);
    &line[..[hash, semicolon, line.find("//")].into_iter().flatten().min().unwrap_or(line.len())]
}

pub(super) enum Likeness {
    Filter,
    /// A sentence that speaks of a filter's settings.
    Remark,
    None,
}

/// Judges a line that is no command, from its text and its tokens.
pub(super) fn likeness(text: &str, tokens: &[&str]) -> Likeness {
    let cells = text.split(|mark: char| mark.is_whitespace() || ",;|\"[]()".contains(mark));
    let cells: Vec<_> = cells.filter(|cell| !cell.is_empty()).collect();
    let numbers = cells.iter().filter(|cell| pinna_text::split_number(cell).is_some()).count();
    let is_number = |token: &str| !is_word(token) && token.contains(|it: char| it.is_ascii_digit());
    let is_type = |at: usize| fields::kind(&tokens[at..]).is_ok();
    let pairs = || tokens.windows(2);
    let has_unit = |units: &[&str]| pairs().any(|it| is_number(it[0]) && units.contains(&it[1]));
    let has_setting = pairs().any(|pair| SETTINGS.contains(&pair[0]) && is_number(pair[1]));
    let has_type = (0..tokens.len()).any(is_type);
    // As in `b0=0.98`, which Room EQ Wizard writes for miniDSP.
    let has_coefficient = pairs().any(|it| ["A", "B"].contains(&it[0]) && it[1].contains('='));
    let has_values = has_setting
        || has_coefficient
        || has_unit(&UNITS[..2]) && (has_type || has_unit(&UNITS[2..]))
        || numbers >= 2 && (has_type || numbers == cells.len())
        || numbers >= 3 && numbers + 2 >= cells.len() && text.contains(['.', '-']);
    let is_other = |&at: &usize| {
        let token = tokens[at];
        is_word(token) && !is_type(at) && !SETTINGS.contains(&token) && !UNITS.contains(&token)
    };
    match (0..tokens.len()).filter(is_other).count() {
        _ if !has_values && has_unit(&UNITS[2..]) => Likeness::Remark,
        _ if !has_values => Likeness::None,
        ..=MOST_OTHER_WORDS => Likeness::Filter,
        // However wordy, a line with a type and three numbers is a filter.
        _ if has_type && tokens.iter().filter(|token| is_number(token)).count() >= 3 => {
            Likeness::Filter
        }
        _ => Likeness::Remark,
    }
}
