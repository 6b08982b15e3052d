//! The one thread that builds tables for all instances.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle, Thread};
use std::time::Duration;

use parking_lot::Mutex;

use crate::errand;
use crate::instance::Instance;

/// A preset or a project changes many parameters, one after another. This pause makes them one build.
const SETTLE: Duration = Duration::from_millis(20);

/// Oldest first.
pub(super) type Members = Mutex<Vec<Arc<Instance>>>;

pub(super) struct Worker {
    pub(super) thread: Thread,
    handle: Option<JoinHandle<()>>,
    stop: Arc<AtomicBool>,
}

impl Worker {
    pub(super) fn spawn(members: Arc<Members>) -> Self {
        let stop = Arc::new(AtomicBool::new(false));
        let handle = thread::spawn({
            let stop = stop.clone();
            move || work(&members, &stop)
        });
        Self { thread: handle.thread().clone(), handle: Some(handle), stop }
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
fn work(members: &Members, stop: &AtomicBool) {
    let members = || members.lock().clone();
    loop {
        thread::park();
        if stop.load(Ordering::Acquire) {
            return;
        }
        thread::sleep(SETTLE);
        for member in members() {
            member.builder.refresh();
        }
        // A build waits on locks and channels, which may have used up a call to `unpark`.
        if stop.load(Ordering::Acquire) || members().iter().any(|it| it.builder.is_building()) {
            thread::current().unpark();
        }
    }
}
