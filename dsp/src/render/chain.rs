//! The signal flow, one block at a time.

use std::sync::Arc;

use fearless_simd::Simd;
use pinna_hrtf::Ears;

use super::block::Block;
use super::controls::Controls;
use super::playback::Playback;
use super::renderer::Renderer;
use super::smoothing::handover::Handover;
use super::sources::Sources;
use super::stages::master::Master;
use super::stages::room::Room;
use super::update::{Part, Update};
use crate::model::Model;
use crate::model::crosstalk;
use crate::params::Params;

#[derive(Debug)]
pub(super) struct Chain {
    pub(super) controls: Controls,
    sources: Sources,
    renderer: Handover<Renderer>,
    room: Room,
    playback: Playback,
    master: Master,
    /// Whether the last tick changed nothing, so that none is needed until something is set.
    is_at_rest: bool,
}

impl Chain {
    pub(super) fn new(model: Arc<Model>) -> Self {
        let timing = model.timing;
        Self {
            controls: Controls::new(timing),
            sources: Sources::new(timing),
            room: Room::new(timing),
            playback: Playback::new(&model),
            master: Master::new(timing.latency() + crosstalk::latency(timing.sample_rate())),
            renderer: Handover::new(Renderer::new(model), timing),
            is_at_rest: false,
        }
    }

    #[inline(always)]
    pub(super) fn tick<S: Simd>(&mut self, simd: S, is_fresh: bool) {
        if self.is_at_rest && !self.controls.has_new_targets && !is_fresh {
            return;
        }
        self.controls.tick(is_fresh);
        self.renderer.tick();
        self.sources.tick(simd, &self.controls, self.renderer.newest().tail_frames, is_fresh);
        for (renderer, _) in self.renderer.running() {
            renderer.tick(simd, &self.controls, self.sources.running());
        }
        self.room.tick(simd, &self.renderer.newest().model, &self.controls, is_fresh);
        self.playback.tick();
        self.master.tick(&self.controls, is_fresh);
        self.is_at_rest = self.controls.is_at_rest()
            && self.sources.is_at_rest()
            && self.renderer.is_at_rest()
            && self.renderer.newest().is_at_rest()
            && self.room.is_off()
            && self.playback.equalisers.is_at_rest();
    }

    /// `ears` must be silent, and receives the output.
    #[inline(always)]
    pub(super) fn process<S: Simd>(
        &mut self,
        simd: S,
        input: &Ears<Block>,
        ears: &mut Ears<Block>,
    ) {
        self.sources.process(simd, input);
        for (renderer, gains) in self.renderer.running() {
            renderer.add_to(simd, &self.controls, self.sources.running(), gains, ears);
        }
        self.room.add_to(simd, self.sources.running(), ears);
        self.playback.process(simd, ears);
        self.master.process(input, self.playback.latencies(), ears);
    }

    #[inline(always)]
    pub(super) fn advance<S: Simd>(&mut self, simd: S) {
        self.sources.advance();
        for (renderer, _) in self.renderer.running() {
            renderer.advance(simd, &self.controls, self.sources.running());
        }
        self.room.advance();
        self.playback.advance(simd);
        self.master.advance();
    }

    pub(super) fn reset(&mut self) {
        self.finish_handovers();
        self.sources.reset();
        self.renderer.running().for_each(|(renderer, _)| renderer.reset());
        self.room.reset();
        self.playback.reset();
        self.master.reset();
    }

    pub(super) fn model(&self) -> &Model {
        &self.renderer.newest().model
    }

    pub(super) fn tail_frames(&self, params: &Params) -> usize {
        let direct = self.renderer.iter().map(|renderer| renderer.tail_frames).max().unwrap_or(0);
        self.sources.tail_frames(params)
            + direct.max(self.room.tail_frames(params))
            + self.playback.tail_frames()
    }

    pub(super) fn install(&mut self, update: Update) -> Result<(), Update> {
        match update.0 {
            Part::Model(renderer, route)
                if self.renderer.is_ready() && renderer.model.timing == self.model().timing =>
            {
                self.renderer.begin(renderer);
                self.playback.routes.begin(route);
            }
            Part::Headphones(equaliser)
                if self.playback.equalisers.is_ready()
                    && equaliser.sample_rate() == self.model().sample_rate() =>
            {
                self.playback.equalisers.begin(equaliser);
            }
            part => return Err(Update(part)),
        }
        self.is_at_rest = false;
        Ok(())
    }

    pub(super) fn finish_handovers(&mut self) {
        self.renderer.finish();
        self.playback.routes.finish();
        self.playback.equalisers.finish();
    }

    #[inline]
    pub(super) fn take_retired(&mut self) -> Option<Update> {
        // These two begin, tick and finish together, so they retire together.
        let model = self.renderer.take_retired().zip(self.playback.routes.take_retired());
        let part = match model {
            Some((renderer, route)) => Part::Model(renderer, route),
            None => Part::Headphones(self.playback.equalisers.take_retired()?),
        };
        Some(Update(part))
    }
}
