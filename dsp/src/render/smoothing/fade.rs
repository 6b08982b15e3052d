//! Changing from one thing to another that cannot be blended with it by a parameter.

use crate::base::timing::Timing;
use crate::render::block::Ramp;

/// A time in which the newcomer runs unheard, and then a fade to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fade {
    warm_blocks: u32,
    fade_blocks: u32,
    elapsed: u32,
}

impl Fade {
    pub(crate) fn new(timing: Timing, warm_s: f32, fade_s: f32) -> Self {
        Self { warm_blocks: timing.blocks(warm_s), fade_blocks: timing.blocks(fade_s), elapsed: 0 }
    }

    /// Makes the current block the first.
    pub(crate) fn restart(&mut self) {
        self.elapsed = 0;
    }

    /// Moves on to the next block, and tells whether the fade is over by then.
    #[inline(always)]
    pub(crate) fn tick(&mut self) -> bool {
        self.elapsed += 1;
        self.elapsed >= self.warm_blocks + self.fade_blocks
    }

    /// The newcomer's share of the output.
    #[inline(always)]
    pub(crate) fn share(&self) -> Ramp {
        self.rise(self.warm_blocks, self.fade_blocks)
    }

    /// A gain for the newcomer's input, so that it is not started with a step that would ring on.
    #[inline(always)]
    pub(crate) fn input_gain(&self) -> Ramp {
        self.rise(0, self.warm_blocks.div_ceil(2))
    }

    #[inline(always)]
    fn rise(&self, start: u32, blocks: u32) -> Ramp {
        let at = |block: u32| {
            smootherstep((block.saturating_sub(start) as f32 / blocks as f32).min(1.0))
        };
        Ramp { from: at(self.elapsed), to: at(self.elapsed + 1) }
    }
}

/// From 0 to 1 with no corner in its slope, which keeps the sidebands close to the sound.
#[inline(always)]
pub(crate) fn smootherstep(t: f32) -> f32 {
    t * t * t * (10.0 + t * (6.0 * t - 15.0))
}

/// A choice that changes by fading. A fade that has begun is finished before the next one starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Switch<T> {
    pub(crate) heard: T,
    pub(crate) coming: Option<T>,
    pub(crate) fade: Fade,
}

impl<T: Copy + PartialEq> Switch<T> {
    pub(crate) fn new(choice: T, fade: Fade) -> Self {
        Self { heard: choice, coming: None, fade }
    }

    #[inline(always)]
    pub(crate) fn tick(&mut self, wanted: T, is_fresh: bool) {
        if is_fresh {
            (self.heard, self.coming) = (wanted, None);
        }
        if let Some(coming) = self.coming {
            if self.fade.tick() {
                (self.heard, self.coming) = (coming, None);
            }
        } else if wanted != self.heard {
            self.coming = Some(wanted);
            self.fade.restart();
        }
    }

    #[inline(always)]
    pub(crate) fn is_at(&self, choice: T) -> bool {
        self.heard == choice && self.coming.is_none()
    }

    /// The choice that starts to warm up with this block.
    #[inline(always)]
    pub(crate) fn newcomer(&self) -> Option<T> {
        self.coming.filter(|_| self.fade.elapsed == 0)
    }

    /// The choices that have to run.
    #[inline(always)]
    pub(crate) fn running(&self) -> impl Iterator<Item = T> + use<T> {
        let (heard, coming) = (self.heard, self.coming.unwrap_or(self.heard));
        // A chain of two iterators would cost several times as much.
        (0..1 + usize::from(self.coming.is_some()))
            .map(move |turn| if turn == 0 { heard } else { coming })
    }

    /// A running choice's share of the output.
    #[inline(always)]
    pub(crate) fn share(&self, choice: T) -> Ramp {
        match self.coming {
            None => Ramp::level(f32::from(choice == self.heard)),
            Some(coming) if choice == coming => self.fade.share(),
            Some(_) if choice == self.heard => self.fade.share().complement(),
            Some(_) => Ramp::level(0.0),
        }
    }
}
