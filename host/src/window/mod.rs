//! A window of the host's, for an editor to open in.

#[cfg_attr(target_os = "linux", path = "x11.rs")]
#[cfg_attr(not(target_os = "linux"), path = "none.rs")]
mod system;

pub use system::Window;
pub(crate) use system::run_events;

/// A width and a height in pixels.
pub type Size = [u32; 2];
