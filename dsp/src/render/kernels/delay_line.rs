//! The recent past of a signal.

use crate::base::lanes::{LANES, Lanes};
use crate::base::timing::BLOCK;
use crate::render::block::Block;
use crate::render::span::{STRIPS, Span};

/// A ring of blocks whose start is repeated after its end, so that any window is one slice.
#[derive(Clone, Debug)]
pub(crate) struct DelayLine {
    blocks: Vec<Block>,
    /// The blocks in the ring, without the repeated ones.
    ring: usize,
    current: usize,
}

impl DelayLine {
    /// For windows of up to `taps` taps, the oldest of which is up to `reach` frames back.
    pub(crate) fn new(reach: usize, taps: usize) -> Self {
        let repeated = 1 + (taps - 1).div_ceil(BLOCK);
        let ring = repeated.max(1 + reach.div_ceil(BLOCK));
        Self { blocks: vec![Block::SILENT; ring + repeated], ring, current: 0 }
    }

    /// Sets a part of the current block, as often as it changes.
    #[inline(always)]
    pub(crate) fn write(&mut self, block: &Block, span: Span) {
        copy(block, span, &mut self.blocks[self.current]);
        if let Some(repeat) = self.blocks.get_mut(self.current + self.ring) {
            copy(block, span, repeat);
        }
    }

    /// What a filter of so many taps needs to compute the current block, `delay` frames late.
    /// The oldest sample comes first.
    #[inline(always)]
    pub(crate) fn window(&self, delay: usize, taps: usize) -> &[f32] {
        let (now, reach) = (self.current * BLOCK, delay + taps - 1);
        let start = if now >= reach { now - reach } else { now + self.ring * BLOCK - reach };
        &bytemuck::cast_slice(&self.blocks)[start..][..BLOCK + taps - 1]
    }

    /// The part of that which one strip needs.
    #[inline(always)]
    pub(crate) fn strip_window(&self, strip: usize, delay: usize, taps: usize) -> &[f32] {
        &self.window(delay, taps)[strip * LANES..][..LANES + taps - 1]
    }

    /// The current block, `delay` frames late.
    #[inline(always)]
    pub(crate) fn read(&self, delay: usize) -> Block {
        Block::from_slice(self.window(delay, 1))
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        self.current = if self.current + 1 == self.ring { 0 } else { self.current + 1 };
    }

    pub(crate) fn reset(&mut self) {
        self.blocks.fill(Block::SILENT);
    }
}

#[inline(always)]
fn copy(from: &Block, span: Span, to: &mut Block) {
    if span.is_whole() {
        *to = Block::from_fn(|frame| from.0[frame]);
        return;
    }
    let from: &[Lanes; STRIPS] = bytemuck::cast_ref(from);
    let to: &mut [Lanes; STRIPS] = bytemuck::cast_mut(to);
    // A loop over the span alone would become a call to `memcpy`.
    for strip in 0..STRIPS {
        if span.contains(strip) {
            to[strip] = from[strip];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_window_holds_the_past_in_order() {
        let (reach, taps) = (100, 40);
        let mut line = DelayLine::new(reach, taps);
        for start in (0..20 * BLOCK).step_by(BLOCK) {
            line.write(&Block::from_fn(|frame| (start + frame) as f32), Span::WHOLE);
            for delay in 0..=reach + 1 - taps {
                let oldest = start as f32 - (delay + taps - 1) as f32;
                let expected: Vec<f32> =
                    (0..BLOCK + taps - 1).map(|step| (oldest + step as f32).max(0.0)).collect();
                assert_eq!(line.window(delay, taps), expected);
            }
            line.advance();
        }
    }
}
