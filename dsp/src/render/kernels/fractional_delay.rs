//! Reading a delay line between its samples, through a Kaiser-windowed sinc.
//!
//! Its error is below -56 dB up to a third of the sample rate.

use std::f64::consts::PI;
use std::sync::LazyLock;

use fearless_simd::{Simd, f32x16, prelude::*};
use fearless_simd_macros::simd;

use super::delay_line::DelayLine;
use crate::base::interpolation::whole_and_fraction;
use crate::base::lanes::{LANES, Lanes};
use crate::base::timing::{BLOCK, SHORTEST_DELAY, SINC_TAPS};
use crate::render::block::{Block, Ramp};

/// The tabulated fractions of a frame, between which the kernel is interpolated.
const PHASES: usize = 64;
const KAISER_BETA: f64 = 6.5;
/// A moving delay is read in stretches of this many frames.
const STRETCH: usize = BLOCK / 2;
/// Up to this many frames a stretch, a fade between the first and the last delay is the same as the
/// glide to -70 dB at a sixth of the sample rate, and far cheaper. A fast orbit stays below it.
const SLOW_GLIDE: f32 = 0.1;
/// The table reaches so many phases beyond a whole frame each way, so that a slow glide across one
/// needs no second window.
const MARGIN: usize = 4;
/// The sums that run side by side, so that none waits for its last product.
const SUMS: usize = 8;

type Kernels = [Lanes; PHASES + 2 * MARGIN + 1];

/// A place at which a line is read, with the kernels for the current block.
#[derive(Clone, Debug)]
pub(crate) struct FractionalDelay {
    table: &'static Kernels,
    delay: Ramp,
    /// A still delay uses only the first kernel of the first.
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
        let half_step = (delay.to - delay.from) * (0.5 * STRETCH as f32 / BLOCK as f32);
        for (index, stretch) in self.stretches.iter_mut().enumerate() {
            let middle = Position::of(delay.from + (2 * index + 1) as f32 * half_step);
            stretch.frames = middle.frames;
            for (kept, offset) in stretch.kernels.iter_mut().zip([-half_step, half_step]) {
                kernel(simd, self.table, middle.fraction + offset).store_array(&mut kept.0);
            }
        }
    }

    /// The current block of `line`, late by the delay.
    #[simd]
    pub(crate) fn read<S: Simd>(&self, simd: S, line: &DelayLine) -> Block {
        let Ramp { from, to } = self.delay;
        if self.delay.is_at(SHORTEST_DELAY as f32) {
            line.read(SHORTEST_DELAY)
        } else if from == to {
            let Stretch { frames, kernels } = &self.stretches[0];
            interpolate(simd, &kernels[0], line.window(*frames, SINC_TAPS + 1))
        } else if (to - from).abs() <= SLOW_GLIDE * self.stretches.len() as f32 {
            self.read_gliding(simd, line)
        } else {
            self.read_each_frame(simd, line)
        }
    }

    #[inline(always)]
    fn read_gliding<S: Simd>(&self, simd: S, line: &DelayLine) -> Block {
        const FADE: Block = Block::sawtooth(STRETCH);
        let (width, mut block) = (S::f32s::LEN, Block::SILENT);
        let vectors = (SUMS / 2).min(STRETCH / width);
        for start in (0..BLOCK).step_by(vectors * width) {
            let Stretch { frames, kernels } = &self.stretches[start / STRETCH];
            let window = &line.window(*frames, SINC_TAPS)[start..];
            let [from, to] = convolve(simd, kernels.each_ref(), window, vectors);
            for vector in 0..vectors {
                let (start, from) = (start + vector * width, from[vector]);
                block.set_vector::<S>(
                    start,
                    (to[vector] - from).mul_add(FADE.vector(simd, start), from),
                );
            }
        }
        block
    }

    #[simd]
    fn read_each_frame<S: Simd>(&self, simd: S, line: &DelayLine) -> Block {
        let mut block = Block::SILENT;
        for frame in 0..BLOCK {
            let position = Position::of(self.delay.at(frame));
            let past = f32x16::from_slice(
                simd,
                &line.window(position.frames, SINC_TAPS)[frame..][..SINC_TAPS],
            );
            // The past runs oldest first, and a kernel backward is that of the opposite fraction.
            block.0[frame] =
                (past * kernel(simd, self.table, 1.0 - position.fraction)).reduce_sum();
        }
        block
    }
}

