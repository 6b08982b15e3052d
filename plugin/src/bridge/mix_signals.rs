//! The counts and choices that every instance's audio thread follows.

use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use std::sync::atomic::{AtomicU32, AtomicU64, AtomicUsize};
use std::thread::Thread;

use super::candidate::Candidate;

/// Every method is safe on the audio thread.
pub(crate) struct MixSignals {
    /// Counts the changes that may call for a build in any instance.
    wanted: AtomicU32,
    /// An index into [`Candidate::all`].
    audition: AtomicUsize,
    press: AtomicU64,
    builder: Thread,
}

/// The latest press of a blind test's buttons.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Press {
    /// Counts the tests from 1, and is 0 while there is none.
    pub(crate) test: u32,
    /// Tells a press from the one before, though both ask for the same side.
    pub(crate) count: u16,
    pub(crate) side: Option<u8>,
}

impl MixSignals {
    pub(crate) fn new(builder: Thread) -> Self {
        Self { wanted: 0.into(), audition: 0.into(), press: 0.into(), builder }
    }

    pub(crate) fn wanted(&self) -> u32 {
        self.wanted.load(Acquire)
    }

    pub(crate) fn ask_for_builds(&self) {
        self.wanted.fetch_add(1, AcqRel);
        self.wake_builder();
    }

    pub(crate) fn wake_builder(&self) {
        self.builder.unpark();
    }

    #[inline]
    pub(crate) fn audition(&self) -> Candidate {
        match self.audition.load(Relaxed) {
            0 => Candidate::AsMixed,
            index => Candidate::all().nth(index).unwrap_or_default(),
        }
    }

    pub(crate) fn set_audition(&self, candidate: Candidate) {
        let index = Candidate::all().position(|other| other == candidate);
        self.audition.store(index.unwrap_or(0), Relaxed);
    }

    #[inline]
    pub(crate) fn press(&self) -> Press {
        let bits = self.press.load(Relaxed);
        let side = (bits as u8).checked_sub(1);
        Press { test: (bits >> 32) as u32, count: (bits >> 16) as u16, side }
    }

    pub(crate) fn set_press(&self, Press { test, count, side }: Press) {
        let side = side.map_or(0, |side| u64::from(side) + 1);
        self.press.store(u64::from(test) << 32 | u64::from(count) << 16 | side, Relaxed);
    }
}
