//! Stands in for a host: automates the engine along a path, and compensates for its latency.

use pinna_dsp::{Ears, Engine, Params};
use pinna_path::SourcePath;

use crate::audio::Frame;

pub(super) struct Player {
    engine: Engine,
    params: Params,
    path: Option<SourcePath>,
    sample_rate: f64,
    frames_played: u64,
    channels: Ears<Vec<f32>>,
}

impl Player {
    pub(super) fn new(
        mut engine: Engine,
        params: Params,
        path: Option<SourcePath>,
        sample_rate: u32,
    ) -> Self {
        engine.set_params(&params);
        Self {
            engine,
            params,
            path,
            sample_rate: sample_rate.into(),
            frames_played: 0,
            channels: Ears::default(),
        }
    }

    pub(super) fn path(&self) -> Option<&SourcePath> {
        self.path.as_ref()
    }

    /// How many frames of silence must follow the input for all of its sound to come out.
    pub(super) fn tail(&self) -> usize {
        self.engine.tail()
    }

    /// Renders a block in place, and gives the part of it that lies past the latency.
    pub(super) fn play<'a>(&mut self, block: &'a mut [Frame]) -> &'a [Frame] {
        let early = (self.engine.latency() as u64).saturating_sub(self.frames_played) as usize;
        let mut rest = &mut *block;
        while !rest.is_empty() {
            let frames = self.follow_path().min(rest.len());
            let (part, later) = rest.split_at_mut(frames);
            self.process(part);
            rest = later;
        }
        &block[early.min(block.len())..]
    }

    /// Moves the source if that is due, and says for how many frames it then stays.
    fn follow_path(&mut self) -> usize {
        let Some(path) = &self.path else {
            return usize::MAX;
        };
        // Only where the engine reads it, which keeps the sound the same at any block size.
        let since_tick = (self.frames_played % Engine::CONTROL_FRAMES as u64) as usize;
        if since_tick == 0 {
            let mut params = self.params;
            path.place(self.frames_played as f64 / self.sample_rate, &mut params);
            self.engine.set_params(&params);
        }
        Engine::CONTROL_FRAMES - since_tick
    }

    fn process(&mut self, frames: &mut [Frame]) {
        for (index, channel) in self.channels.as_mut().into_iter().enumerate() {
            channel.clear();
            channel.extend(frames.iter().map(|frame| frame[index]));
        }
        self.engine.process(self.channels.as_mut().map(Vec::as_mut_slice));
        let rendered = self.channels.left.iter().zip(&self.channels.right);
        for (frame, (&left, &right)) in frames.iter_mut().zip(rendered) {
            *frame = [left, right];
        }
        self.frames_played += frames.len() as u64;
    }
}
