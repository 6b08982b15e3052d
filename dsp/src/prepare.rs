//! Makes the parts that a running engine takes in, off the audio thread.

use std::sync::Arc;

use crate::apo::HeadphoneEq;
use crate::design::headphones::cascade;
use crate::model::Model;
use crate::model::cascade::Cascade;
use crate::motion::trajectory::MotionData;
use crate::render::blind_switch::BlindSwitch;
use crate::render::engine::Engine;
use crate::render::renderer::Renderer;
use crate::render::stages::equaliser::Equaliser;
use crate::render::update::{Part, Update};

/// The K-weighting of ITU-R BS.1770, in filters that can be made at any sample rate.
const K_WEIGHTING: &[u8] = b"Filter: ON HSC Fc 1500 Hz Gain 4 dB Q 0.7071
Filter: ON HPQ Fc 38 Hz Q 0.5";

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

impl BlindSwitch {
    /// A switch between two engines of one sample rate and latency. It starts with neither heard.
    pub fn new(engines: [Engine; 2]) -> Self {
        let weighting = HeadphoneEq::parse(K_WEIGHTING).expect("the filters are well formed");
        Self::with_weightings(engines.map(|engine| {
            let cascade = cascade(&weighting, engine.sample_rate());
            (engine, Equaliser::new(cascade))
        }))
    }
}
