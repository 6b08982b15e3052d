//! The shapes: where a motion has the source at each point of its cycle.

use std::f32::consts::{PI, TAU};

use nalgebra::Rotation3;
use pinna_hrtf::{Degrees, Direction, Metres};

use super::clock::Cycles;
use super::path::MotionPath;
use super::position::{Position, Sight, Vector, cartesian_of, vector_of};
use super::wander;
use crate::params::{Coordinates, Motion, Params};

/// A shape that does not end where it began glides back in the last of its cycle: in this long, or
/// else in this share of it. It is then at its start on the beat.
const RETURN_S: f64 = 0.25;
const LONGEST_RETURN: f64 = 0.25;

const SPIRAL_TURNS: f32 = 3.0;
/// How often in a cycle a wanderer may change its mind.
const WANDER_KNOTS: f64 = 4.0;
/// The most doublings by which its distance strays, at full depth.
const WANDER_OCTAVES: f32 = 2.0;
/// The depth at which a path has the size that it was drawn at.
const PATH_DEPTH: f32 = 0.5;

/// What the shapes need besides the parameters.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MotionData {
    /// The way that [`Motion::Path`] takes.
    pub path: MotionPath,
    /// Picks the way that [`Motion::Wander`] takes.
    pub seed: u32,
}

/// The way that the source takes under one set of parameters.
#[derive(Clone, Debug)]
pub struct Trajectory<'a> {
    data: &'a MotionData,
    layout: Layout,
}

/// All that the parameters say of it, which is worth keeping while they stay the same.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    motion: Motion,
    depth: f32,
    phase: f32,
    is_reversed: bool,
    /// The depth's share of the span.
    reach_m: f32,
    placed: Position,
    /// The same, which cartesian lanes may have inside the head.
    centre: Vector,
    tilt: Rotation3<f32>,
    /// From straight ahead to the placed azimuth.
    heading: Rotation3<f32>,
    /// The placed direction, before the tilt.
    untilted: Vector,
}

impl Layout {
    pub(crate) fn of(params: &Params) -> Self {
        let (placed, depth) = (params.position(), params.motion_depth_percent / 100.0);
        let (sight, tilt) = (placed.sight(), params.motion_tilt.radians());
        let tilt = Rotation3::from_axis_angle(&Vector::x_axis(), tilt);
        Self {
            motion: params.motion,
            depth,
            phase: params.motion_phase_percent / 100.0,
            is_reversed: params.motion_reverse,
            reach_m: depth * params.span.0,
            placed,
            centre: match params.coordinates {
                Coordinates::Polar => sight.vector(),
                Coordinates::Cartesian => vector_of(params.lanes_m()),
            },
            tilt,
            heading: Rotation3::from_axis_angle(&Vector::z_axis(), placed.azimuth.radians()),
            untilted: tilt.inverse_transform_vector(&sight.direction.vector().into()),
        }
    }

    pub(crate) fn with(self, data: &MotionData) -> Trajectory<'_> {
        Trajectory { data, layout: self }
    }
}

impl<'a> Trajectory<'a> {
    /// The trajectory for values that are within their ranges.
    pub fn new(params: &Params, data: &'a MotionData) -> Self {
        Layout::of(params).with(data)
    }

    /// Where the source is.
    pub fn at(&self, cycles: Cycles) -> Position {
        if self.layout.motion == Motion::Off {
            self.layout.placed
        } else {
            self.sight(cycles).position()
        }
    }

    /// A point of the shape itself, from 0 at its start to 1 at its end, whatever the phase and sense.
    pub fn outline(&self, share: f32) -> Position {
        self.shape(share.into()).position()
    }

    /// Where a point of the path lies. The placed position carries the path with it, turned to its
    /// direction and scaled by its distance.
    pub fn path_to_room(&self, metres: [f32; 3]) -> Position {
        self.carried(vector_of(metres)).position()
    }

    /// The inverse of [`Self::path_to_room`], which there is not at a depth of zero.
    pub fn room_to_path(&self, position: Position) -> Option<[f32; 3]> {
        let (turn, scale) = self.carriage();
        let offset =
            turn.inverse_transform_vector(&(position.sight().vector() - self.layout.centre));
        (scale > 0.0).then(|| cartesian_of(Vector::x() + offset / scale))
    }

