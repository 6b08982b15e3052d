//! From a set of responses to the tables that the renderer reads.
//!
//! Everything here allocates, and runs off the audio thread. `build` has the order of the steps.

mod air;
pub(crate) mod analysis;
mod band_levels;
pub(crate) mod bands;
pub(crate) mod bank;
pub(crate) mod build;
mod clarity;
mod crosstalk;
pub(crate) mod curve;
mod enhancement;
mod eq;
mod field;
mod filter;
mod fir;
pub(crate) mod head;
pub(crate) mod headphones;
mod iir;
mod interpolation;
mod loudness;
mod measured_tail;
mod minimum_phase;
mod modes;
mod near_field;
mod pan;
mod parallel;
mod partitions;
mod reference;
mod reflections;
mod spectra;
mod table;
