//! From measurements as they were found to a set that can be relied on.
//!
//! Each step mends one kind of fault and leaves a [`Note`], or refuses the set.

mod coverage;
mod levels;
mod plausibility;
mod polarity;
mod shell;
mod sides;
mod symmetry;
mod tail;
mod timing;
mod wrap;

use std::ops::RangeInclusive;

use crate::{Direction, Ears, Error, HrirSet, Metres, Note};

const SAMPLE_RATES: RangeInclusive<f64> = 4_000.0..=768_000.0;

/// The responses of every measurement, each left one followed by its right one.
pub(crate) struct Responses {
    pub(crate) sample_rate: f64,
    pub(crate) taps: usize,
    pub(crate) samples: Vec<f64>,
}

impl Responses {
    fn of(&self, row: &Row) -> Ears<&[f64]> {
        row.channels
            .map(|ear| &self.samples[(2 * row.index + ear) * self.taps..][row.start..self.taps])
    }

    /// How many samples last for `seconds`.
    fn count(&self, seconds: f64) -> usize {
        (seconds * self.sample_rate).round() as usize
    }

    fn seconds(&self, count: usize) -> f64 {
        count as f64 / self.sample_rate
    }
}

/// One measurement. Repairs drop and edit these, and leave the samples where they are.
#[derive(Clone)]
pub(crate) struct Row {
    /// Its place among the [`Responses`].
    index: usize,
    /// Which of its two responses each ear gets.
    channels: Ears<usize>,
    direction: Direction,
    distance: Metres,
    delays_s: Ears<f64>,
    /// How many samples are cut from the start of both responses.
    start: usize,
    /// Where the sound arrives in what is left of them.
    onsets: Ears<usize>,
}

impl Row {
    pub(crate) fn new(
        index: usize,
        direction: Direction,
        distance: Metres,
        delays_s: Ears<f64>,
    ) -> Self {
        let (channels, onsets) = (Ears::new(0, 1), Ears::default());
        Self { index, channels, direction, distance, delays_s, start: 0, onsets }
    }
}

/// A set on its way through the repairs.
pub(crate) struct Draft {
    responses: Responses,
    rows: Vec<Row>,
    notes: Vec<Note>,
    /// Whether the source claims that the first channel is the right ear.
    pub(crate) labelled_right_first: bool,
}

impl Draft {
    /// Neither `responses` nor `rows` may be empty.
    pub(crate) fn new(responses: Responses, rows: Vec<Row>, notes: Vec<Note>) -> Self {
        Self { responses, rows, notes, labelled_right_first: false }
    }

    pub(crate) fn repair(mut self) -> Result<HrirSet, Error> {
        self.check_numbers()?;
        let shell = shell::keep_best(&mut self);
        levels::drop_faulty(&mut self)?;
        let distance = shell.drop_duplicates(&mut self);
        levels::rescale(&mut self);
        wrap::rotate_back(&mut self);
        timing::trim_starts(&mut self);
        timing::reduce_delays(&mut self)?;
        sides::put_right(&mut self);
        polarity::put_right(&mut self);
        plausibility::report(&mut self);
        let tail = tail::measure(&mut self);
        symmetry::mirror_missing_side(&mut self);
        coverage::report(&mut self);
        Ok(self.into_set(distance, &tail))
    }

    fn check_numbers(&self) -> Result<(), Error> {
        let Responses { sample_rate, taps, ref samples } = self.responses;
        if !SAMPLE_RATES.contains(&sample_rate) {
            let (lowest, highest) = SAMPLE_RATES.into_inner();
            return Err(Error::Invalid(format!(
                "the sample rate is {sample_rate} Hz, and must be from {lowest} to {highest} Hz"
            )));
        }
        match samples.iter().position(|sample| !sample.is_finite()) {
            Some(at) => Err(Error::Invalid(format!(
                "the responses hold values that are not numbers (NaN or infinity), first in measurement {}",
                at / (2 * taps) + 1
            ))),
            None => Ok(()),
        }
    }

    /// Drops the rows that `keep` turns down, and says how many those were.
    fn retain(&mut self, keep: impl FnMut(&Row) -> bool) -> usize {
        let before = self.rows.len();
        self.rows.retain(keep);
        before - self.rows.len()
    }

    fn into_set(self, distance: Metres, tail: &tail::Tail) -> HrirSet {
        let mut samples = vec![0.0; 2 * self.rows.len() * tail.taps];
        let responses = self.rows.iter().flat_map(|row| self.responses.of(row));
        for (kept, response) in samples.chunks_exact_mut(tail.taps).zip(responses) {
            for (kept, &sample) in kept.iter_mut().zip(response) {
                *kept = sample as f32;
            }
            tail.fade_out(kept);
        }
        let delays_s = |row: &Row| row.delays_s.map(|delay| delay as f32);
        HrirSet {
            sample_rate: self.responses.sample_rate,
            distance,
            taps: tail.taps,
            directions: self.rows.iter().map(|row| row.direction).collect(),
            delays_s: self.rows.iter().map(delays_s).collect(),
            samples,
            is_room: tail.is_room,
            notes: self.notes,
            labels: Vec::new(),
        }
    }
}

fn peak(samples: &[f64]) -> f64 {
    // Floats without their sign order as their bits do, and integers' maxima vectorise.
    let bits = samples.iter().map(|sample| sample.abs().to_bits());
    f64::from_bits(bits.max().unwrap_or(0))
}

fn energy(samples: &[f64]) -> f64 {
    samples.iter().map(|sample| sample * sample).sum()
}

/// The value that a `share` of the `values` lie below. There must be some.
fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    let rank = ((values.len() - 1) as f64 * share).round() as usize;
    *values.select_nth_unstable_by(rank, f64::total_cmp).1
}
