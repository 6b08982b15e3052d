//! Reading a delay line between its samples, through a Kaiser-windowed sinc.
//!
//! Its error is below -56 dB up to a third of the sample rate.

use std::f64::consts::PI;
use std::sync::LazyLock;

use fearless_simd::{Simd, f32x4, f32x16, i32x4, prelude::*};
use fearless_simd_macros::simd;

use super::delay_line::DelayLine;
use super::fir::Sums;
use crate::base::interpolation::whole_and_fraction;
use crate::base::lanes::{LANES, Lanes};
use crate::base::timing::{BLOCK, SHORTEST_DELAY, SINC_TAPS};
use crate::render::block::{Block, Ramp};
use crate::render::span::Span;

/// The tabulated fractions of a frame, between which the kernel is interpolated.
const PHASES: usize = 64;
const KAISER_BETA: f64 = 6.5;
/// A moving delay is read in stretches of this many frames.
const STRETCH: usize = BLOCK / 2;
const STRETCH_STRIPS: usize = STRETCH / LANES;
/// Up to this many frames a stretch, a fade between the first and the last delay is the same as the
/// glide to -70 dB at a sixth of the sample rate, and far cheaper. A fast orbit stays below it.
const SLOW_GLIDE: f32 = 0.1;
/// The table reaches so many phases beyond a whole frame each way, so that a slow glide across one
/// needs no second window.
const MARGIN: usize = 4;

type Kernels = [Lanes; PHASES + 2 * MARGIN + 1];

/// A place at which a line is read, with the kernels for the current block.
#[derive(Clone, Debug)]
pub(crate) struct FractionalDelay {
    table: &'static Kernels,
    delay: Ramp,
    /// A still delay uses only the first kernel of each.
    stretches: [Stretch; BLOCK / STRETCH],
}

#[derive(Clone, Copy, Debug, Default)]
struct Stretch {
    frames: usize,
    kernels: [Lanes; 2],
}

impl FractionalDelay {
    /// The shortest delay. Making one builds the table, so that the audio thread never has to.
    pub(crate) fn new() -> Self {
        static KERNELS: LazyLock<Kernels> = LazyLock::new(|| {
            std::array::from_fn(|row| windowed_sinc((row as f64 - MARGIN as f64) / PHASES as f64))
        });
        Self {
            table: &KERNELS,
            delay: Ramp::level(SHORTEST_DELAY as f32),
            stretches: Default::default(),
        }
    }

    /// Sets the current block's `delay`, of at least [`SHORTEST_DELAY`] frames.
    #[inline(always)]
    pub(crate) fn set<S: Simd>(&mut self, simd: S, delay: Ramp) {
        if delay == self.delay {
            return;
        }
        self.delay = delay;
        // A lane for each end of each stretch, which is counted from the whole frames at its middle.
        let half_step = (delay.to - delay.from) * (0.5 * STRETCH as f32 / BLOCK as f32);
        let middles = f32x4::load_array(simd, [1.0, 1.0, 3.0, 3.0])
            .mul_add(half_step, delay.from - SHORTEST_DELAY as f32)
            .max(0.0);
        let frames = middles.floor();
        let fractions =
            f32x4::load_array(simd, [-1.0, 1.0, -1.0, 1.0]).mul_add(half_step, middles - frames);
        let phases = fractions.mul_add(PHASES as f32, MARGIN as f32);
        let rows = phases.floor();
        let shares = (phases - rows).to_array();
        let [frames, rows] = [frames.to_int::<i32x4<S>>(), rows.to_int()];
        for (index, stretch) in self.stretches.iter_mut().enumerate() {
            stretch.frames = frames[2 * index] as usize;
            for (lane, kept) in (2 * index..).zip(&mut stretch.kernels) {
                kept.set(between_rows(simd, self.table, rows[lane] as usize, shares[lane]));
            }
        }
    }

    /// Sets `output` to the current block of `line`, late by the delay.
    #[inline(always)]
    pub(crate) fn read<S: Simd>(&self, simd: S, line: &DelayLine, span: Span, output: &mut Block) {
        let Ramp { from, to } = self.delay;
        if self.delay.is_at(SHORTEST_DELAY as f32) {
            *output = line.read(SHORTEST_DELAY);
        } else if from == to {
            self.read_stretches::<S, 1>(simd, line, span, output);
        } else if (to - from).abs() <= SLOW_GLIDE * self.stretches.len() as f32 {
            self.read_stretches::<S, 2>(simd, line, span, output);
        } else {
            self.read_each_frame(simd, line, span, output);
        }
    }

