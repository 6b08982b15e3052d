//! Where the source is: placed by polar or cartesian lanes, and moved by a shape that follows the song.
//!
//! This is geometry and time alone, so the editor draws with the same code that the engine plays.
//! Only making a path allocates.

pub(crate) mod clock;
pub(crate) mod path;
pub(crate) mod position;
pub(crate) mod trajectory;
mod wander;
