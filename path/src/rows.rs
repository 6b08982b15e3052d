//! Splits text into rows of cells, each with the number of its line.

use anyhow::{Result, ensure};

use super::column::Heading;

pub(super) struct Row {
    pub(super) line: usize,
    pub(super) cells: Vec<String>,
}

/// Splits at a delimiter, where a space stands for any run of blanks.
///
/// Lines after the first that start with `#` are comments.
pub(super) fn split(text: &str, delimiter: u8, first_line: usize) -> Result<Vec<Row>> {
    // Comments go first, as a quotation mark in one would swallow the rows after it.
    let lines = text.lines().enumerate();
    let lines = lines.map(|(index, line)| if index > 0 && is_comment(line) { "" } else { line });
    if delimiter == b' ' {
        let row = |(text, line)| Row { line, cells: split_at_blanks(text) };
        return Ok(lines.zip(first_line..).map(row).collect());
    }
    // An empty line gets a blank, or the reader would count it as part of the next row.
    let text =
        lines.map(|line| if line.is_empty() { " " } else { line }).collect::<Vec<_>>().join("\n");
    // The reader knows a quotation mark only straight after the delimiter.
    let mark = char::from(delimiter);
    split_csv(&text.replace(&format!("{mark} \""), &format!("{mark}\"")), delimiter, first_line)
}

fn split_csv(text: &str, delimiter: u8, first_line: usize) -> Result<Vec<Row>> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut rows = Vec::new();
    let mut record = csv::StringRecord::new();
    let mut start = reader.position().clone();
    while reader.read_record(&mut record)? {
        let line = first_line + start.line() as usize - 1;
        let end = reader.position().clone();
        let source = &text[start.byte() as usize..end.byte() as usize];
        ensure!(
            source.matches('"').count().is_multiple_of(2) || !record.as_slice().contains('\n'),
            "line {line}: a quotation mark is never closed"
        );
        let tidy = |cell: &str| cell.trim().trim_matches(['\'', '"']).to_owned();
        rows.push(Row { line, cells: record.iter().map(tidy).collect() });
        start = end;
    }
    Ok(rows)
}

/// A spreadsheet's `#VALUE!` or `#N/A`, in whatever language, is no comment but a missing number.
fn is_comment(line: &str) -> bool {
    line.trim_start().strip_prefix('#').is_some_and(|rest| {
        let word = rest.split([',', ';', '\t', ' ', '|']).next().unwrap_or(rest);
        let is_error = word.ends_with(['!', '?']) || ["N/A", "N/D", "NV"].contains(&word);
        !is_error || word.contains(char::is_lowercase)
    })
}

/// Splits at runs of blanks, keeping a unit in brackets with its heading.
fn split_at_blanks(line: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in line.trim_start_matches(['#', '%']).split_whitespace() {
        match cells.last_mut() {
            Some(heading) if continues(heading, word) => heading.push_str(word),
            _ => cells.push(word.trim_matches('"').to_owned()),
        }
    }
    cells
}

fn continues(heading: &str, word: &str) -> bool {
    let is_open = heading.contains(['(', '[']) && !heading.contains([')', ']']);
    (is_open || word.starts_with(['(', '['])) && Heading::parse(heading).is_some()
}
