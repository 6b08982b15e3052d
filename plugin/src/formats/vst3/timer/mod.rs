//! A timer on the host's UI thread, which runs until it is dropped there.
//!
//! `Timer::start` takes one of the host's objects, the interval in milliseconds, and what to do.

#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

pub(super) use system::Timer;
