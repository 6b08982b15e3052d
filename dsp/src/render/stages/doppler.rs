//! The time that sound takes to arrive from beyond 1 m.
//!
//! What arrives now left the source where it was one travel time ago, so a source that recedes at
//! `v` sounds lower by `c / (c + v)`, as a moving source does. A jump is no flight: it fades to the
//! new delay, since gliding there would screech.

use fearless_simd::{Simd, f32x16, prelude::*};
use fearless_simd_macros::simd;
use pinna_hrtf::Metres;

use crate::base::interpolation::Between;
use crate::base::lanes::{LANES, Lanes};
use crate::base::timing::{BLOCK, SHORTEST_DELAY, SINC_TAPS, Timing};
use crate::params::{Param, Params};
use crate::render::block::{Block, Ramp};
use crate::render::controls::Controls;
use crate::render::kernels::delay_line::DelayLine;
use crate::render::kernels::fractional_delay::FractionalDelay;
use crate::render::smoothing::fade::Fade;
use crate::render::smoothing::smoother::{FLIGHT_S, POLES, Smoother};
use crate::render::span::Span;

/// A longer step is a jump, unless it continues a flight that a host sends in long blocks.
const JUMP_M: f32 = 1.0;
const LONGEST_HOST_BLOCK_S: f32 = 0.2;
const FASTEST_M_PER_S: f32 = 120.0;
const JUMP_FADE_S: f32 = 0.04;

const NO_TRAVEL: f32 = SHORTEST_DELAY as f32;

#[derive(Debug)]
pub(crate) struct Doppler {
    timing: Timing,
    reader: FractionalDelay,
    line: DelayLine,
    /// How far back the line is true. `None` while Doppler is off, when it is not kept.
    recorded_frames: Option<usize>,
    /// The end of the last block and of this one, which is all the past that is needed then.
    ends: [Lanes; 2],
    /// The travel time from the source's place, in frames, as last set and as smoothed.
    wanted: f32,
    smoother: Smoother<1>,
    blocks_since_step: u32,
    wants_jump: bool,
    /// The smoothed travel time at each of the recent blocks, in a ring.
    history: Vec<f32>,
    newest: usize,
    delay: Ramp,
    /// The delay that a jump is fading away from.
    leaving: Option<Ramp>,
    fade: Fade,
}

impl Doppler {
    pub(crate) fn new(timing: Timing) -> Self {
        let longest = Self::longest_frames(timing);
        Self {
            timing,
            reader: FractionalDelay::new(),
            line: DelayLine::new(longest, SINC_TAPS + 1),
            recorded_frames: None,
            ends: Default::default(),
            wanted: 0.0,
            smoother: Smoother::new(timing, FLIGHT_S, [0.0]),
            blocks_since_step: u32::MAX,
            wants_jump: false,
            history: vec![0.0; longest / BLOCK + 2],
            newest: 0,
            delay: Ramp::level(NO_TRAVEL),
            leaving: None,
            fade: Fade::new(timing, 0.0, JUMP_FADE_S),
        }
    }

    fn longest_frames(timing: Timing) -> usize {
        (Param::Distance.scale().bounds().1 * timing.frames_per_metre()) as usize + SINC_TAPS
    }

    /// The most frames for which sound may still be on its way.
    #[inline(always)]
    pub(crate) fn tail_frames(&self, params: &Params) -> usize {
        if params.doppler || !self.is_idle() {
            Self::longest_frames(self.timing)
        } else {
            SHORTEST_DELAY
        }
    }

    #[inline(always)]
    pub(crate) fn is_off(&self) -> bool {
        self.recorded_frames.is_none()
    }

    #[inline(always)]
    fn is_idle(&self) -> bool {
        self.wanted == 0.0 && self.delay.is_at(NO_TRAVEL) && self.leaving.is_none()
    }

    #[inline(always)]
    pub(crate) fn tick(&mut self, controls: &Controls, is_fresh: bool) {
        let params = &controls.params;
        let wanted = if params.doppler { self.travel_frames(controls.aim.flight) } else { 0.0 };
        self.blocks_since_step = self.blocks_since_step.saturating_add(1);
        if is_fresh {
            (self.leaving, self.blocks_since_step) = (None, u32::MAX);
            self.recorded_frames = Some(usize::MAX);
            self.jump_to(wanted);
            if let Some(origin) = controls.origin().filter(|_| params.doppler) {
                self.start_in_flight(self.travel_frames(origin.flight));
            }
        } else if wanted != 0.0 || !self.is_idle() {
            self.follow(wanted, controls.is_automated);
        }
        let is_needed = params.doppler || !self.is_idle();
        if !is_needed {
            (self.recorded_frames, self.blocks_since_step) = (None, u32::MAX);
        } else if self.is_off() {
            self.start_recording();
        }
    }

    #[inline(always)]
    fn travel_frames(&self, distance: Metres) -> f32 {
        (distance.0 - 1.0).max(0.0) * self.timing.frames_per_metre()
    }

    fn start_in_flight(&mut self, travel: f32) {
        self.smoother.trail_from([travel]);
        self.history.fill(travel);
        self.delay = Ramp::level(NO_TRAVEL + travel);
        self.fly();
    }

