//! Carries new parts to the audio thread, and the ones that they replace back to be freed.

use std::mem;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Acquire, Release};

use crossbeam_queue::ArrayQueue;
use pinna_dsp::{BlindSwitch, Update};

use super::candidate::Candidate;
use super::mix_signals::MixSignals;

/// Well above the number of parts that can exist between two builds, each of which frees them.
const RETIRED_CAPACITY: usize = 16;

/// The part of the engine that an update is for. Each fades on its own.
#[derive(Clone, Copy)]
pub(crate) enum Stage {
    Model,
    Headphones,
    Motion,
}

pub(crate) const STAGES: usize = 3;

/// One track's engines for a blind test.
pub(crate) struct Rivals {
    /// As in a [`Press`](super::mix_signals::Press).
    pub(crate) test: u32,
    pub(crate) candidates: [Candidate; 2],
    pub(crate) switch: BlindSwitch,
}

/// What the audio thread is done with.
#[expect(dead_code, reason = "its contents are only there to be dropped")]
pub(crate) enum Retired {
    Update(Update),
    Rivals(Box<Rivals>),
}

pub(crate) struct Mailbox {
    /// Only the newest update for each stage.
    updates: [ArrayQueue<Update>; STAGES],
    /// Counts them, which is quicker to look at than the queues.
    posts: AtomicU32,
    rivals: ArrayQueue<Box<Rivals>>,
    retired: ArrayQueue<Retired>,
    mix: Arc<MixSignals>,
}

/// The builder's end.
impl Mailbox {
    pub(crate) fn new(mix: Arc<MixSignals>) -> Self {
        Self {
            updates: [(); STAGES].map(|()| ArrayQueue::new(1)),
            posts: AtomicU32::new(0),
            rivals: ArrayQueue::new(1),
            retired: ArrayQueue::new(RETIRED_CAPACITY),
            mix,
        }
    }

    pub(crate) fn post(&self, stage: Stage, update: Update) {
        self.updates[stage as usize].force_push(update);
        self.posts.fetch_add(1, Release);
    }

    /// Without any, this withdraws those that have not been collected.
    pub(crate) fn post_rivals(&self, rivals: Option<Rivals>) {
        match rivals {
            Some(rivals) => self.rivals.force_push(Box::new(rivals)),
            None => self.rivals.pop(),
        };
    }

    pub(crate) fn free_retired(&self) {
        while self.retired.pop().is_some() {}
    }

    /// Withdraws what was meant for an earlier engine.
    pub(crate) fn clear(&self) {
        drop((self.take_updates(), self.take_rivals()));
    }
}

/// The audio thread's end.
impl Mailbox {
    /// A number that changes with each update that is posted.
    #[inline]
    pub(crate) fn posts(&self) -> u32 {
        self.posts.load(Acquire)
    }

    pub(crate) fn take_updates(&self) -> [Option<Update>; STAGES] {
        self.updates.each_ref().map(ArrayQueue::pop)
    }

    pub(crate) fn take_rivals(&self) -> Option<Box<Rivals>> {
        self.rivals.pop()
    }

    #[cold]
    pub(crate) fn retire(&self, part: Retired) {
        // The queue cannot fill. If it did, a leak would do less harm than a dropout.
        mem::forget(self.retired.push(part));
        self.mix.wake_builder();
    }
}
