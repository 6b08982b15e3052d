//! A mode that every instance plays in place of its own, so that a whole mix can be compared.
//!
//! It is no parameter, so it is never saved or automated, and a bounce ignores it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pinna_dsp::Mode;

const OFF: usize = usize::MAX;

/// An index into [`Mode::ALL`], or [`OFF`].
static MODE: AtomicUsize = AtomicUsize::new(OFF);

/// The mode being auditioned, if any.
pub(crate) fn get() -> Option<Mode> {
    Mode::ALL.get(MODE.load(Relaxed)).copied()
}

/// Makes every instance play `mode`, or its own again.
pub(crate) fn set(mode: Option<Mode>) {
    MODE.store(mode.map_or(OFF, |mode| mode as usize), Relaxed);
}

/// Held by each window that can be seen. With none, nothing would show that the mix is not in its
/// own modes, so the last one to go ends the audition.
pub(crate) struct Audience(());

static AUDIENCE: AtomicUsize = AtomicUsize::new(0);

impl Audience {
    pub(crate) fn join() -> Self {
        AUDIENCE.fetch_add(1, Relaxed);
        Self(())
    }
}

impl Drop for Audience {
    fn drop(&mut self) {
        if AUDIENCE.fetch_sub(1, Relaxed) == 1 {
            set(None);
        }
    }
}

/// Held by each test that sets or reads the audition, since tests share the process too.
#[cfg(test)]
pub(crate) static TEST_LOCK: parking_lot::Mutex<()> = parking_lot::Mutex::new(());
