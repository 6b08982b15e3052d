//! What keeps a change from being heard as a step.

pub(super) mod direction;
pub(super) mod fade;
pub(super) mod handover;
pub(super) mod look_ahead;
pub(super) mod smoother;
pub(super) mod weight_ramp;
pub(super) mod wrap;