    fn start_recording(&mut self) {
        let mut last = Block::SILENT;
        last.0[BLOCK - LANES..].copy_from_slice(&self.ends[0].0);
        self.line.write(&last, Span::WHOLE);
        self.line.advance();
        self.recorded_frames = Some(0);
    }

    fn follow(&mut self, wanted: f32, is_automated: bool) {
        if wanted != self.wanted {
            self.wants_jump |= self.is_jump(wanted, is_automated);
            (self.wanted, self.blocks_since_step) = (wanted, 0);
        }
        self.leaving = self.leaving.filter(|_| !self.fade.tick()).map(|delay| self.coasted(delay));

        let is_recorded = self.recorded_frames.unwrap_or(0) >= wanted as usize;
        if self.wants_jump && self.leaving.is_none() && is_recorded {
            self.leaving = Some(self.coasted(self.delay));
            self.fade.restart();
            self.jump_to(wanted);
        } else {
            if !self.wants_jump {
                self.smoother.set_target([wanted]);
            }
            self.fly();
        }
    }

    fn is_jump(&self, wanted: f32, is_automated: bool) -> bool {
        let metres_from = |frames: f32| (wanted - frames).abs() / self.timing.frames_per_metre();
        let block_s = BLOCK as f32 / self.timing.frames(1.0);
        let since_s = self.blocks_since_step as f32 * block_s;
        let step_m = metres_from(self.wanted);
        let is_sudden = since_s > LONGEST_HOST_BLOCK_S || step_m > FASTEST_M_PER_S * since_s;
        let has_outrun = metres_from(self.smoother.value()[0])
            > JUMP_M + FASTEST_M_PER_S * POLES as f32 * FLIGHT_S;
        // A motion moves in every block, so a far shorter step than a host's gives its leaps away.
        let has_leapt = !is_automated && step_m > FASTEST_M_PER_S * block_s;
        (step_m > JUMP_M && is_sudden) || has_leapt || has_outrun
    }

    fn jump_to(&mut self, wanted: f32) {
        (self.wanted, self.wants_jump) = (wanted, false);
        self.smoother.jump_to([wanted]);
        self.history.fill(wanted);
        self.delay = Ramp::level(NO_TRAVEL + wanted);
    }

    fn fly(&mut self) {
        self.smoother.tick();
        let len = self.history.len();
        self.newest = (self.newest + 1) % len;
        self.history[self.newest] = self.smoother.value()[0];

        // The delay changes so little in a block that the last one tells when this sound left.
        let age = Between::new((self.delay.to - NO_TRAVEL) / BLOCK as f32, len);
        let then =
            [age.below, age.below + 1].map(|age| self.history[(self.newest + len - age) % len]);
        let travel = Between { below: 0, ..age }.read(&then);
        self.delay.set_target(NO_TRAVEL + travel.max(0.0), false);
    }

    /// The next block of a delay that keeps its speed, and so its pitch.
    fn coasted(&self, delay: Ramp) -> Ramp {
        let longest = (Self::longest_frames(self.timing) - SINC_TAPS) as f32;
        Ramp { from: delay.to, to: (2.0 * delay.to - delay.from).clamp(NO_TRAVEL, longest) }
    }

    /// `input` must also be true before the span.
    #[inline(always)]
    pub(crate) fn process<S: Simd>(
        &mut self,
        simd: S,
        input: &Block,
        span: Span,
        output: &mut Block,
    ) {
        self.ends[1].0.copy_from_slice(&input.0[BLOCK - LANES..]);
        if self.is_off() {
            self.delay_least(simd, input, output);
        } else {
            self.delay_by_travel(simd, input, span, output);
        }
    }

    #[simd]
    fn delay_by_travel<S: Simd>(&mut self, simd: S, input: &Block, span: Span, late: &mut Block) {
        self.line.write(input, span);
        self.reader.set(simd, self.delay);
        self.reader.read(simd, &self.line, span, late);
        if let Some(delay) = self.leaving {
            let mut leaving = Block::SILENT;
            self.reader.set(simd, delay);
            self.reader.read(simd, &self.line, span, &mut leaving);
            *late = leaving.toward(*late, self.fade.share());
        }
    }

    /// The delay of no travel, without the line, which is too long to stay in the cache.
    #[inline(always)]
    fn delay_least<S: Simd>(&self, simd: S, input: &Block, late: &mut Block) {
        let mut older = f32x16::load_array_ref(simd, &self.ends[0].0);
        for (newer, late) in input.0.chunks_exact(LANES).zip(late.0.chunks_exact_mut(LANES)) {
            let newer = f32x16::from_slice(simd, newer);
            older.slide::<{ LANES - SHORTEST_DELAY }>(newer).store_slice(late);
            older = newer;
        }
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        self.ends[0] = self.ends[1];
        if let Some(frames) = &mut self.recorded_frames {
            *frames = frames.saturating_add(BLOCK);
            self.line.advance();
        }
    }

    pub(crate) fn reset(&mut self) {
        self.line.reset();
        self.ends = Default::default();
    }
}
