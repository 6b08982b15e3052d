//! A headphone correction at one sample rate.

/// A value for the left and for the right ear, side by side for the vector unit.
pub(crate) type Pair = [f64; 2];

/// A chain of biquads. They are `f64`, since `f32` cannot place a 20 Hz filter's poles at high rates.
#[derive(Debug)]
pub(crate) struct Cascade {
    pub(crate) sample_rate: f64,
    pub(crate) preamp: Pair,
    pub(crate) biquads: Vec<BiquadPair>,
    pub(crate) tail_frames: usize,
}

impl Cascade {
    /// The one that passes the sound untouched.
    pub(crate) const fn flat(sample_rate: f64) -> Self {
        Self { sample_rate, preamp: [1.0; 2], biquads: Vec::new(), tail_frames: 0 }
    }
}

/// Each ear's polynomials in the unit delay, from the constant term up.
#[derive(Debug)]
pub(crate) struct BiquadPair {
    pub(crate) numerator: [Pair; 3],
    pub(crate) denominator: [Pair; 3],
}
