//! From a model, parameters and samples to samples.
//!
//! Nothing here allocates, frees, locks, logs or does I/O, except in a function named `new`.
//!
//! Time passes in [`block::Block`]s that are counted from the last reset, whatever the host's blocks
//! are. Every stage has up to four steps:
//!
//! - `tick` reads the controls at the start of a block, and sets the ramps that run across it.
//! - `process` computes the whole block from the state at its start. When a host delivers only part
//!   of a block it runs again with the rest, which is why it must not change that state. So there
//!   is one code path, no added latency, and the same bits at any host block size.
//! - `advance` makes the finished block the new state.
//! - `reset` forgets all sound, and lets the next `tick` start at its target.
//!
//! Ticks are skipped while everything `is_at_rest`. Each of those functions names every field of its
//! type, so a new stage does not compile until it has been given a say.

pub(crate) mod blind_switch;
pub(crate) mod block;
mod chain;
pub(crate) mod controls;
pub(crate) mod engine;
pub(crate) mod kernels;
mod mover;
mod playback;
pub(crate) mod renderer;
mod smoothing;
mod sources;
pub(crate) mod stages;
pub(crate) mod update;
pub(crate) mod voice;
