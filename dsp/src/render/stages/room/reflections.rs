//! The first reflections, each from its own direction.
//!
//! Twelve paths, from six walls to two ears, have to cost little. Each is one reading of a delay
//! line, and its colouring is a mix of four signals: itself and three low-passes of it. The mixes of
//! all the walls are summed first, so the low-passes run once for each ear.

use std::f32::consts::LN_10;

use fearless_simd::{Simd, f32x16, i32x16, prelude::*};
use fearless_simd_macros::simd;
use pinna_hrtf::{Degrees, Ears};

use super::geometry::{self, LONGEST_PATH, WALLS};
use crate::base::lanes::{LANES, Lanes};
use crate::base::timing::{BLOCK, Timing};
use crate::model::Model;
use crate::model::reflections::{self, BANDS};
use crate::params::Param;
use crate::render::block::{Block, Ramp, flushed};
use crate::render::controls::Controls;
use crate::render::kernels::delay_line::DelayLine;
use crate::render::kernels::one_pole::{OnePole, OnePoleState, low_pass};
use crate::render::smoothing::direction::DirectionSmoother;
use crate::render::span::{STRIPS, Span};

/// What a wall keeps of the pressure: it absorbs half of the power.
const REFLECTANCE: f32 = 0.7;
/// The paths follow their targets with this time constant, which hides a change of model or size.
const FOLLOW_S: f32 = 0.008;
/// A delay changes by at most this share of the time that passes: less than a semitone.
const FASTEST_GLIDE: f32 = 0.05;
/// A path that is further than this from its target fades out, jumps, and fades in again.
const JUMP_M: f32 = 3.0;
/// The spline's three, and one more for a delay that passes a frame within the strip.
const SPLINE_TAPS: usize = 4;

#[derive(Debug)]
pub(super) struct Reflections {
    timing: Timing,
    follow: f32,
    smoother: DirectionSmoother,
    /// The wall whose paths get their next target in this block. They take turns.
    turn: usize,
    paths: Paths,
    line: DelayLine,
    low_passes: [OnePole; BANDS - 1],
    states: [[OnePoleState; BANDS - 1]; 2],
    scratch: Box<Scratch>,
}

/// Each ear's sounds between the passes over a block.
#[derive(Debug, bytemuck::Zeroable)]
struct Scratch {
    paths: [[Block; WALLS]; 2],
    bands: [[Block; BANDS]; 2],
}

impl Reflections {
    pub(super) fn new(timing: Timing) -> Self {
        let longest_m = LONGEST_PATH * Param::RoomSize.scale().bounds().1;
        let reach = (longest_m * timing.frames_per_metre()) as usize + timing.longest_ear_delay();
        Self {
            timing,
            follow: 1.0 - timing.decay_per_block(FOLLOW_S).powi(WALLS as i32),
            smoother: DirectionSmoother::new(timing),
            turn: 0,
            paths: Paths::default(),
            line: DelayLine::new(reach, SPLINE_TAPS),
            low_passes: reflections::poles(timing.sample_rate())
                .map(|pole| OnePole::new(pole as f32)),
            states: Default::default(),
            scratch: bytemuck::zeroed_box(),
        }
    }

