//! Smooths a direction along great circles.
//!
//! Smoothing the two angles would swing a source wide as it passes over a pole, and smoothing the
//! vector would take a jump to the other side through the middle of the head.

use fearless_simd::{Simd, f32x4, prelude::*};
use pinna_hrtf::Direction;

use super::smoother::{CONTROL_S, POLES};
use crate::base::timing::Timing;

/// A direction this close, 0.003°, has arrived. Rounding would stall it not much closer.
const ARRIVED: f32 = 5e-5;

/// The x, y and z of each follower.
type Vectors<S> = [f32x4<S>; 3];

/// Followers in a row, each turning toward where the one before it was. They run side by side.
#[derive(Clone, Debug)]
pub(crate) struct DirectionSmoother {
    rate: f32,
    target: [f32; 3],
    followers: [[f32; POLES]; 3],
    has_arrived: bool,
}

impl DirectionSmoother {
    pub(crate) fn new(timing: Timing) -> Self {
        let mut smoother = Self {
            rate: 1.0 - timing.decay_per_block(CONTROL_S),
            target: [0.0; 3],
            followers: Default::default(),
            has_arrived: true,
        };
        smoother.set_target(Direction::FRONT, true);
        smoother
    }

    /// The mean and the deviation of its delay in blocks, from the start of the one in which a
    /// target is set.
    pub(crate) fn lag_and_blur(timing: Timing) -> (f32, f32) {
        let decay = timing.decay_per_block(CONTROL_S);
        (POLES as f32 / (1.0 - decay), (POLES as f32 * decay).sqrt() / (1.0 - decay))
    }

    /// Starts at `origin`, as if it had long been following a turn that has now come to its target.
    pub(crate) fn trail_from(&mut self, origin: Direction) {
        for pole in 0..POLES {
            let (share, to) = ((pole + 1) as f32 / POLES as f32, origin.vector());
            let between =
                std::array::from_fn(|axis| self.target[axis] * (1.0 - share) + to[axis] * share);
            let between = Direction::of(between).unwrap_or(origin).vector();
            self.followers.iter_mut().zip(between).for_each(|(axis, value)| axis[pole] = value);
        }
        self.has_arrived = false;
    }

    #[inline(always)]
    pub(crate) fn set_target(&mut self, target: Direction, is_fresh: bool) {
        (self.target, self.has_arrived) = (target.vector(), false);
        if is_fresh {
            self.arrive();
        }
    }

    #[inline(always)]
    pub(crate) fn has_arrived(&self) -> bool {
        self.has_arrived
    }

    fn arrive(&mut self) {
        (self.followers, self.has_arrived) = (self.target.map(|axis| [axis; POLES]), true);
    }

    /// Takes one step, and returns the direction as a unit vector.
    #[inline(always)]
    pub(crate) fn tick<S: Simd>(&mut self, simd: S) -> [f32; 3] {
        if !self.has_arrived {
            let (mut followers, mut leaders) =
                ([f32x4::splat(simd, 0.0); 3], [f32x4::splat(simd, 0.0); 3]);
            for axis in 0..3 {
                followers[axis] = f32x4::load_array(simd, self.followers[axis]);
                leaders[axis] = followers[axis].shift_elements_right::<1>(self.target[axis]);
            }
            let gap = plus(leaders, f32x4::splat(simd, -1.0), followers);
            if dot(gap, gap).reduce_sum() < ARRIVED * ARRIVED {
                self.arrive();
            } else {
                self.turn(simd, followers, leaders);
            }
        }
        let [x, y, z] = &self.followers;
        [x[POLES - 1], y[POLES - 1], z[POLES - 1]]
    }

