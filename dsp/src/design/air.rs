//! Absorption in air at 20 °C, 50 % humidity and sea level, after ISO 9613-1.

use super::curve::{BIN_HZ, TOP_HZ};
use super::minimum_phase::MinimumPhase;
use crate::base::interpolation::smooth_step;
use crate::model::air::{AirFilters, STEP_M};

const STEPS: usize = 21;
/// The absorption is so smooth a curve that a filter this long follows it.
const LENGTH_S: f64 = 1.0 / 3000.0;

pub(super) fn filters(sample_rate: f64) -> AirFilters {
    let taps = ((LENGTH_S * sample_rate).round() as usize).max(8);
    let mut minimum_phase = MinimumPhase::new(sample_rate, BIN_HZ);
    let filter = |step: usize| {
        let response =
            minimum_phase.response(|hz| -(step as f32) * STEP_M * loss_db_per_m(hz.min(TOP_HZ)));
        let fade = |tap: usize| 1.0 - smooth_step(tap as f32 / taps as f32, 0.5, 1.0);
        (0..taps).map(|tap| response[tap] * fade(tap)).collect()
    };
    AirFilters((0..STEPS).map(filter).collect())
}

/// Eq. 3 to 5 of the standard, at its reference temperature and pressure.
fn loss_db_per_m(hz: f32) -> f32 {
    const KELVIN: f32 = 293.15;
    /// Half of the saturation pressure, as a percentage of the air's.
    const VAPOUR: f32 = 1.153;
    let oxygen_hz = 24.0 + 40_400.0 * VAPOUR * (0.02 + VAPOUR) / (0.391 + VAPOUR);
    let nitrogen_hz = 9.0 + 280.0 * VAPOUR;
    let relaxation = |strength: f32, kelvin: f32, relaxation_hz: f32| {
        strength * (-kelvin / KELVIN).exp() / (relaxation_hz + hz * hz / relaxation_hz)
    };
    let molecular =
        relaxation(0.012_75, 2239.1, oxygen_hz) + relaxation(0.1068, 3352.0, nitrogen_hz);
    8.686 * hz * hz * (1.84e-11 + molecular)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_loss_is_that_of_the_standards_table() {
        for (hz, db_per_km) in [(501.2, 2.73), (1000.0, 4.66), (3981.0, 29.4), (7943.0, 104.0)] {
            let ratio = 1000.0 * loss_db_per_m(hz) / db_per_km;
            assert!((ratio - 1.0).abs() < 0.01, "{ratio} at {hz} Hz");
        }
    }
}
