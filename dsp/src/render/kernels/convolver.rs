//! Zero-latency convolution with a long pair of responses: see `model::partitions`.
//!
//! While one partition of input is collected, the last one is transformed, multiplied and
//! transformed back, a share of that work after each block. So no block costs much more than another.

use std::fmt;
use std::sync::Arc;

use fearless_simd::Simd;
use fearless_simd_macros::simd;
use pinna_hrtf::Ears;
use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

use super::delay_line::DelayLine;
use super::fir::convolve;
use crate::base::timing::BLOCK;
use crate::model::partitions::{HEAD_TAPS, Partitions, SIZES, SplitSpectrum, counts};
use crate::render::block::{Block, mix_into};
use crate::render::span::Span;

/// After a change of response, the output is the new one's alone within this many frames.
pub(crate) const SETTLING_FRAMES: usize = 2 * SIZES[SIZES.len() - 1];

/// One input and its past, which can be heard through any response of the length it was made for.
pub(crate) struct Convolver {
    line: DelayLine,
    segments: Vec<Segment>,
}

impl Convolver {
    /// Two that are out of step, so that their longest FFTs fall in different blocks.
    pub(crate) fn pair(taps: usize) -> [Self; 2] {
        [0, 3].map(|lead_blocks| Self::new(taps, lead_blocks))
    }

    fn new(taps: usize, lead_blocks: usize) -> Self {
        let mut planner = RealFftPlanner::new();
        let sizes = SIZES.into_iter().zip(counts(taps)).filter(|&(_, count)| count > 0);
        let segments: Vec<Segment> = sizes
            .map(|(size, count)| Segment::new(size, count, lead_blocks, &mut planner))
            .collect();
        let window = segments.last().map_or(0, |segment| 2 * segment.size).max(HEAD_TAPS + 1);
        Self { line: DelayLine::new(window, window), segments }
    }

    /// Takes the current block without computing its output.
    #[inline(always)]
    pub(crate) fn write(&mut self, input: Block, span: Span) {
        self.line.write(&input, span);
    }

    #[simd]
    pub(crate) fn process<S: Simd>(
        &mut self,
        simd: S,
        response: &Partitions,
        input: Block,
        span: Span,
    ) -> Ears<Block> {
        self.write(input, span);
        let head = [&response.head.left[..], &response.head.right[..]];
        let mut output = convolve(simd, head, &self.line, span).into();
        for segment in &self.segments {
            let start = segment.size + segment.block * BLOCK;
            let Ears { left, right } = &segment.playing;
            mix_into(
                &mut output,
                Ears::new(Block::from_slice(&left[start..]), Block::from_slice(&right[start..])),
            );
        }
        output
    }

    /// With no response it only keeps up with the input, which costs little.
    #[simd]
    pub(crate) fn advance<S: Simd>(&mut self, _: S, response: Option<&Partitions>) {
        for (index, segment) in self.segments.iter_mut().enumerate() {
            segment.advance(&self.line, response.map(|response| &response.segments[index]));
        }
        self.line.advance();
    }

    pub(crate) fn reset(&mut self) {
        self.line.reset();
        self.segments.iter_mut().for_each(Segment::reset);
    }
}

impl fmt::Debug for Convolver {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Convolver").finish_non_exhaustive()
    }
}

