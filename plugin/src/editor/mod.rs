//! The plugin's window.
//!
//! [`window`] is the glue to the host, and [`view`] lays out the parts. They read the parameters
//! from [`edits`] and all else from a [`watch::Status`]. None of this exists while the window is
//! closed, and none of it shares a lock with the audio thread.

mod browser;
mod deck;
mod edits;
mod header;
mod layout;
mod meter;
mod motion;
mod notices;
mod panner;
mod placing;
mod presets;
mod recent;
mod relevance;
mod response;
mod saved;
#[cfg(test)]
mod tests;
mod theme;
mod travel;
mod view;
mod watch;
mod widgets;
mod window;

pub(crate) use window::Editor;
