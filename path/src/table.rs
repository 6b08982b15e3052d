//! The table in a path file: its columns and its rows.

use anyhow::{Context, Result, bail, ensure};

use super::column::{Column, Naming};
use super::frames::FrameRate;
use super::header;
use super::rows::{self, Row};

pub(super) struct Table {
    pub(super) delimiter: u8,
    pub(super) columns: Vec<Column>,
    /// There is at least one, and each has a cell for every one of the `columns`.
    pub(super) rows: Vec<Row>,
    header: Row,
}

impl Table {
    pub(super) fn find(text: &str, rate: Option<FrameRate>) -> Result<Self> {
        let (delimiter, line, body) = header::find(text)?;
        let mut records = rows::split(body, delimiter, line)?.into_iter();
        let header = records.next().context("the header cannot be read")?;
        let columns = header::columns(&header, rate).with_context(|| format!("line {line}"))?;
        let mut table = Self { delimiter, columns, rows: Vec::new(), header };
        for record in records {
            let line = record.line;
            table.add(record).with_context(|| format!("line {line}"))?;
        }
        ensure!(!table.rows.is_empty(), "line {line}: no rows follow the header");
        Ok(table)
    }

    /// A misspelt heading must not pass in silence, nor a guess at what one means.
    pub(super) fn warnings(&self) -> Vec<String> {
        let Row { line, cells } = &self.header;
        let column = |place| self.columns.iter().find(|column| column.place == place);
        let headings = |naming: Option<Naming>| {
            let places = (0..cells.len()).filter(|&at| column(at).map(|it| it.naming) == naming);
            Some(header::list(places.map(|place| &cells[place]))).filter(|list| !list.is_empty())
        };
        let ignored = headings(None).map(|list| {
            format!(
                "line {line}: Ignoring {list}; the columns are time, azimuth, elevation and distance, or else x, y and z."
            )
        });
        let rotations = headings(Some(Naming::Rotation)).map(|list| {
            format!(
                "line {line}: Reading {list} as the source's direction, positive to the left and up. Some programs count the other way."
            )
        });
        ignored.into_iter().chain(rotations).collect()
    }

    fn add(&mut self, record: Row) -> Result<()> {
        let is_comment = |cell: &String| cell.starts_with("# ") || cell.starts_with("//");
        let first = record.cells.iter().find(|cell| !cell.is_empty());
        let is_rule =
            record.cells.iter().all(|cell| cell.chars().all(|mark| "-=:`".contains(mark)));
        if is_rule || first.is_some_and(is_comment) || record.cells == self.header.cells {
            return Ok(());
        }
        // A decimal comma in a file of commas shifts the cells, past the last heading.
        let width = self
            .header
            .cells
            .iter()
            .rposition(|heading| !heading.is_empty())
            .map_or(0, |last| last + 1);
        if record.cells.iter().skip(width).any(|cell| pinna_text::split_number(cell).is_some()) {
            bail!(
                "the row has more numbers than the header has columns; with decimal commas, separate the columns by semicolons"
            );
        }
        let cell = |column: &Column| record.cells.get(column.place).cloned().unwrap_or_default();
        let cells: Vec<_> = self.columns.iter().map(cell).collect();
        if self.rows.is_empty() && self.take_units(&cells) {
            return Ok(());
        }
        self.rows.push(Row { line: record.line, cells });
        Ok(())
    }

    /// Takes a row that holds only units, as some put below the header.
    fn take_units(&mut self, cells: &[String]) -> bool {
        let scales =
            self.columns.iter().zip(cells).map(|(column, cell)| column.quantity.unit(cell));
        let Some(scales) = scales.collect::<Option<Vec<_>>>() else {
            return false;
        };
        for (column, scale) in
            self.columns.iter_mut().zip(scales).filter(|&(_, scale)| scale != 1.0)
        {
            column.scale = scale;
        }
        true
    }
}
