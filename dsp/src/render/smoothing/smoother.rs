//! Turns the steps that a host sends into movement without corners.

use crate::base::timing::Timing;

pub(crate) const POLES: usize = 4;
/// With this time constant the poles take 65 dB off those of a host's steps of 512 frames that
/// could be heard apart from a tone, and still finish 90 % of a jump in 37 ms.
pub(crate) const CONTROL_S: f32 = 0.0055;
/// Pitch shows a host's steps more than level does, so the travel time is smoothed for longer.
pub(crate) const FLIGHT_S: f32 = 0.015;
/// A value this close has arrived.
const ARRIVED: f32 = 1e-6;

/// The blocks from the start of the one in which a steady ramp's value is set until it is reached.
pub(crate) fn lag(timing: Timing, time_constant_s: f32) -> f32 {
    let decay = timing.decay_per_block(time_constant_s);
    POLES as f32 * decay / (1.0 - decay) + 1.0
}

/// One-pole low-passes in a row for each of `N` values, stepped once a block.
#[derive(Clone, Debug)]
pub(crate) struct Smoother<const N: usize> {
    decay: f32,
    target: [f32; N],
    /// How far each pole's output is from the target. Unlike the output, this can shrink all the
    /// way without stalling on rounding.
    offsets: [[f32; N]; POLES],
    is_moving: bool,
}

impl<const N: usize> Smoother<N> {
    pub(crate) fn new(timing: Timing, time_constant_s: f32, value: [f32; N]) -> Self {
        Self {
            decay: timing.decay_per_block(time_constant_s),
            target: value,
            offsets: [[0.0; N]; POLES],
            is_moving: false,
        }
    }

    #[inline(always)]
    pub(crate) fn set_target(&mut self, target: [f32; N]) {
        if target != self.target {
            for offsets in &mut self.offsets {
                for lane in 0..N {
                    offsets[lane] += self.target[lane] - target[lane];
                }
            }
            (self.target, self.is_moving) = (target, true);
        }
    }

    pub(crate) fn jump_to(&mut self, target: [f32; N]) {
        (self.target, self.offsets, self.is_moving) = (target, [[0.0; N]; POLES], false);
    }

    /// Starts at `origin`, as if it had long been following a ramp that has now come to its target.
    pub(crate) fn trail_from(&mut self, origin: [f32; N]) {
        for (pole, offsets) in self.offsets.iter_mut().enumerate() {
            let share = (pole + 1) as f32 / POLES as f32;
            *offsets = std::array::from_fn(|lane| share * (origin[lane] - self.target[lane]));
        }
        self.is_moving = origin != self.target;
    }

    /// Takes one step, and tells whether there was one to take.
    #[inline(always)]
    pub(crate) fn tick(&mut self) -> bool {
        let was_moving = std::mem::take(&mut self.is_moving);
        if was_moving {
            for lane in 0..N {
                let (mut leader, mut remaining) = (0.0, 0.0);
                for offsets in &mut self.offsets {
                    leader += self.decay * (offsets[lane] - leader);
                    offsets[lane] = leader;
                    remaining += leader.abs();
                }
                for offsets in &mut self.offsets {
                    offsets[lane] *= f32::from(remaining > ARRIVED);
                }
                self.is_moving |= remaining > ARRIVED;
            }
        }
        was_moving
    }

    #[inline(always)]
    pub(crate) fn value(&self) -> [f32; N] {
        let mut value = self.target;
        for (value, offset) in value.iter_mut().zip(self.offsets[POLES - 1]) {
            *value += offset;
        }
        value
    }

    #[inline(always)]
    pub(crate) fn target(&self) -> [f32; N] {
        self.target
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_is_followed_without_overshoot_and_reached_exactly() {
        let timing = Timing::new(384_000.0);
        let mut smoother = Smoother::new(timing, CONTROL_S, [0.0]);
        smoother.set_target([3.9]);
        let path: Vec<f32> = std::iter::from_fn(|| smoother.tick().then(|| smoother.value()[0]))
            .take(10_000)
            .collect();
        assert!(path.is_sorted());
        assert!(path[timing.blocks(0.037) as usize] > 0.9 * 3.9);
        assert!(path.len() < timing.blocks(0.2) as usize);
        assert_eq!(path.last(), Some(&3.9));
    }
}
