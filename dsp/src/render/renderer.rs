//! A model, a voice through it for each source, and the way out that it was built for.

use std::sync::Arc;

use fearless_simd::Simd;
use pinna_hrtf::Ears;

use super::block::Block;
use super::controls::Controls;
use super::smoothing::handover::Gains;
use super::sources::{MOST_SOURCES, Source};
use super::span::Span;
use super::stages::canceller::Canceller;
use super::voice::{Feed, Voice};
use crate::model::Model;
use crate::params::Role;

/// The part of the engine that is replaced with the model.
#[derive(Debug)]
pub(crate) struct Renderer {
    pub(super) model: Arc<Model>,
    pub(super) tail_frames: usize,
    pub(super) latency: usize,
    voices: [Voice; MOST_SOURCES],
    /// There is none for headphones.
    pub(super) canceller: Option<Canceller>,
}

impl Renderer {
    pub(crate) fn new(model: Arc<Model>) -> Box<Self> {
        let voices = std::array::from_fn(|_| Voice::new(&model));
        Box::new(Self {
            tail_frames: model.tail_frames(),
            latency: model.latency(),
            voices,
            canceller: model.canceller.clone().map(Canceller::new),
            model,
        })
    }

    #[inline(always)]
    pub(super) fn is_monitor(&self) -> bool {
        self.model.role == Role::Monitor
    }

    /// The sources that it has a voice running for.
    #[inline(always)]
    fn placed<'a>(&self, sources: &'a [Source]) -> &'a [Source] {
        if self.is_monitor() { &[] } else { sources }
    }

    #[inline(always)]
    pub(super) fn tick<S: Simd>(&mut self, simd: S, controls: &Controls, sources: &[Source]) {
        let sources = self.placed(sources);
        for (index, voice) in self.voices.iter_mut().enumerate() {
            match sources.get(index) {
                Some(source) => voice.tick(simd, &self.model, controls, source.direction),
                None => voice.reset(),
            }
        }
    }

    #[inline(always)]
    pub(super) fn add_to<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        sources: &[Source],
        gains: Gains,
        span: Span,
        output: &mut Ears<Block>,
    ) {
        for (voice, source) in self.voices.iter_mut().zip(sources) {
            let warming;
            let input = if gains.input.is_at(1.0) {
                &source.sound
            } else {
                warming = source.sound * gains.input;
                &warming
            };
            voice.add_to(
                simd,
                &self.model,
                controls,
                Feed { input, gain: gains.output, span },
                output,
            );
        }
    }

    #[inline(always)]
    pub(super) fn advance<S: Simd>(&mut self, simd: S, controls: &Controls, sources: &[Source]) {
        let sources = self.placed(sources);
        for voice in &mut self.voices[..sources.len()] {
            voice.advance(simd, &self.model, controls);
        }
        if let Some(canceller) = &mut self.canceller {
            canceller.advance(simd);
        }
    }

    #[inline(always)]
    pub(super) fn is_at_rest(&self) -> bool {
        let Self { voices: [first, _], canceller: _, model: _, tail_frames: _, latency: _ } = self;
        first.is_at_rest()
    }

    pub(super) fn reset(&mut self) {
        self.voices.iter_mut().for_each(Voice::reset);
        self.canceller.iter_mut().for_each(Canceller::reset);
    }
}