/// The first `vectors` vectors of `window` through each of some kernels.
///
/// Taps that are a vector apart read the same loads, so they are taken together.
#[inline(always)]
fn convolve<S: Simd, const N: usize>(
    simd: S,
    kernels: [&Lanes; N],
    window: &[f32],
    vectors: usize,
) -> [[S::f32s; SUMS]; N] {
    let width = S::f32s::LEN;
    let (window, sharers) = (&window[..vectors * width + SINC_TAPS - 1], SINC_TAPS / width);
    let mut sums = [[S::f32s::splat(simd, 0.0); SUMS]; N];
    for offset in 0..width {
        for vector in 0..vectors {
            for sharer in 0..sharers {
                let place = offset + sharer * width;
                let past = S::f32s::from_slice(simd, &window[place + vector * width..][..width]);
                for index in 0..N {
                    let tap = kernels[index].0[SINC_TAPS - 1 - place];
                    sums[index][vector] = past.mul_add(tap, sums[index][vector]);
                }
            }
        }
    }
    sums
}

/// One block through one kernel. `window` starts a frame earlier than the kernel reaches.
#[inline(always)]
fn interpolate<S: Simd>(simd: S, kernel: &Lanes, window: &[f32]) -> Block {
    let (width, mut block) = (S::f32s::LEN, Block::SILENT);
    if width < LANES {
        for start in (0..BLOCK).step_by(SUMS * width) {
            let [sums] = convolve(simd, [kernel], &window[start + 1..], SUMS);
            for (vector, sum) in sums.into_iter().enumerate() {
                block.set_vector::<S>(start + vector * width, sum);
            }
        }
        return block;
    }
    // Nearly every load of the widest vectors would straddle two cache lines, and take twice as
    // long as its product. So each tap's input is slid together from two that are loaded once.
    for start in (0..BLOCK).step_by(LANES) {
        let older = f32x16::from_slice(simd, &window[start..][..LANES]);
        let newer = f32x16::from_slice(simd, &window[start + LANES..][..LANES]);
        let mut sums = [f32x16::splat(simd, 0.0); 2];
        macro_rules! taps {
            ($($tap:literal)+) => {$(
                let past = older.slide::<{ LANES - $tap }>(newer);
                sums[$tap & 1] = past.mul_add(kernel.0[$tap], sums[$tap & 1]);
            )+};
        }
        taps!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        (sums[0] + sums[1]).store_slice(&mut block.0[start..][..LANES]);
    }
    block
}

#[inline(always)]
fn kernel<S: Simd>(simd: S, table: &Kernels, fraction: f32) -> f32x16<S> {
    let (row, share) = whole_and_fraction(fraction * PHASES as f32 + MARGIN as f32);
    let row = row.min(table.len() - 2);
    let below = f32x16::load_array_ref(simd, &table[row].0);
    let above = f32x16::load_array_ref(simd, &table[row + 1].0);
    (above - below).mul_add(share, below)
}

/// A delay beyond the shortest.
#[derive(Clone, Copy)]
struct Position {
    frames: usize,
    fraction: f32,
}

impl Position {
    #[inline(always)]
    fn of(delay: f32) -> Self {
        let (frames, fraction) = whole_and_fraction((delay - SHORTEST_DELAY as f32).max(0.0));
        Self { frames, fraction }
    }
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
            line.write(&Block::from_fn(|frame| sine((start + frame) as f32)));
        }
        for level in levels() {
            for (from, to) in
                [(7.0, 7.0), (9.3, 9.3), (9.42, 9.5), (9.92, 10.1), (7.1, 7.0), (30.0, 21.7)]
            {
                let delay = Ramp { from, to };
                let mut reader = FractionalDelay::new();
                dispatch!(level, simd => reader.set(simd, delay));
                let found = dispatch!(level, simd => reader.read(simd, &line));
                let expected =
                    Block::from_fn(|frame| sine((3 * BLOCK + frame) as f32 - delay.at(frame)));
                assert_close(&found.0, &expected.0, 1.5e-3);
            }
        }
    }
}
