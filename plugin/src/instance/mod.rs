//! One plugin, as the host, the editor, the builder and the audio thread share it.
//!
//! It knows nothing of the other instances but what reaches it through [`Listening`].

mod builder;
mod motion;
mod project;
mod set;

use std::sync::Arc;

use parking_lot::Mutex;
use pinna_dsp::{MotionData, Param};

use self::builder::Builder;
pub(crate) use self::builder::HrtfStatus;
pub(crate) use self::motion::MotionStatus;
use self::project::Project;
use crate::bridge::meter::Meter;
use crate::bridge::mix_signals::MixSignals;
use crate::bridge::outbox::{Edit, Outbox};
use crate::bridge::parameters::Parameters;
use crate::bridge::signals::Signals;
use crate::listening::Listening;

pub(crate) struct Instance {
    /// Counts from 1. No two that are alive have the same.
    pub(crate) number: u32,
    pub(crate) params: Arc<Parameters>,
    pub(crate) signals: Arc<Signals>,
    pub(crate) outbox: Arc<Outbox>,
    pub(crate) meter: Meter,
    /// What is saved besides the parameters.
    pub(crate) project: Arc<Project>,
    /// Keeps the engine supplied with tables.
    pub(crate) builder: Builder,
    label: Mutex<Label>,
}

/// How the host marks the instance's track.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Label {
    pub(crate) name: Arc<str>,
    /// Red, green and blue.
    pub(crate) colour: Option<[u8; 3]>,
}

impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Instance {
    /// An instance at its defaults. It builds nothing until it is activated or shown.
    pub(crate) fn new(number: u32, mix: Arc<MixSignals>, listening: Arc<Listening>) -> Self {
        let (signals, outbox) = (Arc::new(Signals::new(mix)), Arc::<Outbox>::default());
        let params = Arc::new(Parameters::new(signals.clone()));
        let project = Arc::new(Project::new(signals.clone(), outbox.clone()));
        Self {
            builder: Builder::new(number, params.clone(), project.clone(), listening),
            label: Mutex::new(Label { name: format!("Pinna {number}").into(), colour: None }),
            meter: Meter::default(),
            number,
            params,
            signals,
            outbox,
            project,
        }
    }

    /// Changes a parameter for the user. It takes effect whether or not the host hands it back.
    pub(crate) fn edit(&self, param: Param, value: f32) {
        let normalised = self.params.normalise(param, param.sanitise(value));
        self.params.set(param, normalised);
        self.outbox.post(Edit::Set(param, normalised));
        if param.rebuilds() {
            // Some hosts take no notice of a parameter that they cannot automate.
            self.outbox.mark_dirty();
        }
    }

    pub(crate) fn motion(&self) -> MotionStatus {
        let data = self.project.read(|draft| draft.saved.motion.0.clone());
        MotionStatus::new(data, self.signals.cycles())
    }

    /// Changes the path or the seed for the user. That needs no build, so it is heard at once.
    pub(crate) fn set_motion(&self, data: Arc<MotionData>) {
        self.project.note(|draft| draft.saved.motion.0 = data);
        self.builder.post_motion();
    }

    pub(crate) fn label(&self) -> Label {
        self.label.lock().clone()
    }

    /// Takes what the host tells of the track. It may tell one thing at a time.
    pub(crate) fn set_label(&self, name: Option<&str>, colour: Option<[u8; 3]>) {
        let mut label = self.label.lock();
        if let Some(name) = name.map(str::trim).filter(|name| !name.is_empty()) {
            label.name = name.into();
        }
        label.colour = colour.or(label.colour);
    }
}
