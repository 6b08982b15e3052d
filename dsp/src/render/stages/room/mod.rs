//! A room around the listener: the six first reflections of a box, and a diffuse tail.
//!
//! Both keep their level as the source recedes, so the distance is heard in how the direct sound
//! stands to them. A stereo pair shares one set of reflections, from the middle between the two.

mod delay_bank;
mod fdn;
mod geometry;
mod late_reverb;
mod reflections;

use fearless_simd::Simd;
use fearless_simd_macros::simd;
use pinna_hrtf::Ears;

use self::late_reverb::LateReverb;
use self::reflections::Reflections;
use crate::base::timing::Timing;
use crate::model::Model;
use crate::params::{Param, Params};
use crate::render::block::{Block, Ramp};
use crate::render::controls::Controls;
use crate::render::sources::Source;
use crate::render::span::Span;

/// After this many decay times the tail is 90 dB down, and is cut.
const DECAYS_HEARD: f32 = 1.5;
/// The latest reflection, and the build-up of the tail.
const BUILD_UP_S: f32 = 0.25;

#[derive(Debug)]
pub(crate) struct Room {
    timing: Timing,
    /// Fades the input as the room comes on, since its echoes outlast the fade of its output.
    send: Ramp,
    level: Ramp,
    /// The decay time that is being rendered, or `None` while the room is off and empty.
    decay_s: Option<f32>,
    reflections: Reflections,
    late_reverb: LateReverb,
}

impl Room {
    pub(crate) fn new(timing: Timing) -> Self {
        Self {
            timing,
            send: Ramp::default(),
            level: Ramp::default(),
            decay_s: None,
            reflections: Reflections::new(timing),
            late_reverb: LateReverb::new(timing),
        }
    }

    #[inline(always)]
    pub(crate) fn is_off(&self) -> bool {
        self.decay_s.is_none()
    }

    pub(crate) fn tail_frames(&self, params: &Params) -> usize {
        let wanted_s =
            (params.room_percent > 0.0).then(|| Param::RoomDecay.sanitise(params.room_decay_s));
        let decay_s = wanted_s.into_iter().chain(self.decay_s).reduce(f32::max);
        decay_s
            .map_or(0, |decay_s| self.timing.frames(BUILD_UP_S + DECAYS_HEARD * decay_s) as usize)
    }

    #[inline(always)]
    pub(crate) fn tick<S: Simd>(
        &mut self,
        simd: S,
        model: &Model,
        controls: &Controls,
        is_fresh: bool,
    ) {
        self.send.set_target(controls.smoothed.room_send, is_fresh);
        self.level.set_target(controls.smoothed.room, is_fresh);
        if self.send.is_at(0.0) {
            return self.reset();
        }
        let decay_s = controls.smoothed.room_damping.recip();
        let is_new = self.decay_s.replace(decay_s).is_none();
        self.reflections.tick(simd, model, controls, is_new);
        self.late_reverb.tick(controls.params.room_size, decay_s, is_new);
    }

    #[inline(always)]
    pub(crate) fn add_to<S: Simd>(
        &mut self,
        simd: S,
        sources: &[Source],
        span: Span,
        output: &mut Ears<Block>,
    ) {
        if self.decay_s.is_some() {
            self.process(simd, sources, span, output);
        }
    }

    #[simd]
    fn process<S: Simd>(
        &mut self,
        simd: S,
        sources: &[Source],
        span: Span,
        output: &mut Ears<Block>,
    ) {
        let (mut input, mut ears) = (Block::SILENT, Ears::default());
        for source in sources {
            input.add_scaled(simd, &source.sound, self.send);
        }
        self.reflections.process(simd, &input, span, &mut ears);
        self.late_reverb.add_to(simd, &input, span, &mut ears);
        output.left.add_scaled(simd, &ears.left, self.level);
        output.right.add_scaled(simd, &ears.right, self.level);
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        if self.decay_s.is_some() {
            self.reflections.advance();
            self.late_reverb.advance();
        }
    }

    #[inline(always)]
    pub(crate) fn reset(&mut self) {
        if self.decay_s.take().is_some() {
            self.reflections.reset();
            self.late_reverb.reset();
        }
    }
}
