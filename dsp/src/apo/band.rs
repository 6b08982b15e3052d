//! One filter of a parametric equaliser, as Bristow-Johnson's "Audio EQ Cookbook" defines it.

use std::f64::consts::{LN_2, PI};
use std::fmt;

/// The cookbook's filters collapse as their frequency reaches half the sample rate.
const HIGHEST_SHARE_OF_RATE: f64 = 0.499;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Peak,
    LowShelf,
    HighShelf,
    LowPass,
    HighPass,
    BandPass,
    Notch,
    AllPass,
}

impl Shape {
    pub(crate) fn is_shelf(self) -> bool {
        matches!(self, Self::LowShelf | Self::HighShelf)
    }

    pub(crate) fn has_gain(self) -> bool {
        self == Self::Peak || self.is_shelf()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Width {
    Q(f64),
    Octaves(f64),
    /// A low or high pass of 6 dB an octave.
    FirstOrder,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ParametricBand {
    pub(crate) shape: Shape,
    pub(crate) centre_hz: f64,
    pub(crate) gain_db: f64,
    pub(crate) width: Width,
}

/// A ratio of polynomials, each from its constant term up: in s, or in the unit delay.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Biquad {
    pub(crate) numerator: [f64; 3],
    pub(crate) denominator: [f64; 3],
}

impl Biquad {
    pub(crate) const THROUGH: Self =
        Self { numerator: [1.0, 0.0, 0.0], denominator: [1.0, 0.0, 0.0] };

    /// A digital filter's gain at a frequency, given as a share of the sample rate.
    pub(crate) fn gain_at(&self, share_of_rate: f64) -> f64 {
        let (sine, cosine) = (2.0 * PI * share_of_rate).sin_cos();
        let size = |[first, middle, last]: [f64; 3]| {
            ((first + last) * cosine + middle).hypot((first - last) * sine)
        };
        size(self.numerator) / size(self.denominator)
    }

    /// The frames in which a digital filter's slower pole decays by one neper.
    pub(crate) fn time_constant(&self) -> f64 {
        let [_, sum, product] = self.denominator;
        let spread = (sum * sum - 4.0 * product).max(0.0).sqrt();
        let radius = ((sum.abs() + spread) / 2.0).max(product.abs().sqrt());
        -radius.ln().recip()
    }
}

impl ParametricBand {
    /// The digital filter, whose denominator starts with 1.
    pub(crate) fn biquad(&self, sample_rate: f64) -> Biquad {
        if self.centre_hz > HIGHEST_SHARE_OF_RATE * sample_rate {
            return self.skirt(sample_rate);
        }
        let angle = 2.0 * PI * self.centre_hz / sample_rate;
        let prototype = self.prototype(angle / angle.sin());
        let tangent = (angle / 2.0).tan();
        let bilinear = |[constant, linear, square]: [f64; 3]| {
            if self.width == Width::FirstOrder {
                return [constant * tangent + linear, constant * tangent - linear, 0.0];
            }
            let (constant, linear) = (constant * tangent * tangent, linear * tangent);
            let even = constant + square;
            [even + linear, 2.0 * (constant - square), even - linear]
        };
        let denominator = bilinear(prototype.denominator);
        Biquad {
            numerator: bilinear(prototype.numerator).map(|term| term / denominator[0]),
            denominator: denominator.map(|term| term / denominator[0]),
        }
    }

    /// The gain of the analogue filter.
    pub(crate) fn gain_at(&self, frequency_hz: f64) -> f64 {
        let ratio = frequency_hz / self.centre_hz;
        let size = |[constant, linear, square]: [f64; 3]| {
            (constant - square * ratio * ratio).hypot(linear * ratio)
        };
        let prototype = self.prototype(1.0);
        size(prototype.numerator) / size(prototype.denominator)
    }

    /// The analogue filter with its centre at s = i. `warp` widens a width in octaves by as much
    /// as the bilinear transform will narrow it.
    fn prototype(&self, warp: f64) -> Biquad {
        let damping = match self.width {
            Width::FirstOrder => {
                let is_low = self.shape == Shape::LowPass;
                let numerator = if is_low { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] };
                return Biquad { numerator, denominator: [1.0, 1.0, 0.0] };
            }
            Width::Q(q) => q.recip(),
            // Beyond this the poles would round onto the unit circle.
            Width::Octaves(octaves) => 2.0 * (LN_2 / 2.0 * octaves * warp).min(10.0).sinh(),
        };
        let a = 10f64.powf(self.gain_db / 40.0);
        let shelf = a.sqrt() * damping;
        let resonator = [1.0, damping, 1.0];
        let (numerator, denominator) = match self.shape {
            Shape::Peak => ([1.0, damping * a, 1.0], [1.0, damping / a, 1.0]),
            Shape::LowShelf => ([a * a, a * shelf, a], [1.0, shelf, a]),
            Shape::HighShelf => ([a, a * shelf, a * a], [a, shelf, 1.0]),
            Shape::LowPass => ([1.0, 0.0, 0.0], resonator),
            Shape::HighPass => ([0.0, 0.0, 1.0], resonator),
            Shape::BandPass => ([0.0, damping, 0.0], resonator),
            Shape::Notch => ([1.0, 0.0, 1.0], resonator),
            Shape::AllPass => ([1.0, -damping, 1.0], resonator),
        };
        Biquad { numerator, denominator }
    }

    /// What is left of a filter whose centre the rate cannot hold: three taps that meet the
    /// analogue gain at 0 Hz and at a quarter and a half of the rate.
    fn skirt(&self, sample_rate: f64) -> Biquad {
        let [low, middle, high] = [0.0, 0.25, 0.5].map(|share| self.gain_at(share * sample_rate));
        let (outer_sum, inner) = ((low + high) / 2.0, (low - high) / 2.0);
        let outer_difference = (middle * middle - inner * inner).max(0.0).sqrt();
        let first = (outer_sum + outer_difference) / 2.0;
        Biquad { numerator: [first, inner, outer_sum - first], ..Biquad::THROUGH }
    }
}

impl fmt::Display for ParametricBand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let code = match self.shape {
            Shape::Peak => "PK",
            Shape::LowShelf => "LSC",
            Shape::HighShelf => "HSC",
            Shape::LowPass if self.width == Width::FirstOrder => "LP1",
            Shape::HighPass if self.width == Width::FirstOrder => "HP1",
            Shape::LowPass => "LPQ",
            Shape::HighPass => "HPQ",
            Shape::BandPass => "BP",
            Shape::Notch => "NO",
            Shape::AllPass => "AP",
        };
        // Exactly three decimals would be read back as thousands.
        let centre = self.centre_hz.to_string();
        let has_three = centre.split_once('.').is_some_and(|(_, end)| end.len() == 3);
        let padding = if has_three { "0" } else { "" };
        write!(f, "{code} Fc {centre}{padding} Hz")?;
        if self.shape.has_gain() {
            write!(f, " Gain {} dB", self.gain_db)?;
        }
        match self.width {
            Width::Q(q) => write!(f, " Q {q}"),
            Width::Octaves(octaves) => write!(f, " BW Oct {octaves}"),
            Width::FirstOrder => Ok(()),
        }
    }
}
