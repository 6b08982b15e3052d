//! Reads SOFA files that the tests write, each with one kind of oddity or fault.

mod conventions;
mod file;
mod loudspeakers;
mod physics;
mod properties;
mod refusals;
mod repairs;
