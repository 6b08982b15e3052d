//! A one-pole low-pass with unity gain at 0 Hz, vectorised along time.

use fearless_simd::{Simd, f32x16, prelude::*};

use crate::base::lanes::LANES;
use crate::render::block::flushed;
use crate::render::span::STRIPS;

/// The recursion as a scan, which doubles the past that each frame has heard in each of four steps.
#[derive(Clone, Debug)]
pub(crate) struct OnePole {
    /// The pole to the powers 1 to 16.
    powers: [f32; LANES],
    gain: f32,
}

/// The output before each strip, and after the last.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OnePoleState([f32; STRIPS + 1]);

impl OnePoleState {
    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        self.0[0] = flushed(self.0[STRIPS]);
    }
}

impl OnePole {
    pub(crate) fn new(pole: f32) -> Self {
        Self {
            powers: std::array::from_fn(|age| flushed(pole.powi(age as i32 + 1))),
            gain: 1.0 - pole,
        }
    }
}

/// One strip through each of some filters. They go step by step together, so that none of them waits
/// for its own last step.
#[inline(always)]
pub(crate) fn low_pass<S: Simd, const N: usize>(
    simd: S,
    filters: [&OnePole; N],
    states: [&mut OnePoleState; N],
    strip: usize,
    mut sums: [f32x16<S>; N],
) -> [f32x16<S>; N] {
    for index in 0..N {
        sums[index] *= filters[index].gain;
    }
    add_earlier::<S, N, { LANES - 1 }>(simd, filters, &mut sums);
    add_earlier::<S, N, { LANES - 2 }>(simd, filters, &mut sums);
    add_earlier::<S, N, { LANES - 4 }>(simd, filters, &mut sums);
    add_earlier::<S, N, { LANES - 8 }>(simd, filters, &mut sums);
    for index in 0..N {
        let (powers, before) = (&filters[index].powers, states[index].0[strip]);
        states[index].0[strip + 1] = sums[index][LANES - 1] + powers[LANES - 1] * before;
        sums[index] = f32x16::load_array_ref(simd, powers).mul_add(before, sums[index]);
    }
    sums
}

/// Adds to each frame what is left of the one `LANES - SLIDE` frames before it.
#[inline(always)]
fn add_earlier<S: Simd, const N: usize, const SLIDE: usize>(
    simd: S,
    filters: [&OnePole; N],
    sums: &mut [f32x16<S>; N],
) {
    for index in 0..N {
        let earlier = f32x16::splat(simd, 0.0).slide::<SLIDE>(sums[index]);
        sums[index] = earlier.mul_add(filters[index].powers[LANES - SLIDE - 1], sums[index]);
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
    use crate::base::timing::BLOCK;
    use crate::render::block::Block;
    use crate::render::kernels::testing::{assert_close, levels, noise, plain_convolution};

    #[test]
    fn it_matches_its_impulse_response_and_decays_to_exact_zero() {
        let input = [noise(1, 2 * BLOCK), vec![0.0; 8 * BLOCK]].concat();
        let response: Vec<f32> =
            (0..input.len()).map(|age| 0.2 * 0.8_f32.powi(age as i32)).collect();
        for level in levels() {
            let (filter, mut state, mut output) =
                (OnePole::new(0.8), OnePoleState::default(), Vec::new());
            for block in input.chunks(BLOCK).map(Block::from_slice) {
                for strip in 0..STRIPS {
                    output.extend(dispatch!(level, simd => {
                        low_pass(simd, [&filter], [&mut state], strip, [block.strip(simd, strip)])[0].to_array()
                    }));
                }
                state.advance();
            }
            assert_close(&output, &plain_convolution(&response, &input), 1e-6);
            assert_eq!(state.0[0], 0.0);
        }
    }
}
