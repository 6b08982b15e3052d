//! Both ears' FIR filters, with three products in place of every four.
//!
//! This is the two-parallel fast FIR algorithm, taken over strips and not over single frames so that
//! nothing has to be shuffled. Take two neighbouring segments of taps, `a` and then `b`, and two
//! strips of output. With `x` the input, and `d` the input less that of a strip earlier:
//!
//! ```text
//! y₀ = a∗x₀ + b∗x₋₁ = (a + b)∗x₀ − b∗d₀
//! y₁ = a∗x₁ + b∗x₀  = (a + b)∗x₀ + a∗d₁
//! ```
//!
//! `y₀` needs nothing of the later strip, so there is no latency.

use fearless_simd::{Simd, f32x16, prelude::*};
use fearless_simd_macros::simd;
use pinna_hrtf::Ears;

use super::delay_line::DelayLine;
use super::fir::Sums;
use crate::base::lanes::{LANES, Lanes, flatten};
use crate::model::filter::Taps;
use crate::render::block::{Block, Ramp};
use crate::render::span::Span;

/// Each ear's filter in two slots, which take turns at being the end of the ramp.
const FILTERS: usize = 4;

/// The taps of each filter that lie within a strip's length.
type Segment = [Lanes; FILTERS];
/// The places of a pair's segments, and of their sum.
const A: usize = 0;
const B: usize = 1;
const BOTH: usize = 2;

#[derive(Debug)]
pub(crate) struct FastFir {
    stride: usize,
    /// The segments that hold any taps. If they are odd, the last pair has no `b`.
    segments: usize,
    pairs: Vec<[Segment; 3]>,
    newest_slot: usize,
    /// Each filter's `(a + b)∗x₀`, kept from one strip for the next.
    shared: [Lanes; FILTERS],
    input: DelayLine,
    differences: DelayLine,
}

impl FastFir {
    pub(crate) fn new(taps: Taps) -> Self {
        let segments = taps.count.div_ceil(LANES / taps.stride);
        let pairs = vec![Default::default(); segments.div_ceil(2)];
        let reach = 2 * LANES * pairs.len();
        let line = DelayLine::new(reach, reach + 1);
        Self {
            stride: taps.stride,
            segments,
            pairs,
            newest_slot: 0,
            shared: Default::default(),
            input: line.clone(),
            differences: line,
        }
    }

    /// Begins a ramp from the last taps to these.
    #[inline(always)]
    pub(crate) fn set_target<S: Simd>(&mut self, simd: S, rows: Ears<&[Lanes]>) {
        self.newest_slot = usize::from(self.newest_slot == 0);
        for (filter, row) in
            [(2 * self.newest_slot, rows.left), (2 * self.newest_slot + 1, rows.right)]
        {
            match self.stride {
                1 => self.take_taps::<S, LANES>(simd, filter, row),
                2 => self.take_taps::<S, { LANES / 2 }>(simd, filter, row),
                4 => self.take_taps::<S, { LANES / 4 }>(simd, filter, row),
                _ => self.take_taps::<S, { LANES / Taps::WIDEST_STRIDE }>(simd, filter, row),
            }
        }
    }

    #[inline(always)]
    fn take_taps<S: Simd, const LENGTH: usize>(&mut self, simd: S, filter: usize, row: &[Lanes]) {
        let mut segments = flatten(row).as_chunks::<LENGTH>().0.iter();
        for pair in &mut self.pairs {
            let mut taps = [Lanes::default(); 2];
            for (taps, segment) in taps.iter_mut().zip(&mut segments) {
                taps.0[..LENGTH].copy_from_slice(segment);
            }
            let (a, b) = (taps[A].vector(simd), taps[B].vector(simd));
            pair[A][filter].set(a);
            pair[B][filter].set(b);
            pair[BOTH][filter].set(a + b);
        }
    }

    /// `progress` is the part of the taps' ramp that the block covers.
    #[inline(always)]
    pub(crate) fn process<S: Simd>(
        &mut self,
        simd: S,
        progress: Ramp,
        input: &Block,
        span: Span,
        output: &mut Ears<Block>,
    ) {
        self.input.write(input, span);
        self.differences.write(&(*input - self.input.read(LANES)), span);
        match self.stride {
            1 => self.filter::<S, 1>(simd, progress, span, output),
            2 => self.filter::<S, 2>(simd, progress, span, output),
            4 => self.filter::<S, 4>(simd, progress, span, output),
            _ => self.filter::<S, { Taps::WIDEST_STRIDE }>(simd, progress, span, output),
        }
    }

    #[inline(always)]
    fn filter<S: Simd, const STRIDE: usize>(
        &mut self,
        simd: S,
        progress: Ramp,
        span: Span,
        output: &mut Ears<Block>,
    ) {
        if progress.is_at(1.0) {
            self.run::<S, 2, STRIDE>(simd, progress, span, output);
        } else {
            self.run::<S, FILTERS, STRIDE>(simd, progress, span, output);
        }
    }

