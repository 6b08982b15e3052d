//! Rows of values in whole vectors.

use fearless_simd::{Simd, f32x16, prelude::*};

pub(crate) const LANES: usize = 16;

/// One cache line of values, which is also the widest vector.
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Lanes(pub(crate) [f32; LANES]);

impl Lanes {
    #[inline(always)]
    pub(crate) fn vector<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub(crate) fn set<S: Simd>(&mut self, values: f32x16<S>) {
        values.store_array(&mut self.0);
    }
}

#[inline(always)]
pub(crate) fn flatten(lanes: &[Lanes]) -> &[f32] {
    bytemuck::cast_slice(lanes)
}
