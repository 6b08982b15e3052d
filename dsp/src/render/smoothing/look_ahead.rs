//! How far ahead a moving source's tables are read.
//!
//! Reading them is a third of the work, and a straight ramp is true enough over half a degree. So
//! a source that moves slowly has them read where it will be in a few blocks, and ramps there.

use crate::render::block::Ramp;

/// Half a degree, in radians.
const LONGEST_ANGLE: f32 = 0.0088;
const MOST_BLOCKS: u32 = 4;

/// The blocks from one reading of the tables to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LookAhead {
    /// The direction that it ends in. `None` before the first.
    end: Option<[f32; 3]>,
    /// The source's direction in the last block.
    last: [f32; 3],
    blocks_left: u32,
    /// The part of it that the current block covers, from 0 to 1.
    progress: Ramp,
    /// Whether anything but the direction has changed since it began.
    is_outdated: bool,
}

impl LookAhead {
    #[inline(always)]
    pub(crate) fn is_fresh(&self) -> bool {
        self.end.is_none()
    }

    /// Moves on by a block. If a new ramp begins with it, returns the direction that it ends in.
    #[inline(always)]
    pub(crate) fn tick(&mut self, direction: [f32; 3], has_changed: bool) -> Option<[f32; 3]> {
        let last = std::mem::replace(&mut self.last, direction);
        self.is_outdated |= has_changed || self.is_fresh();
        if self.blocks_left > 0 {
            let Ramp { from, to } = self.progress;
            self.progress = Ramp { from: to, to: to + (to - from) };
            self.blocks_left -= 1;
            return None;
        }
        if self.end == Some(direction) && !self.is_outdated {
            self.progress = Ramp::level(1.0);
            return None;
        }

        let step = [direction[0] - last[0], direction[1] - last[1], direction[2] - last[2]];
        let squared = step[0] * step[0] + step[1] * step[1] + step[2] * step[2];
        let mut blocks = if std::mem::take(&mut self.is_outdated) { 1 } else { MOST_BLOCKS };
        while blocks > 1 && squared * (blocks * blocks) as f32 > LONGEST_ANGLE * LONGEST_ANGLE {
            blocks /= 2;
        }
        self.blocks_left = blocks - 1;
        self.progress = Ramp { from: 0.0, to: (blocks as f32).recip() };
        if blocks == 1 {
            self.end = Some(direction);
            return Some(direction);
        }
        // Along the circle rather than its tangent, to second order.
        let ahead = self.blocks_left as f32;
        let inward = 1.0 - 0.5 * ahead * (ahead + 1.0) * squared;
        let axis = |axis: usize| direction[axis] * inward + ahead * step[axis];
        self.end = Some([axis(0), axis(1), axis(2)]);
        self.end
    }

    /// The part of the ramp that the current block covers. It is level at 1 for a still source.
    #[inline(always)]
    pub(crate) fn progress(&self) -> Ramp {
        self.progress
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_source_is_read_where_it_will_be() {
        let at = |block: i32| [(0.001 * block as f32).cos(), (0.001 * block as f32).sin(), 0.0];
        let mut look_ahead = LookAhead::default();
        let readings: Vec<_> =
            (0..10).filter_map(|block| Some((block, look_ahead.tick(at(block), false)?))).collect();
        assert_eq!(readings.iter().map(|(block, _)| *block).collect::<Vec<_>>(), [0, 1, 5, 9]);
        for (block, end) in &readings[1..] {
            assert!(end.iter().zip(at(block + 3)).all(|(a, b)| (a - b).abs() < 1e-6), "{end:?}");
        }
    }

    #[test]
    fn a_source_that_stops_ends_exactly_where_it_is() {
        let mut look_ahead = LookAhead::default();
        let path = [[1.0, 0.0, 0.0]].into_iter().chain([[1.0, 0.001, 0.0]; 12]);
        assert_eq!(
            path.filter_map(|direction| look_ahead.tick(direction, false)).last(),
            Some([1.0, 0.001, 0.0])
        );
        assert!(look_ahead.progress().is_at(1.0));
    }
}
