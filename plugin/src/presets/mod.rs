//! Settings that are kept apart from any project: the factory's presets, the user's own, and the
//! user's listening set-up.

mod factory;
mod library;
mod preset;
mod set_up;
mod text;

pub(crate) use self::factory::FACTORY;
pub(crate) use self::library::{Entry, Library};
pub(crate) use self::preset::Preset;
pub(crate) use self::set_up::SetUp;
