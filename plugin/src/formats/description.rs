//! Pinna as nice-plug describes it to a host.

use std::collections::BTreeMap;
use std::sync::Arc;

use nice_plug::prelude::*;
use parking_lot::Mutex;
use pinna_dsp::Param;

use crate::bridge::parameters;
use crate::folders;
use crate::instance::Instance;
use crate::mix::{Membership, Mix};
use crate::presets::Library;

/// A wrapper gives no access to the plugin that it makes, so the plugin leaves word here.
static NEWEST: Mutex<Option<Arc<Instance>>> = Mutex::new(None);
/// Held while a wrapper is being made, so that [`NEWEST`] belongs to it.
static CREATING: Mutex<()> = Mutex::new(());

/// Runs `wrap`, which makes one [`Pinna`], and returns that plugin's instance too.
pub(super) fn with_instance<W>(wrap: impl FnOnce() -> W) -> (W, Arc<Instance>) {
    let _creating = CREATING.lock();
    let wrapper = wrap();
    (wrapper, NEWEST.lock().take().expect("a new plugin leaves word"))
}

/// One plugin on one track.
pub(super) struct Pinna(Arc<Membership>);

impl Default for Pinna {
    fn default() -> Self {
        let membership = Mix::of_process().join();
        Library::new(folders::data()).start(&membership.instance);
        *NEWEST.lock() = Some(membership.instance.clone());
        Self(Arc::new(membership))
    }
}

// SAFETY: the pointers are into a boxed slice that lives as long as `self` and is never replaced.
unsafe impl Params for Membership {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let params = &self.instance.params;
        let entry = |&param: &Param| (param.id().into(), params.pointer(param), String::new());
        Param::ALL.iter().map(entry).collect()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        self.instance.project.save()
    }

    /// nice-plug calls this after it has set the parameters.
    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        self.open(fields);
    }
}

const fn layout(name: &'static str, inputs: u32) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(inputs),
        main_output_channels: NonZeroU32::new(2),
        names: PortNames { layout: Some(name), ..PortNames::const_default() },
        ..AudioIOLayout::const_default()
    }
}

impl Plugin for Pinna {
    const NAME: &str = "Pinna";
    const VENDOR: &str = "Pinna";
    const URL: &str = "";
    const EMAIL: &str = "";
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    // Stereo comes first because some hosts know no other layout than the first.
    const AUDIO_IO_LAYOUTS: &[AudioIOLayout] = &[layout("Stereo", 2), layout("Mono to Stereo", 1)];
    const INPUT_EVENT_CAPACITY: usize = 0;

    type Editor = ();
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.0.clone()
    }

    fn filter_state(state: &mut PluginState) {
        parameters::sanitise(&mut state.params);
    }

    fn process(
        &mut self,
        _: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        _: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        ProcessStatus::Error("each format hands its audio to a `Processor`, and none to nice-plug")
    }
}

/// The pages of a hardware controller, of up to eight knobs each.
const REMOTE_PAGES: [(&str, &[Param]); 6] = {
    use Param::*;
    [
        ("Position", &[Azimuth, Elevation, Distance, Width, Input, Mode, Room, Gain]),
        ("Cues", &[Enhance, Clarity, NearField, DistanceGain, Air, Doppler, Binaural]),
        ("Room", &[Room, RoomSize, RoomDecay, Distance]),
        ("Cartesian", &[Right, Front, Up, Span, Coordinates, HeadLocked]),
        (
            "Motion",
            &[
                Motion,
                MotionSync,
                MotionTime,
                MotionDepth,
                MotionPhase,
                MotionTilt,
                MotionReverse,
                Span,
            ],
        ),
        ("Monitor", &[Gain, Print]),
    ]
};

impl ClapPlugin for Pinna {
    const CLAP_ID: &str = "audio.pinna.panner";
    const CLAP_DESCRIPTION: Option<&str> = Some("A binaural panner");
    const CLAP_MANUAL_URL: Option<&str> = None;
    const CLAP_SUPPORT_URL: Option<&str> = None;
    const CLAP_FEATURES: &[ClapFeature] =
        &[ClapFeature::AudioEffect, ClapFeature::Utility, ClapFeature::Mono, ClapFeature::Stereo];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        context.add_section(Self::NAME, |section| {
            for (name, params) in REMOTE_PAGES {
                section.add_page(name, |page| {
                    for &param in params {
                        self.0.instance.params.add_to_page(page, param);
                    }
                });
            }
        });
    }
}

impl Vst3Plugin for Pinna {
    const VST3_CLASS_ID: [u8; 16] = *b"PinnaBinauralPan";
    const VST3_SUBCATEGORIES: &[Vst3SubCategory] = &[Vst3SubCategory::Fx, Vst3SubCategory::Spatial];
}
