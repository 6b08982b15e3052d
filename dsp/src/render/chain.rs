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
use super::span::Span;
use super::stages::master::Master;
use super::stages::mono_check::MonoCheck;
use super::stages::room::Room;
use super::update::{InstallError, Part, Update};
use crate::model::Model;
use crate::model::crosstalk;
use crate::params::Params;

#[derive(Debug)]
pub(super) struct Chain {
    pub(super) controls: Controls,
    sources: Sources,
    renderers: Handover<Renderer>,
    mono_check: MonoCheck,
    room: Room,
    playback: Playback,
    master: Master,
    /// Whether the last tick changed nothing, so that none is needed until something is set.
    can_skip_ticks: bool,
}

impl Chain {
    pub(super) fn new(model: Arc<Model>) -> Self {
        let timing = model.timing;
        Self {
            controls: Controls::new(timing),
            sources: Sources::new(timing),
            mono_check: MonoCheck::new(timing),
            room: Room::new(timing),
            playback: Playback::new(timing),
            master: Master::new(timing.latency() + crosstalk::latency(timing.sample_rate())),
            renderers: Handover::new(Renderer::new(model), timing),
            can_skip_ticks: false,
        }
    }

    #[inline(always)]
    pub(super) fn tick<S: Simd>(&mut self, simd: S, is_fresh: bool) {
        if self.can_skip_ticks && !self.controls.has_new_targets && !is_fresh {
            return;
        }
        self.controls.tick(is_fresh);
        self.renderers.tick();
        self.sources.tick(simd, &self.controls, self.renderers.newest().tail_frames, is_fresh);
        for (renderer, _) in self.renderers.running() {
            renderer.tick(simd, &self.controls, self.sources.running());
        }
        self.mono_check.tick(is_fresh);
        self.room.tick(simd, &self.renderers.newest().model, &self.controls, is_fresh);
        self.playback.tick();
        self.master.tick(&self.controls, is_fresh);
        self.can_skip_ticks = self.is_at_rest();
    }

    #[inline(always)]
    fn is_at_rest(&self) -> bool {
        // The master's ramps follow the controls.
        let Self {
            controls,
            sources,
            renderers,
            mono_check,
            room,
            playback,
            master: _,
            can_skip_ticks: _,
        } = self;
        controls.is_at_rest()
            && sources.is_at_rest()
            && renderers.is_at_rest()
            && renderers.newest().is_at_rest()
            && mono_check.is_at_rest()
            && room.is_off()
            && playback.is_at_rest()
    }

    /// `ears` must be silent, and receives the output.
    #[inline(always)]
    pub(super) fn process<S: Simd>(
        &mut self,
        simd: S,
        input: &Ears<Block>,
        span: Span,
        ears: &mut Ears<Block>,
    ) {
        self.sources.process(simd, input, span);
        for (renderer, gains) in self.renderers.running() {
            if renderer.is_monitor() {
                self.mono_check.add_to(input, gains.output, ears);
            } else {
                renderer.add_to(simd, &self.controls, self.sources.running(), gains, span, ears);
            }
        }
        self.room.add_to(simd, self.sources.running(), span, ears);
        self.playback.process(simd, &mut self.renderers, span, ears);
        let latencies =
            self.renderers.running().map(|(renderer, gains)| (renderer.latency, gains.output));
        self.master.process(input, latencies, span, ears);
    }

    #[inline(always)]
    pub(super) fn advance<S: Simd>(&mut self, simd: S) {
        self.sources.advance();
        for (renderer, _) in self.renderers.running() {
            renderer.advance(simd, &self.controls, self.sources.running());
        }
        self.room.advance();
        self.playback.advance();
        self.master.advance();
    }

    pub(super) fn reset(&mut self) {
        self.finish_handovers();
        self.sources.reset();
        self.renderers.running().for_each(|(renderer, _)| renderer.reset());
        self.room.reset();
        self.playback.reset();
        self.master.reset();
    }

    pub(super) fn set_mono_check(&mut self, on: bool) {
        self.mono_check.is_wanted = on;
        self.can_skip_ticks = false;
    }

    pub(super) fn model(&self) -> &Model {
        &self.renderers.newest().model
    }

    pub(super) fn tail_frames(&self, params: &Params) -> usize {
        let direct = self.renderers.iter().map(|renderer| renderer.tail_frames).max().unwrap_or(0);
        self.sources.tail_frames(params)
            + direct.max(self.room.tail_frames(params))
            + self.playback.tail_frames(&self.renderers)
    }

    pub(super) fn check_install(&self, update: &Update) -> Result<(), InstallError> {
        let (expected, actual) = (self.model().sample_rate(), update.sample_rate());
        if actual != expected {
            return Err(InstallError::SampleRate { expected, actual });
        }
        let is_ready = match update.0 {
            Part::Model(_) => self.renderers.is_ready(),
            Part::Headphones(_) => self.playback.equalisers.is_ready(),
            Part::Motion(..) => self.controls.mover.is_ready(),
        };
        is_ready.then_some(()).ok_or(InstallError::Busy)
    }

    pub(super) fn install(&mut self, update: Update) -> Result<(), Update> {
        if self.check_install(&update).is_err() {
            return Err(update);
        }
        self.can_skip_ticks = false;
        let begun = match update.0 {
            Part::Model(renderer) => self.renderers.begin(renderer).map_err(Part::Model),
            Part::Headphones(eq) => self.playback.equalisers.begin(eq).map_err(Part::Headphones),
            Part::Motion(data, _) => {
                self.controls.mover.install(data);
                Ok(())
            }
        };
        begun.map_err(Update)
    }

    pub(super) fn finish_handovers(&mut self) {
        self.renderers.finish();
        self.playback.equalisers.finish();
    }

    #[inline]
    pub(super) fn take_retired(&mut self) -> Option<Update> {
        let model = self.renderers.take_retired().map(Part::Model);
        let part = model.or_else(|| self.playback.equalisers.take_retired().map(Part::Headphones));
        let part = part.or_else(|| {
            let data = self.controls.mover.take_retired()?;
            Some(Part::Motion(data, self.model().sample_rate()))
        });
        part.map(Update)
    }
}
