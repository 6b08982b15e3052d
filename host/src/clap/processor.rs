//! An active CLAP, on its audio thread.

use std::sync::Arc;
use std::{ptr, slice};

use anyhow::Result;
use clack_extensions::params::PluginParams;
use clack_extensions::tail::PluginTail;
use clack_host::events::event_types::TransportEvent;
use clack_host::prelude::*;
use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::*;
use clap_sys::fixedpoint::{CLAP_BEATTIME_FACTOR, CLAP_SECTIME_FACTOR};
use pinna_dsp::Ears;

use super::events::Events;
use super::handlers::Handlers;
use crate::Change;
use crate::format::Processor;
use crate::song::Song;
use crate::strict::Record;

pub(super) struct ClapProcessor {
    pub started: StartedPluginAudioProcessor<Handlers>,
    pub params: PluginParams,
    pub tail: PluginTail,
    pub inputs: u32,
    pub events: Events,
    pub transport: Option<TransportEvent>,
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
        let Self { started, events, record, transport, .. } = self;
        events.exchange(record, start, changes, |to, from| {
            record.on_audio(|| {
                started.process(&input, &mut output, to, from, None, transport.as_ref())
            })
        })??;
        Ok(())
    }

    fn cue(&mut self, song: Song) {
        let (position, [tsig_num, tsig_denom]) = (song.position(), song.metre());
        let beats = |beats: f64| (beats * CLAP_BEATTIME_FACTOR as f64).round() as i64;
        let playing = song.transport.position.map_or(0, |_| CLAP_TRANSPORT_IS_PLAYING);
        self.transport = Some(TransportEvent::from_raw(&clap_event_transport {
            header: clap_event_header {
                size: size_of::<clap_event_transport>() as u32,
                time: 0,
                space_id: CLAP_CORE_EVENT_SPACE_ID,
                type_: CLAP_EVENT_TRANSPORT,
                flags: 0,
            },
            flags: CLAP_TRANSPORT_HAS_TEMPO
                | CLAP_TRANSPORT_HAS_BEATS_TIMELINE
                | CLAP_TRANSPORT_HAS_SECONDS_TIMELINE
                | CLAP_TRANSPORT_HAS_TIME_SIGNATURE
                | playing,
            song_pos_beats: beats(position.beats),
            song_pos_seconds: (position.seconds * CLAP_SECTIME_FACTOR as f64).round() as i64,
            tempo: song.transport.tempo_bpm,
            tempo_inc: 0.0,
            loop_start_beats: 0,
            loop_end_beats: 0,
            loop_start_seconds: 0,
            loop_end_seconds: 0,
            bar_start: beats(position.bar_start_beats),
            bar_number: (position.bar_start_beats / song.transport.beats_per_bar) as i32,
            tsig_num,
            tsig_denom,
        }));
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
