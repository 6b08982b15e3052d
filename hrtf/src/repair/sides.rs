//! Makes sure that a source on the left is heard on the left.
//!
//! Labels cannot be trusted: many files place the first receiver on the right though it is the left
//! ear, and some converters mirrored the azimuths. The responses can: sound from one side reaches
//! that ear sooner and louder.

use super::symmetry::mirrored;
use super::{Draft, Row, energy};
use crate::Note;

/// Only sources more than 20° from the median plane have a say.
pub(super) const LATERAL: f32 = 0.34;
/// Smaller differences between the ears say nothing.
const CLEAR_TIME_S: f64 = 60e-6;
const CLEAR_LEVEL_DB: f64 = 1.0;
/// Levels are compared over the direct sound, since a room evens them out.
const DIRECT_S: f64 = 0.003;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Agrees,
    Reversed,
    Unclear,
}

pub(super) fn put_right(draft: &mut Draft) {
    use Verdict::{Agrees, Reversed, Unclear};

    let is_lateral = |row: &&Row| row.direction.vector()[1].abs() > LATERAL;
    let lateral: Vec<&Row> = draft.rows.iter().filter(is_lateral).collect();
    if lateral.is_empty() {
        return;
    }
    let time = vote(&lateral, |row| left_lead_s(draft, row) / CLEAR_TIME_S);
    let level = vote(&lateral, |row| left_excess_db(draft, row) / CLEAR_LEVEL_DB);
    let is_reversed = matches!((time, level), (Reversed, Reversed | Unclear) | (Unclear, Reversed));
    match (is_reversed, draft.labelled_right_first) {
        (true, true) => exchange_channels(draft),
        (true, false) => mirror_azimuths(draft),
        (false, true) => draft.notes.push(Note::EarsMislabelled),
        (false, false) => {}
    }
    if matches!((time, level), (Unclear, _) | (Agrees, Reversed) | (Reversed, Agrees)) {
        draft.notes.push(Note::DoubtfulTiming);
    }
}

/// Asks whether a cue points to each source's side. Above 1 it says left, and below -1 right.
fn vote(rows: &[&Row], cue: impl Fn(&Row) -> f64) -> Verdict {
    let ballot = |row: &&Row| {
        let side = f64::from(row.direction.vector()[1].signum());
        (side * cue(row)).trunc().clamp(-1.0, 1.0)
    };
    match rows.iter().map(ballot).sum::<f64>() / rows.len() as f64 {
        0.5.. => Verdict::Agrees,
        ..-0.5 => Verdict::Reversed,
        _ => Verdict::Unclear,
    }
}

fn left_lead_s(draft: &Draft, row: &Row) -> f64 {
    let arrivals = row.onsets.zip(row.delays_s);
    let arrivals = arrivals.map(|(onset, delay)| draft.responses.seconds(onset) + delay);
    arrivals.right - arrivals.left
}

fn left_excess_db(draft: &Draft, row: &Row) -> f64 {
    let direct = draft.responses.count(DIRECT_S);
    let ears = draft.responses.of(row).zip(row.onsets);
    let energies =
        ears.map(|(response, onset)| energy(&response[..response.len().min(onset + direct)]));
    10.0 * (energies.left / energies.right).log10()
}

fn mirror_azimuths(draft: &mut Draft) {
    for row in &mut draft.rows {
        row.direction = mirrored(row.direction);
    }
    draft.notes.push(Note::Mirrored);
}

fn exchange_channels(draft: &mut Draft) {
    let taps = draft.responses.taps;
    for pair in draft.responses.samples.chunks_exact_mut(2 * taps) {
        pair.rotate_left(taps);
    }
    for row in &mut draft.rows {
        row.delays_s = row.delays_s.swapped();
        row.onsets = row.onsets.swapped();
    }
    draft.notes.push(Note::ChannelsExchanged);
}