    /// Runs `N` filters: those of the newest slot, or all.
    #[simd]
    fn run<S: Simd, const N: usize, const STRIDE: usize>(
        &mut self,
        simd: S,
        progress: Ramp,
        span: Span,
        output: &mut Ears<Block>,
    ) {
        let first = if N < FILTERS && self.newest_slot == 1 { 2 } else { 0 };
        let second_slot = if self.newest_slot == 1 { progress } else { progress.complement() };
        let reach = 2 * LANES * self.pairs.len();
        let (input, differences) =
            (self.input.window(0, reach + 1), self.differences.window(0, reach + 1));
        for strip in span.strips() {
            let (is_later, end) = (strip % 2 == 1, reach + (strip + 1) * LANES);
            if !is_later {
                let sums = convolve::<S, N, STRIDE>(simd, &self.pairs, BOTH, first, &input[..end]);
                for (shared, sum) in self.shared.iter_mut().zip(sums) {
                    shared.set(sum);
                }
            }
            let (pairs, part, sign) = match is_later {
                true => (&self.pairs[..], A, 1.0),
                false => (&self.pairs[..self.segments / 2], B, -1.0),
            };
            let mut sums = convolve::<S, N, STRIDE>(simd, pairs, part, first, &differences[..end]);
            for (sum, shared) in sums.iter_mut().zip(&self.shared) {
                *sum = sum.mul_add(sign, shared.vector(simd));
            }
            for index in 2..N {
                let change = sums[index] - sums[index - 2];
                sums[index - 2] = change.mul_add(second_slot.strip(simd, strip), sums[index - 2]);
            }
            output.left.set_strip(strip, sums[0]);
            output.right.set_strip(strip, sums[1]);
        }
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        self.input.advance();
        self.differences.advance();
    }

    pub(crate) fn reset(&mut self) {
        self.newest_slot = 0;
        self.input.reset();
        self.differences.reset();
    }
}

/// The strip that `past` ends with, through one `part` of each pair, for `N` filters from `first` on.
#[inline(always)]
fn convolve<S: Simd, const N: usize, const STRIDE: usize>(
    simd: S,
    pairs: &[[Segment; 3]],
    part: usize,
    first: usize,
    past: &[f32],
) -> [f32x16<S>; N] {
    let mut sums = Sums::<S, N, 1>::new(simd);
    let past = past[past.len() - 2 * LANES * pairs.len()..].as_chunks::<{ 2 * LANES }>().0;
    // The oldest input comes first, while the newest may still be on its way to the cache.
    for (pair, past) in pairs.iter().rev().zip(past) {
        let mut taps = [&[][..]; N];
        for index in 0..N {
            taps[index] = &pair[part][first + index].0;
        }
        sums.add::<STRIDE>(simd, taps, past);
    }
    sums.totals(0)
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
    use crate::base::timing::BLOCK;
    use crate::render::kernels::testing::{
        assert_close, levels, noise, noise_row, plain_convolution, spans,
    };

    #[test]
    fn every_length_and_stride_matches_a_fade_between_plain_convolutions() {
        let input = noise(0, 12 * BLOCK);
        for (count, stride) in [(14, 1), (74, 1), (95, 1), (80, 2), (74, 4), (75, 8)] {
            let [old, new] = [1, 2].map(|seed| noise_row(seed, count));
            let [from, to] = [&old, &new].map(|row| {
                let spread = |&tap: &f32| [tap].into_iter().chain(vec![0.0; stride - 1]);
                plain_convolution(&flatten(row).iter().flat_map(spread).collect::<Vec<_>>(), &input)
            });
            for (level, progress) in levels().into_iter().flat_map(|level| {
                [Ramp::level(1.0), Ramp { from: 0.25, to: 0.5 }].map(|progress| (level, progress))
            }) {
                let (mut fir, mut found) = (FastFir::new(Taps { count, stride }), Vec::new());
                // Either slot may hold the end of the ramp.
                for _ in 0..=count % 2 {
                    dispatch!(level, simd => fir.set_target(simd, Ears::new(&new, &old)));
                }
                dispatch!(level, simd => fir.set_target(simd, Ears::new(&old, &new)));
                for (index, block) in input.chunks(BLOCK).map(Block::from_slice).enumerate() {
                    let mut ears = Ears::default();
                    for span in spans(index) {
                        dispatch!(level, simd => fir.process(simd, progress, &block, span, &mut ears));
                    }
                    found.extend(ears.right.0);
                    fir.advance();
                }
                let faded = |frame: usize| {
                    from[frame] + (to[frame] - from[frame]) * progress.at(frame % BLOCK)
                };
                assert_close(&found, &(0..input.len()).map(faded).collect::<Vec<_>>(), 2e-5);
            }
        }
    }
}
