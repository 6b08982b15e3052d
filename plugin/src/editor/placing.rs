//! Moving the source by angles and distance, through whichever lanes are in use.
//!
//! Each function takes Azimuth, Elevation or Distance. With cartesian lanes it works all three of those.

use pinna_dsp::{Coordinates, Param, Params, Position};

use super::edits::Edits;
use super::travel;

pub(super) const CARTESIAN: [Param; 3] = [Param::Right, Param::Front, Param::Up];
/// At a pole, cartesian lanes would forget the azimuth.
const STEEPEST: f32 = 89.9;

fn lanes(edits: &Edits, polar: Param) -> Vec<Param> {
    match edits.values().coordinates {
        Coordinates::Cartesian => CARTESIAN.to_vec(),
        _ => vec![polar],
    }
}

fn as_polar(edits: &Edits) -> Params {
    edits.values().held_at(edits.values().position())
}

pub(super) fn hold(edits: &mut Edits, polar: Param) {
    lanes(edits, polar).into_iter().for_each(|lane| edits.hold(lane));
}

pub(super) fn set(edits: &mut Edits, changes: &[(Param, f32)]) {
    if edits.values().coordinates != Coordinates::Cartesian {
        return changes.iter().for_each(|&(polar, value)| edits.set(polar, value));
    }
    let mut moved = as_polar(edits);
    changes.iter().for_each(|&(polar, value)| moved.set(polar, value));
    moved.elevation.0 = moved.elevation.0.clamp(-STEEPEST, STEEPEST);
    write_cartesian(edits, moved.position());
}

pub(super) fn reset(edits: &mut Edits, polar: &[Param]) {
    set(edits, &Vec::from_iter(polar.iter().map(|&param| (param, param.default()))));
}

/// Moves by steps of the wheel or the arrow keys.
pub(super) fn nudge(edits: &mut Edits, polar: Param, steps: f32) {
    if steps != 0.0 {
        lanes(edits, polar).into_iter().for_each(|lane| edits.linger(lane));
        set(edits, &[(polar, travel::step(polar, as_polar(edits).get(polar), steps))]);
    }
}

/// Changes the lanes that are in use, and leaves the source where it is.
pub(super) fn switch_to(edits: &mut Edits, coordinates: Coordinates) {
    let placed = as_polar(edits);
    if coordinates == edits.values().coordinates {
        return;
    }
    // These come first, so that the engine never reads their old values.
    if coordinates == Coordinates::Cartesian {
        set_span(edits, placed.span.0);
        write_cartesian(edits, placed.position());
    } else {
        for lane in [Param::Azimuth, Param::Elevation, Param::Distance] {
            edits.set(lane, placed.get(lane));
        }
    }
    edits.set(Param::Coordinates, f32::from(coordinates as u8));
}

/// Sets the span, or as much more as reaches the source, and leaves the source where it is.
pub(super) fn set_span(edits: &mut Edits, metres: f32) {
    let position = edits.values().position();
    let needed = furthest(position.cartesian());
    edits.set(Param::Span, if needed > metres { needed.ceil() } else { metres });
    if edits.values().coordinates == Coordinates::Cartesian {
        write_cartesian(edits, position);
    }
}

/// A position beyond the span keeps its direction.
fn write_cartesian(edits: &mut Edits, position: Position) {
    let metres = position.cartesian();
    let full_m = furthest(metres).max(edits.values().span.0);
    for (lane, metres) in CARTESIAN.into_iter().zip(metres) {
        // Rounding keeps the dust of the angles' arithmetic out of lanes that have not moved.
        edits.set(lane, (1e6 * metres / full_m).round() / 1e4);
    }
}

fn furthest(metres: [f32; 3]) -> f32 {
    metres.into_iter().map(f32::abs).fold(0.0, f32::max)
}
