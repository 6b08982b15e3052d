//! VST3's automation, in which each point ends a straight line from the one before.

use arrayvec::ArrayVec;
use pinna_dsp::{Param, Scale};
use vst3::ComRef;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::kResultOk;

use crate::audio::{Automation, HostTime, Targets};
use crate::bridge::param_set::ParamSet;
use crate::bridge::parameters::Parameters;
use crate::instance::Instance;

/// The lanes of one block that still have points to reach.
pub(super) struct Ramps<'a> {
    params: &'a Parameters,
    lanes: ArrayVec<Lane<'a>, { Param::ALL.len() }>,
    present: ParamSet,
    /// The song at the block's first frame.
    pub(super) time: Option<HostTime>,
}

impl<'a> Ramps<'a> {
    /// # Safety
    /// `changes` is null, or the host's during `'a`.
    pub(super) unsafe fn new(instance: &'a Instance, changes: *mut IParameterChanges) -> Self {
        let (params, held) = (&instance.params, instance.outbox.held());
        let mut ramps =
            Self { params, lanes: ArrayVec::new(), present: ParamSet::default(), time: None };
        // SAFETY: as the caller promises, and the queues live as long as their list.
        unsafe {
            let Some(changes) = ComRef::from_raw(changes) else { return ramps };
            let queue = |index| ComRef::from_raw(changes.getParameterData(index));
            for queue in (0..changes.getParameterCount()).filter_map(queue) {
                let param = params.find(queue.getParameterId());
                let taken = held | ramps.present;
                let Some(param) = param.filter(|&param| !taken.contains(param)) else { continue };
                let mut points = Points { queue, unread: 0..queue.getPointCount() };
                if let Some(to) = points.next() {
                    ramps.lanes.push(Lane { param, from: None, to, points });
                    ramps.present.insert(param);
                }
            }
        }
        ramps
    }

    /// The parameters that the block automates.
    pub(super) fn params(&self) -> ParamSet {
        self.present
    }
}

impl Automation for Ramps<'_> {
    fn advance(&mut self, frame: usize, targets: &mut Targets) -> Option<usize> {
        let (frame, mut soonest) = (frame.try_into().unwrap_or(i64::MAX), None);
        self.lanes.retain(|lane| {
            let next = lane.advance(frame, self.params, targets);
            soonest = soonest.into_iter().chain(next).min();
            next.is_some()
        });
        soonest.map(|frame| frame as usize)
    }

    fn take_time(&mut self) -> Option<HostTime> {
        self.time.take()
    }
}

#[derive(Clone, Copy)]
struct Point {
    frame: i64,
    /// From 0 to 1.
    value: f64,
}

struct Points<'a> {
    queue: ComRef<'a, IParamValueQueue>,
    unread: std::ops::Range<i32>,
}

impl Iterator for Points<'_> {
    type Item = Point;

    fn next(&mut self) -> Option<Point> {
        self.unread.find_map(|index| {
            let (mut frame, mut value) = (0, 0.0);
            // SAFETY: both are places for the answer.
            let found = unsafe { self.queue.getPoint(index, &mut frame, &mut value) } == kResultOk;
            let point = Point { frame: frame.into(), value: value.clamp(0.0, 1.0) };
            (found && value.is_finite()).then_some(point)
        })
    }
}

/// One parameter, on its way between two points.
struct Lane<'a> {
    param: Param,
    /// Before the first point is reached, the line starts just before the block, at the last value.
    from: Option<Point>,
    to: Point,
    points: Points<'a>,
}

impl Lane<'_> {
    /// Returns the next frame at which the value changes.
    fn advance(&mut self, frame: i64, params: &Parameters, targets: &mut Targets) -> Option<i64> {
        let param = self.param;
        let (mut reached, mut ended) = (None, false);
        while !ended && self.to.frame <= frame {
            (reached, self.from) = (Some(self.to.value as f32), Some(self.to));
            match self.points.next() {
                Some(next) => self.to = next,
                None => ended = true,
            }
        }
        if let Some(value) = reached {
            params.record(param, value);
            targets.set(param, params.denormalise(param, value));
        }
        if ended || !is_continuous(param) {
            return (!ended).then_some(self.to.frame);
        }

        let last = || params.normalise(param, targets.values().get(param)).into();
        let from = *self.from.get_or_insert_with(|| Point { frame: -1, value: last() });
        if from.value == self.to.value {
            return Some(self.to.frame);
        }
        let share = (frame - from.frame) as f64 / (self.to.frame - from.frame) as f64;
        let value = between(param, from.value, self.to.value, share);
        targets.set(param, params.denormalise(param, value as f32));
        Some(frame + 1)
    }
}

/// A choice has nothing between its values, and a setting would need tables for each.
fn is_continuous(param: Param) -> bool {
    matches!(param.scale(), Scale::Linear(..) | Scale::Logarithmic(..)) && !param.rebuilds()
}

/// The azimuth's lane is a circle, on which a line takes the short way.
fn between(param: Param, from: f64, to: f64, share: f64) -> f64 {
    let span = to - from;
    match param == Param::Azimuth && span.abs() > 0.5 {
        true => (from + share * (span - span.signum())).rem_euclid(1.0),
        false => from + share * span,
    }
}
