//! Steers the engine through a block.
//!
//! The engine reads its controls once a step, so that is when automation is read and new tables go
//! in. The sound therefore depends neither on the size of a block nor on how dense its events are.

use std::ops::Range;

use nice_assert_no_alloc::permit_alloc;
use pinna_dsp::{Ears, Engine, Mode, Motion, Param};

use super::{Automation, Targets};
use crate::instance::{Collector, Instance};
use crate::param_set::ParamSet;
use crate::{audition, tracking};

const STEP: usize = 64;

/// The lanes that are automated most, none of which changes the tail.
const PLACING: ParamSet = {
    use Param::*;
    ParamSet::of_all(&[Azimuth, Elevation, Right, Front, Up, MotionPhase])
};

/// An engine, and what it was last told.
pub(super) struct Player {
    engine: Engine,
    collector: Collector,
    targets: Targets,
    audition: Option<Mode>,
    pose: tracking::Pose,
    bouncing: bool,
    /// How many frames of the current step have passed.
    phase: usize,
}

impl Player {
    pub(super) fn new(instance: &Instance, engine: Engine) -> Self {
        Self {
            engine,
            collector: Collector::default(),
            targets: Targets::new(instance.params.values()),
            audition: None,
            pose: tracking::Pose::default(),
            bouncing: false,
            phase: 0,
        }
    }

    pub(super) fn reset(&mut self) {
        self.engine.reset();
        self.phase = 0;
    }

    pub(super) fn process(
        &mut self,
        instance: &Instance,
        mut ears: Ears<&mut [f32]>,
        automation: &mut impl Automation,
    ) {
        let frames = ears.left.len();
        self.follow_bounce(instance);
        for param in instance.signals.changed.take() {
            self.targets.set(param, instance.params.get(param));
        }
        instance.meter.measure_input(ears.as_ref().map(|ear| &**ear));

        self.follow_song(automation, 0);
        let (mut done, mut due) = (0, Some(0));
        while let Some(step) = due.map(|due| self.step_from(due)).filter(|&step| step < frames) {
            self.render(&mut ears, done..step);
            done = step;
            due = automation.advance(step, &mut self.targets);
            self.follow_song(automation, step);
            self.steer(instance);
            if self.collector.is_waiting() {
                due = Some(step + 1);
            }
        }
        self.render(&mut ears, done..frames);
        automation.finish(&mut self.targets);

        if self.targets.values().motion != Motion::Off {
            instance.signals.set_cycles(self.engine.cycles());
        }
        self.phase = (self.phase + frames) % STEP;
        instance.meter.measure_output(ears.as_ref().map(|ear| &**ear));
    }

    /// The first frame of this block, from `frame` on, at which a step begins.
    fn step_from(&self, frame: usize) -> usize {
        (self.phase + frame).next_multiple_of(STEP) - self.phase
    }

    fn render(&mut self, ears: &mut Ears<&mut [f32]>, part: Range<usize>) {
        if !part.is_empty() {
            self.engine.process(ears.as_mut().map(|ear| &mut ear[part.clone()]));
        }
    }

    /// `frame` is the next that the engine plays.
    fn follow_song(&mut self, automation: &mut impl Automation, frame: usize) {
        if let Some(time) = automation.take_time() {
            let late_s = frame.saturating_sub(time.frame) as f64 / self.engine.sample_rate();
            self.engine.set_transport(time.transport(late_s));
        }
    }

    fn follow_bounce(&mut self, instance: &Instance) {
        let bouncing = instance.signals.is_offline();
        if bouncing && !self.bouncing {
            // Or the bounce would begin with a glide from the tracked head or the auditioned mode.
            self.reset();
        }
        self.bouncing = bouncing;
    }

    fn steer(&mut self, instance: &Instance) {
        if self.bouncing && instance.signals.is_stale() {
            // Nobody is listening, so this is the one time that the audio thread may wait.
            permit_alloc(|| instance.refresh());
        }
        let new_tables = self.collector.collect(instance, &mut self.engine);
        let bears_on_tail = self.follow_targets() - PLACING;
        if new_tables || !bears_on_tail.is_empty() {
            instance.signals.set_tail(self.engine.tail());
        }
        self.follow_tracker();
    }

    /// Returns the parameters that have changed.
    fn follow_targets(&mut self) -> ParamSet {
        let mut changed = self.targets.take_changed();
        let audition = audition::get().filter(|_| !self.bouncing);
        if audition != self.audition {
            self.audition = audition;
            changed.insert(Param::Mode);
        }
        if !changed.is_empty() {
            let mut params = *self.targets.values();
            params.mode = audition.unwrap_or(params.mode);
            self.engine.set_params(&params);
        }
        changed
    }

    fn follow_tracker(&mut self) {
        let pose = if self.bouncing { tracking::Pose::default() } else { tracking::pose() };
        if pose != self.pose {
            self.pose = pose;
            self.engine.set_listener(pose.orientation());
        }
    }
}
