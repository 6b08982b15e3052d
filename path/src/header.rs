//! Finds a path file's header, and the columns that it names.

use anyhow::{Context, Error, Result, anyhow, ensure};

use super::cell::excerpt;
use super::column::{Column, Heading, Quantity};
use super::frames::FrameRate;
use super::rows::{self, Row};

/// In the order that they are tried. A space stands for any run of blanks.
const DELIMITERS: [u8; 5] = *b"\t;,| ";
/// Titles and comments before the header take no more lines with text than this.
const LONGEST_PREAMBLE: usize = 200;
/// A message lists no more headings than this.
const MOST_LISTED: usize = 12;
const NEEDED: &str = "a path needs a header that names time and any of azimuth, elevation and \
    distance, or of x, y and z, such as \"time,azimuth\"";

/// The delimiter, the header's line number, and the text from the header on.
///
/// The header is the last line before the numbers that names the time and a position, as a title
/// may name them too. A comment counts only if nothing else does.
pub(super) fn find(text: &str) -> Result<(u8, usize, &str)> {
    let mut header: Option<(u8, usize, &str)> = None;
    for (line, number, from_here) in preamble(text) {
        let is_comment = |text: &str| text.trim_start().starts_with('#');
        if is_comment(line) && header.is_some_and(|(.., text)| !is_comment(text)) {
            continue;
        }
        let is_header = |&delimiter: &u8| {
            split(line, delimiter).is_some_and(|row| names_time_and_position(&row))
        };
        if let Some(delimiter) = DELIMITERS.into_iter().find(is_header) {
            header = Some((delimiter, number, from_here));
        } else if header.is_some() && numbers_in(line) > 0 {
            break;
        }
    }
    header.ok_or_else(|| missing(text))
}

/// The lines that may be the header, each with its number and the text from it on.
fn preamble(text: &str) -> impl Iterator<Item = (&str, usize, &str)> {
    let mut rest = text;
    let lines = text.split_inclusive('\n').zip(1..).map(move |(line, number)| {
        let from_here = rest;
        rest = &rest[line.len()..];
        (line, number, from_here)
    });
    lines.filter(|(line, ..)| line.contains(char::is_alphanumeric)).take(LONGEST_PREAMBLE)
}

fn split(line: &str, delimiter: u8) -> Option<Row> {
    let rows = line.as_bytes().contains(&delimiter).then(|| rows::split(line, delimiter, 1))?;
    rows.ok()?.into_iter().next()
}

/// Says what stands where the header should: in the last line before the numbers.
fn missing(text: &str) -> Error {
    let Some((_, first, _)) = preamble(text).next() else {
        return anyhow!("the file is empty");
    };
    let is_data = |line: &str| numbers_in(line) >= 2 || line.trim().parse::<f64>().is_ok();
    let words = preamble(text).take_while(|(line, ..)| !is_data(line)).last();
    let found = words.and_then(|(line, number, _)| {
        Some((DELIMITERS.into_iter().find_map(|delimiter| split(line, delimiter))?, number))
    });
    match found {
        Some((row, number)) => {
            anyhow!("line {number}: the columns are {}, but {NEEDED}", list(row.cells.iter()))
        }
        None => anyhow!("line {first}: no header was found; {NEEDED}"),
    }
}

/// Headings in quotation marks, for a message.
pub(super) fn list<'a>(headings: impl Iterator<Item = &'a String>) -> String {
    let mut headings = headings.filter(|heading| !heading.is_empty());
    let quoted = headings.by_ref().take(MOST_LISTED).map(|each| format!("{:?}", excerpt(each)));
    let listed = quoted.collect::<Vec<_>>().join(", ");
    if headings.next().is_some() { format!("{listed} and more") } else { listed }
}

/// How many of a line's cells are numbers or clock times.
fn numbers_in(line: &str) -> usize {
    let cells = line.split(|letter: char| letter.is_whitespace() || ";,|\"".contains(letter));
    let is_number =
        |cell: &&str| pinna_text::split_number(cell.rsplit(':').next().unwrap_or(cell)).is_some();
    if line.starts_with('#') { 0 } else { cells.filter(is_number).count() }
}

fn names_time_and_position(row: &Row) -> bool {
    let quantities = || row.cells.iter().filter_map(|cell| Some(Heading::parse(cell)?.quantity));
    quantities().any(|quantity| quantity == Quantity::Time)
        && quantities().any(|quantity| quantity != Quantity::Time)
}

/// The columns that are read. `rate` is that of frames and timecode, unless the heading has one.
pub(super) fn columns(header: &Row, rate: Option<FrameRate>) -> Result<Vec<Column>> {
    let places = header.cells.iter().enumerate();
    let headings: Vec<_> =
        places.filter_map(|(place, cell)| Some((place, Heading::parse(cell)?))).collect();
    let mut columns: Vec<Column> = Vec::new();
    for (place, heading) in &headings {
        if headings.iter().any(|(_, other)| heading.yields_to(other)) {
            continue;
        }
        ensure!(
            columns.iter().all(|column| column.quantity != heading.quantity),
            "two columns are headed {}",
            heading.quantity.name()
        );
        let column = heading.column(*place, rate);
        columns.push(column.with_context(|| format!("{:?}", excerpt(&header.cells[*place])))?);
    }
    Ok(columns)
}
