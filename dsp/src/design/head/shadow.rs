//! A rigid head's shadow, in the band in which such a model holds.

use pinna_hrtf::{Direction, Ears};

use super::rigid::Solution;

/// Above this the pinna shapes the sound.
pub(super) const HIGHEST_HZ: f32 = 4875.0;
/// The spacing of the solved frequencies: a quarter of the closest ripple in a head's shadow.
pub(super) const STEP_HZ: f32 = 187.5;

/// Even steps through the band.
pub(super) fn solved_frequencies_hz() -> Vec<f32> {
    (1..=(HIGHEST_HZ / STEP_HZ) as u16).map(|step| f32::from(step) * STEP_HZ).collect()
}

/// The power at each solved frequency, averaged with its neighbours.
pub(super) fn smooth_powers(solution: &Solution, direction: Direction) -> Ears<Vec<f32>> {
    solution.ears(direction).map(|pressures| {
        let power = |step: usize| pressures[step.min(pressures.len() - 1)].norm_sqr();
        let smooth =
            |step: usize| power(step.saturating_sub(1)) + 2.0 * power(step) + power(step + 1);
        (0..pressures.len()).map(smooth).collect()
    })
}
