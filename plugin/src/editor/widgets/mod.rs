//! The editor's own controls. Each fills the rectangle that it is given.

pub(super) mod buttons;
pub(super) mod dialog;
pub(super) mod entry;
pub(super) mod grip;
pub(super) mod menu;
pub(super) mod paint;
pub(super) mod param;
pub(super) mod second_click;