    #[simd]
    pub(super) fn tick<S: Simd>(
        &mut self,
        simd: S,
        model: &Model,
        controls: &Controls,
        is_fresh: bool,
    ) {
        controls.steer(&mut self.smoother, Degrees(0.0), is_fresh);
        let position = self.smoother.tick(simd).map(|axis| axis * controls.distance.0);
        self.paths.tick(simd);
        self.turn = if is_fresh { 0 } else { (self.turn + 1) % WALLS };
        for wall in if is_fresh { 0..WALLS } else { self.turn..self.turn + 1 } {
            let image = geometry::image(wall, controls.params.room_size, position);
            let (gains, itd_s) =
                model.reflections.at(simd, controls.listener.relative(image.position));
            let detour = image.detour.0 * self.timing.frames_per_metre();
            // A late reflection in a dead room must not stand out of the decay.
            let decayed = (-3.0 * LN_10 * controls.smoothed.room_damping * detour
                / self.timing.frames(1.0))
            .exp();
            let level = REFLECTANCE.min(decayed) / image.path.0;
            let ears = gains.zip(self.timing.ear_delays(itd_s));
            for (path, (gains, delay)) in [wall, WALLS + wall].into_iter().zip(ears) {
                let (delay, gains) = (delay + detour, gains.map(|gain| gain * level));
                if is_fresh {
                    self.paths.jump_to(path, delay, gains);
                } else {
                    let jump = JUMP_M * self.timing.frames_per_metre();
                    self.paths.set_target(path, delay, gains, self.follow, jump);
                }
            }
        }
    }

    #[simd]
    pub(super) fn process<S: Simd>(
        &mut self,
        simd: S,
        input: &Block,
        span: Span,
        output: &mut Ears<Block>,
    ) {
        // The spline is read at twice its value.
        self.line.write(&(*input * 0.5), span);
        // In three passes, each short enough for the processor to work on several paths at once.
        let scratch = &mut *self.scratch;
        for strip in span.strips() {
            let places = self.paths.places(simd, strip);
            let progress = Ramp::RISE.strip(simd, strip);
            for (path, sound) in scratch.paths.as_flattened_mut().iter_mut().enumerate() {
                let past = self.line.strip_window(strip, places.delays[path] as usize, SPLINE_TAPS);
                sound.set_strip(strip, spline(simd, past, places.fractions.at(progress, path)));
            }
        }
        for (ear, (paths, bands)) in scratch.paths.iter().zip(&mut scratch.bands).enumerate() {
            for strip in span.strips() {
                for (band, gains) in bands.iter_mut().zip(&self.paths.gains) {
                    band.set_strip(strip, gains.mix(simd, ear * WALLS, paths, strip));
                }
            }
        }
        let ears = scratch.bands.iter().zip(&mut self.states);
        for (([plain, shelves @ ..], states), output) in ears.zip(output.as_mut()) {
            for strip in span.strips() {
                let mut inputs = [plain.strip(simd, strip); BANDS - 1];
                for (input, shelf) in inputs.iter_mut().zip(shelves) {
                    *input = shelf.strip(simd, strip);
                }
                let [low, middle, high] =
                    low_pass(simd, self.low_passes.each_ref(), states.each_mut(), strip, inputs);
                output.set_strip(strip, (plain.strip(simd, strip) + low) + (middle + high));
            }
        }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.line.advance();
        self.states.as_flattened_mut().iter_mut().for_each(OnePoleState::advance);
    }

    pub(super) fn reset(&mut self) {
        self.line.reset();
        self.states = Default::default();
    }
}

/// From each wall to the left ear, and then to the right: a lane for each.
#[derive(Debug, Default)]
struct Paths {
    delays: Glides,
    gains: [Glides; BANDS],
}

/// Each path's value as the block begins, and what each block adds until the wall's next turn.
#[derive(Debug, Default)]
struct Glides {
    starts: Lanes,
    steps: Lanes,
}

/// Where the paths read the line in one strip.
struct Places {
    /// The frames to the newest tap.
    delays: [i32; LANES],
    /// How far each delay lies beyond the middle of its two newest taps.
    fractions: Glides,
}

impl Glides {
    #[inline(always)]
    fn at<S: Simd>(&self, progress: f32x16<S>, path: usize) -> f32x16<S> {
        progress.mul_add(self.steps.0[path], self.starts.0[path])
    }

