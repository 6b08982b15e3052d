//! A filter's weights at the two ends of a block.

/// Weights are too many to copy in every block, so the two ends swap places.
#[derive(Debug)]
pub(crate) struct WeightRamp<T> {
    from: T,
    to: T,
    motion: Motion,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Motion {
    /// There are no weights yet.
    Fresh,
    Still,
    Moving,
}

impl<T: Clone> WeightRamp<T> {
    pub(crate) fn new(room: T) -> Self {
        Self { from: room.clone(), to: room, motion: Motion::Fresh }
    }

    /// Where to write the weights that the next block ends with.
    #[inline(always)]
    pub(crate) fn set_target(&mut self) -> &mut T {
        std::mem::swap(&mut self.from, &mut self.to);
        self.motion = if self.motion == Motion::Fresh { Motion::Still } else { Motion::Moving };
        &mut self.to
    }

    #[inline(always)]
    pub(crate) fn hold(&mut self) {
        if self.motion == Motion::Moving {
            self.motion = Motion::Still;
        }
    }

    /// The weights at the start of the block, if they differ from those at its end.
    #[inline(always)]
    pub(crate) fn from(&self) -> Option<&T> {
        (self.motion == Motion::Moving).then_some(&self.from)
    }

    #[inline(always)]
    pub(crate) fn to(&self) -> &T {
        &self.to
    }

    pub(crate) fn reset(&mut self) {
        self.motion = Motion::Fresh;
    }
}
