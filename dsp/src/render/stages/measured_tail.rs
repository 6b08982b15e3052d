//! The measured tail of a set that was recorded in a room. Only the FIR mode plays it.

use fearless_simd::Simd;
use pinna_hrtf::Ears;

use crate::base::timing::{BLOCK, Timing};
use crate::model::measured_tail::TailResponses;
use crate::render::block::{Block, Ramp, mix_into};
use crate::render::kernels::convolver::{Convolver, SETTLING_FRAMES};
use crate::render::smoothing::fade::{Fade, Switch};
use crate::render::span::Span;

const FADE_S: f32 = 0.1;

/// Two convolvers take turns, so that the tail of a new direction is whole before it is heard.
#[derive(Debug)]
pub(crate) struct MeasuredTail {
    convolvers: [Convolver; 2],
    /// The response that is wanted, if the FIR mode runs at all.
    wanted: Option<usize>,
    /// The tail is a part of the head, and goes with Binaural.
    send: Ramp,
    /// A response, and the convolver that plays it.
    playing: Switch<(Option<usize>, usize)>,
}

impl MeasuredTail {
    pub(crate) fn new(tails: &TailResponses, timing: Timing) -> Self {
        let warm_s = (SETTLING_FRAMES + BLOCK) as f32 / timing.frames(1.0);
        Self {
            convolvers: Convolver::pair(tails.taps),
            wanted: None,
            send: Ramp::default(),
            playing: Switch::new((None, 0), Fade::new(timing, warm_s, FADE_S)),
        }
    }

    /// `direction` is that of the source while the tail should be heard.
    pub(crate) fn set_target(&mut self, tails: &TailResponses, direction: Option<[f32; 3]>) {
        self.wanted = direction.map(|direction| tails.nearest(direction));
    }

    #[inline(always)]
    pub(crate) fn tick(&mut self, send: f32, is_fresh: bool) {
        self.send.set_target(send, is_fresh);
        let (heard, convolver) = self.playing.heard;
        let convolver = if heard == self.wanted { convolver } else { 1 - convolver };
        self.playing.tick((self.wanted, convolver), is_fresh);
    }

    #[inline(always)]
    pub(crate) fn add_to<S: Simd>(
        &mut self,
        simd: S,
        tails: &TailResponses,
        input: Block,
        span: Span,
        output: &mut Ears<Block>,
    ) {
        let input = input * self.send;
        for convolver in &mut self.convolvers {
            convolver.write(input, span);
        }
        for choice @ (response, convolver) in self.playing.running() {
            if let Some(response) = response {
                let tail = self.convolvers[convolver].process(
                    simd,
                    &tails.responses[response],
                    input,
                    span,
                );
                let gain = equal_power(self.playing.share(choice));
                mix_into(output, Ears::new(tail.left * gain, tail.right * gain));
            }
        }
    }

    #[inline(always)]
    pub(crate) fn advance<S: Simd>(&mut self, simd: S, tails: &TailResponses) {
        for (index, convolver) in self.convolvers.iter_mut().enumerate() {
            let response = self
                .playing
                .running()
                .find(|&(_, convolver)| convolver == index)
                .and_then(|(response, _)| response);
            convolver.advance(simd, response.map(|response| &tails.responses[response]));
        }
    }

    pub(crate) fn reset(&mut self) {
        self.convolvers.iter_mut().for_each(Convolver::reset);
    }
}

/// Two tails are unrelated, so their powers add and not their amplitudes.
#[inline(always)]
fn equal_power(share: Ramp) -> Ramp {
    let gain = |share: f32| share / (share * share + (1.0 - share) * (1.0 - share)).sqrt();
    Ramp { from: gain(share.from), to: gain(share.to) }
}
