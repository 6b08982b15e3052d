//! The parts of a running engine that can be replaced.

use std::fmt;

use super::renderer::Renderer;
use super::stages::equaliser::Equaliser;
use crate::motion::trajectory::MotionData;

/// A part on its way into an [`Engine`](crate::Engine), or a replaced one on its way out.
pub struct Update(pub(crate) Part);

pub(crate) enum Part {
    Model(Box<Renderer>),
    Headphones(Box<Equaliser>),
    /// With the sample rate that it is meant for.
    Motion(Box<MotionData>, f64),
}

impl Update {
    /// The sample rate that it was made for, in hertz.
    pub fn sample_rate(&self) -> f64 {
        match &self.0 {
            Part::Model(renderer) => renderer.model.sample_rate(),
            Part::Headphones(equaliser) => equaliser.sample_rate(),
            Part::Motion(_, sample_rate) => *sample_rate,
        }
    }
}

impl fmt::Debug for Update {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let kind = match self.0 {
            Part::Model(_) => "Update::model",
            Part::Headphones(_) => "Update::headphones",
            Part::Motion(..) => "Update::motion",
        };
        f.debug_struct(kind).field("sample_rate", &self.sample_rate()).finish_non_exhaustive()
    }
}

/// Why an engine would hand an [`Update`] back.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InstallError {
    /// The last update of its kind is still fading in, or the part that it replaced has not been
    /// taken. Try again after a later block.
    #[error("the last update is still fading in, or what it replaced has not been taken")]
    Busy,
    /// It will never fit this engine.
    #[error("the update was made for {actual} Hz, and the engine runs at {expected} Hz")]
    SampleRate {
        /// The engine's rate, in hertz.
        expected: f64,
        /// The update's.
        actual: f64,
    },
}
