//! Presets for the common moves. They leave the placed position and the tone as they are.

use pinna_dsp::{Motion, MotionSync, Param, Params};

use crate::editor::edits::Edits;
use crate::editor::placing;

pub(crate) struct Move {
    pub name: &'static str,
    pub purpose: &'static str,
    motion: Motion,
    sync: MotionSync,
    depth_percent: f32,
    tilt_degrees: f32,
    /// For the shapes whose size is a share of it.
    span_m: f32,
}

impl Move {
    const fn new(
        name: &'static str,
        motion: Motion,
        sync: MotionSync,
        purpose: &'static str,
    ) -> Self {
        Self { name, purpose, motion, sync, depth_percent: 50.0, tilt_degrees: 0.0, span_m: 4.0 }
    }

    fn values(&self) -> [(Param, f32); 6] {
        [
            (Param::MotionSync, f32::from(self.sync as u8)),
            (Param::MotionDepth, self.depth_percent),
            (Param::MotionTilt, self.tilt_degrees),
            (Param::MotionPhase, 0.0),
            (Param::MotionReverse, 0.0),
            (Param::Motion, f32::from(self.motion as u8)),
        ]
    }

    pub(super) fn apply(&self, edits: &mut Edits) {
        if matches!(self.motion, Motion::Eight | Motion::Spiral | Motion::FlyBy) {
            placing::set_span(edits, self.span_m);
        }
        if self.motion == Motion::FlyBy {
            edits.set(Param::Doppler, 1.0);
        }
        self.values().into_iter().for_each(|(param, value)| edits.set(param, value));
    }

    /// Whether these are its values, but for what a host's rounding does to them.
    pub(super) fn matches(&self, values: &Params) -> bool {
        self.values().iter().all(|&(param, value)| (values.get(param) - value).abs() < 1e-3)
    }
}

pub(crate) const MOVES: &[Move] = {
    use {Motion::*, MotionSync::*};
    &[
        Move::new("Slow Orbit", Orbit, FourBars, "Once around the head in four bars."),
        Move::new("Fast Orbit", Orbit, OneBar, "Once around the head in every bar."),
        Move {
            tilt_degrees: 90.0,
            ..Move::new("Over the Top", Orbit, TwoBars, "Up in front, overhead, and down behind.")
        },
        Move::new("Ping-Pong", Swing, Half, "From ear to ear on every beat."),
        Move {
            depth_percent: 15.0,
            ..Move::new("Sway", Swing, TwoBars, "A gentle swing about its place.")
        },
        Move::new("Figure of Eight", Eight, TwoBars, "A loop to the left, and one to the right."),
        Move::new("Whirlpool", Spiral, FourBars, "Circles outward, and back in."),
        Move {
            depth_percent: 100.0,
            span_m: 30.0,
            ..Move::new(
                "Drive Past",
                FlyBy,
                TwoBars,
                "From far right to far left, with Doppler on.",
            )
        },
        Move { depth_percent: 20.0, ..Move::new("Drift", Wander, EightBars, "Never quite still.") },
        Move {
            depth_percent: 100.0,
            ..Move::new("Insect", Wander, OneBar, "Darts all around the head.")
        },
    ]
};
