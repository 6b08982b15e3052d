//! A path of the user's own: points joined by a smooth curve.

use super::position::{Vector, cartesian_of, vector_of};

/// How much faster than the slower of its two legs the source may pass a point. This keeps it from
/// swinging wide after a dash, and from moving at all during a wait.
const MOST_HASTE: f32 = 1.5;

/// A point of a path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Waypoint {
    /// When it is passed, as a share of the cycle.
    pub time: f32,
    /// Metres to the right, ahead and up, for a source that is placed 1 m ahead.
    pub metres: [f32; 3],
}

/// Why some points make no path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PathError {
    /// There are too few or too many.
    #[error("a path takes 2 to {most} points, and this has {0}", most = MotionPath::MOST_POINTS)]
    Count(usize),
    /// One is not a number, or is absurdly far away.
    #[error("a path's points must be within {reach} m", reach = MotionPath::REACH_M)]
    Place,
    /// They are not in order within the cycle.
    #[error("a path's times must rise from the start of its cycle to the end")]
    Time,
}

/// One cycle of [`Motion::Path`](crate::Motion::Path): a Catmull-Rom spline through its points.
#[derive(Clone, Debug, PartialEq)]
pub struct MotionPath {
    points: Vec<Waypoint>,
    is_closed: bool,
    has_own_times: bool,
}

impl Default for MotionPath {
    /// A loop around the listener, to draw on from.
    fn default() -> Self {
        let points = [[0.0, 1.0], [-2.0, 1.5], [-1.5, -1.0], [0.5, -2.5], [1.5, 0.0]];
        Self::drawn(&points.map(|[right, front]| [right, front, 0.0]), true)
            .expect("these points are few and near")
    }
}

impl MotionPath {
    /// The most points that a path may have.
    pub const MOST_POINTS: usize = 10_000;
    /// The furthest that a point may lie along any axis, in metres.
    pub const REACH_M: f32 = 1000.0;

    /// A path that is travelled at an even speed. A closed one goes on from its last point to its first.
    ///
    /// # Errors
    /// If there are too few or too many points, or one is out of reach.
    pub fn drawn(metres: &[[f32; 3]], is_closed: bool) -> Result<Self, PathError> {
        // Points in one place are still passed at different times.
        let leg_m = |index: usize| {
            let next = metres[(index + 1) % metres.len()];
            f64::from((vector_of(next) - vector_of(metres[index])).norm().max(1e-3))
        };
        let legs = metres.len().saturating_sub(usize::from(!is_closed));
        let (length_m, mut travelled_m) = ((0..legs).map(leg_m).sum::<f64>(), 0.0);
        let point = |index: usize| {
            let time = (travelled_m / length_m) as f32;
            travelled_m += leg_m(index);
            Waypoint { time, metres: metres[index] }
        };
        let path = Self::timed((0..metres.len()).map(point).collect(), is_closed)?;
        Ok(Self { has_own_times: false, ..path })
    }

    /// A path that passes each point at its own time. Two equal times make a jump.
    ///
    /// # Errors
    /// As [`Self::drawn`], and unless the times rise from 0 to at most 1.
    pub fn timed(points: Vec<Waypoint>, is_closed: bool) -> Result<Self, PathError> {
        if !(2..=Self::MOST_POINTS).contains(&points.len()) {
            return Err(PathError::Count(points.len()));
        }
        if !points.iter().flat_map(|point| point.metres).all(|axis| axis.abs() <= Self::REACH_M) {
            return Err(PathError::Place);
        }
        let times = points.iter().map(|point| point.time);
        if points[0].time != 0.0 || !times.chain([1.0]).is_sorted() {
            return Err(PathError::Time);
        }
        Ok(Self { points, is_closed, has_own_times: true })
    }

    /// Its points, in order.
    pub fn points(&self) -> &[Waypoint] {
        &self.points
    }

    /// Whether it goes on from its last point to its first.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Whether it was made by [`Self::timed`].
    pub fn has_own_times(&self) -> bool {
        self.has_own_times
    }

    /// Where it is at a share of its cycle, from 0 to 1, in the terms of [`Waypoint::metres`].
    pub fn at(&self, time: f32) -> [f32; 3] {
        cartesian_of(self.vector_at(time))
    }

