//! Path files: where the source is at each time.
//!
//! This is no part of Pinna's stable interface.

mod cell;
mod column;
mod cycle;
mod frames;
mod header;
mod rows;
mod table;
#[cfg(test)]
mod tests;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use pinna_dsp::{Param, Params, Position};
use pinna_text::TextFile;

use self::cell::DecimalMarks;
use self::column::Quantity;
pub use self::cycle::{read_cycle, write_cycle};
pub use self::frames::FrameRate;
use self::table::Table;

/// A position for every millisecond of an hour fits in less.
const LARGEST_BYTES: u64 = 256 << 20;
/// Audio that plays less than this share of a path's time was hardly meant for it.
const LEAST_PLAYED: f64 = 0.25;

/// A position for each time.
pub struct SourcePath {
    /// In rising order. Two that are equal make a jump.
    times_s: Vec<f64>,
    /// Each moving parameter's value at those times. Azimuth counts on through whole turns, and
    /// Right, Front and Up are in metres.
    tracks: Vec<(Param, Vec<f64>)>,
}

impl SourcePath {
    /// Reads a path file, and says what in it may not do what the user meant.
    pub fn open(file: &Path, rate: Option<FrameRate>) -> Result<(Self, Vec<String>)> {
        Self::open_within(file, rate, LARGEST_BYTES)
    }

    fn open_within(
        file: &Path,
        rate: Option<FrameRate>,
        bytes: u64,
    ) -> Result<(Self, Vec<String>)> {
        let file = TextFile::open(file, bytes)?;
        header::find(&pinna_text::decode(file.head()))?;
        Self::parse(&file.into_bytes()?, rate)
    }

    fn parse(bytes: &[u8], rate: Option<FrameRate>) -> Result<(Self, Vec<String>)> {
        let table = Table::find(&pinna_text::decode(bytes), rate)?;
        let marks = DecimalMarks::of(&table);
        let mut warnings = table.warnings();
        let mut path = Self { times_s: Vec::new(), tracks: Vec::new() };
        for (index, column) in table.columns.iter().enumerate() {
            let values = table.rows.iter().map(|row| {
                cell::value(&row.cells[index], column, &marks)
                    .with_context(|| format!("line {}", row.line))
            });
            let mut values = values.collect::<Result<Vec<_>>>()?;
            if column.quantity == Quantity::Azimuth {
                warnings.extend(whole_turn_warning(&table, &values));
                take_the_short_way(&mut values);
            }
            if column.quantity == Quantity::Distance {
                warnings.extend(distance_warning(&table, &values));
            }
            match column.quantity.param() {
                Some(param) => path.tracks.push((param, values)),
                None => path.times_s = values,
            }
        }
        check_order(&table, &path.times_s)?;
        Ok((path, warnings))
    }

    /// Puts the source where it is at a time. What the file has no column for stays as it is.
    pub fn place(&self, time_s: f64, params: &mut Params) {
        let passed = self.times_s.partition_point(|&row_s| row_s <= time_s);
        let (from, to) = (passed.saturating_sub(1), passed.min(self.times_s.len() - 1));
        let (from_s, to_s) = (self.times_s[from], self.times_s[to]);
        let share = if from == to { 0.0 } else { (time_s - from_s) / (to_s - from_s) };
        if let Some(metres) = self.place_between(from, to, share, params) {
            params.place(Position::from_cartesian(metres));
        }
    }

    /// Sets the polar lanes for a share of the way between two rows, or returns the cartesian point.
    fn place_between(
        &self,
        from: usize,
        to: usize,
        share: f64,
        params: &mut Params,
    ) -> Option<[f32; 3]> {
        let placed = params.position();
        params.place(placed);
        let mut metres = None;
        for &(param, ref values) in &self.tracks {
            let value = between(values, from, to, share);
            match [Param::Right, Param::Front, Param::Up].iter().position(|&axis| axis == param) {
                Some(axis) => metres.get_or_insert_with(|| placed.cartesian())[axis] = value as f32,
                None if param == Param::Azimuth => params.set(param, wrapped(value) as f32),
                None => params.set(param, value as f32),
            }
        }
        metres
    }

    /// Says so if audio of this length misses all or most of the movement.
    pub fn timing_warning(&self, audio_s: f64) -> Option<String> {
        let moves = |&row: &usize| self.tracks.iter().any(|(_, at)| at[row] != at[row - 1]);
        let mut moving = (1..self.times_s.len()).filter(moves);
        let first = moving.next()?;
        let (from_s, to_s) =
            (self.times_s[first - 1], self.times_s[moving.next_back().unwrap_or(first)]);
        let played_s = to_s.min(audio_s) - from_s.max(0.0);
        let outcome = if to_s <= 0.0 || from_s >= audio_s {
            "the source stands still"
        } else if played_s < LEAST_PLAYED * (to_s - from_s) {
            "most of the movement is not heard"
        } else {
            return None;
        };
        let [from_s, to_s, audio_s] = [from_s, to_s, audio_s].map(|s| (1e3 * s).round() / 1e3);
        Some(format!(
            "The path moves from {from_s} s to {to_s} s, and the audio plays from 0 s to {audio_s} s, so {outcome}. Times count from the start of the audio, in seconds unless the heading has a unit, as in \"time (ms)\"."
        ))
    }
}

fn between(values: &[f64], from: usize, to: usize, share: f64) -> f64 {
    values[from] + share * (values[to] - values[from])
}

/// A path through the head or far away is followed as closely as the engine can.
fn distance_warning(table: &Table, distances: &[f64]) -> Option<String> {
    let (least, most) = Param::Distance.scale().bounds();
    let row = distances.iter().position(|&metres| !(least..=most).contains(&(metres as f32)))?;
    Some(format!(
        "line {}: The distance of {} m is out of range. Distances are held within {}.",
        table.rows[row].line,
        distances[row] as f32,
        Param::Distance.accepted()
    ))
}

fn check_order(table: &Table, times_s: &[f64]) -> Result<()> {
    for (times, rows) in times_s.windows(2).zip(table.rows.windows(2)) {
        ensure!(
            times[0] <= times[1],
            "line {}: the time {} s is out of order, as line {} has {} s; times must rise",
            rows[1].line,
            times[1],
            rows[0].line,
            times[0]
        );
    }
    Ok(())
}

/// Within ±180°. A half turn keeps its sign, so that it goes the way that it was written.
fn wrapped(degrees: f64) -> f64 {
    match degrees % 360.0 {
        angle if angle.abs() > 180.0 => angle - 360f64.copysign(angle),
        angle => angle,
    }
}

fn take_the_short_way(azimuths: &mut [f64]) {
    let (mut written, mut reached) = (0.0, 0.0);
    for azimuth in azimuths {
        reached += wrapped(*azimuth - written);
        written = std::mem::replace(azimuth, reached);
    }
}

/// From 0° to 360° looks like an orbit, but the short way is to stand still.
fn whole_turn_warning(table: &Table, azimuths: &[f64]) -> Option<String> {
    let step = azimuths.windows(2).position(|pair| (pair[1] - pair[0]).abs() >= 360.0)?;
    Some(format!(
        "line {}: The azimuth takes the short way, which leaves out whole turns. For an orbit, add rows less than 180° apart.",
        table.rows[step + 1].line
    ))
}
