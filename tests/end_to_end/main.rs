//! The built plugin in a CLAP host. It is a debug build, which aborts if its audio thread allocates
//! or frees, so every test here is a test of that too.

mod bounce;
mod damage;
mod parameters;
mod project;
mod recall;
mod released;
mod soak;
mod sound;
mod support;
mod tracking;
