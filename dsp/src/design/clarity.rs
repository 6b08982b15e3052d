//! Takes out the colouring that the two ears share, and leaves their differences.

use super::band_levels::adjustable_bands;
use super::bands::BandMean;
use super::curve::{self, Powers, levels_db};
use super::field::Field;
use super::loudness::Loudness;
use crate::base::interpolation::Between;
use crate::params::EqBands;

/// Each band's correction leaks into its neighbours, so it is measured and made again.
const PASSES: usize = 5;

/// The field with the two ears' summed power flat in every direction, and as loud as it was.
///
/// It is flat in third octaves. Undoing narrower notches of the near ear would only turn them into
/// peaks at the far one.
pub(super) fn clarified(field: &Field, loudness: &Loudness) -> Field {
    let bands = adjustable_bands(EqBands::ThirdOctave, f64::INFINITY);
    let centres_hz: Vec<f32> = bands.iter().map(|band| band.centre_hz()).collect();
    let places = Between::for_bins(&centres_hz);
    let means: Vec<BandMean> = bands.into_iter().map(BandMean::new).collect();

    let mut result = field.clone();
    for (left, right) in result.curves.left.iter_mut().zip(&mut result.curves.right) {
        let (left_powers, right_powers) = (curve::powers(left), curve::powers(right));
        let summed: Powers = std::array::from_fn(|bin| left_powers[bin] + right_powers[bin]);
        let mut flattened = summed;
        for _ in 0..PASSES {
            let colouring: Vec<f32> = means.iter().map(|mean| mean.of(&flattened)).collect();
            for (power, place) in flattened.iter_mut().zip(&places) {
                *power /= place.read(&colouring);
            }
        }
        let restored = loudness.of(&summed) / loudness.of(&flattened);
        let change = levels_db(std::array::from_fn(|bin| restored * flattened[bin] / summed[bin]));
        curve::add(left, &change);
        curve::add(right, &change);
    }
    result
}
