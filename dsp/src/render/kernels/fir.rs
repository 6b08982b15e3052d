//! Direct convolution, vectorised along time.

use fearless_simd::{Simd, prelude::*};

use crate::base::timing::BLOCK;
use crate::render::block::Block;

/// The sums that run side by side for each filter.
const VECTORS: usize = 4;

/// One block through each of some filters of equal length, which share the loads of the input.
/// `window` comes from a `DelayLine`.
#[inline(always)]
pub(crate) fn convolve<S: Simd, const N: usize>(
    simd: S,
    filters: [&[f32]; N],
    window: &[f32],
) -> [Block; N] {
    let mut blocks = [Block::SILENT; N];
    convolve_into(simd, filters, window, 1, blocks.each_mut());
    blocks
}

/// The same into given `blocks`, with taps that are `stride` frames apart.
#[inline(always)]
pub(crate) fn convolve_into<S: Simd, const N: usize>(
    simd: S,
    mut filters: [&[f32]; N],
    window: &[f32],
    stride: usize,
    mut blocks: [&mut Block; N],
) {
    let taps = filters[0].len();
    let window = &window[..(taps - 1) * stride + BLOCK];
    for filter in &mut filters {
        *filter = &filter[..taps];
    }

    let width = S::f32s::LEN;
    for start in (0..BLOCK).step_by(VECTORS * width) {
        let mut sums = [[S::f32s::splat(simd, 0.0); VECTORS]; N];
        for tap in 0..taps {
            let past = &window[start + (taps - 1 - tap) * stride..][..VECTORS * width];
            for vector in 0..VECTORS {
                let past = S::f32s::from_slice(simd, &past[vector * width..][..width]);
                for (sums, filter) in sums.iter_mut().zip(filters) {
                    sums[vector] = past.mul_add(S::f32s::splat(simd, filter[tap]), sums[vector]);
                }
            }
        }
        for (sums, block) in sums.iter().zip(&mut blocks) {
            for (sum, samples) in sums.iter().zip(block.0[start..].chunks_exact_mut(width)) {
                sum.store_slice(samples);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
    use crate::render::kernels::testing::{assert_close, levels, noise, plain_convolution};

    #[test]
    fn every_instruction_set_matches_plain_convolution() {
        for (level, taps) in
            levels().into_iter().flat_map(|level| [1, 15, 64, 130].map(|taps| (level, taps)))
        {
            let (filters, input) = ([noise(1, taps), noise(2, taps)], noise(3, taps + BLOCK - 1));
            let blocks =
                dispatch!(level, simd => convolve(simd, [&filters[0], &filters[1]], &input));
            for (block, filter) in blocks.iter().zip(&filters) {
                assert_close(&block.0, &plain_convolution(filter, &input)[taps - 1..], 1e-5);
            }
        }
    }
}