    pub(super) fn vector_at(&self, time: f32) -> Vector {
        let index = self.points.partition_point(|point| point.time <= time).saturating_sub(1);
        let Waypoint { time: start, metres } = self.points[index];
        let Some(leg) = self.leg(index) else { return vector_of(metres) };
        let before = if self.is_closed || index > 0 {
            self.leg((index + self.points.len() - 1) % self.points.len())
        } else {
            None
        };
        let after = self.leg((index + 1) % self.points.len());
        let [leaving, arriving] = [before, after].map(|other| leg.tangent_beside(other));

        // Hermite's cubic.
        let t = ((time - start) / leg.duration).clamp(0.0, 1.0);
        let bend = (leaving * (1.0 - t) - arriving * t) * (t * (1.0 - t));
        vector_of(metres) + leg.step * (t * t * (3.0 - 2.0 * t)) + bend
    }

    /// The way on from a point, unless that is the end or a jump.
    fn leg(&self, index: usize) -> Option<Leg> {
        let again = self.is_closed.then_some(Waypoint { time: 1.0, ..self.points[0] });
        let (from, to) = (self.points[index], self.points.get(index + 1).copied().or(again)?);
        let duration = to.time - from.time;
        duration
            .is_normal()
            .then(|| Leg { duration, step: vector_of(to.metres) - vector_of(from.metres) })
    }
}

#[derive(Clone, Copy)]
struct Leg {
    duration: f32,
    step: Vector,
}

impl Leg {
    /// The velocity where it meets `other`, in metres for its own duration.
    fn tangent_beside(self, other: Option<Self>) -> Vector {
        let Some(other) = other else { return self.step };
        let tangent = (self.step + other.step) * (self.duration / (self.duration + other.duration));
        let slower = self.step.norm().min(other.step.norm() * self.duration / other.duration);
        tangent.cap_magnitude(MOST_HASTE * slower)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn timed(points: &[(f32, f32)]) -> Result<MotionPath, PathError> {
        let point = |&(time, right)| Waypoint { time, metres: [right, 1.0, 0.0] };
        MotionPath::timed(points.iter().map(point).collect(), false)
    }

    #[test]
    fn a_closed_curve_passes_every_point_and_has_no_corner() {
        let path = MotionPath::default();
        let at = |time: f32| path.vector_at(time.rem_euclid(1.0));
        for &Waypoint { time, metres } in path.points() {
            assert_eq!(path.at(time), metres);
            let (coming, going) = (at(time) - at(time - 1e-3), at(time + 1e-3) - at(time));
            assert!((going - coming).norm() < 0.06 * going.norm(), "{coming:?} {going:?}");
        }
    }

    #[test]
    fn points_in_a_line_are_passed_at_an_even_speed() {
        let line = [0.0, 0.5, 3.0, 4.0].map(|right| [right, 1.0, 0.0]);
        let path = MotionPath::drawn(&line, false).unwrap();
        for time in (0..=20_u8).map(|step| f32::from(step) / 20.0) {
            assert!((path.at(time)[0] - 4.0 * time).abs() < 1e-5, "{time}");
        }
    }

    #[test]
    fn a_wait_stands_still_and_equal_times_jump() {
        let path = timed(&[(0.0, 0.0), (0.1, 5.0), (0.5, 5.0), (0.5, -2.0), (1.0, -3.0)]).unwrap();
        let rights = [0.1, 0.2, 0.49, 0.5, 0.75, 1.0].map(|time| path.at(time)[0]);
        assert_eq!(rights, [5.0, 5.0, 5.0, -2.0, -2.5, -3.0]);
    }

    #[test]
    fn what_is_no_path_is_refused() {
        for count in [0, 1, MotionPath::MOST_POINTS + 1] {
            let refusal = MotionPath::drawn(&vec![[1.0; 3]; count], true);
            assert_eq!(refusal, Err(PathError::Count(count)));
        }
        assert_eq!(timed(&[(0.0, 0.0), (1.0, f32::NAN)]), Err(PathError::Place));
        for last in [-0.1, 1.1, f32::NAN] {
            assert_eq!(timed(&[(0.0, 0.0), (last, 1.0)]), Err(PathError::Time));
        }
    }
}
