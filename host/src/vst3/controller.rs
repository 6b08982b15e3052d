//! A VST3, on its UI thread.

use std::sync::Arc;
use std::{mem, ptr};

use anyhow::{Context, Result, bail};
use pinna_dsp::Param;
use vst3::Steinberg::Vst::ChannelContext::{IInfoListener, IInfoListenerTrait};
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{kCanAutomate, kIsBypass};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{ComPtr, ComWrapper};

use super::handler::{self, Handler};
use super::processor::{self, Vst3Processor};
use super::stream::Stream;
use super::track::Track;
use super::{Module, check, lend, letters_of, text_of};
use crate::automation::full_scale;
use crate::format::{Controller, Processor, Setup};
use crate::strict::Record;
use crate::{Change, Description, Size, Window};

const PLATFORM: FIDString = if cfg!(windows) {
    kPlatformTypeHWND
} else if cfg!(target_os = "macos") {
    kPlatformTypeNSView
} else {
    kPlatformTypeX11EmbedWindowID
};

/// Its fields are dropped in this order.
struct Vst3Controller {
    view: Option<ComPtr<IPlugView>>,
    audio: ComPtr<IAudioProcessor>,
    editing: ComPtr<IEditController>,
    component: ComPtr<IComponent>,
    handler: ComWrapper<Handler>,
    record: Arc<Record>,
    _module: Arc<Module>,
}

pub(crate) fn instantiate(
    module: &Arc<Module>,
    record: &Arc<Record>,
) -> Result<Box<dyn Controller>> {
    let component = module.create()?;
    let this = Vst3Controller {
        view: None,
        audio: component.cast().context("no audio processor")?,
        editing: component.cast().context("no edit controller")?,
        component,
        handler: ComWrapper::new(Handler::new(record.clone())),
        record: record.clone(),
        _module: module.clone(),
    };
    // SAFETY: the handler outlives the plugin.
    unsafe {
        check(this.component.initialize(lend(&this.handler)), "initialize")?;
        check(this.editing.setComponentHandler(lend(&this.handler)), "setComponentHandler")?;
    }
    Ok(Box::new(this))
}

impl Drop for Vst3Controller {
    fn drop(&mut self) {
        // SAFETY: the plugin is inactive, and is not used again.
        unsafe {
            self.editing.setComponentHandler(ptr::null_mut());
            self.component.terminate();
        }
        self.handler.expect_no_timers();
    }
}

impl Vst3Controller {
    fn view(&self) -> Result<&ComPtr<IPlugView>> {
        self.view.as_ref().context("there is no editor")
    }
}

impl Controller for Vst3Controller {
    fn select_inputs(&mut self, inputs: u32) -> Result<()> {
        let mut input = if inputs == 1 { SpeakerArr::kMono } else { (1 << inputs) - 1 };
        let mut output = SpeakerArr::kStereo;
        // SAFETY: each list has one entry.
        check(unsafe { self.audio.setBusArrangements(&mut input, 1, &mut output, 1) }, "the layout")
    }

    fn set_offline(&mut self, _: bool) -> Result<bool> {
        Ok(false)
    }

    fn activate(&mut self, setup: Setup) -> Result<Box<dyn Processor>> {
        let mut request = ProcessSetup {
            processMode: processor::mode_of(setup),
            symbolicSampleSize: SymbolicSampleSizes_::kSample32 as _,
            maxSamplesPerBlock: setup.max_block.try_into()?,
            sampleRate: setup.sample_rate,
        };
        // SAFETY: the plugin is inactive, and `request` lives through the call.
        unsafe {
            check(self.audio.setupProcessing(&mut request), "setupProcessing")?;
            check(self.component.setActive(1), "setActive")?;
        }
        let (audio, editing) = (self.audio.clone(), self.editing.clone());
        Ok(Box::new(Vst3Processor::start(audio, editing, setup, self.record.clone())))
    }

    fn deactivate(&mut self) -> Result<()> {
        // SAFETY: processing has stopped.
        check(unsafe { self.component.setActive(0) }, "setActive")
    }

    fn latency(&mut self) -> Result<usize> {
        // SAFETY: it takes nothing.
        Ok(unsafe { self.audio.getLatencySamples() } as usize)
    }

    fn may_run_ahead(&mut self) -> Result<bool> {
        let support: ComPtr<IPrefetchableSupport> =
            self.component.cast().context("no word on prefetching")?;
        let mut answer = 0;
        // SAFETY: `answer` is a place for it.
        check(unsafe { support.getPrefetchableSupport(&mut answer) }, "getPrefetchableSupport")?;
        Ok(i64::from(answer) == i64::from(ePrefetchableSupport_::kIsYetPrefetchable))
    }

    fn idle(&mut self) -> Result<()> {
        self.handler.run_timers();
        Ok(())
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let stream = ComWrapper::new(Stream::new(&[]));
        // SAFETY: the stream lives through the call.
        check(unsafe { self.component.getState(lend(&stream)) }, "getState")?;
        Ok(stream.take_bytes())
    }