    pub(crate) fn sight(&self, cycles: Cycles) -> Sight {
        let (progress, returned) = self.progress(cycles);
        let on_shape = self.shape(progress);
        if returned == 0.0 {
            return on_shape;
        }
        // In angles and ratios, so that it goes round the head and no nearer than its ends are.
        let (first, last) = if self.layout.is_reversed { (1.0, 0.0) } else { (0.0, 1.0) };
        let (here, start, end) = (on_shape.position(), self.outline(first), self.outline(last));
        let turn = Degrees(start.azimuth.0 - end.azimuth.0).wrapped().0;
        let direction = Direction::new(
            Degrees(here.azimuth.0 + returned * turn),
            Degrees(here.elevation.0 + returned * (start.elevation.0 - end.elevation.0)),
        );
        let ratio = (start.distance.0 / end.distance.0).powf(returned);
        Sight::new(direction.vector().into(), here.distance.0 * ratio)
    }

    /// The distance without the glide back, which is no flight and must not bend the pitch.
    pub(crate) fn flight_distance(&self, cycles: Cycles) -> Metres {
        self.shape(self.progress(cycles).0).distance
    }

    /// `now`, or else the start of the next cycle if the source leaps back to that before `soon`.
    pub(crate) fn past_any_leap(&self, now: Cycles, soon: Cycles) -> Cycles {
        let restart =
            (soon.count + f64::from(self.layout.phase)).floor() - f64::from(self.layout.phase);
        // A little past it, as rounding could still put it in the last cycle.
        let leaps = self.is_open() && now.count < restart;
        if leaps { Cycles { count: restart + 1e-9, ..now } } else { now }
    }

    fn is_open(&self) -> bool {
        self.layout.motion == Motion::FlyBy
            || (self.layout.motion == Motion::Path && !self.data.path.is_closed())
    }

    /// How far along the shape the source is, and the share of its way back that it has come.
    fn progress(&self, cycles: Cycles) -> (f64, f32) {
        let count = cycles.count + f64::from(self.layout.phase);
        if self.layout.motion == Motion::Wander {
            return (if self.layout.is_reversed { -count } else { count }, 0.0);
        }
        // By hand, the top of the lane is the shape's end and not the next start.
        let is_manual = cycles == Cycles::default();
        let share = if is_manual { count } else { count - count.floor() };
        let window = (RETURN_S * cycles.per_second).min(LONGEST_RETURN);
        let is_returning = self.is_open() && share > 1.0 - window;
        let t = if is_returning { 1.0 - (1.0 - share) / window } else { 0.0 };
        let returned = t * t * t * (10.0 + t * (6.0 * t - 15.0));
        (if self.layout.is_reversed { 1.0 - share } else { share }, returned as f32)
    }

    fn shape(&self, progress: f64) -> Sight {
        let (share, distance_m) = (progress as f32, self.layout.placed.distance.0);
        let angle = TAU * share;
        match self.layout.motion {
            Motion::Off => self.layout.placed.sight(),
            Motion::Orbit => self.turned(angle, distance_m),
            Motion::Swing => self.turned(PI * self.layout.depth * angle.sin(), distance_m),
            Motion::Eight => {
                let (sin, cos) = angle.sin_cos();
                self.shifted(sin * cos, sin)
            }
            Motion::Spiral => {
                let outward_m = self.layout.reach_m * (0.5 - 0.5 * angle.cos());
                self.turned(SPIRAL_TURNS * angle, distance_m + outward_m)
            }
            Motion::FlyBy => self.shifted(0.0, 2.0 * share - 1.0),
            Motion::Wander => {
                let [around, outward] = wander::noise(self.data.seed, WANDER_KNOTS * progress);
                let ratio = (WANDER_OCTAVES * self.layout.depth * outward).exp2();
                self.turned(PI * self.layout.depth * around, distance_m * ratio)
            }
            Motion::Path => self.carried(self.data.path.vector_at(share)),
        }
    }

    /// The placed direction, turned to the left about the tilted vertical.
    fn turned(&self, radians: f32, distance_m: f32) -> Sight {
        let ((sin, cos), from) = (radians.sin_cos(), self.layout.untilted);
        let to = Vector::new(cos * from.x - sin * from.y, sin * from.x + cos * from.y, from.z);
        Sight::new(self.layout.tilt * to, distance_m)
    }

    /// The placed position, moved by shares of the reach along the line of sight and to its left.
    fn shifted(&self, away: f32, leftward: f32) -> Sight {
        let level = self.layout.heading * Vector::new(away, leftward, 0.0);
        Sight::of(self.layout.centre + self.layout.tilt * level * self.layout.reach_m)
    }

    fn carried(&self, point: Vector) -> Sight {
        let (turn, scale) = self.carriage();
        Sight::of(self.layout.centre + turn * (point - Vector::x()) * scale)
    }

    fn carriage(&self) -> (Rotation3<f32>, f32) {
        let lift =
            Rotation3::from_axis_angle(&Vector::y_axis(), -self.layout.placed.elevation.radians());
        (
            self.layout.tilt * self.layout.heading * lift,
            self.layout.placed.distance.0 * self.layout.depth / PATH_DEPTH,
        )
    }
}
