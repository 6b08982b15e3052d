//! Steers the engine through a block.
//!
//! The engine reads its controls once a step, so that is when automation is read and new tables go
//! in. The sound therefore depends neither on the size of a block nor on how dense its events are.

use std::ops::Range;

use nice_assert_no_alloc::permit_alloc;
use pinna_dsp::{Ears, Engine, Motion, Param, Params, Role};

use super::automation::{Automation, Targets};
use super::collector::Collector;
use super::contest::Contest;
use crate::bridge::candidate::Candidate;
use crate::bridge::param_set::ParamSet;
use crate::instance::Instance;
use crate::tracking;

const STEP: usize = Engine::CONTROL_FRAMES;

/// The lanes that are automated most, none of which changes the tail.
const PLACING: ParamSet = {
    use Param::*;
    ParamSet::of_all(&[Azimuth, Elevation, Right, Front, Up, MotionPhase])
};

const ANGLES: ParamSet = ParamSet::of_all(&[Param::Azimuth, Param::Elevation]);

/// An engine, and what it was last told.
pub(super) struct Player {
    engine: Engine,
    collector: Collector,
    contest: Contest,
    targets: Targets,
    audition: Candidate,
    mono_check: bool,
    pose: tracking::Pose,
    bouncing: bool,
    /// Whether this is a monitor that has printed nothing since the bounce began.
    is_left_out: bool,
    /// How many frames of the current step have passed.
    phase: usize,
}

impl Player {
    pub(super) fn new(instance: &Instance, engine: Engine) -> Self {
        Self {
            engine,
            collector: Collector::default(),
            targets: Targets::new(instance.params.values()),
            contest: Contest::default(),
            audition: Candidate::AsMixed,
            mono_check: false,
            pose: tracking::Pose::default(),
            bouncing: false,
            is_left_out: false,
            phase: 0,
        }
    }

    pub(super) fn reset(&mut self) {
        self.engine.reset();
        self.contest.rivals.iter_mut().for_each(|rivals| rivals.switch.reset());
        self.is_left_out = self.bouncing;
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
        if part.is_empty() {
            return;
        }
        let part = ears.as_mut().map(|ear| &mut ear[part.clone()]);
        match &mut self.contest.rivals {
            Some(rivals) if !self.bouncing => rivals.switch.process(&mut self.engine, part),
            _ if self.is_left_out && self.engine.latency() == 0 => self.render_unheard(part),
            _ => self.engine.process(part),
        }
    }

    /// Leaves every bit as it is, which even a bypass does not do for the tiniest values. The engine
    /// runs on a copy, so that Print can still be switched on without a click.
    #[cold]
    fn render_unheard(&mut self, part: Ears<&mut [f32]>) {
        for (left, right) in part.left.chunks(STEP).zip(part.right.chunks(STEP)) {
            let mut copy = Ears::both([0.0; STEP]);
            let copy = copy.as_mut().map(|ear| &mut ear[..left.len()]);
            copy.left.copy_from_slice(left);
            copy.right.copy_from_slice(right);
            self.engine.process(copy);
        }
    }

    /// Tells something to the engine, and to its rivals in a blind test.
    #[inline]
    fn tell_engines(&mut self, tell: impl Fn(&mut Engine, Candidate)) {
        tell(&mut self.engine, self.audition);
        if let Some(rivals) = &mut self.contest.rivals {
            for (engine, candidate) in rivals.switch.engines().into_iter().zip(rivals.candidates) {
                tell(engine, candidate);
            }
        }
    }

    /// `frame` is the next that the engine plays.
    fn follow_song(&mut self, automation: &mut impl Automation, frame: usize) {
        if let Some(time) = automation.take_time() {
            let late_s = frame.saturating_sub(time.frame) as f64 / self.engine.sample_rate();
            let transport = time.transport(late_s);
            self.tell_engines(|engine, _| engine.set_transport(transport));
        }
    }

    fn follow_bounce(&mut self, instance: &Instance) {
        let bouncing = instance.signals.is_offline();
        if bouncing != self.bouncing {
            (self.bouncing, self.is_left_out) = (bouncing, false);
            self.targets.set(Param::Bypass, self.targets.values().bypass.into());
            if bouncing {
                // Or the bounce would begin with a glide from what only the listener hears.
                self.reset();
            }
        }
    }

    fn steer(&mut self, instance: &Instance) {
        if self.bouncing && instance.signals.is_stale() {
            // Nobody is listening, so this is the one time that the audio thread may wait.
            permit_alloc(|| instance.builder.refresh());
        }
        let (signals, mailbox) = (&instance.signals, &instance.builder.mailbox);
        let new_tables = self.collector.collect(mailbox, &mut self.engine);
        let new_rivals = self.contest.follow(mailbox, signals.mix.press());
        let bears_on_tail = self.follow_targets(signals.mix.audition(), new_rivals) - PLACING;
        if new_tables || !bears_on_tail.is_empty() {
            signals.set_tail(self.engine.tail());
        }
        self.follow_tracker(new_rivals);
        if signals.mono_check() != self.mono_check {
            self.mono_check = !self.mono_check;
            self.engine.set_mono_check(self.mono_check);
        }
        self.is_left_out &= is_unprinted(self.targets.values());
    }

    /// Returns the parameters that have changed.
    fn follow_targets(&mut self, audition: Candidate, new_rivals: bool) -> ParamSet {
        let mut changed = self.targets.take_changed();
        let audition = if self.bouncing { Candidate::AsMixed } else { audition };
        if audition != self.audition || new_rivals {
            self.audition = audition;
            changed.insert(Param::Mode);
        }
        if !(changed - ANGLES).is_empty() {
            let mut params = *self.targets.values();
            params.bypass |= self.bouncing && is_unprinted(&params);
            self.tell_engines(|engine, candidate| engine.set_params(&candidate.applied_to(params)));
        } else if !changed.is_empty() {
            let Params { azimuth, elevation, .. } = *self.targets.values();
            self.tell_engines(|engine, _| engine.set_angles(azimuth, elevation));
        }
        changed
    }

    fn follow_tracker(&mut self, new_rivals: bool) {
        let pose = if self.bouncing { tracking::Pose::default() } else { tracking::pose() };
        if pose != self.pose || new_rivals {
            self.pose = pose;
            let orientation = pose.orientation();
            self.tell_engines(|engine, _| engine.set_listener(orientation));
        }
    }
}

fn is_unprinted(params: &Params) -> bool {
    params.role == Role::Monitor && !params.print
}
