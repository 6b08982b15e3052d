//! The unit of sound, and gains that ramp across it.

use std::ops::{Add, AddAssign, Mul, Sub};

use fearless_simd::{Simd, f32x16, prelude::*};
use pinna_hrtf::Ears;

use crate::base::lanes::LANES;
use crate::base::timing::BLOCK;

/// How far through the block each frame ends.
const PROGRESS: Block = Block::sawtooth(BLOCK);

/// Anything smaller is taken for silence, long before it could turn denormal.
const SILENCE: f32 = 1e-18;

#[inline(always)]
pub(crate) fn flushed(value: f32) -> f32 {
    if value.abs() >= SILENCE { value } else { 0.0 }
}

#[inline(always)]
pub(crate) fn flushed_strip<S: Simd>(simd: S, values: f32x16<S>) -> f32x16<S> {
    values.abs().simd_ge(SILENCE).select(values, f32x16::splat(simd, 0.0))
}

#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Block(pub(crate) [f32; BLOCK]);

impl Block {
    pub(crate) const SILENT: Self = Self([0.0; BLOCK]);

    /// Rises to 1 at the last frame of every `period`.
    pub(crate) const fn sawtooth(period: usize) -> Self {
        let (mut block, mut frame) = (Self::SILENT, 0);
        while frame < BLOCK {
            block.0[frame] = (frame % period + 1) as f32 / period as f32;
            frame += 1;
        }
        block
    }

    /// A plain loop, which is inlined into its caller and vectorised for that caller's processor.
    #[inline(always)]
    pub(crate) fn from_fn(mut sample: impl FnMut(usize) -> f32) -> Self {
        let mut block = Self::SILENT;
        for frame in 0..BLOCK {
            block.0[frame] = sample(frame);
        }
        block
    }

    /// The start of a slice that is at least a block long.
    #[inline(always)]
    pub(crate) fn from_slice(samples: &[f32]) -> Self {
        let samples = &samples[..BLOCK];
        Self::from_fn(|frame| samples[frame])
    }

    /// Adds `sound` times `gain`, in half the steps that the operators would take.
    #[inline(always)]
    pub(crate) fn add_scaled<S: Simd>(&mut self, simd: S, sound: &Self, gain: Ramp) {
        for start in (0..BLOCK).step_by(S::f32s::LEN) {
            let sum = sound
                .vector(simd, start)
                .mul_add(gain.vector(simd, start), self.vector(simd, start));
            self.set_vector::<S>(start, sum);
        }
    }

    #[inline(always)]
    pub(crate) fn strip<S: Simd>(&self, simd: S, strip: usize) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0.as_chunks::<LANES>().0[strip])
    }

    #[inline(always)]
    pub(crate) fn set_strip<S: Simd>(&mut self, strip: usize, frames: f32x16<S>) {
        frames.store_array(&mut self.0.as_chunks_mut::<LANES>().0[strip]);
    }

    /// The frames from `start` on, as many as fill a vector.
    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, start: usize) -> S::f32s {
        S::f32s::from_slice(simd, &self.0[start..][..S::f32s::LEN])
    }

    #[inline(always)]
    fn set_vector<S: Simd>(&mut self, start: usize, frames: S::f32s) {
        frames.store_slice(&mut self.0[start..][..S::f32s::LEN]);
    }

    /// Fades from this block to `other` as `share` rises. At 0 and 1 it is exactly one of them.
    #[inline(always)]
    pub(crate) fn toward(self, other: Self, share: Ramp) -> Self {
        Self::from_fn(|frame| {
            self.0[frame] * (1.0 - share.at(frame)) + other.0[frame] * share.at(frame)
        })
    }
}

/// [`Block::toward`] for both ears.
#[inline(always)]
pub(crate) fn crossfade(from: Ears<Block>, to: Ears<Block>, share: Ramp) -> Ears<Block> {
    Ears::new(from.left.toward(to.left, share), from.right.toward(to.right, share))
}

#[inline(always)]
pub(crate) fn mix_into(sum: &mut Ears<Block>, sound: Ears<Block>) {
    sum.left += sound.left;
    sum.right += sound.right;
}

impl Default for Block {
    #[inline(always)]
    fn default() -> Self {
        Self::SILENT
    }
}

impl Add for Block {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::from_fn(|frame| self.0[frame] + other.0[frame])
    }
}

impl AddAssign for Block {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Block {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::from_fn(|frame| self.0[frame] - other.0[frame])
    }
}

impl Mul<f32> for Block {
    type Output = Self;

    #[inline(always)]
    fn mul(self, gain: f32) -> Self {
        Self::from_fn(|frame| self.0[frame] * gain)
    }
}

impl Mul<Ramp> for Block {
    type Output = Self;

    #[inline(always)]
    fn mul(self, gain: Ramp) -> Self {
        if gain.is_level() {
            self * gain.to
        } else {
            Self::from_fn(|frame| self.0[frame] * gain.at(frame))
        }
    }
}

/// A value that moves in a straight line from the last frame of one block to that of the next.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Ramp {
    pub(crate) from: f32,
    pub(crate) to: f32,
}

impl Ramp {
    pub(crate) const RISE: Self = Self { from: 0.0, to: 1.0 };

    #[inline(always)]
    pub(crate) const fn level(value: f32) -> Self {
        Self { from: value, to: value }
    }

    /// Heads for `to` over the next block, or starts there if `is_fresh`.
    #[inline(always)]
    pub(crate) fn set_target(&mut self, to: f32, is_fresh: bool) {
        *self = Self { from: if is_fresh { to } else { self.to }, to };
    }

    /// The stretch of it between two shares of the way. At 1 that is exactly its end.
    #[inline(always)]
    pub(crate) fn part(self, progress: Self) -> Self {
        let at = |share: f32| self.to - (self.to - self.from) * (1.0 - share);
        Self { from: at(progress.from), to: at(progress.to) }
    }

    #[inline(always)]
    pub(crate) fn is_at(self, value: f32) -> bool {
        self == Self::level(value)
    }

    #[inline(always)]
    pub(crate) fn is_level(self) -> bool {
        self.from == self.to
    }

    #[inline(always)]
    pub(crate) fn complement(self) -> Self {
        Self { from: 1.0 - self.from, to: 1.0 - self.to }
    }

    #[inline(always)]
    pub(crate) fn at(self, frame: usize) -> f32 {
        self.from + (self.to - self.from) * PROGRESS.0[frame]
    }

    #[inline(always)]
    pub(crate) fn strip<S: Simd>(self, simd: S, strip: usize) -> f32x16<S> {
        PROGRESS.strip(simd, strip).mul_add(self.to - self.from, f32x16::splat(simd, self.from))
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S, start: usize) -> S::f32s {
        PROGRESS.vector(simd, start).mul_add(self.to - self.from, S::f32s::splat(simd, self.from))
    }
}

/// The straight line between the products of the ends.
impl Mul for Ramp {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { from: self.from * other.from, to: self.to * other.to }
    }
}