/// Overlap-save convolution with the partitions of one size.
struct Segment {
    size: usize,
    /// The block of the partition that is being collected.
    block: usize,
    first_block: usize,
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
    /// The spectra of the recent input, in a ring.
    inputs: Vec<SplitSpectrum>,
    newest: usize,
    sum: SplitSpectrum,
    /// Two partitions long, of which the second is valid.
    playing: Ears<Vec<f32>>,
    coming: Ears<Vec<f32>>,
    spectrum: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Segment {
    fn new(
        size: usize,
        count: usize,
        lead_blocks: usize,
        planner: &mut RealFftPlanner<f32>,
    ) -> Self {
        let (forward, inverse) =
            (planner.plan_fft_forward(2 * size), planner.plan_fft_inverse(2 * size));
        let silent = SplitSpectrum { re: vec![0.0; size + 1], im: vec![0.0; size + 1] };
        let first_block = lead_blocks % (size / BLOCK);
        Self {
            size,
            block: first_block,
            first_block,
            inputs: vec![silent.clone(); count],
            newest: 0,
            sum: silent,
            playing: Ears::both(inverse.make_output_vec()),
            coming: Ears::both(inverse.make_output_vec()),
            spectrum: forward.make_output_vec(),
            scratch: vec![
                Complex32::ZERO;
                forward.get_scratch_len().max(inverse.get_scratch_len())
            ],
            forward,
            inverse,
        }
    }

    /// Does this block's share of the jobs: the forward FFT, and then for each ear some runs of
    /// products and an inverse FFT.
    #[inline(always)]
    fn advance(&mut self, line: &DelayLine, response: Option<&Ears<Vec<SplitSpectrum>>>) {
        let blocks = self.size / BLOCK;
        let runs = (blocks.saturating_sub(3) / 2).max(1);
        let jobs = 1 + 2 * (runs + 1);
        for job in (self.block * jobs).div_ceil(blocks)..((self.block + 1) * jobs).div_ceil(blocks)
        {
            match (job.checked_sub(1), response) {
                (None, _) => self.transform_input(line),
                (Some(job), Some(response)) => {
                    let (is_left, run) = (job <= runs, job % (runs + 1));
                    if run < runs {
                        self.multiply(
                            if is_left { &response.left } else { &response.right },
                            run,
                            runs,
                        );
                    } else {
                        self.transform_sum(is_left);
                    }
                }
                (Some(_), None) => {}
            }
        }
        self.block += 1;
        if self.block == blocks {
            self.block = 0;
            std::mem::swap(&mut self.playing, &mut self.coming);
        }
    }

    /// Takes in the two partitions that ended before the current block.
    #[inline(always)]
    fn transform_input(&mut self, line: &DelayLine) {
        let samples = &mut self.coming.left;
        samples.copy_from_slice(line.window(BLOCK, 2 * self.size - BLOCK + 1));
        // Only buffers of the wrong length could make it fail.
        let _ = self.forward.process_with_scratch(samples, &mut self.spectrum, &mut self.scratch);
        self.newest = self.newest.checked_sub(1).unwrap_or(self.inputs.len() - 1);
        self.inputs[self.newest].copy_from(&self.spectrum);
    }

    #[inline(always)]
    fn multiply(&mut self, partitions: &[SplitSpectrum], run: usize, runs: usize) {
        if run == 0 {
            self.sum.clear();
        }
        let count = partitions.len();
        for (age, partition) in
            partitions.iter().enumerate().take((run + 1) * count / runs).skip(run * count / runs)
        {
            let input = &self.inputs[(self.newest + age) % self.inputs.len()];
            multiply_add(&mut self.sum.re, &mut self.sum.im, input, partition);
        }
    }

    #[inline(always)]
    fn transform_sum(&mut self, is_left: bool) {
        for ((value, &re), &im) in self.spectrum.iter_mut().zip(&self.sum.re).zip(&self.sum.im) {
            *value = Complex32::new(re, im);
        }
        let samples = if is_left { &mut self.coming.left } else { &mut self.coming.right };
        // As above: both ends of a product of real signals' spectra are real.
        let _ = self.inverse.process_with_scratch(&mut self.spectrum, samples, &mut self.scratch);
    }

    fn reset(&mut self) {
        self.block = self.first_block;
        self.inputs.iter_mut().chain([&mut self.sum]).for_each(SplitSpectrum::clear);
        for samples in self.playing.as_mut().into_iter().chain(self.coming.as_mut()) {
            samples.fill(0.0);
        }
    }
}

#[inline(always)]
fn multiply_add(sum_re: &mut [f32], sum_im: &mut [f32], a: &SplitSpectrum, b: &SplitSpectrum) {
    let (a, b) = (a.re.iter().zip(&a.im), b.re.iter().zip(&b.im));
    for ((sum_re, sum_im), ((a_re, a_im), (b_re, b_im))) in
        sum_re.iter_mut().zip(sum_im).zip(a.zip(b))
    {
        *sum_re += a_re * b_re - a_im * b_im;
        *sum_im += a_re * b_im + a_im * b_re;
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
    use crate::render::kernels::testing::{assert_close, levels, noise, plain_convolution};

    #[test]
    fn every_length_matches_plain_convolution_with_no_latency() {
        let input = noise(0, 256 * BLOCK);
        for taps in [1, 128, 129, 513, 2048, 5000] {
            let responses = Ears::new(1, 2).map(|seed| noise(seed, taps));
            let expected = responses.as_ref().map(|response| plain_convolution(response, &input));
            let partitions = Partitions::new(responses.as_ref().map(Vec::as_slice));
            for (level, mut convolver) in levels()
                .into_iter()
                .flat_map(|level| Convolver::pair(taps).map(|convolver| (level, convolver)))
            {
                let mut output = Ears::both(Vec::new());
                for block in input.chunks(BLOCK).map(Block::from_slice) {
                    let ears = dispatch!(level, simd => convolver.process(simd, &partitions, block, Span::WHOLE));
                    dispatch!(level, simd => convolver.advance(simd, Some(&partitions)));
                    output.as_mut().zip(ears).map(|(output, block)| output.extend(block.0));
                }
                assert_close(&output.left, &expected.left, 1e-4);
                assert_close(&output.right, &expected.right, 1e-4);
            }
        }
    }
}
