//! What the kernels' tests share.

use fearless_simd::Level;

use crate::base::lanes::{LANES, Lanes};
use crate::render::span::Span;

/// Every level that this processor can run.
pub(crate) fn levels() -> Vec<Level> {
    let best = Level::new();
    let levels = [
        Some(best),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        best.as_avx2().map(Level::Avx2),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        best.as_sse4_2().map(Level::Sse4_2),
        Some(Level::baseline()),
    ];
    levels.into_iter().flatten().collect()
}

/// Repeatable noise between -1 and 1, for testing kernels against plain loops.
pub(crate) fn noise(seed: u64, len: usize) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..len).map(|_| 2.0 * random.f32() - 1.0).collect()
}

/// The same as a row of weights, with zeros after them.
pub(crate) fn noise_row(seed: u64, len: usize) -> Vec<Lanes> {
    let mut row = vec![Lanes::default(); len.div_ceil(LANES)];
    bytemuck::cast_slice_mut(&mut row)[..len].copy_from_slice(&noise(seed, len));
    row
}

/// The parts in which a host delivers a block, which differ from one block to the next.
pub(crate) fn spans(block: usize) -> impl Iterator<Item = Span> {
    let cuts: [&[usize]; 3] = [&[0, 64], &[0, 16, 17, 48, 64], &[0, 5, 40, 64]];
    cuts[block % cuts.len()].windows(2).map(|ends| Span::covering(ends[0]..ends[1]))
}

/// Convolution as the textbook has it.
pub(crate) fn plain_convolution(taps: &[f32], input: &[f32]) -> Vec<f32> {
    let at = |frame: usize| {
        taps.iter()
            .zip(input[..=frame].iter().rev())
            .map(|(&a, &b)| f64::from(a) * f64::from(b))
            .sum::<f64>()
    };
    (0..input.len()).map(|frame| at(frame) as f32).collect()
}

#[track_caller]
pub(crate) fn assert_close(found: &[f32], expected: &[f32], tolerance: f32) {
    assert_eq!(found.len(), expected.len());
    for (frame, (found, expected)) in found.iter().zip(expected).enumerate() {
        assert!((found - expected).abs() <= tolerance, "{found} for {expected} at frame {frame}");
    }
}
