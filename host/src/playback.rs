//! Running audio through a plugin.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use pinna_dsp::Ears;

use crate::{Change, Plugin};

/// The blocks of [`Plugin::while_playing`], which come at about the pace of a sound card.
const LIVE_BLOCK: usize = 256;
const LIVE_PAUSE: Duration = Duration::from_millis(5);

impl Plugin {
    /// Processes one block in place, with `changes` in order of time. With one input, the left
    /// channel is the input. Once the queue of events has grown to fit, this does not allocate.
    pub fn process(&mut self, block: Ears<&mut [f32]>, changes: &[Change]) -> Result<()> {
        self.process_from(0, block, changes)
    }

    /// Processes a whole signal in place, in blocks of `block` frames.
    pub fn play(
        &mut self,
        signal: Ears<&mut [f32]>,
        block: usize,
        changes: &[Change],
    ) -> Result<()> {
        let blocks = signal.left.chunks_mut(block).zip(signal.right.chunks_mut(block));
        let mut later = changes;
        for (start, (left, right)) in (0..).step_by(block).zip(blocks) {
            let now;
            (now, later) = later.split_at(later.partition_point(|c| c.frame < start + left.len()));
            self.process_from(start, Ears::new(left, right), now)?;
        }
        Ok(())
    }

    /// As [`Self::play`], with the latency taken out and the tail added, as a DAW's export does.
    pub fn export(
        &mut self,
        signal: Ears<&[f32]>,
        block: usize,
        changes: &[Change],
    ) -> Result<Ears<Vec<f32>>> {
        let latency = self.latency()?;
        let padding = vec![0.0; latency + self.tail()?];
        let mut output = signal.map(|channel| [channel, &padding].concat());
        self.play(output.as_mut().map(Vec::as_mut_slice), block, changes)?;
        Ok(output.map(|mut channel| channel.split_off(latency)))
    }

    /// Does `work` while another thread plays block after block, each with what `automation` gives
    /// for its number. Meanwhile [`Self::set`] only shows a value, as a host shows its automation.
    pub fn while_playing<T>(
        &mut self,
        mut automation: impl FnMut(usize) -> Vec<Change> + Send,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut processor = self.processor.take().context("not active")?;
        let (playing, stopped) = mpsc::channel::<()>();
        let audio = &mut processor;
        let result = thread::scope(|scope| {
            let player = scope.spawn(move || {
                let goes_on =
                    |_: &_| stopped.recv_timeout(LIVE_PAUSE) == Err(RecvTimeoutError::Timeout);
                (0..).take_while(goes_on).try_for_each(|number| {
                    let mut block = Ears::both([0.1; LIVE_BLOCK]);
                    audio.process(block.as_mut().map(|ear| &mut ear[..]), 0, &automation(number))
                })
            });
            let result = work(self);
            drop(playing);
            player.join().map_err(|_| anyhow!("the audio thread panicked"))?.and(result)
        });
        self.processor = Some(processor);
        self.record.verdict().and(result)
    }

    /// Makes the plugin forget past audio, as a jump of the transport does.
    pub fn reset(&mut self) {
        self.processor.iter_mut().for_each(|processor| processor.reset());
    }

    fn process_from(
        &mut self,
        start: usize,
        block: Ears<&mut [f32]>,
        changes: &[Change],
    ) -> Result<()> {
        ensure!(block.left.len() == block.right.len(), "the channels differ in length");
        let processor = self.processor.as_mut().context("not active")?;
        if let Some(song) = &mut self.song {
            processor.cue(*song);
            song.pass(block.left.len());
        }
        processor.process(block, start, changes)?;
        self.record.verdict()
    }
}
