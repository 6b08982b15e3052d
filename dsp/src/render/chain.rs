//! The signal flow, one block at a time.

use std::sync::Arc;

use fearless_simd::Simd;
use pinna_hrtf::Ears;

use super::block::Block;
use super::controls::Controls;
use super::playback::Playback;
use super::renderer::Binaural;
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
    binaural: Handover<Binaural>,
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
            binaural: Handover::new(Binaural::new(model), timing),
            is_at_rest: false,
        }
    }

    #[inline(always)]
    pub(super) fn tick<S: Simd>(&mut self, simd: S, is_fresh: bool) {
        if self.is_at_rest && !self.controls.has_news && !is_fresh {
            return;
        }
        self.controls.tick(is_fresh);
        self.binaural.tick();
        self.sources.tick(simd, &self.controls, self.binaural.newest().tail_frames, is_fresh);
        for (binaural, _) in self.binaural.running() {
            binaural.tick(simd, &self.controls, self.sources.running());
        }
        self.room.tick(simd, &self.binaural.newest().model, &self.controls, is_fresh);
        self.playback.tick();
        self.master.tick(&self.controls, is_fresh);
        self.is_at_rest = self.controls.is_at_rest()
            && self.sources.is_at_rest()
            && self.binaural.is_at_rest()
            && self.binaural.newest().is_at_rest()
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
        for (binaural, gains) in self.binaural.running() {
            binaural.add_to(simd, &self.controls, self.sources.running(), gains, ears);
        }
        self.room.add_to(simd, self.sources.running(), ears);
        self.playback.process(simd, ears);
        self.master.process(input, self.playback.latencies(), ears);
    }

    #[inline(always)]
    pub(super) fn advance<S: Simd>(&mut self, simd: S) {
        self.sources.advance();
        for (binaural, _) in self.binaural.running() {
            binaural.advance(simd, &self.controls, self.sources.running());
        }
        self.room.advance();
        self.playback.advance(simd);
        self.master.advance();
    }

    pub(super) fn reset(&mut self) {
        self.finish_handovers();
        self.sources.reset();
        self.binaural.running().for_each(|(binaural, _)| binaural.reset());
        self.room.reset();
        self.playback.reset();
        self.master.reset();
    }

    pub(super) fn model(&self) -> &Model {
        &self.binaural.newest().model
    }

    pub(super) fn tail_frames(&self, params: &Params) -> usize {
        let direct = self.binaural.iter().map(|binaural| binaural.tail_frames).max().unwrap_or(0);
        self.sources.tail_frames(params)
            + direct.max(self.room.tail_frames(params))
            + self.playback.tail_frames()
    }

    pub(super) fn install(&mut self, update: Update) -> Result<(), Update> {
        match update.0 {
            Part::Model(binaural, route)
                if self.binaural.is_ready() && binaural.model.timing == self.model().timing =>
            {
                self.binaural.begin(binaural);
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
        self.binaural.finish();
        self.playback.routes.finish();
        self.playback.equalisers.finish();
    }

    #[inline]
    pub(super) fn take_retired(&mut self) -> Option<Update> {
        // These two begin, tick and finish together, so they retire together.
        let model = self.binaural.take_retired().zip(self.playback.routes.take_retired());
        let part = match model {
            Some((binaural, route)) => Part::Model(binaural, route),
            None => Part::Headphones(self.playback.equalisers.take_retired()?),
        };
        Some(Update(part))
    }
}