    /// Turns by the rate times the sine of the angle to the leader, and beyond 90° by the rate.
    #[inline(always)]
    fn turn<S: Simd>(&mut self, simd: S, followers: Vectors<S>, leaders: Vectors<S>) {
        let cosines = dot(followers, leaders);
        let mut pull = plus(leaders, -cosines, followers);
        if cosines.simd_lt(0.0).any_true() {
            for lane in (0..POLES).filter(|&lane| cosines[lane] < 0.0) {
                let way = far_pull(followers.map(|axis| axis[lane]), pull.map(|axis| axis[lane]));
                pull.iter_mut().zip(way).for_each(|(axis, way)| axis[lane] = way);
            }
        }
        let moved = plus(followers, f32x4::splat(simd, self.rate), pull);
        // One of Newton's steps keeps a vector that is nearly of unit length so.
        let unit = plus(moved, dot(moved, moved).mul_add(-0.5, 0.5), moved);
        for (kept, axis) in self.followers.iter_mut().zip(unit) {
            // An axis that the source has left for good would otherwise decay into denormals.
            *kept = axis.abs().simd_lt(1e-12).select(f32x4::splat(simd, 0.0), axis).to_array();
        }
    }
}

#[inline(always)]
fn dot<S: Simd>(a: Vectors<S>, b: Vectors<S>) -> f32x4<S> {
    a[0].mul_add(b[0], a[1].mul_add(b[1], a[2] * b[2]))
}

/// `a` plus `times` `b`.
#[inline(always)]
fn plus<S: Simd>(a: Vectors<S>, times: f32x4<S>, b: Vectors<S>) -> Vectors<S> {
    [b[0].mul_add(times, a[0]), b[1].mul_add(times, a[1]), b[2].mul_add(times, a[2])]
}

#[cold]
fn far_pull(follower: [f32; 3], sideways: [f32; 3]) -> [f32; 3] {
    // Every way to the opposite side is as short. Stay level and pass in front, or fall forward
    // from a pole.
    let [x, y, _] = follower;
    let level = if y > 0.0 { [y, -x, 0.0] } else { [-y, x, 0.0] };
    let way = [sideways, level].into_iter().find(|way| way.iter().any(|axis| axis.abs() > 1e-3));
    way.and_then(Direction::of).unwrap_or(Direction::FRONT).vector()
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use pinna_hrtf::Degrees;

    use super::*;

    /// The directions of the first 200 ms after a jump.
    fn jump(from: (f32, f32), to: (f32, f32)) -> Vec<Direction> {
        let mut smoother = DirectionSmoother::new(Timing::new(48_000.0));
        smoother.set_target(Direction::new(Degrees(from.0), Degrees(from.1)), true);
        smoother.set_target(Direction::new(Degrees(to.0), Degrees(to.1)), false);
        (0..300)
            .map(|_| Direction::of(dispatch!(Level::new(), simd => smoother.tick(simd))).unwrap())
            .collect()
    }

    #[test]
    fn rear_wrap_takes_the_short_way() {
        assert!(
            jump((170.0, 0.0), (-170.0, 0.0))
                .iter()
                .all(|direction| direction.azimuth().0.abs() > 169.9)
        );
    }

    #[test]
    fn the_way_over_a_pole_is_straight() {
        assert!(
            jump((0.0, 80.0), (180.0, 80.0))
                .iter()
                .all(|direction| direction.vector()[1].abs() < 1e-5)
        );
    }

    #[test]
    fn a_jump_to_the_opposite_side_goes_around_the_head_in_60_ms() {
        for (from, to) in
            [((90.0, 0.0), (-90.0, 0.0)), ((0.0, 0.0), (180.0, 0.0)), ((0.0, 90.0), (0.0, -90.0))]
        {
            let (path, target) = (jump(from, to), Direction::new(Degrees(to.0), Degrees(to.1)));
            assert!(path.windows(2).all(|step| step[0].chord(step[1]) < Degrees(10.0).radians()));
            let in_60_ms = Timing::new(48_000.0).blocks(0.06) as usize - 1;
            assert!(path[in_60_ms].chord(target) < Degrees(6.0).radians());
            assert!(path[299].chord(target) < 1e-6);
        }
    }
}
