//! A one-pole low-pass with unity gain at 0 Hz, vectorised along time.

use fearless_simd::{Simd, f32x16, prelude::*};

use crate::base::lanes::LANES;
use crate::base::timing::BLOCK;
use crate::render::block::{Block, flushed};

/// The recursion as a scan, which doubles the past that each frame has heard in each of four steps.
#[derive(Clone, Debug)]
pub(crate) struct OnePole {
    /// The pole to the powers 1 to 16.
    powers: [f32; LANES],
}

/// The output that ended the last block, and the one that ends this.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OnePoleState {
    before: f32,
    after: f32,
}

impl OnePoleState {
    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        self.before = flushed(self.after);
    }
}

impl OnePole {
    pub(crate) fn new(pole: f32) -> Self {
        Self { powers: std::array::from_fn(|age| flushed(pole.powi(age as i32 + 1))) }
    }

    #[inline(always)]
    pub(crate) fn process<S: Simd>(
        &self,
        simd: S,
        state: &mut OnePoleState,
        input: &Block,
    ) -> Block {
        let powers = &self.powers;
        let mut sums = [f32x16::splat(simd, 0.0); BLOCK / LANES];
        for (sum, samples) in sums.iter_mut().zip(input.0.chunks_exact(LANES)) {
            *sum = f32x16::from_slice(simd, samples) * (1.0 - powers[0]);
        }
        add_earlier::<S, { LANES - 1 }>(simd, &mut sums, powers[0]);
        add_earlier::<S, { LANES - 2 }>(simd, &mut sums, powers[1]);
        add_earlier::<S, { LANES - 4 }>(simd, &mut sums, powers[3]);
        add_earlier::<S, { LANES - 8 }>(simd, &mut sums, powers[7]);

        let mut output = Block::SILENT;
        let mut past = f32x16::load_array_ref(simd, powers) * state.before;
        for (sum, samples) in sums.into_iter().zip(output.0.chunks_exact_mut(LANES)) {
            let whole = sum + past;
            whole.store_slice(samples);
            past = whole * powers[LANES - 1];
        }
        state.after = output.0[BLOCK - 1];
        output
    }
}

/// Adds to each frame `gain` times the one `LANES - SLIDE` frames before it.
#[inline(always)]
fn add_earlier<S: Simd, const SLIDE: usize>(
    simd: S,
    sums: &mut [f32x16<S>; BLOCK / LANES],
    gain: f32,
) {
    let mut older = f32x16::splat(simd, 0.0);
    for sum in sums {
        (*sum, older) = (older.slide::<SLIDE>(*sum).mul_add(gain, *sum), *sum);
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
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
                output.extend(dispatch!(level, simd => filter.process(simd, &mut state, &block)).0);
                state.advance();
            }
            assert_close(&output, &plain_convolution(&response, &input), 1e-6);
            assert_eq!(state.before, 0.0);
        }
    }
}
