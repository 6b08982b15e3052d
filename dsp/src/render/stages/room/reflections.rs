//! The first reflections, each from its own direction.
//!
//! Twelve paths, from six walls to two ears, have to cost little. Each is one reading of a delay
//! line, and its colouring is a mix of four signals: itself and three low-passes of it. The mixes of
//! all the walls are summed first, so the low-passes run once for each ear.

use std::f32::consts::LN_10;

use fearless_simd::Simd;
use fearless_simd_macros::simd;
use pinna_hrtf::{Degrees, Ears};

use super::geometry::{self, LONGEST_PATH, WALLS};
use crate::base::timing::{BLOCK, Timing};
use crate::model::Model;
use crate::model::reflections::{self, BANDS};
use crate::params::Param;
use crate::render::block::{Block, Ramp, flushed};
use crate::render::controls::Controls;
use crate::render::kernels::delay_line::DelayLine;
use crate::render::kernels::one_pole::{OnePole, OnePoleState};
use crate::render::smoothing::direction::DirectionSmoother;

/// What a wall keeps of the pressure: it absorbs half of the power.
const REFLECTANCE: f32 = 0.7;
/// The paths follow their targets with this time constant, which hides a change of model or size.
const FOLLOW_S: f32 = 0.008;
/// A delay changes by at most this share of the time that passes: less than a semitone.
const FASTEST_GLIDE: f32 = 0.05;
/// A path that is further than this from its target fades out, jumps, and fades in again.
const JUMP_M: f32 = 3.0;

#[derive(Debug)]
pub(super) struct Reflections {
    timing: Timing,
    follow: f32,
    smoother: DirectionSmoother,
    /// The wall whose paths get their next target in this block. They take turns.
    turn: usize,
    walls: [Ears<Path>; WALLS],
    line: DelayLine,
    low_passes: [OnePole; BANDS - 1],
    states: Ears<[OnePoleState; BANDS - 1]>,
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
            walls: Default::default(),
            line: DelayLine::new(reach, 3),
            low_passes: reflections::poles(timing.sample_rate())
                .map(|pole| OnePole::new(pole as f32)),
            states: Ears::default(),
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
            for ((path, gains), delay) in
                self.walls[wall].as_mut().zip(gains).zip(self.timing.ear_delays(itd_s))
            {
                let (delay, gains) = (delay + detour, gains.map(|gain| gain * level));
                if is_fresh {
                    *path = Path {
                        delay: Ramp::level(delay),
                        gains: gains.map(Ramp::level),
                        ..Path::default()
                    };
                } else {
                    path.set_target(
                        delay,
                        gains,
                        self.follow,
                        JUMP_M * self.timing.frames_per_metre(),
                    );
                }
            }
        }
        for paths in &mut self.walls {
            paths.left.tick();
            paths.right.tick();
        }
    }

    #[simd]
    pub(super) fn process<S: Simd>(&mut self, simd: S, input: Block) -> Ears<Block> {
        self.line.write(&input);
        let mut output = [Block::SILENT; 2];
        for (ear, states) in [&mut self.states.left, &mut self.states.right].into_iter().enumerate()
        {
            let mut bands = [Block::SILENT; BANDS];
            for paths in &self.walls {
                let path = if ear == 0 { &paths.left } else { &paths.right };
                let sound = read(&self.line, path.delay);
                for (band, &gain) in bands.iter_mut().zip(&path.gains) {
                    band.add_scaled(simd, &sound, gain);
                }
            }
            output[ear] = bands[0];
            for ((low_pass, state), band) in self.low_passes.iter().zip(states).zip(&bands[1..]) {
                output[ear] += low_pass.process(simd, state, band);
            }
        }
        output.into()
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.line.advance();
        self.states.left.iter_mut().chain(&mut self.states.right).for_each(OnePoleState::advance);
    }

    pub(super) fn reset(&mut self) {
        self.line.reset();
        self.states = Ears::default();
    }
}

/// From one wall to one ear.
#[derive(Clone, Copy, Debug, Default)]
struct Path {
    delay: Ramp,
    gains: [Ramp; BANDS],
    /// What each block adds to those, until the wall's next turn.
    delay_step: f32,
    gain_steps: [f32; BANDS],
}

impl Path {
    /// Sets out to go the share `follow` of the way by the next turn.
    #[inline(always)]
    fn set_target(&mut self, delay: f32, mut gains: [f32; BANDS], follow: f32, jump: f32) {
        const INAUDIBLE: f32 = 1e-5;
        const FASTEST: f32 = FASTEST_GLIDE * BLOCK as f32;
        if self.gains.iter().all(|gain| gain.to.abs() < INAUDIBLE) {
            self.delay = Ramp::level(delay);
        } else if (delay - self.delay.to).abs() > jump {
            gains = [0.0; BANDS];
        }
        let rate = follow / WALLS as f32;
        self.delay_step = ((delay - self.delay.to) * rate).clamp(-FASTEST, FASTEST);
        for ((step, gain), target) in self.gain_steps.iter_mut().zip(&self.gains).zip(gains) {
            *step = flushed((target - gain.to) * rate);
        }
    }

    #[inline(always)]
    fn tick(&mut self) {
        self.delay.set_target(self.delay.to + self.delay_step, false);
        for (gain, step) in self.gains.iter_mut().zip(self.gain_steps) {
            gain.set_target(gain.to + step, false);
        }
    }
}

/// Reads through a quadratic B-spline. That dulls the top a little, as a wall does, by much the same
/// at every fraction of a frame, and it is vectorised along time at any speed.
#[inline(always)]
fn read(line: &DelayLine, delay: Ramp) -> Block {
    let nearest = |delay: f32| (delay + 0.5) as u32;
    let mut sound = Block::SILENT;
    for centre in nearest(delay.from.min(delay.to))..nearest(delay.from.max(delay.to)) + 1 {
        let past = line.window(centre as usize - 1, 3);
        let offsets = Ramp { from: delay.from - centre as f32, to: delay.to - centre as f32 };
        // Each frame keeps what the last centre that it has reached gives it.
        sound = Block::from_fn(|frame| {
            let (older, middle, newer, offset) =
                (past[frame], past[frame + 1], past[frame + 2], offsets.at(frame));
            let bend = older + newer - 2.0 * middle;
            let value = middle + 0.125 * bend + 0.5 * offset * (older - newer + offset * bend);
            if offset >= -0.51 { value } else { sound.0[frame] }
        });
    }
    sound
}
