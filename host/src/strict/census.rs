//! Finds the threads and descriptors that a plugin leaves behind.

use std::time::Duration;
use std::{fs, thread};

use anyhow::{Result, bail};

/// A thread that has been joined is still listed for a moment.
const PAUSE: Duration = Duration::from_millis(20);
const PATIENCE_PAUSES: usize = 250;

/// What the whole process holds, so nothing else may run beside the plugin.
#[derive(Clone, Copy, Debug)]
pub struct Census {
    threads: usize,
    descriptors: usize,
}

impl Census {
    /// Counts them now.
    pub fn take() -> Result<Self> {
        let count = |folder| fs::read_dir(folder).map(Iterator::count);
        Ok(Self { threads: count("/proc/self/task")?, descriptors: count("/proc/self/fd")? })
    }

    /// Fails unless the process comes to hold no more than it did.
    pub fn check(self) -> Result<()> {
        for _ in 0..PATIENCE_PAUSES {
            let now = Self::take()?;
            if now.threads <= self.threads && now.descriptors <= self.descriptors {
                return Ok(());
            }
            thread::sleep(PAUSE);
        }
        bail!("{self:?} became {:?}", Self::take()?)
    }
}
