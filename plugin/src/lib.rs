//! Pinna as a VST3 and CLAP plugin. This crate is the glue to the host; the sound is `pinna-dsp`'s.

mod audio;
mod audition;
mod editor;
mod errand;
mod folders;
mod formats;
mod instance;
mod outbox;
mod param_set;
mod parameters;
mod registry;
mod signals;
mod state;
mod tables;
mod tracking;
