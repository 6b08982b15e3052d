//! Rows of values in whole vectors.

pub(crate) const LANES: usize = 16;

/// One cache line of values, which is also the widest vector.
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Lanes(pub(crate) [f32; LANES]);

#[inline(always)]
pub(crate) fn flatten(lanes: &[Lanes]) -> &[f32] {
    bytemuck::cast_slice(lanes)
}
