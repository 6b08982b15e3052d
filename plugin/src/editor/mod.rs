//! The plugin's window.
//!
//! [`window`] is the glue to the host, and [`view`] lays out the parts. They read the parameters
//! from [`edits`], make every change through it, and read all else from a [`watch::Status`]. None of
//! this exists while the window is closed, and none of it shares a lock with the audio thread.

mod browser;
mod compare;
mod deck;
mod edits;
mod header;
mod layout;
mod listening_card;
mod meter;
mod motion;
mod notices;
mod offscreen;
mod panner;
mod placing;
mod presets;
mod recent;
mod response;
mod roles;
mod snapshots;
#[cfg(test)]
mod tests;
mod theme;
mod tracks;
mod travel;
mod view;
mod watch;
mod widgets;
mod window;

pub use offscreen::Offscreen;
pub(crate) use window::Editor;
