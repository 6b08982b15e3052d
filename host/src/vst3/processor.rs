//! An active VST3, on its audio thread.

use std::sync::Arc;
use std::{mem, ptr};

use anyhow::Result;
use pinna_dsp::Ears;
use vst3::Steinberg::Vst::*;
use vst3::{ComPtr, ComWrapper};

use super::queues::Queues;
use super::{check, lend};
use crate::Change;
use crate::format::{Processor, Setup};
use crate::song::Song;
use crate::strict::Record;

pub(super) struct Vst3Processor {
    audio: ComPtr<IAudioProcessor>,
    /// Asked only for the value from which a step begins. Pinna answers that on any thread.
    editing: ComPtr<IEditController>,
    queues: ComWrapper<Queues>,
    context: Option<ProcessContext>,
    setup: Setup,
    record: Arc<Record>,
}

// SAFETY: the queues' cells are used only through this, or by the plugin while this waits for it.
unsafe impl Send for Vst3Processor {}

impl Vst3Processor {
    pub(super) fn start(
        audio: ComPtr<IAudioProcessor>,
        editing: ComPtr<IEditController>,
        setup: Setup,
        record: Arc<Record>,
    ) -> Self {
        let this = Self {
            audio,
            editing,
            queues: ComWrapper::new(Queues::new()),
            context: None,
            setup,
            record,
        };
        this.set_processing(true);
        this
    }

    fn set_processing(&self, on: bool) {
        // SAFETY: it takes a number.
        self.record.on_audio(|| unsafe { self.audio.setProcessing(on.into()) });
    }

    fn enqueue(&self, start: usize, changes: &[Change]) -> Result<()> {
        for change in changes {
            let id = self.record.id(change.param)?;
            // SAFETY: it takes a number.
            let before = || unsafe { self.editing.getParamNormalized(id) };
            self.queues.add(id, (change.frame - start).try_into()?, change, before);
        }
        Ok(())
    }
}

pub(super) fn mode_of(setup: Setup) -> i32 {
    (if setup.offline { ProcessModes_::kOffline } else { ProcessModes_::kRealtime }) as _
}

impl Processor for Vst3Processor {
    fn process(&mut self, block: Ears<&mut [f32]>, start: usize, changes: &[Change]) -> Result<()> {
        self.enqueue(start, changes)?;
        let mut channels = [block.left.as_mut_ptr(), block.right.as_mut_ptr()];
        let buffers = AudioBusBuffers__type0 { channelBuffers32: channels.as_mut_ptr() };
        let [mut input, mut output] = [self.setup.inputs as i32, 2].map(|count| AudioBusBuffers {
            numChannels: count,
            silenceFlags: 0,
            __field0: buffers,
        });
        let mut data = ProcessData {
            processMode: mode_of(self.setup),
            symbolicSampleSize: SymbolicSampleSizes_::kSample32 as _,
            numSamples: block.left.len().try_into()?,
            numInputs: 1,
            numOutputs: 1,
            inputs: &mut input,
            outputs: &mut output,
            inputParameterChanges: lend(&self.queues),
            outputParameterChanges: ptr::null_mut(),
            inputEvents: ptr::null_mut(),
            outputEvents: ptr::null_mut(),
            processContext: self.context.as_mut().map_or(ptr::null_mut(), ptr::from_mut),
        };
        // SAFETY: all that `data` points at lives until this function returns.
        let result = self.record.on_audio(|| unsafe { self.audio.process(&mut data) });
        self.queues.clear();
        check(result, "process")
    }

    fn cue(&mut self, song: Song) {
        use ProcessContext_::StatesAndFlags_::*;

        let (position, [count, note]) = (song.position(), song.metre());
        let valid = kTempoValid | kTimeSigValid | kProjectTimeMusicValid | kBarPositionValid;
        self.context = Some(ProcessContext {
            state: (if song.transport.position.is_some() { valid | kPlaying } else { valid }) as _,
            sampleRate: song.sample_rate,
            projectTimeSamples: (position.seconds * song.sample_rate).round() as i64,
            projectTimeMusic: position.beats,
            barPositionMusic: position.bar_start_beats,
            tempo: song.transport.tempo_bpm,
            timeSigNumerator: count.into(),
            timeSigDenominator: note.into(),
            // SAFETY: the rest are numbers.
            ..unsafe { mem::zeroed() }
        });
    }

    /// They go with the next block.
    fn flush(&mut self, changes: &[Change]) -> Result<()> {
        self.enqueue(0, changes)
    }

    fn forget_changes(&mut self) {
        self.queues.clear();
    }

    fn reset(&mut self) {
        self.set_processing(false);
        self.set_processing(true);
    }

    fn tail(&mut self) -> Result<usize> {
        // SAFETY: it takes nothing.
        Ok(unsafe { self.audio.getTailSamples() } as usize)
    }

    fn stop(self: Box<Self>) {
        self.set_processing(false);
    }
}
