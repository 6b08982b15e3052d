//! One cell's value, in seconds, degrees or metres.

use anyhow::{Context, Result, bail, ensure};
use pinna_text::{number, split_number, split_side};

use super::column::{Column, Quantity};
use super::frames::Timecode;
use super::table::Table;

/// Milliseconds since 1970 fit. Larger numbers are no time or angle, and would lose their precision.
const LARGEST: f64 = 1e13;

pub(super) fn value(cell: &str, column: &Column, marks: &DecimalMarks) -> Result<f64> {
    let name = column.quantity.name();
    ensure!(!cell.is_empty(), "the {name} is missing");
    marks.check(cell, column)?;
    let value = match column.quantity {
        Quantity::Time if let Some(timecode) = Timecode::parse(cell) => {
            Some(timecode.seconds(column.rate)?)
        }
        Quantity::Time if cell.contains(':') => clock_time(cell),
        Quantity::Azimuth => sided_angle(cell, column),
        _ => measure(cell, column),
    };
    let value = value.filter(|value| value.abs() < LARGEST).with_context(|| {
        format!("the {name} {:?} is not a number of {}", excerpt(cell), column.quantity.units())
    })?;
    let is_possible = match column.quantity {
        // Some slack lets through a right angle in rounded radians.
        Quantity::Elevation => value.abs() < 90.09,
        Quantity::Distance => value >= 0.0,
        _ => true,
    };
    if let Some(param) = column.quantity.param().filter(|_| !is_possible) {
        bail!("the {name} {:?} is out of range, which is {}", excerpt(cell), param.accepted());
    }
    Ok(value)
}

/// A number in the column's unit, or in one of its own.
fn measure(cell: &str, column: &Column) -> Option<f64> {
    match split_number(cell)? {
        (value, "") => Some(value * column.scale),
        (value, unit) => {
            Some(value * column.quantity.unit(unit).filter(|_| !unit.contains(['-', ')']))?)
        }
    }
}

/// An azimuth, which may end in the side that it is on.
fn sided_angle(cell: &str, column: &Column) -> Option<f64> {
    let cell = cell.to_lowercase();
    let (angle, sign) = split_side(&cell);
    Some(sign * measure(angle, column)?)
}

/// `m:ss` or `h:mm:ss`, with any decimals.
fn clock_time(cell: &str) -> Option<f64> {
    let (whole, seconds) = cell.rsplit_once(':')?;
    let (hours, minutes) = whole.split_once(':').unwrap_or(("0", whole));
    let [hours, minutes] = [hours, minutes].map(|part| part.parse::<u32>().ok().map(f64::from));
    Some(
        3600.0 * hours?
            + 60.0 * minutes?
            + number(seconds).filter(|seconds| (0.0..60.0).contains(seconds))?,
    )
}

pub(super) fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

/// Decides whether `1,500` is one and a half, which only the rest of the file can tell.
pub(super) struct DecimalMarks {
    /// The marks that the file uses where they cannot group thousands.
    proven: Vec<char>,
    /// The one that goes with its delimiter.
    usual: char,
}

impl DecimalMarks {
    pub(super) fn of(table: &Table) -> Self {
        let cells = || {
            table
                .rows
                .iter()
                .flat_map(|row| &row.cells)
                .filter(|cell| grouping_mark(cell).is_none())
        };
        let is_proven = |&mark: &char| {
            cells().any(|cell| {
                cell.matches(['.', ',']).next_back().is_some_and(|last| last.starts_with(mark))
            })
        };
        Self {
            proven: ['.', ','].into_iter().filter(is_proven).collect(),
            usual: if table.delimiter == b';' { ',' } else { '.' },
        }
    }

    fn check(&self, cell: &str, column: &Column) -> Result<()> {
        let is_small_unit = column.scale < 0.1;
        let may_be_thousands = column.quantity == Quantity::Time || is_small_unit;
        let Some(mark) = grouping_mark(cell).filter(|_| may_be_thousands) else {
            return Ok(());
        };
        if self.proven == [mark]
            || (mark == self.usual && (self.proven.is_empty() || self.proven.contains(&mark)))
        {
            return Ok(());
        }
        bail!(
            "the {} {:?} is ambiguous, as {mark:?} may mark decimals or thousands; leave out marks for thousands, or write another number of decimals",
            column.quantity.name(),
            excerpt(cell)
        )
    }
}

/// The one mark in a number such as `1,500`, if it stands where one for thousands would.
fn grouping_mark(cell: &str) -> Option<char> {
    let digits = cell.trim_matches(|letter: char| !letter.is_ascii_digit());
    let (whole, rest) = digits.split_once(['.', ','])?;
    let is_group = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let fits = whole.len() <= 3 && !whole.starts_with('0') && rest.len() == 3;
    (fits && is_group(whole) && is_group(rest)).then(|| char::from(digits.as_bytes()[whole.len()]))
}
