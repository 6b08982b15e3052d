//! Runs the `pinna` program as a user does.

mod audio_files;
mod folder;
mod motion;
mod rendering;
mod reports;
mod safety;
