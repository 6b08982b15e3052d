//! Finds the threads and descriptors that a plugin leaves behind.

use std::time::Duration;
use std::{io, thread};

use anyhow::{Result, bail};

/// A thread that has been joined is still listed for a moment.
const PAUSE: Duration = Duration::from_millis(20);
const PATIENCE_PAUSES: usize = 250;

/// What the whole process holds, so nothing else may run beside the plugin.
#[derive(Clone, Copy, Debug)]
pub struct Census {
    threads: usize,
    /// On Windows, handles.
    descriptors: usize,
}

impl Census {
    /// Counts them now, on Linux or Windows.
    pub fn take() -> Result<Self> {
        Ok(count()?)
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

#[cfg(not(windows))]
fn count() -> io::Result<Census> {
    let count = |folder| std::fs::read_dir(folder).map(Iterator::count);
    Ok(Census { threads: count("/proc/self/task")?, descriptors: count("/proc/self/fd")? })
}

#[cfg(windows)]
#[allow(unsafe_code)]
fn count() -> io::Result<Census> {
    use windows_sys::Win32::Foundation::{CloseHandle, INVALID_HANDLE_VALUE};
    use windows_sys::Win32::System::Diagnostics::ToolHelp::*;
    use windows_sys::Win32::System::Threading::{GetCurrentProcess, GetProcessHandleCount};

    let (mut threads, mut handles) = (0, 0);
    let mut entry =
        THREADENTRY32 { dwSize: size_of::<THREADENTRY32>() as u32, ..Default::default() };
    // SAFETY: each answer has its place, and the snapshot is closed once it has been read.
    unsafe {
        if GetProcessHandleCount(GetCurrentProcess(), &mut handles) == 0 {
            return Err(io::Error::last_os_error());
        }
        // It holds the threads of every process.
        let snapshot = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
        if snapshot == INVALID_HANDLE_VALUE {
            return Err(io::Error::last_os_error());
        }
        let mut found = Thread32First(snapshot, &mut entry);
        while found != 0 {
            threads += usize::from(entry.th32OwnerProcessID == std::process::id());
            found = Thread32Next(snapshot, &mut entry);
        }
        CloseHandle(snapshot);
    }
    Ok(Census { threads, descriptors: handles as usize })
}
