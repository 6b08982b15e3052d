//! Holds a plugin to the rules that DAWs rely on and seldom check.

mod census;
mod heap;
mod record;

use std::cell::Cell;

pub use self::census::Census;
pub(crate) use self::record::{Phase, Record};

/// What a thread is to the plugin. A thread that the plugin has started is neither.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Main,
    Audio,
}

thread_local! {
    static ROLE: Cell<Option<Role>> = const { Cell::new(None) };
}

pub(crate) fn role() -> Option<Role> {
    ROLE.get()
}

pub(crate) fn act_as<T>(role: Role, call: impl FnOnce() -> T) -> T {
    let before = ROLE.replace(Some(role));
    let result = call();
    ROLE.set(before);
    result
}
