//! The built plugin in the project's strict host. It is a debug build, which aborts if its audio thread allocates
//! or frees, so every test here is a test of that too.

mod automation;
mod bounce;
mod damage;
mod manners;
mod monitor;
mod motion;
mod parameters;
mod project;
mod recall;
mod released;
mod soak;
mod sound;
mod support;
mod tracking;
