//! How each ear's sound changes as a source comes close, for any distance and angle.

use pinna_hrtf::{Ears, Metres};

use crate::base::interpolation::Between;

/// Steps in the cosine of the angle between the source and the ear.
pub(crate) const ANGLES: usize = 129;
/// Steps in the reciprocal of the distance, from infinity to the set's own and from there inward.
pub(crate) const FAR_STEPS: usize = 16;
pub(crate) const NEAR_STEPS: usize = 32;

/// The change at one ear: a shelving filter and a delay.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct EarShelf {
    pub(crate) bass_gain: f32,
    pub(crate) treble_gain: f32,
    pub(crate) delay_s: f32,
}

impl EarShelf {
    pub(crate) const NONE: Self = Self { bass_gain: 1.0, treble_gain: 1.0, delay_s: 0.0 };

    /// `share` of the way from this change to `other`.
    #[inline(always)]
    pub(crate) fn toward(self, other: Self, share: f32) -> Self {
        let mix = |from: f32, to: f32| from + (to - from) * share;
        Self {
            bass_gain: mix(self.bass_gain, other.bass_gain),
            treble_gain: mix(self.treble_gain, other.treble_gain),
            delay_s: mix(self.delay_s, other.delay_s),
        }
    }

    /// The gains of the input and of the input through a one-pole low-pass, whose sum is the shelf.
    #[inline(always)]
    pub(crate) fn shelf_gains(self, pole: f32) -> (f32, f32) {
        let low_passed = (self.bass_gain - self.treble_gain) * (0.5 + 0.5 / pole);
        (self.bass_gain - low_passed, low_passed)
    }
}

/// One model's change at any distance and angle.
#[derive(Debug)]
pub(crate) struct ShelfTable {
    /// The reciprocal of the distance at which nothing changes.
    pub(crate) own_closeness: f32,
    /// Steps for each unit of closeness, outside and inside of that.
    pub(crate) steps_per_closeness: (f32, f32),
    pub(crate) rows: Vec<[EarShelf; ANGLES]>,
}

impl ShelfTable {
    /// The changes for a source that is `leftward` (the y of its direction).
    #[inline(always)]
    pub(crate) fn at(&self, distance: Metres, leftward: f32) -> Ears<EarShelf> {
        let closer = distance.0.recip() - self.own_closeness;
        let (far, near) = self.steps_per_closeness;
        let step = FAR_STEPS as f32 + closer * if closer < 0.0 { far } else { near };
        let step = Between::new(step, self.rows.len());
        let angle = Between::new((leftward + 1.0) * (ANGLES / 2) as f32, ANGLES);
        let (further, nearer) = (&self.rows[step.below], &self.rows[step.below + 1]);
        let at = |index: usize| further[index].toward(nearer[index], step.fraction);
        let mirrored = ANGLES - 1 - angle.below;
        Ears::new(
            at(angle.below).toward(at(angle.below + 1), angle.fraction),
            at(mirrored).toward(at(mirrored - 1), angle.fraction),
        )
    }
}

/// The near-field models of one head.
#[derive(Debug)]
pub(crate) struct NearFieldTables {
    pub(crate) radius: Metres,
    /// The distance at which the set was measured.
    pub(crate) own_distance: Metres,
    pub(crate) shelf_pole: f32,
    pub(crate) interaural: ShelfTable,
    pub(crate) diffraction: ShelfTable,
}
