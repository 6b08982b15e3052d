//! Aims the smoothers ahead of a motion, so that what comes out of them is on the beat.
//!
//! A motion passes through the same smoothers as automation does. So a start, a stop, a loop point
//! or a new shape is one more jump to them, and no shape can click.

use pinna_hrtf::{Direction, Metres};

use super::smoothing::direction::DirectionSmoother;
use super::smoothing::smoother::{self, FLIGHT_S};
use crate::base::timing::{BLOCK, Timing};
use crate::motion::clock::{Clock, Cycles, Transport};
use crate::motion::position::Sight;
use crate::motion::trajectory::{Layout, MotionData};
use crate::params::Params;

/// Smoothing also cuts curves short, by half its variance times the acceleration. That is read off
/// the places two deviations to either side, where this weight undoes it.
const SHARPENING: f32 = 1.0 / 8.0;

/// What the smoothers of a source's position head for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Aim {
    pub(crate) direction: Direction,
    pub(crate) distance: Metres,
    /// The distance for the travel time, which is smoothed for longer.
    pub(crate) flight: Metres,
}

impl From<Sight> for Aim {
    #[inline(always)]
    fn from(Sight { direction, distance }: Sight) -> Self {
        Self { direction, distance, flight: distance }
    }
}

#[derive(Debug)]
pub(super) struct Mover {
    /// The time at the start of the next block, and of the current one.
    next: Clock,
    now: Clock,
    frame_s: f64,
    /// How long the engine's output is behind its input, which hosts make up for.
    latency_s: f64,
    direction_lag_s: f64,
    direction_blur_s: f64,
    flight_lag_s: f64,
    /// That of the last aim, until the parameters change.
    layout: Option<Layout>,
    data: Box<MotionData>,
    retired: Option<Box<MotionData>>,
}

impl Mover {
    pub(super) fn new(timing: Timing) -> Self {
        let frame_s = timing.sample_rate().recip();
        let seconds = |blocks: f32| f64::from(blocks) * BLOCK as f64 * frame_s;
        let (lag, blur) = DirectionSmoother::lag_and_blur(timing);
        Self {
            next: Clock::default(),
            now: Clock::default(),
            frame_s,
            latency_s: timing.latency() as f64 * frame_s,
            direction_lag_s: seconds(lag),
            direction_blur_s: seconds(blur),
            flight_lag_s: seconds(smoother::lag(timing, FLIGHT_S)),
            layout: None,
            data: Box::default(),
            retired: None,
        }
    }

    /// Takes a transport that is true `early` frames before the next block.
    pub(super) fn set_transport(&mut self, transport: Transport, early: usize) {
        self.next.follow(transport, -(early as f64) * self.frame_s);
    }

    #[inline(always)]
    pub(super) fn latch(&mut self) {
        self.now = self.next;
        self.next.pass(BLOCK as f64 * self.frame_s);
    }

    pub(super) fn reset(&mut self) {
        self.next.rewind();
        self.forget_params();
    }

    /// At the start of the next block.
    pub(super) fn cycles(&self, params: &Params) -> Cycles {
        self.next.cycles(params)
    }

    pub(super) fn is_ready(&self) -> bool {
        self.retired.is_none()
    }

    /// Only while it [`is_ready`](Self::is_ready).
    pub(super) fn install(&mut self, data: Box<MotionData>) {
        self.retired = Some(std::mem::replace(&mut self.data, data));
    }

    #[inline]
    pub(super) fn take_retired(&mut self) -> Option<Box<MotionData>> {
        self.retired.take()
    }

    #[inline(always)]
    pub(super) fn forget_params(&mut self) {
        self.layout = None;
    }

    /// `params` are those of the last call, unless it has been told to [forget](Self::forget_params) them.
    pub(super) fn aim(&mut self, params: &Params) -> Aim {
        let layout = *self.layout.get_or_insert_with(|| Layout::of(params));
        let (trajectory, now) = (layout.with(&self.data), self.heard_cycles(params));
        let ahead = now.after(self.direction_lag_s);
        let [before, middle, after] =
            [-2.0, 0.0, 2.0].map(|by| trajectory.sight(ahead.after(by * self.direction_blur_s)));
        let [from, at, to] = [before, middle, after].map(|sight| sight.direction.vector());
        let sharpened = std::array::from_fn(|axis| {
            at[axis] + SHARPENING * (2.0 * at[axis] - from[axis] - to[axis])
        });
        Aim {
            direction: Direction::of(sharpened).unwrap_or(middle.direction),
            distance: middle.distance,
            flight: match params.doppler {
                true => trajectory.flight_distance(now.after(self.flight_lag_s)),
                false => middle.distance,
            },
        }
    }

    /// Where the source is as the current block begins.
    pub(super) fn origin(&self, params: &Params) -> Aim {
        let (trajectory, now) = (Layout::of(params).with(&self.data), self.heard_cycles(params));
        let flown = trajectory.past_any_leap(now, now.after(self.flight_lag_s));
        Aim { flight: trajectory.flight_distance(flown), ..trajectory.sight(now).into() }
    }

    fn heard_cycles(&self, params: &Params) -> Cycles {
        self.now.cycles(params).after(-self.latency_s)
    }
}
