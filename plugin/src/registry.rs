//! The instances in this process, and the one thread that builds tables for all of them.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use parking_lot::Mutex;

use crate::instance::Instance;
use crate::tracking::{self, TrackerSettings};
use crate::{audition, errand};

/// A preset or a project changes many parameters, one after another. This pause makes them one build.
const SETTLE: Duration = Duration::from_millis(20);

static REGISTRY: Mutex<Registry> =
    Mutex::new(Registry { members: Vec::new(), worker: Weak::new() });

struct Registry {
    /// Oldest first.
    members: Vec<Arc<Instance>>,
    worker: Weak<Worker>,
}

/// An instance's place in the registry. The last one to go ends every thread, after which the host
/// may unload the library.
pub(crate) struct Membership {
    pub(crate) instance: Arc<Instance>,
    _worker: Arc<Worker>,
}

impl Membership {
    /// Makes a new instance. It builds nothing until it is activated or shown.
    pub(crate) fn new() -> Self {
        let mut registry = REGISTRY.lock();
        let worker = registry.worker.upgrade().unwrap_or_else(Worker::spawn);
        registry.worker = Arc::downgrade(&worker);

        let number = registry.members.last().map_or(1, |last| last.number + 1);
        let oldest = registry.members.first().map(|oldest| oldest.saved_tracker());
        let tracker = registry.tracker().or(oldest).unwrap_or_default();
        let instance = Arc::new(Instance::new(number, worker.thread.clone(), tracker));
        registry.members.push(instance.clone());
        Self { instance, _worker: worker }
    }
}

impl Drop for Membership {
    fn drop(&mut self) {
        let mut registry = REGISTRY.lock();
        registry.members.retain(|member| !Arc::ptr_eq(member, &self.instance));
        if registry.members.is_empty() {
            audition::set(None);
        }
        drop(registry);
        retune_tracker();
    }
}

/// Every instance, oldest first.
pub(crate) fn members() -> Vec<Arc<Instance>> {
    REGISTRY.lock().members.clone()
}

/// The tracker that all instances follow, if any has one switched on.
pub(crate) fn tracker() -> Option<TrackerSettings> {
    REGISTRY.lock().tracker()
}

/// Starts, moves or stops the listener after an instance's tracker settings have changed.
pub(crate) fn retune_tracker() {
    let registry = REGISTRY.lock();
    let was_on = tracking::is_on();
    tracking::configure(registry.tracker());
    drop(registry);
    if tracking::is_on() != was_on {
        // Their hosts may need to know.
        members().iter().for_each(|member| member.outbox.ring());
    }
}

impl Registry {
    fn tracker(&self) -> Option<TrackerSettings> {
        self.members.iter().map(|member| member.saved_tracker()).find(|settings| settings.enabled)
    }
}

struct Worker {
    thread: thread::Thread,
    handle: Option<JoinHandle<()>>,
    stop: Arc<AtomicBool>,
}

impl Worker {
    fn spawn() -> Arc<Self> {
        let stop = Arc::new(AtomicBool::new(false));
        let handle = thread::spawn({
            let stop = stop.clone();
            move || work(&stop)
        });
        Arc::new(Self { thread: handle.thread().clone(), handle: Some(handle), stop })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Release);
        self.thread.unpark();
        if let Some(handle) = self.handle.take() {
            // A panic there has been logged already.
            let _ = handle.join();
        }
        errand::finish_all();
    }
}

/// There is no queue: each round builds what each instance wants now, so a drag cannot pile up work.
fn work(stop: &AtomicBool) {
    loop {
        thread::park();
        if stop.load(Ordering::Acquire) {
            return;
        }
        thread::sleep(SETTLE);
        for member in members() {
            member.refresh();
        }
        // A build waits on locks and channels, which may have used up a call to `unpark`.
        if stop.load(Ordering::Acquire) || members().iter().any(|member| member.is_building()) {
            thread::current().unpark();
        }
    }
}
