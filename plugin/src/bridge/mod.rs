//! What the audio thread shares with the others. What it calls here neither locks nor allocates.

pub(crate) mod candidate;
pub(crate) mod mailbox;
pub(crate) mod meter;
pub(crate) mod mix_signals;
pub(crate) mod outbox;
pub(crate) mod param_set;
pub(crate) mod parameters;
pub(crate) mod signals;
