//! One VST3 plugin: its life cycle and its blocks.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use nice_assert_no_alloc::assert_no_alloc;
use nice_plug::wrapper::vst3::Wrapper;
use parking_lot::Mutex;
use vst3::Steinberg::Vst::ChannelContext::IInfoListener;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef};

use super::context::host_time;
use super::messenger::{self, Messenger};
use super::ramps::Ramps;
use super::timer::Timer;
use super::{ardour, verdict};
use crate::audio::{Bus, Processor};
use crate::bridge::param_set::{ParamSet, SharedParamSet};
use crate::formats::description::{Pinna, with_instance};
use crate::instance::Instance;

/// How often news is delivered while no editor is open.
const ROUND_MS: u32 = 100;

/// Its fields are dropped in this order.
pub(super) struct Component {
    /// The UI thread's alone.
    timer: RefCell<Option<Timer>>,
    factory_context: Option<ComPtr<FUnknown>>,
    pub(super) messenger: Arc<Messenger>,
    processor: Processor,
    pub(super) instance: Arc<Instance>,
    /// The parameters that have come with a block since processing began.
    pub(super) automated: SharedParamSet,
    pub(super) in_ardour: AtomicBool,
    /// Held while `active` changes.
    sample_rate: Mutex<Option<f64>>,
    set_up_offline: AtomicBool,
    active: AtomicBool,
    pub(super) inner: Wrapper<Pinna>,
}

impl Class for Component {
    type Interfaces = (
        IComponent,
        IAudioProcessor,
        IProcessContextRequirements,
        IPrefetchableSupport,
        IEditController,
        IEditControllerHostEditing,
        IInfoListener,
    );
}

/// Methods of `$interface` that only call nice-plug's.
macro_rules! forward {
    ($interface:ident: $($method:ident($($name:ident: $type:ty),*) -> $result:ty;)+) => {$(
        unsafe fn $method(&self, $($name: $type),*) -> $result {
            // SAFETY: the host's call is passed on as it came.
            unsafe { $interface::$method(&self.inner, $($name),*) }
        }
    )+};
}
pub(super) use forward;

impl Component {
    pub(super) fn new(factory_context: Option<ComPtr<FUnknown>>) -> Self {
        let (inner, instance) = with_instance(Wrapper::new);
        Self {
            timer: RefCell::new(None),
            factory_context,
            messenger: Messenger::new(instance.clone()),
            processor: Processor::new(instance.clone()),
            instance,
            automated: SharedParamSet::default(),
            in_ardour: AtomicBool::new(false),
            sample_rate: Mutex::new(None),
            set_up_offline: AtomicBool::new(false),
            active: AtomicBool::new(false),
            inner,
        }
    }

    /// Starts the rounds of the UI thread, unless they run already or `source` offers no way to.
    pub(super) fn start_rounds(&self, source: Option<ComRef<'_, FUnknown>>) {
        if self.timer.borrow().is_none() {
            self.timer.replace(Timer::start(source, ROUND_MS, messenger::deliver_all));
        }
    }

    /// Builds the tables that activation would, to learn their latency.
    fn rehearse(&self) {
        let sample_rate = self.sample_rate.lock();
        if let Some(sample_rate) = sample_rate.filter(|_| !self.active.load(Relaxed)) {
            self.instance.builder.start(sample_rate);
            self.instance.builder.stop();
        }
    }

    fn is_mono(&self) -> bool {
        let mut input = SpeakerArr::kStereo;
        // SAFETY: `input` is a place for the answer.
        unsafe { self.inner.getBusArrangement(BusDirections_::kInput as _, 0, &mut input) };
        input == SpeakerArr::kMono
    }
}

fn is_offline(mode: int32) -> bool {
    // The constant's type differs between systems.
    i64::from(mode) == i64::from(ProcessModes_::kOffline)
}

impl IPluginBaseTrait for Component {
    unsafe fn initialize(&self, context: *mut FUnknown) -> tresult {
        // SAFETY: the host passes null or one of its objects.
        let context = unsafe { ComRef::from_raw(context) };
        self.in_ardour.store(context.is_some_and(ardour::is_host), Relaxed);
        self.start_rounds(context);
        self.start_rounds(self.factory_context.as_ref().map(ComPtr::as_com_ref));
        kResultOk
    }

    unsafe fn terminate(&self) -> tresult {
        self.timer.take();
        self.messenger.set_handler(None);
        kResultOk
    }
}

impl IComponentTrait for Component {
    unsafe fn setActive(&self, on: TBool) -> tresult {
        let sample_rate = self.sample_rate.lock();
        match (on != 0, *sample_rate) {
            (true, Some(sample_rate)) => self.processor.activate(sample_rate, self.is_mono()),
            (true, None) => return kNotInitialized,
            (false, _) => self.processor.deactivate(),
        }
        self.active.store(on != 0, Relaxed);
        self.automated.set(ParamSet::default());
        kResultOk
    }

