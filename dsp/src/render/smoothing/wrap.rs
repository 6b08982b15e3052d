//! Carries a source across ±180° when its automation goes the long way round.
//!
//! A host does not know that the two ends of the azimuth's lane are one place. Ardour records a
//! circle's crossing as a ramp of 21 to 43 ms from one end to the other, through 0°. That arrives
//! whole, or sampled once a buffer and held, or with those samples joined the short way round, so
//! it may swing out to either side. What all of these share is that a source which was about to
//! cross suddenly moves far faster than before. While it does, it is kept on its course by dead
//! reckoning. Any other azimuth passes untouched.

use pinna_hrtf::Degrees;

use crate::base::timing::{BLOCK, Timing};

/// The longest that a host takes over one reading of its lane: 2048 frames at 44.1 kHz. Its first
/// reading of a ramp may be anywhere, so it takes this long to tell a ramp from a jump.
const BUFFER_S: f32 = 0.05;
/// A ramp of 100 ms, and the buffers in which it begins and ends.
const LONGEST_CROSSING_S: f32 = 0.1 + 2.0 * BUFFER_S;
/// A source that has not moved for this long is at rest. A dragging hand falters for less.
const REST_S: f32 = 0.15;
/// The time over which a course's speed is averaged.
const AVERAGING_S: f32 = 0.06;

/// Speeds are in degrees a second. Above nearly three turns a second, movement is not travel.
const FASTEST_TRAVEL: f32 = 1000.0;
/// Going back at less than this, it takes over 180 ms to sweep the lane, which is meant to be heard.
const SLOWEST_RAMP: f32 = 2000.0;
/// What an unsteady hand adds to the speed from one step to the next.
const UNSTEADINESS: f32 = 200.0;
/// A longer step is a jump, however long it took.
const LONGEST_STEP: Degrees = Degrees(FASTEST_TRAVEL * BUFFER_S);
/// Even the slowest source may be this far from ±180° when its lane's ramp is first seen.
const NEAR_THE_END: Degrees = Degrees(15.0);

/// Takes the azimuth once a block, and gives the one to render.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WrapGuard {
    block_s: f32,
    azimuth: Degrees,
    since_step_s: f32,
    course: Option<Course>,
    crossing: Option<Crossing>,
}

impl WrapGuard {
    pub(crate) fn new(timing: Timing) -> Self {
        Self {
            block_s: BLOCK as f32 / timing.frames(1.0),
            azimuth: Degrees(0.0),
            since_step_s: f32::INFINITY,
            course: None,
            crossing: None,
        }
    }

    /// Whether the last tick gave a reckoned azimuth, which moves on with nothing being set.
    #[inline(always)]
    pub(crate) fn is_reckoning(&self) -> bool {
        self.crossing.is_some()
    }

    #[inline(always)]
    pub(crate) fn tick(&mut self, azimuth: Degrees) -> Degrees {
        self.since_step_s += self.block_s;
        let from = std::mem::replace(&mut self.azimuth, azimuth);
        if azimuth != from {
            let seconds = std::mem::take(&mut self.since_step_s);
            self.take_step(Step {
                to: azimuth,
                angle: Degrees(azimuth.0 - from.0).wrapped(),
                seconds,
            });
        }
        let Some(crossing) = &mut self.crossing else { return azimuth };
        crossing.tick(azimuth, self.block_s).unwrap_or_else(|| {
            self.crossing = None;
            azimuth
        })
    }

    /// Forgets the movement so far.
    pub(crate) fn reset(&mut self) {
        (self.since_step_s, self.course, self.crossing) = (f32::INFINITY, None, None);
    }

    #[inline(always)]
    fn take_step(&mut self, step: Step) {
        if let Some(crossing) = &mut self.crossing {
            return crossing.take_step(step);
        }
        self.course = match self.course {
            _ if step.seconds > REST_S => None,
            Some(course) if course.is_about_to_cross() && !course.allows(step) => {
                self.crossing = Some(Crossing::new(course, step));
                None
            }
            _ if step.angle.0.abs() > LONGEST_STEP.0 => None,
            Some(course) => Some(course.after(step)),
            None => Some(Course::of(step)),
        };
    }
}

/// One change of the azimuth, the short way round.
#[derive(Clone, Copy, Debug)]
struct Step {
    to: Degrees,
    angle: Degrees,
    /// The time since the change before it.
    seconds: f32,
}

