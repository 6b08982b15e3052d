//! Resonators on fixed poles, side by side: the structure of the IIR and the EQ mode.
//!
//! A direction changes only the weights with which their outputs are summed. So no movement can
//! make the filter unstable, and both ears share its state.

use crate::base::lanes::LANES;

/// Sections run in groups of this many. Each has two weights, so a group's fill one `Lanes`.
pub(crate) const GROUP: usize = LANES / 2;

/// The coefficients of a group of sections, each of which runs
///
/// ```text
/// level' = level + slope
/// slope' = input + inertia * slope - stiffness * level
/// ```
///
/// That costs one addition more than the direct form, and unlike it stays exact in `f32` when a
/// pole lies close to 0 Hz.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Group {
    pub(crate) inertia: [f32; GROUP],
    pub(crate) stiffness: [f32; GROUP],
}

/// A row of weights has, for each group, those of the levels and then those of the slopes.
#[derive(Clone, Debug)]
pub(crate) struct Bank {
    pub(crate) groups: Vec<Group>,
    /// The frames in which the slowest resonator falls by 120 dB.
    pub(crate) ring_frames: usize,
}