    forward! { IComponentTrait:
        getControllerClassId(answer: *mut TUID) -> tresult;
        setIoMode(mode: IoMode) -> tresult;
        getBusCount(kind: MediaType, direction: BusDirection) -> int32;
        getBusInfo(kind: MediaType, direction: BusDirection, index: int32, answer: *mut BusInfo) -> tresult;
        getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult;
        activateBus(kind: MediaType, direction: BusDirection, index: int32, on: TBool) -> tresult;
        setState(state: *mut IBStream) -> tresult;
        getState(state: *mut IBStream) -> tresult;
    }
}

impl IAudioProcessorTrait for Component {
    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the host passes null or its set-up.
        let Some(setup) = (unsafe { setup.as_ref() }) else { return kInvalidArgument };
        self.set_up_offline.store(is_offline(setup.processMode), Relaxed);
        *self.sample_rate.lock() = Some(setup.sampleRate);
        // SAFETY: it takes a number.
        unsafe { self.canProcessSampleSize(setup.symbolicSampleSize) }
    }

    unsafe fn setProcessing(&self, on: TBool) -> tresult {
        self.instance.signals.changed.add(self.automated.take());
        if on != 0 {
            self.processor.reset();
        }
        kResultOk
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        // SAFETY: the host passes a block whose buffers and queues are ours until we return.
        assert_no_alloc(|| unsafe {
            let Some(data) = data.as_ref() else { return kInvalidArgument };
            let frames = usize::try_from(data.numSamples).unwrap_or(0);
            let is_32_bit = self.canProcessSampleSize(data.symbolicSampleSize) == kResultOk;
            let has_audio = frames > 0 && is_32_bit;
            if has_audio {
                // Some hosts say that they are bouncing when they set up, and some with each block.
                let offline = is_offline(data.processMode) || self.set_up_offline.load(Relaxed);
                self.instance.signals.set_offline(offline);
            }
            let bus = |buses: *mut AudioBusBuffers, count| match has_audio && count > 0 {
                true => buses.as_ref().map_or(Bus::default(), |bus| {
                    Bus::new(bus.__field0.channelBuffers32, bus.numChannels.max(0) as usize)
                }),
                false => Bus::default(),
            };
            let (input, output) =
                (bus(data.inputs, data.numInputs), bus(data.outputs, data.numOutputs));

            let mut ramps = Ramps::new(&self.instance, data.inputParameterChanges);
            ramps.time = data.processContext.as_ref().filter(|_| has_audio).map(host_time);
            if let Some(time) = ramps.time.as_mut().filter(|_| self.in_ardour.load(Relaxed)) {
                // Ardour gives four beats for every bar, whatever the metre.
                time.bar_start_beats = None;
            }
            if !(ramps.params() - self.automated.get()).is_empty() {
                self.automated.add(ramps.params());
            }
            self.processor.process(output.fill(input, frames), &mut ramps);
            if has_audio
                && data.numOutputs > 0
                && let Some(output) = data.outputs.as_mut()
            {
                output.silenceFlags = 0;
            }
            verdict(is_32_bit || frames == 0)
        })
    }

    unsafe fn getLatencySamples(&self) -> uint32 {
        // Some hosts ask between setting up and activating, and not again.
        if !self.active.load(Relaxed) {
            self.rehearse();
        }
        self.messenger.read_latency()
    }

    unsafe fn getTailSamples(&self) -> uint32 {
        self.instance.signals.tail()
    }

    forward! { IAudioProcessorTrait:
        setBusArrangements(ins: *mut SpeakerArrangement, in_count: int32, outs: *mut SpeakerArrangement, out_count: int32) -> tresult;
        getBusArrangement(direction: BusDirection, index: int32, answer: *mut SpeakerArrangement) -> tresult;
        canProcessSampleSize(size: int32) -> tresult;
    }
}

impl IProcessContextRequirementsTrait for Component {
    forward! { IProcessContextRequirementsTrait:
        getProcessContextRequirements() -> uint32;
    }
}

impl IPrefetchableSupportTrait for Component {
    /// A track that is computed ahead would follow the listener's head late.
    unsafe fn getPrefetchableSupport(&self, answer: *mut PrefetchableSupport) -> tresult {
        // SAFETY: the host passes null or a place for the answer.
        let Some(answer) = (unsafe { answer.as_mut() }) else { return kInvalidArgument };
        *answer = match self.messenger.read_tracking() {
            true => ePrefetchableSupport_::kIsNotYetPrefetchable,
            false => ePrefetchableSupport_::kIsYetPrefetchable,
        } as _;
        kResultOk
    }
}
