//! The boxes of the signal-flow diagram.

pub(super) mod air;
pub(super) mod canceller;
pub(super) mod direction_filter;
pub(super) mod doppler;
pub(crate) mod equaliser;
pub(super) mod master;
pub(super) mod measured_tail;
pub(super) mod mono_check;
pub(super) mod near_field;
pub(super) mod pan;
pub(super) mod room;
