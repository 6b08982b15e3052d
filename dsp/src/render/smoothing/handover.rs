//! Replacing a whole stage while it plays, without allocating or freeing.

use super::fade::Fade;
use crate::base::timing::Timing;
use crate::render::block::Ramp;

/// Long enough to fill the filters with sound, and then to hide a change of level or of head.
const WARM_S: f32 = 0.04;
const FADE_S: f32 = 0.06;

/// A stage, the one that is taking over from it, and the one that it took over from.
#[derive(Debug)]
pub(crate) struct Handover<T> {
    current: Box<T>,
    incoming: Option<Box<T>>,
    retired: Option<Box<T>>,
    fade: Fade,
    /// Whether the incoming stage has had a `tick`. It may have arrived in the middle of a block.
    has_started: bool,
}

/// A running stage's gains in the current block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gains {
    pub(crate) input: Ramp,
    pub(crate) output: Ramp,
}

impl<T> Handover<T> {
    pub(crate) fn new(stage: Box<T>, timing: Timing) -> Self {
        Self {
            current: stage,
            incoming: None,
            retired: None,
            fade: Fade::new(timing, WARM_S, FADE_S),
            has_started: false,
        }
    }

    /// Whether the last handover is over, and its retired stage has been taken.
    pub(crate) fn is_ready(&self) -> bool {
        self.incoming.is_none() && self.retired.is_none()
    }

    #[inline(always)]
    pub(crate) fn is_at_rest(&self) -> bool {
        self.incoming.is_none()
    }

    /// Begins with the next block, or hands `stage` back if taking it would free another.
    pub(crate) fn begin(&mut self, stage: Box<T>) -> Result<(), Box<T>> {
        if !self.is_ready() {
            return Err(stage);
        }
        self.incoming = Some(stage);
        Ok(())
    }

    /// Lets the incoming stage take over at once.
    pub(crate) fn finish(&mut self) {
        if let Some(incoming) = self.incoming.take() {
            self.retired = Some(std::mem::replace(&mut self.current, incoming));
        }
        self.has_started = false;
    }

    #[inline(always)]
    pub(crate) fn tick(&mut self) {
        if self.has_started {
            if self.fade.tick() {
                self.finish();
            }
        } else if self.incoming.is_some() {
            self.has_started = true;
            self.fade.restart();
        }
    }

    #[inline]
    pub(crate) fn take_retired(&mut self) -> Option<Box<T>> {
        self.retired.take()
    }

    /// The stage that will be heard once any fade is over.
    #[inline(always)]
    pub(crate) fn newest(&self) -> &T {
        self.incoming.as_ref().unwrap_or(&self.current)
    }

    /// The stages that are not retired.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::once(&*self.current).chain(self.incoming.as_deref())
    }

    /// The stages that run in the current block. Their outputs add up to the sound.
    #[inline(always)]
    pub(crate) fn running(&mut self) -> impl Iterator<Item = (&mut T, Gains)> {
        let incoming = self.incoming.as_deref_mut().filter(|_| self.has_started);
        let incoming = incoming.map(|stage| {
            (stage, Gains { input: self.fade.input_gain(), output: self.fade.share() })
        });
        let output =
            incoming.as_ref().map_or(Ramp::level(1.0), |(_, gains)| gains.output.complement());
        std::iter::once((&mut *self.current, Gains { input: Ramp::level(1.0), output }))
            .chain(incoming)
    }
}
