//! From a model, parameters and samples to samples.
//!
//! Nothing here allocates, frees, locks, logs or does I/O, except in a function named `new`.
//!
//! Time passes in [`block::Block`]s that are counted from the last reset, whatever the host's blocks
//! are. Every stage has up to four steps:
//!
//! - `tick` reads the controls at the start of a block, and sets the ramps that run across it.
//! - `process` computes a [`span::Span`] of the block: the strips of 16 frames that the host's buffer
//!   touches. A strip that a buffer ends in is computed again with the next, so a recursion keeps its
//!   state at the start of each. There is one code path, no added latency, and the same bits at any
//!   host block size. Frames outside the span mean nothing, and must not be kept.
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
pub(crate) mod span;
pub(crate) mod stages;
pub(crate) mod update;
pub(crate) mod voice;
