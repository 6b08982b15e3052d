//! Direct convolution, vectorised along time.

use fearless_simd::{Simd, f32x16, prelude::*};

use super::delay_line::DelayLine;
use crate::base::lanes::LANES;
use crate::render::block::Block;
use crate::render::span::Span;

/// The running sums that keep a processor's multipliers busy while each waits for its last product.
const BUSY_SUMS: usize = 8;
const MOST_WAYS: usize = 4;

/// `M` strips of the output of `N` filters, which share the loads of their input.
pub(crate) struct Sums<S: Simd, const N: usize, const M: usize>([[[f32x16<S>; N]; M]; MOST_WAYS]);

impl<S: Simd, const N: usize, const M: usize> Sums<S, N, M> {
    /// Each filter's taps take turns among so many sums.
    const WAYS: usize = match BUSY_SUMS * S::f32s::LEN / (N * M * LANES) {
        0 => 1,
        ways @ 1..MOST_WAYS => ways,
        _ => MOST_WAYS,
    };

    #[inline(always)]
    pub(crate) fn new(simd: S) -> Self {
        Self([[[f32x16::splat(simd, 0.0); N]; M]; MOST_WAYS])
    }

    /// Adds one segment of each filter: the taps, `STRIDE` frames apart, that lie within a strip's
    /// length. `past` has the strips that the first tap multiplies, after the strip before them.
    #[inline(always)]
    pub(crate) fn add<const STRIDE: usize>(&mut self, simd: S, taps: [&[f32]; N], past: &[f32]) {
        let (past, mut turn) = (&past[..(M + 1) * LANES], 0);
        macro_rules! add_lags {
            ($($lag:literal)+) => {$(
                if const { usize::is_multiple_of($lag, STRIDE) } {
                    turn += 1;
                    for (strip, sums) in self.0[turn % Self::WAYS].iter_mut().enumerate() {
                        let input = late::<S, { LANES - $lag }>(simd, &past[strip * LANES..]);
                        for filter in 0..N {
                            sums[filter] = input.mul_add(taps[filter][$lag / STRIDE], sums[filter]);
                        }
                    }
                }
            )+};
        }
        // Lags that are half a strip apart share a load of a narrower vector.
        add_lags!(15 7 14 6 13 5 12 4 11 3 10 2 9 1 8 0);
    }

    #[inline(always)]
    pub(crate) fn totals(&self, strip: usize) -> [f32x16<S>; N] {
        let mut totals = self.0[0][strip];
        for sums in &self.0[1..Self::WAYS] {
            for filter in 0..N {
                totals[filter] += sums[strip][filter];
            }
        }
        totals
    }
}

/// A strip's length of `past`, from `START` on.
#[inline(always)]
fn late<S: Simd, const START: usize>(simd: S, past: &[f32]) -> f32x16<S> {
    // A load of the widest vector would straddle two cache lines, and take twice as long as its
    // product.
    if const { S::f32s::LEN == LANES } {
        let older = f32x16::from_slice(simd, &past[..LANES]);
        older.slide::<START>(f32x16::from_slice(simd, &past[LANES..][..LANES]))
    } else {
        f32x16::from_slice(simd, &past[START..][..LANES])
    }
}

/// The current block of `line` through each of some filters, whose length is a multiple of
/// [`LANES`]. The line must keep one tap more.
#[inline(always)]
pub(crate) fn convolve<S: Simd, const N: usize>(
    simd: S,
    filters: [&[f32]; N],
    line: &DelayLine,
    span: Span,
) -> [Block; N] {
    let mut blocks = [Block::SILENT; N];
    for strip in span.strips() {
        let past = line.strip_window(strip, 0, filters[0].len() + 1);
        let mut sums = Sums::<S, N, 1>::new(simd);
        for start in (0..filters[0].len()).step_by(LANES) {
            let mut segments = filters;
            for segment in &mut segments {
                *segment = &segment[start..][..LANES];
            }
            sums.add::<1>(simd, segments, &past[past.len() - start - 2 * LANES..]);
        }
        let totals = sums.totals(0);
        for filter in 0..N {
            blocks[filter].set_strip(strip, totals[filter]);
        }
    }
    blocks
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
    use crate::base::timing::BLOCK;
    use crate::render::kernels::testing::{assert_close, levels, noise, plain_convolution};

    #[test]
    fn every_instruction_set_matches_plain_convolution() {
        let input = noise(3, 4 * BLOCK);
        for (level, taps) in
            levels().into_iter().flat_map(|level| [16, 48, 128].map(|taps| (level, taps)))
        {
            let filters = [noise(1, taps), noise(2, taps)];
            let mut line = DelayLine::new(taps, taps + 1);
            for block in input.chunks(BLOCK).map(Block::from_slice) {
                line.advance();
                line.write(&block, Span::WHOLE);
            }
            let blocks = dispatch!(level, simd => {
                convolve(simd, [&filters[0], &filters[1]], &line, Span::WHOLE)
            });
            for (block, filter) in blocks.iter().zip(&filters) {
                assert_close(&block.0, &plain_convolution(filter, &input)[3 * BLOCK..], 1e-5);
            }
        }
    }
}
