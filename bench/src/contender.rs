//! Timing renderers against one another on a machine whose speed drifts.

use std::fmt;
use std::time::Instant;

use anyhow::Result;
use pinna_dsp::Degrees;
use pinna_meters::signals;

/// One turn of a moving source, and one timed run: about a second.
pub(crate) const TURN_FRAMES: usize = 96 * 512;
/// Where a source stands or sets out from: between the nodes of any grid.
pub(crate) const START: Degrees = Degrees(37.0);
const ROUNDS: usize = 101;

/// A block size, and whether the source gets a new position with every block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Case {
    pub(crate) block: usize,
    pub(crate) is_moving: bool,
}

impl Case {
    /// The azimuth in degrees for each block of a turn.
    fn azimuths(self) -> impl Iterator<Item = f32> {
        let step =
            if self.is_moving { 360.0 * self.block as f32 / TURN_FRAMES as f32 } else { 0.0 };
        (0..TURN_FRAMES / self.block).map(move |block| START.0 + step * block as f32)
    }

    /// The same as unit vectors: x is ahead and y is left.
    pub(crate) fn vectors(self) -> Vec<[f32; 3]> {
        self.azimuths()
            .map(f32::to_radians)
            .map(|azimuth| [azimuth.cos(), azimuth.sin(), 0.0])
            .collect()
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}, {}", if self.is_moving { "moving" } else { "still" }, self.block)
    }
}

/// Renders one block of a turn, given its number and its samples.
pub(crate) type Contender = Box<dyn FnMut(usize, &[f32]) -> Result<()>>;

/// One contender's nanoseconds a frame in each round.
#[derive(Clone, Debug, Default)]
pub(crate) struct Times(Vec<f64>);

impl Times {
    pub(crate) fn ns_per_frame(&self) -> f64 {
        median(self.0.iter().copied())
    }

    /// The median of the ratios within each round, which drift affects least.
    pub(crate) fn over(&self, other: &Self) -> f64 {
        median(self.0.iter().zip(&other.0).map(|(own, other)| own / other))
    }
}

/// Gives each contender a turn of noise, again and again.
pub(crate) fn race(contenders: &mut [Contender], block: usize) -> Result<Vec<Times>> {
    race_for(ROUNDS, contenders, block)
}

pub(crate) fn race_for(
    rounds: usize,
    contenders: &mut [Contender],
    block: usize,
) -> Result<Vec<Times>> {
    let noise = signals::white_noise(0, TURN_FRAMES);
    let mut times = vec![Times::default(); contenders.len()];
    for _ in 0..rounds {
        for (render, times) in contenders.iter_mut().zip(&mut times) {
            let start = Instant::now();
            for (index, samples) in noise.chunks(block).enumerate() {
                render(index, samples)?;
            }
            times.0.push(start.elapsed().as_nanos() as f64 / TURN_FRAMES as f64);
        }
    }
    Ok(times)
}

pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
