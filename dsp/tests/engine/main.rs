//! The engine through its public interface, against measurements, physics and the papers.
//!
//! Run with `--nocapture` to see the figures that the manual gives.

mod accuracy;
mod binaural;
mod blind_switch;
mod colouring;
mod distance;
mod head;
mod headphones;
mod interface;
mod levels;
mod monitor;
mod motion;
mod movement;
mod partial_sets;
mod robustness;
mod room;
mod sets;
mod speakers;
mod support;
mod switching;
mod wrap;