/// How the source has been travelling.
#[derive(Clone, Copy, Debug)]
struct Course {
    /// 1 to the left, -1 to the right.
    sign: f32,
    speed: f32,
    /// The furthest that it has come.
    reached: Degrees,
    /// The time since it first stepped back. For one buffer, that may be the start of a ramp.
    turned_s: Option<f32>,
}

impl Course {
    fn of(step: Step) -> Self {
        let velocity = step.angle.0 / step.seconds;
        Self { sign: velocity.signum(), speed: velocity.abs(), reached: step.to, turned_s: None }
    }

    #[inline(always)]
    fn after(self, step: Step) -> Self {
        let speed = self.speed_of(step);
        if speed >= 0.0 {
            let weight = step.seconds / (step.seconds + AVERAGING_S);
            let speed = self.speed + weight * (speed - self.speed);
            return Self { speed, reached: step.to, turned_s: None, ..self };
        }
        match self.turned_s.map_or(0.0, |turned_s| turned_s + step.seconds) {
            BUFFER_S.. => Self::of(step),
            turned_s => Self { turned_s: Some(turned_s), ..self },
        }
    }

    /// Negative if `step` goes against the course.
    #[inline(always)]
    fn speed_of(self, step: Step) -> f32 {
        self.sign * step.angle.0 / step.seconds
    }

    /// How much further along the course `azimuth` lies, from 0 to 360°.
    #[inline(always)]
    fn way_to(self, azimuth: Degrees) -> f32 {
        let angle = self.sign * (azimuth.0 - self.reached.0);
        if angle < 0.0 { angle + 360.0 } else { angle % 360.0 }
    }

    #[inline(always)]
    fn is_about_to_cross(self) -> bool {
        let reach = (NEAR_THE_END.0 + self.speed * LONGEST_CROSSING_S).min(90.0);
        self.speed <= FASTEST_TRAVEL && self.way_to(Degrees(180.0)) <= reach
    }

    /// Whether a source could do that of itself: speed up, or turn and go back as it came.
    #[inline(always)]
    fn allows(self, step: Step) -> bool {
        (-1.2 * self.speed - UNSTEADINESS..=2.5 * self.speed + UNSTEADINESS)
            .contains(&self.speed_of(step))
    }
}

/// The time in which the lane is not believed.
#[derive(Clone, Copy, Debug)]
struct Crossing {
    course: Course,
    /// How long before its start the course was last seen.
    unseen_s: f32,
    /// The degrees that the source has been carried since then.
    carried: f32,
    elapsed_s: f32,
    /// When the lane last moved as only a ramp does.
    ramping_s: f32,
    /// The steps in a row that fit the course. One alone may be the tip of a swing out and back.
    allowed_steps: u32,
}

impl Crossing {
    fn new(course: Course, step: Step) -> Self {
        // A value that is held between steps is half a step late on average.
        let unseen_s = course.turned_s.map_or(0.0, |turned_s| turned_s + step.seconds)
            + 0.5 * step.seconds.min(BUFFER_S);
        Self { course, unseen_s, carried: 0.0, elapsed_s: 0.0, ramping_s: 0.0, allowed_steps: 0 }
    }

    fn take_step(&mut self, step: Step) {
        self.allowed_steps = if self.course.allows(step) { self.allowed_steps + 1 } else { 0 };
        if !(-SLOWEST_RAMP..=FASTEST_TRAVEL).contains(&self.course.speed_of(step)) {
            self.ramping_s = self.elapsed_s;
        }
    }

    /// Where the source is in this block, or `None` once the lane is to be believed again.
    fn tick(&mut self, lane: Degrees, block_s: f32) -> Option<Degrees> {
        self.elapsed_s += block_s;
        // The source may have stopped where the ramp ends, so it does not overtake the lane.
        let reckoned = self.course.speed * (self.unseen_s + self.elapsed_s);
        self.carried = self.carried.max(reckoned.min(self.course.way_to(lane)));

        let is_over = self.allowed_steps > 1
            || self.elapsed_s > (self.ramping_s + BUFFER_S).min(LONGEST_CROSSING_S);
        (!is_over)
            .then(|| Degrees(self.course.reached.0 + self.course.sign * self.carried).wrapped())
    }
}
