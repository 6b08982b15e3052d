//! Carries updates to the audio thread, and the ones that they replace back to be freed.

use std::mem;

use crossbeam_queue::ArrayQueue;
use pinna_dsp::{Engine, Update};

use super::Instance;

/// Well above the number of updates that can exist between two builds, each of which frees them.
const RETIRED_CAPACITY: usize = 16;

/// The part of the engine that an update is for. Each fades on its own.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    Model,
    Headphones,
    Motion,
}

const STAGES: usize = 3;

pub(super) struct Mailbox {
    /// Only the newest update for each stage.
    posted: [ArrayQueue<Update>; STAGES],
    retired: ArrayQueue<Update>,
}

impl Default for Mailbox {
    fn default() -> Self {
        Self {
            posted: [(); STAGES].map(|()| ArrayQueue::new(1)),
            retired: ArrayQueue::new(RETIRED_CAPACITY),
        }
    }
}

impl Mailbox {
    pub(super) fn post(&self, stage: Stage, update: Update) {
        self.posted[stage as usize].force_push(update);
    }

    pub(super) fn free_retired(&self) {
        while self.retired.pop().is_some() {}
    }

    /// Withdraws what was meant for an earlier engine.
    pub(super) fn clear(&self) {
        for posted in &self.posted {
            posted.pop();
        }
    }
}

/// The audio thread's end of the mailbox.
#[derive(Default)]
pub(crate) struct Collector {
    /// Updates for stages that are still fading to an earlier one.
    waiting: [Option<Update>; STAGES],
    /// The last build whose updates were collected.
    seen: u32,
}

impl Collector {
    /// Hands the engine whatever is new, and returns whether any of its parts may have changed.
    #[inline]
    pub(crate) fn collect(&mut self, instance: &Instance, engine: &mut Engine) -> bool {
        let mut changed = false;
        while let Some(update) = engine.take_retired() {
            retire(instance, update);
            changed = true;
        }
        let served = instance.signals.served();
        let has_motion = !instance.mailbox.posted[Stage::Motion as usize].is_empty();
        if served != self.seen || self.is_waiting() || has_motion {
            self.seen = served;
            self.install(instance, engine);
            changed = true;
        }
        changed
    }

    /// Whether the engine has refused an update for now.
    pub(crate) fn is_waiting(&self) -> bool {
        self.waiting.iter().any(Option::is_some)
    }

    #[cold]
    fn install(&mut self, instance: &Instance, engine: &mut Engine) {
        for (waiting, posted) in self.waiting.iter_mut().zip(&instance.mailbox.posted) {
            if let Some(overtaken) = posted.pop().and_then(|newer| waiting.replace(newer)) {
                retire(instance, overtaken);
            }
            *waiting = waiting.take().and_then(|update| engine.install(update).err());
        }
    }
}

#[cold]
fn retire(instance: &Instance, update: Update) {
    // The queue cannot fill. If it did, a leak would do less harm than a dropout.
    mem::forget(instance.mailbox.retired.push(update));
    instance.signals.wake_builder();
}
