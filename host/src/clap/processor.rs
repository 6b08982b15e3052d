//! An active CLAP, on its audio thread.

use std::sync::Arc;
use std::{ptr, slice};

use anyhow::Result;
use clack_extensions::params::PluginParams;
use clack_extensions::tail::PluginTail;
use clack_host::prelude::*;
use clap_sys::audio_buffer::clap_audio_buffer;
use pinna_dsp::Ears;

use super::events::Events;
use super::handlers::Handlers;
use crate::Change;
use crate::format::Processor;
use crate::strict::Record;

pub(super) struct ClapProcessor {
    pub started: StartedPluginAudioProcessor<Handlers>,
    pub params: PluginParams,
    pub tail: PluginTail,
    pub inputs: u32,
    pub events: Events,
    pub record: Arc<Record>,
}

impl Processor for ClapProcessor {
    fn process(&mut self, block: Ears<&mut [f32]>, start: usize, changes: &[Change]) -> Result<()> {
        let frames = block.left.len().try_into()?;
        let mut channels = [block.left.as_mut_ptr(), block.right.as_mut_ptr()];
        let data32 = channels.as_mut_ptr();
        let [input, mut output] = [self.inputs, 2].map(|channel_count| clap_audio_buffer {
            data32,
            data64: ptr::null_mut(),
            channel_count,
            latency: 0,
            constant_mask: 0,
        });
        // SAFETY: both channels hold `frames` samples, and are borrowed until this function returns.
        // clack's safe constructors cannot describe processing in place, which is what DAWs do.
        #[allow(unsafe_code)]
        let (input, mut output) = unsafe {
            (
                InputAudioBuffers::from_raw_buffers(slice::from_ref(&input), frames),
                OutputAudioBuffers::from_raw_buffers(slice::from_mut(&mut output), frames),
            )
        };
        let Self { started, events, record, .. } = self;
        events.exchange(record, start, changes, |to, from| {
            record.on_audio(|| started.process(&input, &mut output, to, from, None, None))
        })??;
        Ok(())
    }

    fn flush(&mut self, changes: &[Change]) -> Result<()> {
        let Self { started, params, events, record, .. } = self;
        events.exchange(record, 0, changes, |to, from| {
            record.on_audio(|| params.flush_active(&mut started.plugin_handle(), to, from));
        })
    }

    fn reset(&mut self) {
        self.record.on_audio(|| self.started.reset());
    }

    fn tail(&mut self) -> Result<usize> {
        Ok(self.record.on_audio(|| self.tail.get(&self.started.plugin_handle())).to_raw() as usize)
    }

    fn stop(self: Box<Self>) {
        self.started.stop_processing();
    }
}
