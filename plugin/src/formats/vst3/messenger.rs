//! Carries each instance's outbox to the host, on the UI thread.
//!
//! VST3 has no way to ask for that thread, so timers make rounds. On Linux, some hosts lend a timer
//! only to an open editor, which is why every round serves every instance.

use std::sync::atomic::Ordering::{AcqRel, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use vst3::ComPtr;
use vst3::Steinberg::Vst::*;

use crate::bridge::outbox::Edit;
use crate::bridge::parameters::host_id;
use crate::instance::Instance;
use crate::tracking;

/// What a host knows that has not asked yet, and so needs no telling.
const UNREAD: u32 = u32::MAX;

static MESSENGERS: Mutex<Vec<Weak<Messenger>>> = Mutex::new(Vec::new());
static NEWS: AtomicBool = AtomicBool::new(false);

pub(super) struct Messenger {
    instance: Arc<Instance>,
    handler: Mutex<Option<ComPtr<IComponentHandler>>>,
    /// As the host has it.
    latency: AtomicU32,
    /// Whether a tracker is followed, as the host has it.
    tracking: AtomicU32,
}

/// One round. Call it on the UI thread only.
pub(super) fn deliver_all() {
    // A host may run its timers again from inside one of our calls.
    static ROUND: Mutex<()> = Mutex::new(());
    let Some(_round) = ROUND.try_lock() else { return };
    if NEWS.swap(false, AcqRel) {
        let messengers = MESSENGERS.lock().clone();
        messengers.iter().filter_map(Weak::upgrade).for_each(|messenger| messenger.deliver());
    }
}

impl Messenger {
    pub(super) fn new(instance: Arc<Instance>) -> Arc<Self> {
        instance.outbox.set_bell(Some(Box::new(|| NEWS.store(true, Release))));
        let [latency, tracking] = [UNREAD; 2].map(AtomicU32::new);
        let messenger = Arc::new(Self { instance, handler: Mutex::new(None), latency, tracking });
        let mut messengers = MESSENGERS.lock();
        messengers.retain(|other| other.strong_count() > 0);
        messengers.push(Arc::downgrade(&messenger));
        messenger
    }

    pub(super) fn set_handler(&self, handler: Option<ComPtr<IComponentHandler>>) {
        *self.handler.lock() = handler;
    }

    /// The latency, for a host that asks.
    pub(super) fn read_latency(&self) -> u32 {
        let latency = self.instance.signals.latency();
        self.latency.store(latency, Relaxed);
        latency
    }

    /// Whether a tracker is followed, for a host that asks.
    pub(super) fn read_tracking(&self) -> bool {
        let is_on = tracking::is_on();
        self.tracking.store(is_on.into(), Relaxed);
        is_on
    }

    /// Tells the host if the latency that it has read is out of date. Call it on the UI thread only.
    pub(super) fn announce_latency(&self) {
        let is_known =
            [UNREAD, self.instance.signals.latency()].contains(&self.latency.load(Relaxed));
        let handler = self.handler.lock().clone();
        if let Some(handler) = handler.filter(|_| !is_known) {
            self.read_latency();
            // SAFETY: it takes a number, and this is the UI thread.
            unsafe { handler.restartComponent(RestartFlags_::kLatencyChanged) };
        }
    }

    fn deliver(&self) {
        let outbox = &self.instance.outbox;
        let Some(handler) = self.handler.lock().clone() else {
            return outbox.collect_edits(drop);
        };
        // SAFETY: these take only numbers, and this is the UI thread.
        unsafe {
            outbox.collect_edits(|edit| {
                match edit {
                    Edit::Begin(param) => handler.beginEdit(host_id(param)),
                    Edit::Set(param, value) => handler.performEdit(host_id(param), value.into()),
                    Edit::End(param) => handler.endEdit(host_id(param)),
                };
            });
            if outbox.take_dirty()
                && let Some(handler) = handler.cast::<IComponentHandler2>()
            {
                handler.setDirty(1);
            }
            self.announce_latency();
            if ![UNREAD, tracking::is_on().into()].contains(&self.tracking.load(Relaxed)) {
                self.read_tracking();
                handler.restartComponent(RestartFlags_::kPrefetchableSupportChanged);
            }
        }
    }
}
