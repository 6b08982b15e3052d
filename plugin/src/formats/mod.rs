//! The library's entry points, and the seam with the host.
//!
//! nice-plug describes the plugin, words its parameters, and reads and writes its state. Each format
//! wraps nice-plug's object and takes over the rest: audio and automation, the window, and every
//! call to the host. nice-plug 0.4.2 plays VST3's ramps as stairs, calls hosts from the wrong
//! threads, and learns of a bounce only when it is activated.

#![allow(unsafe_code)]

mod clap;
mod description;
mod vst3;
