//! Pinna as a VST3 and CLAP plugin. This crate is the glue to the host; the sound is `pinna-dsp`'s.
//!
//! The audio thread runs `audio`, and meets the other threads only in `bridge`.

mod audio;
mod bridge;
mod editor;
mod errand;
mod folders;
mod formats;
mod instance;
mod listening;
mod mix;
mod presets;
mod state;
mod tables;
mod tracking;

#[doc(hidden)]
pub use editor::Offscreen;
