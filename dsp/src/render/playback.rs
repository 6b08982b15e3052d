//! Sends the binaural signal through the crosstalk canceller or the headphone correction.

use fearless_simd::Simd;
use pinna_hrtf::Ears;

use super::block::{Block, Ramp, mix_into};
use super::renderer::Renderer;
use super::smoothing::handover::Handover;
use super::span::Span;
use super::stages::equaliser::Equaliser;
use crate::base::timing::Timing;
use crate::model::cascade::Cascade;

/// The headphone correction outlasts models, and rests while none of them is for headphones.
#[derive(Debug)]
pub(super) struct Playback {
    pub(super) equalisers: Handover<Equaliser>,
}

impl Playback {
    pub(super) fn new(timing: Timing) -> Self {
        let flat = Box::new(Equaliser::new(Cascade::flat(timing.sample_rate())));
        Self { equalisers: Handover::new(flat, timing) }
    }

    #[inline(always)]
    pub(super) fn tick(&mut self) {
        self.equalisers.tick();
    }

    #[inline(always)]
    pub(super) fn is_at_rest(&self) -> bool {
        let Self { equalisers } = self;
        equalisers.is_at_rest()
    }

    #[inline(always)]
    pub(super) fn process<S: Simd>(
        &mut self,
        simd: S,
        renderers: &mut Handover<Renderer>,
        span: Span,
        ears: &mut Ears<Block>,
    ) {
        if renderers.iter().all(|renderer| renderer.canceller.is_none()) {
            return equalise(&mut self.equalisers, span, ears);
        }
        let binaural = std::mem::take(ears);
        for (renderer, gains) in renderers.running() {
            let mut sound = scaled(binaural, gains.input);
            match &mut renderer.canceller {
                Some(canceller) => sound = canceller.process(simd, sound, span),
                None => equalise(&mut self.equalisers, span, &mut sound),
            }
            mix_into(ears, scaled(sound, gains.output));
        }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        for (equaliser, _) in self.equalisers.running() {
            equaliser.advance();
        }
    }

    pub(super) fn reset(&mut self) {
        self.equalisers.running().for_each(|(equaliser, _)| equaliser.reset());
    }

    /// The most frames for which it sounds on after the binaural signal.
    pub(super) fn tail_frames(&self, renderers: &Handover<Renderer>) -> usize {
        let tail_frames = |renderer: &Renderer| match &renderer.canceller {
            Some(canceller) => canceller.tail_frames(),
            None => self.equalisers.iter().map(Equaliser::tail_frames).fold(0, usize::max),
        };
        renderers.iter().map(tail_frames).fold(0, usize::max)
    }
}

#[inline(always)]
fn equalise(equalisers: &mut Handover<Equaliser>, span: Span, ears: &mut Ears<Block>) {
    if equalisers.iter().all(Equaliser::is_flat) {
        return;
    }
    let input = std::mem::take(ears);
    for (equaliser, gains) in equalisers.running() {
        let sound = equaliser.process(scaled(input, gains.input), span);
        mix_into(ears, scaled(sound, gains.output));
    }
}

#[inline(always)]
fn scaled(ears: Ears<Block>, gain: Ramp) -> Ears<Block> {
    Ears::new(ears.left * gain, ears.right * gain)
}