    /// A strip of the sum of `sounds`, with these as the gains of the paths from `first` on.
    #[inline(always)]
    fn mix<S: Simd>(
        &self,
        simd: S,
        first: usize,
        sounds: &[Block; WALLS],
        strip: usize,
    ) -> f32x16<S> {
        let (starts, steps) = (&self.starts.0[first..][..WALLS], &self.steps.0[first..][..WALLS]);
        let sound = sounds[0].strip(simd, strip);
        let (mut start, mut step) = (sound * starts[0], sound * steps[0]);
        for wall in 1..WALLS {
            let sound = sounds[wall].strip(simd, strip);
            (start, step) = (sound.mul_add(starts[wall], start), sound.mul_add(steps[wall], step));
        }
        step.mul_add(Ramp::RISE.strip(simd, strip), start)
    }
}

impl Paths {
    #[inline(always)]
    fn tick<S: Simd>(&mut self, simd: S) {
        for glides in self.gains.iter_mut().chain([&mut self.delays]) {
            glides.starts.set(glides.starts.vector(simd) + glides.steps.vector(simd));
        }
    }

    fn jump_to(&mut self, path: usize, delay: f32, gains: [f32; BANDS]) {
        for (glides, value) in self.gains.iter_mut().zip(gains).chain([(&mut self.delays, delay)]) {
            (glides.starts.0[path], glides.steps.0[path]) = (value, 0.0);
        }
    }

    /// Sets out to go the share `follow` of the way by the next turn.
    #[inline(always)]
    fn set_target(
        &mut self,
        path: usize,
        delay: f32,
        mut gains: [f32; BANDS],
        follow: f32,
        jump: f32,
    ) {
        const INAUDIBLE: f32 = 1e-5;
        const FASTEST: f32 = FASTEST_GLIDE * BLOCK as f32;
        let now = &mut self.delays.starts.0[path];
        if self.gains.iter().all(|gains| gains.starts.0[path].abs() < INAUDIBLE) {
            *now = delay;
        } else if (delay - *now).abs() > jump {
            gains = [0.0; BANDS];
        }
        let rate = follow / WALLS as f32;
        self.delays.steps.0[path] = ((delay - *now) * rate).clamp(-FASTEST, FASTEST);
        for (glides, target) in self.gains.iter_mut().zip(gains) {
            glides.steps.0[path] = flushed((target - glides.starts.0[path]) * rate);
        }
    }

    #[inline(always)]
    fn places<S: Simd>(&self, simd: S, strip: usize) -> Places {
        let starts = self.delays.starts.vector(simd);
        // As they will be rounded, so that the next block begins where this one ends.
        let steps = (starts + self.delays.steps.vector(simd)) - starts;
        let entry = steps.mul_add(strip as f32 / STRIPS as f32, starts);
        let shortest = entry.min(steps.mul_add(1.0 / STRIPS as f32, entry));
        let newest = (shortest - 0.5).floor();
        Places {
            delays: newest.to_int::<i32x16<S>>().to_array(),
            fractions: Glides {
                starts: Lanes((starts - newest - 0.5).to_array()),
                steps: Lanes(steps.to_array()),
            },
        }
    }
}

/// Twice a quadratic B-spline through `past`, at fractions from 0 to 2. It dulls the top a little, as
/// a wall does, by much the same at every fraction of a frame.
#[inline(always)]
fn spline<S: Simd>(simd: S, past: &[f32], fraction: f32x16<S>) -> f32x16<S> {
    let mut taps = [fraction; SPLINE_TAPS];
    for (age, tap) in taps.iter_mut().enumerate() {
        *tap = f32x16::from_slice(simd, &past[SPLINE_TAPS - 1 - age..][..LANES]);
    }
    let slopes = [taps[1] - taps[0], taps[2] - taps[1], taps[3] - taps[2]];
    let bends = [slopes[1] - slopes[0], slopes[2] - slopes[1]];
    let first_piece =
        fraction.mul_add(fraction.mul_add(bends[0], slopes[0] + slopes[0]), taps[0] + taps[1]);
    // The second piece differs from the first in its curvature alone.
    let beyond = (fraction - 1.0).max(0.0);
    (beyond * beyond).mul_add(bends[1] - bends[0], first_piece)
}
