//! What a monitor has in place of voices: the mix as it comes, or its sum to mono.

use pinna_hrtf::Ears;

use crate::base::timing::Timing;
use crate::render::block::{Block, Ramp, crossfade, mix_into};
use crate::render::smoothing::fade::{Fade, Switch};

const FADE_S: f32 = 0.04;

#[derive(Debug)]
pub(crate) struct MonoCheck {
    pub(crate) is_wanted: bool,
    switch: Switch<bool>,
}

impl MonoCheck {
    pub(crate) fn new(timing: Timing) -> Self {
        Self { is_wanted: false, switch: Switch::new(false, Fade::new(timing, FADE_S, FADE_S)) }
    }

    #[inline(always)]
    pub(crate) fn tick(&mut self, is_fresh: bool) {
        self.switch.tick(self.is_wanted, is_fresh);
    }

    #[inline(always)]
    pub(crate) fn is_at_rest(&self) -> bool {
        let Self { is_wanted, switch } = self;
        switch.is_at(*is_wanted)
    }

    pub(crate) fn add_to(&self, mix: &Ears<Block>, gain: Ramp, output: &mut Ears<Block>) {
        let mono = Ears::both((mix.left + mix.right) * 0.5);
        let heard = crossfade(*mix, mono, self.switch.share(true));
        mix_into(output, heard.map(|block| block * gain));
    }
}
