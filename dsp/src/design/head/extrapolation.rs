//! Carries a partial set on into the directions that it lacks.
//!
//! Interpolation levels off beyond the last measurement, while a head's delay and shadow go on
//! growing. So only the difference between the set and its fitted head is interpolated, and the
//! head is added again. Measured directions come out as they went in.

use pinna_hrtf::{Degrees, Direction, Ears, HrirSet, Note};

use super::fit::fit;
use super::rigid::Head;
use super::shadow::{STEP_HZ, smooth_powers, solved_frequencies_hz};
use crate::base::interpolation::Between;
use crate::design::curve::{self, Curve};

/// The delay is greatest at the sides and zero in front, so a measurement must lie this near each.
const NEAR_LANDMARK: Degrees = Degrees(16.0);
/// Elsewhere on the horizon, interpolation spans the gaps of four evenly spaced directions.
const NEAR_HORIZON: Degrees = Degrees(50.0);

/// Whether a set was measured all round the head. It may still be sparse, flat or open below.
pub(crate) fn is_all_round(set: &HrirSet) -> bool {
    let is_near = |azimuth: u16, angle: Degrees| {
        let probe = Direction::new(Degrees(azimuth.into()), Degrees(0.0));
        let chord = 2.0 * (angle.radians() / 2.0).sin();
        set.measurements().any(|each| each.direction.chord(probe) < chord)
    };
    [0, 90, 270].into_iter().all(|azimuth| is_near(azimuth, NEAR_LANDMARK))
        && (0..360).step_by(5).all(|azimuth| is_near(azimuth, NEAR_HORIZON))
}

/// Whether a set's two sides are both measurements, so that they can be compared.
pub(crate) fn has_measured_sides(set: &HrirSet) -> bool {
    is_all_round(set) && !set.notes().iter().any(|note| matches!(note, Note::SideMirrored(_)))
}

/// The curves and the interaural delay in each direction, of the head that fits `set`.
///
/// Above the frequencies that it is solved for, its shadow is held.
pub(crate) fn fitted_responses(set: &HrirSet, directions: &[Direction]) -> Vec<(Ears<Curve>, f32)> {
    let head = Head::of(&fit(set));
    let solution = head.solve(set.distance(), &solved_frequencies_hz());
    let to_curve = |powers: Vec<f32>| {
        let place = |bin| Between::new(curve::frequency_hz(bin) / STEP_HZ - 1.0, powers.len());
        curve::levels_db(std::array::from_fn(|bin| place(bin).read(&powers)))
    };
    let curves =
        directions.iter().map(|&direction| smooth_powers(&solution, direction).map(to_curve));
    let itds_s = head.itds_s(set.distance(), directions);
    curves.zip(itds_s.into_iter().map(|itd_s| itd_s as f32)).collect()
}
