//! The level that distance gives to each ear: the 1/r law, and the near field.

use fearless_simd::{Simd, prelude::*};
use fearless_simd_macros::simd;
use pinna_hrtf::{Ears, Metres};

use super::pan::Pan;
use crate::model::near_field::{EarShelf, NearFieldTables};
use crate::render::block::{Block, Ramp};
use crate::render::controls::{Controls, Smoothed};
use crate::render::kernels::one_pole::{OnePole, OnePoleState, low_pass};
use crate::render::span::Span;

/// The louder ear's gain over its level at 1 m is left alone up to 9 dB, and never reaches 12 dB.
const EASE_FROM: f32 = 2.82;
const EASE_LIMIT: f32 = 3.85;
/// Further away than this, nothing comes near to being eased.
const EASE_WITHIN: Metres = Metres(0.7);

#[derive(Debug)]
pub(crate) struct NearFieldFilter {
    low_pass: OnePole,
    ears: Ears<ShelfState>,
}

#[derive(Clone, Debug, Default)]
struct ShelfState {
    direct: Ramp,
    low_passed: Ramp,
    state: OnePoleState,
}

impl NearFieldFilter {
    pub(crate) fn new(tables: &NearFieldTables) -> Self {
        Self { low_pass: OnePole::new(tables.shelf_pole), ears: Ears::default() }
    }

    /// Heads for a source that is `leftward` (the y of its direction). Returns what the near field
    /// adds to the right ear's lag, in seconds.
    #[inline(always)]
    pub(crate) fn set_target(
        &mut self,
        tables: &NearFieldTables,
        controls: &Controls,
        leftward: f32,
        pan: Option<&Pan>,
        is_fresh: bool,
    ) -> f32 {
        let changes = changes(tables, &controls.smoothed, controls.distance, leftward);
        let mut gain = controls.distance_gain;
        if controls.distance < EASE_WITHIN {
            gain *= easing(
                gain,
                changes,
                self::changes(tables, &controls.smoothed, Metres(1.0), leftward),
            );
        }
        let changes = pan.map_or(changes, |pan| pan.level_out(changes));
        for (shelf, change) in
            [(&mut self.ears.left, changes.left), (&mut self.ears.right, changes.right)]
        {
            let (direct, low_passed) = change.shelf_gains(tables.shelf_pole);
            shelf.direct.set_target(gain * direct, is_fresh);
            shelf.low_passed.set_target(gain * low_passed, is_fresh);
        }
        changes.right.delay_s - changes.left.delay_s
    }

    /// Adds the current block, times `gain`, to `output`.
    #[simd]
    pub(crate) fn add_to<S: Simd>(
        &mut self,
        simd: S,
        progress: Ramp,
        input: &Ears<Block>,
        gain: Ramp,
        span: Span,
        output: &mut Ears<Block>,
    ) {
        let Ears { left, right } = &mut self.ears;
        let ramps = |shelf: &ShelfState| {
            [shelf.direct.part(progress) * gain, shelf.low_passed.part(progress) * gain]
        };
        let ramps = [ramps(left), ramps(right)];
        for strip in span.strips() {
            let direct = [input.left.strip(simd, strip), input.right.strip(simd, strip)];
            let states = [&mut left.state, &mut right.state];
            let low = low_pass(simd, [&self.low_pass; 2], states, strip, direct);
            for (ear, output) in [&mut output.left, &mut output.right].into_iter().enumerate() {
                let [direct_gain, low_gain] = ramps[ear];
                let sum =
                    direct[ear].mul_add(direct_gain.strip(simd, strip), output.strip(simd, strip));
                output.set_strip(strip, low[ear].mul_add(low_gain.strip(simd, strip), sum));
            }
        }
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        self.ears.left.state.advance();
        self.ears.right.state.advance();
    }

    pub(crate) fn reset(&mut self) {
        self.ears = Ears::default();
    }
}

#[inline(always)]
fn changes(
    tables: &NearFieldTables,
    smoothed: &Smoothed,
    distance: Metres,
    leftward: f32,
) -> Ears<EarShelf> {
    let mut changes = Ears::both(EarShelf::NONE);
    for (table, share) in
        [(&tables.interaural, smoothed.interaural), (&tables.diffraction, smoothed.diffraction)]
    {
        if share != 0.0 {
            let full = table.at(distance, leftward);
            changes = Ears::new(
                changes.left.toward(full.left, share),
                changes.right.toward(full.right, share),
            );
        }
    }
    changes
}

/// The gain, the same for both ears, that keeps a close source from hurting.
#[inline(always)]
fn easing(distance_gain: f32, here: Ears<EarShelf>, at_one_metre: Ears<EarShelf>) -> f32 {
    /// Rounds off the corner where one ear takes over from the other, which an orbit would sound.
    const ROUNDING: f32 = 0.2;
    let Ears { left, right } = here.zip(at_one_metre).map(|(here, there)| {
        (here.bass_gain / there.bass_gain).max(here.treble_gain / there.treble_gain)
    });
    let louder = 0.5 * (left + right + ((left - right).powi(2) + ROUNDING * ROUNDING).sqrt());
    let boost = distance_gain * louder;
    let excess = (boost - EASE_FROM).max(0.0);
    let eased = excess / (1.0 + (excess / (EASE_LIMIT - EASE_FROM)).powi(2)).sqrt();
    1.0 - (excess - eased) / boost
}
