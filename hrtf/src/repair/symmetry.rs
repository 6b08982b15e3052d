//! Completes a set that was measured on one side with the mirror image of that side.
//!
//! A head is nearly symmetric, so a source on the right gives each ear what its image on the left
//! gives the other ear.

use std::collections::HashSet;

use super::coverage::{gap, sphere};
use super::{Draft, Row};
use crate::{Degrees, Direction, Note};

/// A side is missing where it is this much farther from a measurement than the other side is. The
/// two sides of a sparse or irregular grid differ by less.
const LOPSIDED: Degrees = Degrees(35.0);
/// A measurement this close to a direction stands for it.
const NEAR: Degrees = Degrees(8.0);

pub(super) fn mirror_missing_side(draft: &mut Draft) {
    if draft.rows.len() < 2 || !lacks_a_side(&draft.rows) {
        return;
    }
    // One direction from each small cell bounds the work, however dense the set is.
    let cell = |direction: Direction| {
        direction.vector().map(|axis| (3.0 * axis / NEAR.radians()).round() as i32)
    };
    let mut cells = HashSet::new();
    let directions = draft.rows.iter().map(|row| row.direction);
    let measured: Vec<_> = directions.filter(|&direction| cells.insert(cell(direction))).collect();
    let is_new =
        |image: &Row| measured.iter().all(|each| each.chord(image.direction) > NEAR.radians());
    let images: Vec<Row> = draft.rows.iter().map(image).filter(is_new).collect();
    draft.notes.extend((!images.is_empty()).then_some(Note::SideMirrored(images.len())));
    draft.rows.extend(images);
}

fn lacks_a_side(rows: &[Row]) -> bool {
    let has = |side: f32| rows.iter().any(|row| side * row.direction.vector()[1] > NEAR.radians());
    let is_lopsided =
        |probe| (gap(rows, probe).0 - gap(rows, mirrored(probe)).0).abs() > LOPSIDED.0;
    has(1.0) != has(-1.0) || sphere().filter(|probe| probe.vector()[1] > 0.0).any(is_lopsided)
}

fn image(row: &Row) -> Row {
    Row {
        direction: mirrored(row.direction),
        channels: row.channels.swapped(),
        delays_s: row.delays_s.swapped(),
        onsets: row.onsets.swapped(),
        ..*row
    }
}

/// A direction with left and right exchanged.
pub(super) fn mirrored(direction: Direction) -> Direction {
    let [x, y, z] = direction.vector();
    Direction::of([x, -y, z]).unwrap_or(direction)
}
