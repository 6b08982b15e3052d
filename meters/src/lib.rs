//! Test signals and plain measurements for Pinna's tests, plots and benchmarks.
//!
//! Nothing here shares code with the engine, so that a fault cannot hide in both. It is no part of
//! Pinna's stable interface.

pub mod accuracy;
#[cfg(feature = "fuzz")]
pub mod fuzz;
pub mod localisation;
pub mod loudspeakers;
pub mod signals;
mod spectrum;
mod tone;

use pinna_hrtf::Ears;
pub use spectrum::{Bands, Spectrum, itd_s, sidebands_db};
pub use tone::tone_itds_us;

/// The level of a ratio of powers.
pub fn db(power: f64) -> f64 {
    10.0 * power.log10()
}

/// The sum of the squares.
pub fn energy(samples: &[f32]) -> f64 {
    samples.iter().map(|&sample| f64::from(sample).powi(2)).sum()
}

/// The root of the mean of the squares.
pub fn rms(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values
        .into_iter()
        .fold((0.0, 0.0), |(sum, count), value| (sum + value * value, count + 1.0));
    (sum / count).sqrt()
}

/// The greatest magnitude, or NaN if there is one among the values.
pub fn worst(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap_or(f64::NAN)
}

/// The level of the difference between two sounds, relative to the first.
pub fn difference_db(a: &Ears<Vec<f32>>, b: &Ears<Vec<f32>>) -> f64 {
    let difference = |(a, b): (&Vec<f32>, &Vec<f32>)| {
        a.iter().zip(b).map(|(a, b)| f64::from(a - b).powi(2)).sum::<f64>()
    };
    db(a.as_ref().zip(b.as_ref()).into_iter().map(difference).sum::<f64>()
        / (energy(&a.left) + energy(&a.right)))
}

/// A tone's frequency, from the first and the last upward crossing of zero.
pub fn pitch_hz(samples: &[f32], sample_rate: f64) -> f64 {
    let crossings =
        samples.windows(2).enumerate().filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0);
    let frames: Vec<f64> = crossings
        .map(|(frame, pair)| frame as f64 + f64::from(pair[0] / (pair[0] - pair[1])))
        .collect();
    (frames.len() - 1) as f64 * sample_rate / (frames[frames.len() - 1] - frames[0])
}

/// The integrated loudness of ITU-R BS.1770.
pub fn lufs(sound: &Ears<Vec<f32>>, sample_rate: f64) -> f64 {
    let mut meter = ebur128::EbuR128::new(2, sample_rate as u32, ebur128::Mode::I)
        .expect("two channels at an audio rate");
    meter.add_frames_planar_f32(&[&sound.left, &sound.right]).expect("the ears are equally long");
    meter.loudness_global().expect("the meter integrates")
}

/// The memory that this process holds, where Linux tells.
pub fn resident_mb() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0 / 1e6)
}
