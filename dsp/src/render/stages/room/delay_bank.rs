//! A delay line for each channel of the reverberator, end to end in one ring.
//!
//! All move on together, so finding their places is a few vector operations. And each writes where
//! its neighbour has just read, which is still in the cache.

use fearless_simd::{Simd, f32x16};

use crate::base::timing::BLOCK;
use crate::render::block::Block;

pub(super) const CHANNELS: usize = 16;
/// The ring's first blocks are repeated after its end, so that any window of this many is one slice.
const REPEATED: usize = 2;

/// A place in [`DelayBank::samples`] for each channel.
pub(super) type Places = [u32; CHANNELS];

#[derive(Debug)]
pub(super) struct DelayBank {
    blocks: Vec<Block>,
    /// The frames in the ring, without the repeated ones.
    ring: u32,
    current: Places,
}

impl DelayBank {
    /// For reading each channel up to so many frames back.
    pub(super) fn new(reaches: Places) -> Self {
        let mut ring = 0;
        let current = reaches.map(|reach| {
            ring += reach.next_multiple_of(BLOCK as u32) + BLOCK as u32;
            ring - BLOCK as u32
        });
        Self { blocks: vec![Block::SILENT; ring as usize / BLOCK + REPEATED], ring, current }
    }

    #[inline(always)]
    pub(super) fn samples(&self) -> &[f32] {
        bytemuck::cast_slice(&self.blocks)
    }

    /// Where each channel's current block starts when it is late by its delay.
    #[inline(always)]
    pub(super) fn places(&self, delays: &Places) -> Places {
        let mut places = self.current;
        for (place, &delay) in places.iter_mut().zip(delays) {
            *place = if *place >= delay { *place - delay } else { *place + self.ring - delay };
        }
        places
    }

    /// Sets a strip of a channel's current block. Call [`DelayBank::finish_writing`] after the last.
    #[inline(always)]
    pub(super) fn write<S: Simd>(&mut self, channel: usize, strip: usize, frames: f32x16<S>) {
        self.blocks[self.current[channel] as usize / BLOCK].set_strip(strip, frames);
    }

    #[inline(always)]
    pub(super) fn finish_writing(&mut self) {
        let first = self.current.into_iter().fold(u32::MAX, u32::min) as usize;
        if first < REPEATED * BLOCK {
            self.blocks.copy_within(..REPEATED, self.ring as usize / BLOCK);
        }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        for place in &mut self.current {
            *place = if *place + BLOCK as u32 == self.ring { 0 } else { *place + BLOCK as u32 };
        }
    }

    pub(super) fn reset(&mut self) {
        self.blocks.fill(Block::SILENT);
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;
    use crate::render::span::STRIPS;

    /// Frame `n` of channel `c` is `n * CHANNELS + c`.
    fn write_counts<S: Simd>(simd: S, bank: &mut DelayBank, start: usize) {
        for channel in 0..CHANNELS {
            let counts = Block::from_fn(|frame| ((start + frame) * CHANNELS + channel) as f32);
            (0..STRIPS).for_each(|strip| bank.write(channel, strip, counts.strip(simd, strip)));
        }
        bank.finish_writing();
    }

    #[test]
    fn each_channel_comes_back_late_by_its_own_delay() {
        let delays: Places =
            std::array::from_fn(|channel| 16 * channel as u32 + channel as u32 % 3);
        let mut bank = DelayBank::new(delays);
        for start in (0..200 * BLOCK).step_by(BLOCK) {
            dispatch!(Level::new(), simd => write_counts(simd, &mut bank, start));
            for (channel, place) in bank.places(&delays).into_iter().enumerate() {
                let expected = Block::from_fn(|frame| {
                    let sent = (start + frame).checked_sub(delays[channel] as usize);
                    sent.map_or(0.0, |sent| (sent * CHANNELS + channel) as f32)
                });
                assert_eq!(Block::from_slice(&bank.samples()[place as usize..]), expected);
            }
            bank.advance();
        }
    }
}
