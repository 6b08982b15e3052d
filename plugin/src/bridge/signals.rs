//! The flags and counts that pass to and from one instance's audio thread.

use std::sync::Arc;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU32, AtomicU64};

use pinna_dsp::Cycles;

use super::mix_signals::MixSignals;
use super::param_set::SharedParamSet;

/// Every method is safe on the audio thread.
pub(crate) struct Signals {
    pub(crate) mix: Arc<MixSignals>,
    /// The parameters whose new values the audio thread has yet to fetch.
    pub(crate) changed: SharedParamSet,
    /// Counts the changes that may call for a build.
    wanted: AtomicU32,
    /// The count that the last build answered.
    served: AtomicU32,
    /// The [`Fit`] of that build.
    fit: AtomicU8,
    latency: AtomicU32,
    tail: AtomicU32,
    offline: AtomicBool,
    mono_check: AtomicBool,
    /// The bits of the motion's count and of its rate. They are only drawn, so they may be a block apart.
    cycles: [AtomicU64; 2],
}

/// When a build's tables are the right ones. The listener's own ears may be left out of a bounce.
#[derive(Clone, Copy)]
pub(crate) enum Fit {
    Always,
    Live,
    Offline,
}

impl Signals {
    pub(crate) fn new(mix: Arc<MixSignals>) -> Self {
        Self {
            mix,
            changed: SharedParamSet::default(),
            wanted: AtomicU32::new(0),
            served: AtomicU32::new(0),
            fit: AtomicU8::new(Fit::Always as u8),
            latency: AtomicU32::new(0),
            tail: AtomicU32::new(0),
            offline: AtomicBool::new(false),
            mono_check: AtomicBool::new(false),
            cycles: Default::default(),
        }
    }

    /// Whether the host is bouncing.
    pub(crate) fn is_offline(&self) -> bool {
        self.offline.load(Relaxed)
    }

    pub(crate) fn set_offline(&self, offline: bool) {
        if offline != self.is_offline() {
            self.offline.store(offline, Release);
            if self.is_stale() {
                self.mix.wake_builder();
            }
        }
    }

    pub(crate) fn mono_check(&self) -> bool {
        self.mono_check.load(Relaxed)
    }

    pub(crate) fn set_mono_check(&self, on: bool) {
        self.mono_check.store(on, Relaxed);
    }

    /// How far the motion has come.
    pub(crate) fn cycles(&self) -> Cycles {
        let [count, per_second] =
            self.cycles.each_ref().map(|bits| f64::from_bits(bits.load(Relaxed)));
        Cycles { count, per_second }
    }

    pub(crate) fn set_cycles(&self, cycles: Cycles) {
        self.cycles[0].store(cycles.count.to_bits(), Relaxed);
        self.cycles[1].store(cycles.per_second.to_bits(), Relaxed);
    }

    /// For how many samples the output can outlast the input.
    pub(crate) fn tail(&self) -> u32 {
        self.tail.load(Relaxed)
    }

    pub(crate) fn set_tail(&self, frames: usize) {
        self.tail.store(frames as u32, Relaxed);
    }

    /// The delay of the newest tables, in samples.
    pub(crate) fn latency(&self) -> u32 {
        self.latency.load(Relaxed)
    }

    /// Returns whether it has changed.
    pub(crate) fn set_latency(&self, frames: usize) -> bool {
        self.latency.swap(frames as u32, Relaxed) != frames as u32
    }

    /// Whether something has changed since the last build began.
    pub(crate) fn is_stale(&self) -> bool {
        let misfit = if self.is_offline() { Fit::Live } else { Fit::Offline };
        self.wanted() != self.served() || self.fit.load(Relaxed) == misfit as u8
    }

    pub(crate) fn ask_for_build(&self) {
        self.wanted.fetch_add(1, AcqRel);
        self.mix.wake_builder();
    }

    /// Returns the count to serve. Until then the tables are stale, even if a bounce begins or ends.
    pub(crate) fn begin_build(&self) -> u32 {
        self.wanted.fetch_add(1, AcqRel);
        self.wanted()
    }

    pub(crate) fn wanted(&self) -> u32 {
        self.wanted.load(Acquire).wrapping_add(self.mix.wanted())
    }

    fn served(&self) -> u32 {
        self.served.load(Acquire)
    }

    pub(crate) fn serve(&self, wanted: u32, fit: Fit) {
        self.fit.store(fit as u8, Relaxed);
        self.served.store(wanted, Release);
    }
}
