//! Frequency bands, and the mean power of a curve in each.

use super::curve::{BINS, Powers, TOP_HZ};
use crate::base::fast_math::dot;
use crate::base::interpolation::Between;
use crate::params::EqBands;

/// The edges of Zwicker's 24 critical bands, and one more band to reach the top of hearing.
const BARK_EDGES_HZ: [f32; 26] = [
    20.0, 100.0, 200.0, 300.0, 400.0, 510.0, 630.0, 770.0, 920.0, 1080.0, 1270.0, 1480.0, 1720.0,
    2000.0, 2320.0, 2700.0, 3150.0, 3700.0, 4400.0, 5300.0, 6400.0, 7700.0, 9500.0, 12_000.0,
    15_500.0, TOP_HZ,
];

/// Glasberg and Moore's ERB number of a frequency.
pub(crate) fn erb_number(hz: f32) -> f32 {
    21.4 * (1.0 + 0.004_37 * hz).log10()
}

pub(crate) fn erb_hz(number: f32) -> f32 {
    (10_f32.powf(number / 21.4) - 1.0) / 0.004_37
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Band {
    pub(crate) low_hz: f32,
    pub(crate) high_hz: f32,
}

impl Band {
    /// The bands of one kind that cover the range of hearing.
    pub(crate) fn all(kind: EqBands) -> Vec<Self> {
        let edges: Vec<f32> = match kind {
            EqBands::ThirdOctave => {
                (12..44).map(|band| 10_f32.powf((band as f32 + 0.5) / 10.0)).collect()
            }
            EqBands::Bark => BARK_EDGES_HZ.to_vec(),
            EqBands::Erb => (1..43).map(|number| erb_hz(number as f32)).collect(),
        };
        edges.windows(2).map(|edges| Self { low_hz: edges[0], high_hz: edges[1] }).collect()
    }

    pub(crate) fn centre_hz(self) -> f32 {
        (self.low_hz * self.high_hz).sqrt()
    }

    pub(crate) fn width_hz(self) -> f32 {
        self.high_hz - self.low_hz
    }

    /// The middles of `count` equal slices of the band.
    pub(crate) fn slices_hz(self, count: usize) -> impl Iterator<Item = f32> {
        (0..count)
            .map(move |slice| self.low_hz + self.width_hz() * (slice as f32 + 0.5) / count as f32)
    }
}

/// Takes the mean of a power curve over one band.
#[derive(Debug)]
pub(crate) struct BandMean {
    first_bin: usize,
    weights: Vec<f32>,
}

impl BandMean {
    pub(crate) fn new(band: Band) -> Self {
        /// Several to a bin even in the widest band.
        const SLICES: usize = 512;
        let mut weights = [0.0; BINS];
        for hz in band.slices_hz(SLICES) {
            Between::on_curve(hz).spread(1.0 / SLICES as f32, &mut weights);
        }
        let first_bin = Between::on_curve(band.low_hz).below;
        let last_bin = Between::on_curve(band.high_hz).below + 1;
        Self { first_bin, weights: weights[first_bin..=last_bin].to_vec() }
    }

    pub(crate) fn of(&self, powers: &Powers) -> f32 {
        dot(&self.weights, &powers[self.first_bin..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::design::curve::frequency_hz;

    #[test]
    fn third_octaves_are_the_31_of_a_desk() {
        let bands = Band::all(EqBands::ThirdOctave);
        assert_eq!(bands.len(), 31);
        assert!((bands[17].centre_hz() - 1000.0).abs() < 0.01);
    }

    #[test]
    fn the_mean_of_a_slope_is_its_middle() {
        let mean = BandMean::new(Band { low_hz: 210.0, high_hz: 1000.0 });
        assert!((mean.of(&std::array::from_fn(frequency_hz)) - 605.0).abs() < 0.01);
    }
}
