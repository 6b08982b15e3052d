//! Sends the binaural signal through the crosstalk canceller or the headphone correction.

use fearless_simd::Simd;
use pinna_hrtf::Ears;

use super::block::{Block, Ramp, mix_into};
use super::smoothing::handover::Handover;
use super::stages::canceller::Canceller;
use super::stages::equaliser::Equaliser;
use crate::model::Model;
use crate::model::cascade::Cascade;

/// The way out that a model was built for. It is replaced together with that model.
#[derive(Debug)]
pub(crate) struct Route {
    /// There is none for headphones.
    canceller: Option<Canceller>,
    latency: usize,
}

impl Route {
    pub(crate) fn new(model: &Model) -> Box<Self> {
        Box::new(Self {
            canceller: model.canceller.clone().map(Canceller::new),
            latency: model.latency(),
        })
    }
}

/// The headphone correction outlasts routes, and rests while none of them is for headphones.
#[derive(Debug)]
pub(crate) struct Playback {
    pub(crate) routes: Handover<Route>,
    pub(crate) equalisers: Handover<Equaliser>,
}

impl Playback {
    pub(crate) fn new(model: &Model) -> Self {
        let flat = Box::new(Equaliser::new(Cascade::flat(model.sample_rate())));
        Self {
            routes: Handover::new(Route::new(model), model.timing),
            equalisers: Handover::new(flat, model.timing),
        }
    }

    #[inline(always)]
    pub(crate) fn tick(&mut self) {
        self.routes.tick();
        self.equalisers.tick();
    }

    #[inline(always)]
    pub(crate) fn process<S: Simd>(&mut self, simd: S, ears: &mut Ears<Block>) {
        if self.routes.iter().all(|route| route.canceller.is_none()) {
            return equalise(&mut self.equalisers, ears);
        }
        let binaural = std::mem::take(ears);
        for (route, gains) in self.routes.running() {
            let mut sound = scaled(binaural, gains.input);
            match &mut route.canceller {
                Some(canceller) => sound = canceller.process(simd, sound),
                None => equalise(&mut self.equalisers, &mut sound),
            }
            mix_into(ears, scaled(sound, gains.output));
        }
    }

    #[inline(always)]
    pub(crate) fn advance<S: Simd>(&mut self, simd: S) {
        for canceller in self.cancellers() {
            canceller.advance(simd);
        }
        for (equaliser, _) in self.equalisers.running() {
            equaliser.advance();
        }
    }

    pub(crate) fn reset(&mut self) {
        self.cancellers().for_each(Canceller::reset);
        self.equalisers.running().for_each(|(equaliser, _)| equaliser.reset());
    }

    /// The engine's latency by each running route, and that route's share of the sound.
    #[inline(always)]
    pub(crate) fn latencies(&mut self) -> impl Iterator<Item = (usize, Ramp)> {
        self.routes.running().map(|(route, gains)| (route.latency, gains.output))
    }

    /// The most frames for which it sounds on after the binaural signal.
    pub(crate) fn tail_frames(&self) -> usize {
        let tail_frames = |route: &Route| match &route.canceller {
            Some(canceller) => canceller.tail_frames(),
            None => self.equalisers.iter().map(Equaliser::tail_frames).fold(0, usize::max),
        };
        self.routes.iter().map(tail_frames).fold(0, usize::max)
    }

    #[inline(always)]
    fn cancellers(&mut self) -> impl Iterator<Item = &mut Canceller> {
        self.routes.running().filter_map(|(route, _)| route.canceller.as_mut())
    }
}

#[inline(always)]
fn equalise(equalisers: &mut Handover<Equaliser>, ears: &mut Ears<Block>) {
    if equalisers.iter().all(Equaliser::is_flat) {
        return;
    }
    let input = std::mem::take(ears);
    for (equaliser, gains) in equalisers.running() {
        let sound = equaliser.process(scaled(input, gains.input));
        mix_into(ears, scaled(sound, gains.output));
    }
}

#[inline(always)]
fn scaled(ears: Ears<Block>, gain: Ramp) -> Ears<Block> {
    Ears::new(ears.left * gain, ears.right * gain)
}
