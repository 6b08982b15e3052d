//! Makes the parts that a running engine takes in, off the audio thread.

use std::sync::Arc;

use crate::apo::HeadphoneEq;
use crate::design::headphones::cascade;
use crate::model::Model;
use crate::model::cascade::Cascade;
use crate::motion::trajectory::MotionData;
use crate::render::renderer::Renderer;
use crate::render::stages::equaliser::Equaliser;
use crate::render::update::{Part, Update};

impl Update {
    /// Another model, with the state that rendering it needs. This allocates.
    pub fn model(model: Arc<Model>) -> Self {
        Self(Part::Model(Renderer::new(model)))
    }

    /// Another headphone correction, or none. It is not applied to loudspeakers. This allocates.
    pub fn headphones(eq: Option<&HeadphoneEq>, sample_rate: f64) -> Self {
        let cascade = eq.map_or(Cascade::flat(sample_rate), |eq| cascade(eq, sample_rate));
        Self(Part::Headphones(Box::new(Equaliser::new(cascade))))
    }

    /// Another path and another seed for the wander. The source glides over. This allocates.
    pub fn motion(data: MotionData, sample_rate: f64) -> Self {
        Self(Part::Motion(Box::new(data), sample_rate))
    }
}
