//! Following a source by the phase of a steady tone.

use std::f64::consts::{PI, TAU};

use pinna_hrtf::Ears;

/// The ITD in microseconds for each period of a tone, whose period is a whole number of frames.
/// It is positive when the left ear leads, and unambiguous up to half a period.
pub fn tone_itds_us(sound: &Ears<Vec<f32>>, hz: f64, sample_rate: f64) -> Vec<f64> {
    let period = (sample_rate / hz) as usize;
    let turns: Vec<_> =
        (0..period).map(|frame| (TAU * frame as f64 / period as f64).sin_cos()).collect();
    let phase = |samples: &[f32]| {
        let terms = samples.iter().map(|&sample| f64::from(sample)).zip(&turns);
        let (sin, cos) =
            terms.fold((0.0, 0.0), |sum, (x, turn)| (sum.0 + x * turn.0, sum.1 + x * turn.1));
        cos.atan2(sin)
    };
    let periods = sound.left.chunks_exact(period).zip(sound.right.chunks_exact(period));
    let leads = periods.map(|(left, right)| (phase(left) - phase(right) + PI).rem_euclid(TAU) - PI);
    leads.map(|lead| lead / TAU * 1e6 / hz).collect()
}
