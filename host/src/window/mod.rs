//! A window of the host's, for an editor to open in.

#[cfg_attr(target_os = "linux", path = "x11.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(any(target_os = "linux", windows)), path = "none.rs")]
mod system;

pub use system::Window;
pub(crate) use system::{prepare, run_events};

/// A width and a height in pixels.
pub type Size = [u32; 2];
