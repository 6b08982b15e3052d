//! Makes closing a window wait for its thread.
//!
//! On X11 a window runs on a thread of its own, and baseview 0.4 usually returns from closing it
//! while that thread is still tearing down. The host is then free to destroy the parent window,
//! the plugin and the library under it.

use std::cell::Cell;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, ThreadId};
use std::time::Duration;

/// A stuck graphics driver must not hang the host for good.
const PATIENCE: Duration = Duration::from_secs(5);

thread_local! {
    static ALIVE: Cell<Option<Sender<()>>> = const { Cell::new(None) };
}

/// Goes with the contents of a window, to find out which thread runs them.
pub(super) struct Tether {
    alive: Sender<()>,
    host_thread: ThreadId,
}

/// When dropped, waits until the [`Tether`] has gone, and so has any thread that it was tied to.
pub(super) struct Wait(Receiver<()>);

pub(super) fn tether() -> (Tether, Wait) {
    let (alive, ended) = mpsc::channel();
    let host_thread = thread::current().id();
    (Tether { alive, host_thread }, Wait(ended))
}

impl Tether {
    /// To be called on the thread that runs the window.
    pub(super) fn tie(self) {
        if thread::current().id() != self.host_thread {
            ALIVE.set(Some(self.alive));
        }
    }
}

impl Drop for Wait {
    fn drop(&mut self) {
        // Nothing is ever sent: this ends when the sender is dropped.
        let _ = self.0.recv_timeout(PATIENCE);
    }
}
