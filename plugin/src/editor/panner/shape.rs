//! A motion's shape in the view from above.

use egui::{Painter, Pos2, Shape};
use pinna_dsp::{Cycles, Motion, Params};

use super::disc::Disc;
use crate::editor::theme;
use crate::instance::MotionStatus;

/// Enough for a spiral's three turns to look round.
const PIECES: usize = 360;
const MOST_PIECES: usize = 2400;
const PIECES_PER_POINT: usize = 12;
/// Near the head the rings magnify a piece. It is halved until it is this short, so that the curve
/// is round and a click anywhere on it is close to a point, but only up to so many in all.
const FINE_PIECE: f32 = 4.0;
const MOST_FINE_PIECES: usize = 12_000;
/// A longer piece is a leap, or a pass over the head, and is not drawn.
const LONGEST_PIECE: f32 = 40.0;

/// Points along the shape, each with its share of the cycle. A wander has no end, so of that it is
/// the cycle to come.
pub(super) fn outline(disc: Disc, values: &Params, motion: &MotionStatus) -> Vec<(f32, Pos2)> {
    let (trajectory, now) = (motion.trajectory(values), motion.cycles(values));
    let pieces = match values.motion {
        Motion::Path => {
            (PIECES_PER_POINT * motion.data.path.points().len()).clamp(PIECES, MOST_PIECES)
        }
        _ => PIECES,
    };
    let position = |share: f32| match values.motion {
        Motion::Wander => trajectory.at(Cycles { count: now.count + f64::from(share), ..now }),
        _ => trajectory.outline(share),
    };
    let point = |share: f32| (share, disc.at(position(share)));
    let (mut points, halvings) = (vec![point(0.0)], (MOST_FINE_PIECES / pieces).ilog2());
    for piece in 1..=pieces {
        extend(&mut points, point(piece as f32 / pieces as f32), halvings, &point);
    }
    points
}

fn extend(
    points: &mut Vec<(f32, Pos2)>,
    end: (f32, Pos2),
    halvings: u32,
    point: &impl Fn(f32) -> (f32, Pos2),
) {
    match points.last() {
        Some(&(share, from)) if halvings > 0 && from.distance(end.1) > FINE_PIECE => {
            extend(points, point(share.midpoint(end.0)), halvings - 1, point);
            extend(points, end, halvings - 1, point);
        }
        _ => points.push(end),
    }
}

pub(super) fn paint(painter: &Painter, outline: &[(f32, Pos2)]) {
    let stroke = (1.5, theme::ACCENT.gamma_multiply(0.55));
    for run in outline.chunk_by(|(_, from), (_, to)| from.distance(*to) < LONGEST_PIECE) {
        painter.add(Shape::line(run.iter().map(|&(_, at)| at).collect(), stroke));
    }
}
