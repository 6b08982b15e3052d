//! Notices what changes without the user's doing, so that the window repaints only then.

use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use pinna_dsp::{Mode, Model, Params};
use pinna_hrtf::{Degrees, Ears};

use super::meter::{Meter, Reading};
use crate::instance::{HrtfStatus, Instance, MotionStatus, Neighbour};
use crate::state::Headphones;
use crate::tracking::{self, TrackerSettings, TrackerStatus};

/// All that the editor shows besides this instance's parameters.
#[derive(PartialEq)]
pub(super) struct Status {
    pub hrtf: HrtfStatus,
    pub model: Option<SharedModel>,
    pub headphones: Option<Headphones>,
    pub tracker: TrackerStatus,
    pub tracker_settings: TrackerSettings,
    /// How far the listener has turned to the left, in whole degrees.
    pub yaw: Degrees,
    pub audition: Option<Mode>,
    pub motion: MotionStatus,
    pub neighbours: Vec<Neighbour>,
    pub meters: Ears<Reading>,
    /// Why the sound passes through dry, if it does.
    pub refusal: Option<String>,
    /// Whether only the left input carries anything.
    pub one_sided: bool,
}

/// Equal only to its own clones.
#[derive(Clone)]
pub(super) struct SharedModel(pub Arc<Model>);

impl PartialEq for SharedModel {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// The editor's view of an instance.
#[derive(Clone)]
pub(super) struct Watch {
    pub instance: Arc<Instance>,
    meters: Arc<Mutex<Ears<Meter>>>,
}

impl Watch {
    pub(super) fn new(instance: Arc<Instance>) -> Self {
        // These are left from the last time that a window was open.
        instance.take_peaks();
        Self { instance, meters: Arc::default() }
    }

    pub(super) fn status(&self) -> Status {
        let instance = &self.instance;
        let meters = self.meters.lock().as_ref().map(Meter::reading);
        Status {
            model: instance.model().map(SharedModel),
            hrtf: instance.hrtf(),
            headphones: instance.headphones(),
            tracker: tracking::status(),
            tracker_settings: instance.tracker_settings(),
            yaw: Degrees(tracking::angles().yaw.0.round()),
            audition: crate::audition::get(),
            motion: instance.motion(),
            neighbours: instance.neighbours(),
            meters,
            refusal: instance.refusal(),
            one_sided: instance.meter.is_one_sided(),
        }
    }

    pub(super) fn advance_meters(&self, elapsed: Duration) {
        let peaks = self.instance.take_peaks();
        for (meter, peak) in self.meters.lock().as_mut().zip(peaks) {
            meter.advance(peak, elapsed);
        }
    }

    pub(super) fn clear_meters(&self) {
        *self.meters.lock() = Ears::default();
    }
}

/// Runs the meters, and compares what there is to show with what there was.
pub(super) struct Watcher {
    watch: Watch,
    last: Option<(Status, Params)>,
    then: Instant,
}

impl Watcher {
    pub(super) fn new(watch: Watch) -> Self {
        Self { watch, last: None, then: Instant::now() }
    }

    /// Whether anything has changed since the last call.
    pub(super) fn sees_change(&mut self) -> bool {
        self.watch.advance_meters(self.then.elapsed());
        self.then = Instant::now();
        let now = (self.watch.status(), self.watch.instance.params.values());
        let changed = self.last.as_ref() != Some(&now);
        self.last = Some(now);
        changed
    }
}
