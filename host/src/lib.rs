//! A small host that plays Pinna's built CLAP or VST3, as a DAW would, for the demo, the tests and
//! the benchmarks.
//!
//! It is strict. A call fails if the plugin has called back from the wrong thread, changed its
//! latency at the wrong time, or used the heap during a block, and a [`Census`] finds what it leaks.

mod automation;
mod clap;
mod editor;
mod format;
mod library;
mod playback;
mod plugin;
mod song;
mod strict;
mod vst3;
mod window;

pub use automation::{Change, Edit};
pub use format::{Description, Format};
pub use library::Library;
pub use plugin::Plugin;
pub use strict::Census;
pub use window::{Size, Window};
