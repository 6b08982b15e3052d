//! All the instances in this process, and what is done to several of them at once.
//!
//! Each track's own state decides its sound. An edit of all tracks is an ordinary edit of each.

mod history;
mod part;
mod survey;
#[cfg(test)]
pub(crate) mod tests;
mod worker;

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use pinna_dsp::Role;

use self::history::History;
pub(crate) use self::history::Step;
pub(crate) use self::part::{Part, SetPick};
pub(crate) use self::survey::{Differences, SOUND, Track, is_shared};
use self::worker::{Members, Worker};
use crate::bridge::mix_signals::MixSignals;
use crate::bridge::param_set::ParamSet;
use crate::instance::Instance;
use crate::listening::Listening;
use crate::tracking::{self, TrackerSettings};

/// It lives as long as any instance or editor does. Every thread ends with it, after which the host
/// may unload the library.
pub(crate) struct Mix {
    pub(crate) listening: Arc<Listening>,
    signals: Arc<MixSignals>,
    /// Taken before any lock of an instance.
    members: Arc<Members>,
    /// Likewise, and never together with `members`.
    history: Mutex<History>,
    /// What the tracker was last told. Taken before `members`.
    tracker: Mutex<Option<TrackerSettings>>,
    _worker: Worker,
}

/// An instance's place in a mix.
pub(crate) struct Membership {
    pub(crate) instance: Arc<Instance>,
    pub(crate) mix: Arc<Mix>,
}

impl Mix {
    pub(crate) fn of_process() -> Arc<Self> {
        static MIX: Mutex<Weak<Mix>> = Mutex::new(Weak::new());
        let mut shared = MIX.lock();
        let mix = shared.upgrade().unwrap_or_else(Self::new);
        *shared = Arc::downgrade(&mix);
        mix
    }

    pub(crate) fn new() -> Arc<Self> {
        let members = Arc::<Members>::default();
        let worker = Worker::spawn(members.clone());
        let signals = Arc::new(MixSignals::new(worker.thread.clone()));
        Arc::new(Self {
            listening: Arc::new(Listening::new(signals.clone())),
            signals,
            members,
            history: Mutex::default(),
            tracker: Mutex::default(),
            _worker: worker,
        })
    }

    /// Makes a new instance.
    pub(crate) fn join(self: &Arc<Self>) -> Membership {
        let tracker = self.tracker_settings();
        let mut members = self.members.lock();
        let number = members.last().map_or(1, |last| last.number + 1);
        let instance =
            Arc::new(Instance::new(number, self.signals.clone(), self.listening.clone()));
        instance.project.lock().saved.tracker = tracker;
        members.push(instance.clone());
        Membership { instance, mix: self.clone() }
    }

    /// Every instance, oldest first.
    pub(crate) fn members(&self) -> Vec<Arc<Instance>> {
        self.members.lock().clone()
    }

    pub(crate) fn sources(&self) -> Vec<Arc<Instance>> {
        let mut members = self.members();
        members.retain(|member| member.params.role() == Role::Source);
        members
    }

    pub(crate) fn survey(&self) -> Vec<Track> {
        self.members().into_iter().map(Track::of).collect()
    }

    /// The settings of the tracker that is being followed, or else the oldest instance's.
    pub(crate) fn tracker_settings(&self) -> TrackerSettings {
        let followed = *self.tracker.lock();
        let oldest = || Some(self.members.lock().first()?.project.read(|it| it.saved.tracker));
        followed.or_else(oldest).unwrap_or_default()
    }

    /// Starts, moves or stops the listener after an instance's tracker settings have changed.
    pub(crate) fn retune_tracker(&self) {
        let mut followed = self.tracker.lock();
        let members = self.members();
        let mut saved = members.iter().map(|member| member.project.read(|it| it.saved.tracker));
        let wanted = saved.find(|settings| settings.enabled);
        if wanted != *followed {
            *followed = wanted;
            tracking::configure(wanted);
            drop(followed);
            // Their hosts may need to know.
            members.iter().for_each(|member| member.outbox.ring());
        }
    }

    /// Makes the edits of `step` one that can be undone.
    pub(crate) fn record(&self, step: Step) {
        self.history.lock().record(step);
    }

    /// Whether there is anything to undo, and to redo.
    pub(crate) fn can_undo_and_redo(&self) -> [bool; 2] {
        self.history.lock().has_steps()
    }

    pub(crate) fn undo(&self) {
        self.history.lock().undo();
        self.retune_tracker();
    }

    pub(crate) fn redo(&self) {
        self.history.lock().redo();
        self.retune_tracker();
    }
}

impl Membership {
    /// Takes in what the host has saved, after its parameters.
    pub(crate) fn open(&self, fields: &BTreeMap<String, String>) {
        let Self { instance, mix } = self;
        mix.history.lock().forget(instance);
        instance.project.open(fields);
        instance.builder.post_motion();
        instance.signals.changed.add(ParamSet::ALL);
        mix.retune_tracker();
        // The host may play as soon as this returns, and need not say that it is bouncing.
        instance.builder.catch_up();
    }
}

impl Drop for Membership {
    fn drop(&mut self) {
        let Self { instance, mix } = self;
        instance.builder.stop();
        mix.members.lock().retain(|member| member != instance);
        mix.history.lock().forget(instance);
        mix.retune_tracker();
    }
}
