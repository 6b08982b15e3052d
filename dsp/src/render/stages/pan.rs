//! Blends the head with a plain constant-power pan, as Binaural goes down.
//!
//! Mixing the two sounds would make a comb filter, since the head's is delayed at one ear. So the
//! pan is mixed into the filters' weights, which have minimum phase and start at once as it does,
//! and the delay between the ears shrinks for both together. The loudness stays the head's.

use std::f32::consts::{FRAC_PI_4, SQRT_2};

use fearless_simd::Simd;
use pinna_hrtf::Ears;

use crate::base::fast_math::dot;
use crate::base::lanes::{Lanes, flatten};
use crate::model::near_field::EarShelf;
use crate::model::pan::{EarLoudness, Flat, LoudnessTable};
use crate::model::table::Footprint;

pub(crate) struct Pan {
    /// The head's share, below 1.
    pub(crate) head: f32,
    /// The pan's gains, at the head's loudness.
    gains: Ears<f32>,
    loudness: Ears<EarLoudness>,
    /// The sum of those.
    power: f32,
}

impl Pan {
    /// For a source that is `leftward` (the y of its direction), and `seen` so by each ear.
    #[inline(always)]
    pub(crate) fn new<S: Simd>(
        simd: S,
        table: &LoudnessTable,
        seen: Ears<&Footprint>,
        variant_shares: [f32; 4],
        leftward: f32,
        head: f32,
    ) -> Self {
        let left = table.at(simd, seen.left, 0, variant_shares);
        let right = table.at(simd, seen.right, 1, variant_shares);
        let power = left.bass + left.treble + right.bass + right.treble;
        // Written about the centre, so that both ears get the very same gain there.
        let (sine, cosine) = (FRAC_PI_4 * leftward).sin_cos();
        let gains = Ears::new(cosine + sine, cosine - sine).map(|it| it * power.sqrt() / SQRT_2);
        Self { head, gains, loudness: Ears::new(left, right), power }
    }

    /// Mixes the pan into a filter's weights.
    #[inline(always)]
    pub(crate) fn blend(&self, flat: &Flat, rows: &mut Ears<Vec<Lanes>>) {
        let (head, pan) = (self.head, 1.0 - self.head);
        let in_phase = |row: &[Lanes]| dot(flatten(row), flatten(&flat.in_phase));
        let shared =
            self.gains.left * in_phase(&rows.left) + self.gains.right * in_phase(&rows.right);
        // What is out of phase adds up to less, which is made good.
        let mixed = head * head + pan * pan + 2.0 * head * pan * (shared / self.power).max(0.0);
        let make_up = mixed.sqrt().recip();
        for (row, gain) in rows.as_mut().zip(self.gains) {
            for (lanes, flat) in row.iter_mut().zip(&flat.weights) {
                for (weight, flat) in lanes.0.iter_mut().zip(flat.0) {
                    *weight = make_up * (head * *weight + pan * gain * flat);
                }
            }
        }
    }

    /// Takes the near field's changes toward the one plain gain that is as loud.
    #[inline(always)]
    pub(crate) fn level_out(&self, changes: Ears<EarShelf>) -> Ears<EarShelf> {
        let changed = self.loudness.zip(changes).map(|(loudness, change)| {
            loudness.bass * change.bass_gain.powi(2) + loudness.treble * change.treble_gain.powi(2)
        });
        let gain = ((changed.left + changed.right) / self.power).sqrt();
        let plain = EarShelf { bass_gain: gain, treble_gain: gain, delay_s: 0.0 };
        changes.map(|change| plain.toward(change, self.head))
    }
}
