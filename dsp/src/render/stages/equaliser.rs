//! The headphone correction as it runs.

use pinna_hrtf::Ears;

use crate::base::lanes::LANES;
use crate::model::cascade::{BiquadPair, Cascade, Pair};
use crate::render::block::{Block, flushed};
use crate::render::span::{STRIPS, Span};

#[derive(Debug)]
pub(crate) struct Equaliser {
    cascade: Cascade,
    /// The biquads' memories before each strip, and after the last.
    states: [Vec<[Pair; 2]>; STRIPS + 1],
}

impl Equaliser {
    pub(crate) fn new(cascade: Cascade) -> Self {
        let states = std::array::from_fn(|_| vec![Default::default(); cascade.biquads.len()]);
        Self { cascade, states }
    }

    pub(crate) fn sample_rate(&self) -> f64 {
        self.cascade.sample_rate
    }

    pub(crate) fn tail_frames(&self) -> usize {
        self.cascade.tail_frames
    }

    #[inline(always)]
    pub(crate) fn is_flat(&self) -> bool {
        self.cascade.biquads.is_empty() && self.cascade.preamp == [1.0; 2]
    }

    pub(crate) fn process(&mut self, mut ears: Ears<Block>, span: Span) -> Ears<Block> {
        let Cascade { preamp, biquads, .. } = &self.cascade;
        for strip in span.strips() {
            let (before, after) = self.states.split_at_mut(strip + 1);
            let states = &mut after[0];
            states.copy_from_slice(&before[strip]);
            for frame in strip * LANES..(strip + 1) * LANES {
                let (left, right) = (&mut ears.left.0[frame], &mut ears.right.0[frame]);
                let mut pair = [f64::from(*left) * preamp[0], f64::from(*right) * preamp[1]];
                for (biquad, state) in biquads.iter().zip(&mut *states) {
                    pair = step(biquad, state, pair);
                }
                [*left, *right] = pair.map(|sample| flushed(sample as f32));
            }
        }
        ears
    }

    /// After a block that it did not process, it is silent.
    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        let [first, .., last] = &mut self.states;
        let states = first.as_flattened_mut().as_flattened_mut();
        let next_states = last.as_flattened_mut().as_flattened_mut();
        for (state, next) in states.iter_mut().zip(next_states) {
            let is_silent = flushed(*next as f32) == 0.0;
            (*state, *next) = (if is_silent { 0.0 } else { *next }, 0.0);
        }
    }

    pub(crate) fn reset(&mut self) {
        self.states.iter_mut().for_each(|states| states.fill(Default::default()));
    }
}

/// One sample of the transposed direct form II.
#[inline(always)]
fn step(biquad: &BiquadPair, [first, second]: &mut [Pair; 2], input: Pair) -> Pair {
    let ([b0, b1, b2], [_, a1, a2]) = (&biquad.numerator, &biquad.denominator);
    let output = [0, 1].map(|ear| b0[ear] * input[ear] + first[ear]);
    *first = [0, 1].map(|ear| b1[ear] * input[ear] + second[ear] - a1[ear] * output[ear]);
    *second = [0, 1].map(|ear| b2[ear] * input[ear] - a2[ear] * output[ear]);
    output
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::apo::HeadphoneEq;
    use crate::design::headphones::cascade;

    #[test]
    fn a_decaying_tail_ends_in_zeros_without_turning_denormal() {
        let eq = HeadphoneEq::parse(b"Filter: ON PK Fc 3000 Hz Gain 6 dB Q 4").unwrap();
        let mut equaliser = Equaliser::new(cascade(&eq, 48_000.0));
        let mut input = Block::from_fn(|_| 1.0);
        for _ in 0..1000 {
            let output = equaliser.process(Ears::both(std::mem::take(&mut input)), Span::WHOLE);
            equaliser.advance();
            assert!(!output.left.0.iter().any(|sample| sample.is_subnormal()));
        }
        assert_eq!(equaliser.states[0], [[[0.0; 2]; 2]]);
    }
}
