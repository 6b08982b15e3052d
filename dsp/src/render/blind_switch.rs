//! Switching between two ways of rendering, with nothing but their sound to tell them apart.

use pinna_hrtf::Ears;

use super::block::{Block, Ramp};
use super::engine::Engine;
use super::smoothing::fade::smootherstep;
use super::span::Span;
use super::stages::equaliser::Equaliser;
use crate::base::timing::{BLOCK, Timing};

/// Each half of the dip.
const DIP_S: f32 = 0.025;
/// The loudness is that of about this long, so that matching it does not pump.
const MEMORY_S: f32 = 8.0;
const GAIN_SMOOTHING_S: f32 = 0.05;
/// No two renderings of a sound are 24 dB apart, except in the first frames of an onset.
const MOST_GAIN: f32 = 4.0;
/// Less energy than this says nothing of the loudness.
const SILENT_ENERGY: f32 = 1e-12;

/// Plays one of two engines in place of a third, for a blind test.
///
/// Both run on the same input whichever is heard, and are brought to the same loudness, weighted as
/// in ITU-R BS.1770. Every switch dips to silence and back, also one to the side that is playing,
/// since a crossfade would be heard only between sounds that differ.
///
/// Only [`BlindSwitch::new`] allocates.
#[derive(Debug)]
pub struct BlindSwitch {
    sides: [Side; 2],
    heard: Option<usize>,
    /// What is to be heard after the dip that is under way.
    next: Option<Option<usize>>,
    /// How many blocks of `dip_blocks` the level is above silence.
    height: u32,
    dip_blocks: u32,
    dip: Ramp,
    timing: Timing,
    /// The frames of the current block that have passed.
    filled: usize,
}

#[derive(Debug)]
struct Side {
    engine: Engine,
    /// The current block of its output.
    sound: Ears<Block>,
    weighting: Equaliser,
    energy: f32,
    gain: Ramp,
}

impl BlindSwitch {
    pub(crate) fn with_weightings(engines: [(Engine, Equaliser); 2]) -> Self {
        let timing = Timing::new(engines[0].0.sample_rate());
        let side = |(engine, weighting)| Side {
            engine,
            sound: Ears::default(),
            weighting,
            energy: 0.0,
            gain: Ramp::level(1.0),
        };
        let dip_blocks = timing.blocks(DIP_S);
        Self {
            sides: engines.map(side),
            heard: None,
            next: None,
            height: dip_blocks,
            dip_blocks,
            dip: Ramp::level(1.0),
            timing,
            filled: 0,
        }
    }

    /// The two engines, to be given their parameters.
    pub fn engines(&mut self) -> [&mut Engine; 2] {
        self.sides.each_mut().map(|side| &mut side.engine)
    }

    /// Dips, and comes back with the first (0) or the second engine, or with the usual one.
    pub fn switch_to(&mut self, side: Option<usize>) {
        self.next = Some(side.map(|side| side.min(1)));
    }

    /// Whether the usual engine plays untouched, so that this can be taken away.
    pub fn is_idle(&self) -> bool {
        self.heard.is_none() && self.next.is_none() && self.dip.is_at(1.0)
    }

    /// Forgets all sound, as [`Engine::reset`] does. The usual engine is the caller's to reset.
    pub fn reset(&mut self) {
        self.filled = 0;
        self.engines().into_iter().for_each(Engine::reset);
    }

    /// As [`Engine::process`]. The `usual` engine rests while it is not heard.
    pub fn process(&mut self, usual: &mut Engine, channels: Ears<&mut [f32]>) {
        let Ears { left, right } = channels;
        let (mut done, frames) = (0, left.len().min(right.len()));
        while done < frames {
            let part = done..frames.min(done + BLOCK - self.filled);
            done = part.end;
            self.run_part(usual, Ears::new(&mut left[part.clone()], &mut right[part]));
        }
    }

    /// Runs frames that all belong to the current block.
    fn run_part(&mut self, usual: &mut Engine, mut part: Ears<&mut [f32]>) {
        if self.filled == 0 {
            self.tick(usual);
        }
        let span = self.filled..self.filled + part.left.len();
        self.filled = span.end % BLOCK;
        let Some(heard) = self.heard else {
            usual.process(part.as_mut().map(|ear| &mut **ear));
            for ear in part {
                ear.iter_mut().zip(span.clone()).for_each(|(it, frame)| *it *= self.dip.at(frame));
            }
            return;
        };

        for Side { engine, sound, .. } in &mut self.sides {
            let mut copy = sound.as_mut().map(|block| &mut block.0[span.clone()]);
            copy.left.copy_from_slice(part.left);
            copy.right.copy_from_slice(part.right);
            engine.process(copy.as_mut().map(|ear| &mut **ear));
        }
        let side = &self.sides[heard];
        for (ear, sound) in part.zip(side.sound) {
            ear.copy_from_slice(&(sound * side.gain * self.dip).0[span.clone()]);
        }
        if self.filled == 0 {
            self.match_loudness();
        }
    }

    fn tick(&mut self, usual: &mut Engine) {
        if self.height == 0
            && let Some(next) = self.next.take()
        {
            // Whatever has rested holds a sound that is long past.
            match (self.heard, next) {
                (None, Some(_)) => self.reset(),
                (Some(_), None) => usual.reset(),
                _ => {}
            }
            self.heard = next;
        }
        self.height = match self.next {
            Some(_) => self.height - 1,
            None => self.dip_blocks.min(self.height + 1),
        };
        self.dip.set_target(smootherstep(self.height as f32 / self.dip_blocks as f32), false);
    }

    /// Each side goes half of the way, so that neither alone has a gain that moves.
    fn match_loudness(&mut self) {
        let share_of = |seconds| BLOCK as f32 / self.timing.frames(seconds);
        for side in &mut self.sides {
            let weighted = side.weighting.process(side.sound, Span::WHOLE);
            side.weighting.advance();
            let energy: f32 = weighted.into_iter().flat_map(|block| block.0).map(|x| x * x).sum();
            side.energy += energy - side.energy * share_of(MEMORY_S);
        }
        let energies = self.sides.each_ref().map(|side| side.energy);
        let is_known = energies.iter().all(|&energy| energy > SILENT_ENERGY);
        for (side, other) in self.sides.iter_mut().zip(energies.into_iter().rev()) {
            let now = side.gain.to;
            let wanted = if is_known { (other / side.energy).powf(0.25) } else { now };
            let wanted = wanted.clamp(MOST_GAIN.recip(), MOST_GAIN);
            side.gain.set_target(now + (wanted - now) * share_of(GAIN_SMOOTHING_S), false);
        }
    }
}