    fn load(&mut self, state: &[u8]) -> Result<()> {
        let stream = ComWrapper::new(Stream::new(state));
        // SAFETY: the stream lives through the call.
        check(unsafe { self.component.setState(lend(&stream)) }, "setState")
    }

    fn name_track(&mut self, name: &str) -> Result<()> {
        let listener: ComPtr<IInfoListener> = self.component.cast().context("no info listener")?;
        let track = ComWrapper::new(Track { name: letters_of(name) });
        // SAFETY: the list lives through the call.
        check(unsafe { listener.setChannelContextInfos(lend(&track)) }, "setChannelContextInfos")
    }

    fn descriptions(&mut self) -> Result<Vec<Description>> {
        // SAFETY: zeros are a valid `ParameterInfo`, which is the place for the answer.
        unsafe {
            let describe = |index| {
                let mut info: ParameterInfo = mem::zeroed();
                check(self.editing.getParameterInfo(index, &mut info), "getParameterInfo")?;
                Ok(Description {
                    id: info.id,
                    name: text_of(&info.title),
                    automatable: info.flags & kCanAutomate != 0,
                    is_bypass: info.flags & kIsBypass != 0,
                })
            };
            (0..self.editing.getParameterCount()).map(describe).collect()
        }
    }

    fn remote_pages(&mut self) -> Result<Vec<Vec<Param>>> {
        bail!("VST3 has no pages for controllers")
    }

    fn set(&mut self, change: Change) -> Result<()> {
        let id = self.record.id(change.param)?;
        // SAFETY: it takes numbers.
        let result = unsafe { self.editing.setParamNormalized(id, change.normalised()) };
        check(result, "setParamNormalized")
    }

    fn value(&mut self, param: Param) -> Result<f64> {
        // SAFETY: it takes a number.
        Ok(unsafe { self.editing.getParamNormalized(self.record.id(param)?) } * full_scale(param))
    }

    fn text(&mut self, param: Param, value: f64) -> Result<String> {
        let (id, value, mut letters) =
            (self.record.id(param)?, value / full_scale(param), [0; 128]);
        // SAFETY: `letters` is the place for the answer.
        let result = unsafe { self.editing.getParamStringByValue(id, value, &mut letters) };
        check(result, "getParamStringByValue").map(|()| text_of(&letters))
    }

    fn parse(&mut self, param: Param, text: &str) -> Result<f64> {
        let (id, mut letters, mut value) = (self.record.id(param)?, letters_of(text), 0.0);
        // SAFETY: the text ends with a zero, and `value` is the place for the answer.
        let result =
            unsafe { self.editing.getParamValueByString(id, letters.as_mut_ptr(), &mut value) };
        check(result, "getParamValueByString").map(|()| value * full_scale(param))
    }

    fn create_editor(&mut self, scale: Option<f64>) -> Result<()> {
        // SAFETY: we own the new view, and the handler outlives it.
        unsafe {
            self.view = ComPtr::from_raw(self.editing.createView(ViewType::kEditor));
            check(self.view()?.setFrame(lend(&self.handler)), "setFrame")?;
            let Some(scale) = scale else { return Ok(()) };
            let scaling: ComPtr<IPlugViewContentScaleSupport> =
                self.view()?.cast().context("the editor cannot be scaled")?;
            check(scaling.setContentScaleFactor(scale as f32), "setContentScaleFactor")
        }
    }

    fn attach_editor(&mut self, parent: &Window) -> Result<()> {
        // SAFETY: it is this system's handle of a window, which stays until the editor has gone.
        check(unsafe { self.view()?.attached(parent.handle(), PLATFORM) }, "attached")
    }

    fn editor_size(&mut self) -> Result<Size> {
        let mut rect = ViewRect { left: 0, top: 0, right: 0, bottom: 0 };
        // SAFETY: `rect` is the place for the answer.
        check(unsafe { self.view()?.getSize(&mut rect) }, "getSize")?;
        Ok(handler::size_of(&rect))
    }

    fn resize_editor(&mut self, [width, height]: Size) -> Result<Size> {
        let mut rect = ViewRect { left: 0, top: 0, right: width as i32, bottom: height as i32 };
        // SAFETY: `rect` lives through the calls.
        unsafe {
            check(self.view()?.checkSizeConstraint(&mut rect), "checkSizeConstraint")?;
            check(self.view()?.onSize(&mut rect), "onSize")?;
        }
        Ok(handler::size_of(&rect))
    }

    fn destroy_editor(&mut self) -> Result<()> {
        let view = self.view.take().context("there is no editor")?;
        // SAFETY: the view is attached, and is not used again.
        unsafe {
            check(view.removed(), "removed")?;
            check(view.setFrame(ptr::null_mut()), "setFrame")
        }
    }
}
