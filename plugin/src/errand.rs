//! Work that may wait on a drive, kept off the host's UI thread.
//!
//! A drive that is asleep or off the network can take a minute to answer, and a call to it cannot be
//! broken off. So each errand has a thread of its own, and dropping one does not wait for it.

use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread::{self, JoinHandle};
use std::{io, mem};

use parking_lot::Mutex;

static THREADS: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

pub(crate) struct Errand<T>(Receiver<io::Result<T>>);

impl<T: Send + 'static> Errand<T> {
    pub(crate) fn start(work: impl FnOnce() -> io::Result<T> + Send + 'static) -> Self {
        let (answer, errand) = mpsc::channel();
        let refusal = answer.clone();
        let mut threads = THREADS.lock();
        threads.extract_if(.., |thread| thread.is_finished()).for_each(join);
        // Sending fails only if the answer is no longer wanted.
        match thread::Builder::new().spawn(move || _ = answer.send(work())) {
            Ok(thread) => threads.push(thread),
            Err(error) => _ = refusal.send(Err(error)),
        }
        Self(errand)
    }

    /// The answer, if it has come. After that the errand is spent.
    pub(crate) fn poll(&self) -> Option<io::Result<T>> {
        match self.0.try_recv() {
            Ok(answer) => Some(answer),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err(io::Error::other("there was no answer"))),
        }
    }
}

/// Waits for every errand, so that none is running when the host unloads the library.
pub(crate) fn finish_all() {
    // A second caller must wait too, and a new errand must not.
    static FINISHING: Mutex<()> = Mutex::new(());
    let _turn = FINISHING.lock();
    let threads = mem::take(&mut *THREADS.lock());
    threads.into_iter().for_each(join);
}

fn join(thread: JoinHandle<()>) {
    // A panic there has been logged already.
    let _ = thread.join();
}