    /// Reads each stretch that `span` touches through its first kernel, or a fade between both.
    #[simd]
    fn read_stretches<S: Simd, const N: usize>(
        &self,
        simd: S,
        line: &DelayLine,
        span: Span,
        output: &mut Block,
    ) {
        const FADE: Block = Block::sawtooth(STRETCH);
        let strips = span.strips();
        for index in strips.start / STRETCH_STRIPS..strips.end.div_ceil(STRETCH_STRIPS) {
            let (stretch, mut sums) =
                (&self.stretches[index], Sums::<S, N, STRETCH_STRIPS>::new(simd));
            let kernels = std::array::from_fn(|end| &stretch.kernels[end].0[..]);
            let past = &line.window(stretch.frames, SINC_TAPS + 1)[index * STRETCH..];
            sums.add::<1>(simd, kernels, past);
            for strip in 0..STRETCH_STRIPS {
                let ends = sums.totals(strip);
                let faded = match N {
                    1 => ends[0],
                    _ => (ends[N - 1] - ends[0]).mul_add(FADE.strip(simd, strip), ends[0]),
                };
                output.set_strip(index * STRETCH_STRIPS + strip, faded);
            }
        }
    }

    #[simd]
    fn read_each_frame<S: Simd>(&self, simd: S, line: &DelayLine, span: Span, output: &mut Block) {
        for frame in span.frames() {
            let beyond = (self.delay.at(frame) - SHORTEST_DELAY as f32).max(0.0);
            let (frames, fraction) = whole_and_fraction(beyond);
            let past = &line.window(frames, SINC_TAPS)[frame..][..SINC_TAPS];
            // The past runs oldest first, and a kernel backward is that of the opposite fraction.
            let (row, share) = whole_and_fraction((1.0 - fraction) * PHASES as f32 + MARGIN as f32);
            let kernel = between_rows(simd, self.table, row, share);
            output.0[frame] = (f32x16::from_slice(simd, past) * kernel).reduce_sum();
        }
    }
}

/// The kernel that lies `share` of the way from one row to the next.
#[inline(always)]
fn between_rows<S: Simd>(simd: S, table: &Kernels, row: usize, share: f32) -> f32x16<S> {
    let row = row.min(table.len() - 2);
    let (below, above) = (table[row].vector(simd), table[row + 1].vector(simd));
    (above - below).mul_add(share, below)
}

fn windowed_sinc(fraction: f64) -> Lanes {
    let taps: [f64; SINC_TAPS] = std::array::from_fn(|tap| {
        let offset = tap as f64 - SHORTEST_DELAY as f64 - fraction;
        let window = bessel_i0(
            KAISER_BETA * (1.0 - (2.0 * offset / SINC_TAPS as f64).powi(2)).max(0.0).sqrt(),
        );
        window * if offset == 0.0 { 1.0 } else { (PI * offset).sin() / (PI * offset) }
    });
    let sum: f64 = taps.iter().sum();
    Lanes(taps.map(|tap| (tap / sum) as f32))
}

fn bessel_i0(x: f64) -> f64 {
    let terms = (1..25).scan(1.0, |term, order| {
        *term *= (x / f64::from(2 * order)).powi(2);
        Some(*term)
    });
    1.0 + terms.sum::<f64>()
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;
    use crate::render::kernels::testing::{assert_close, levels};

    #[test]
    fn a_sine_is_read_at_its_true_phase_at_any_speed() {
        let sine = |frame: f32| (frame * std::f32::consts::TAU / 6.0).sin();
        let mut line = DelayLine::new(4 * BLOCK, SINC_TAPS + 1);
        for start in (0..4 * BLOCK).step_by(BLOCK) {
            line.advance();
            line.write(&Block::from_fn(|frame| sine((start + frame) as f32)), Span::WHOLE);
        }
        for level in levels() {
            for (from, to) in
                [(7.0, 7.0), (9.3, 9.3), (9.42, 9.5), (9.92, 10.1), (7.1, 7.0), (30.0, 21.7)]
            {
                let delay = Ramp { from, to };
                let mut reader = FractionalDelay::new();
                dispatch!(level, simd => reader.set(simd, delay));
                let mut found = Block::SILENT;
                dispatch!(level, simd => reader.read(simd, &line, Span::WHOLE, &mut found));
                let expected =
                    Block::from_fn(|frame| sine((3 * BLOCK + frame) as f32 - delay.at(frame)));
                assert_close(&found.0, &expected.0, 1.5e-3);
            }
        }
    }
}
