//! The level on a rigid head, for checking the solutions against other people's.

use std::f64::consts::FRAC_PI_2;

use nalgebra::Vector3;
use pinna_hrtf::{Decibels, Direction, Metres};

use super::sphere::SphereResponse;
use super::spheroid::{Spheroid, SpheroidResponse};
use crate::base::timing::SPEED_OF_SOUND;

/// Closer to the surface than this, the series needs more than 200 degrees.
const SLOWEST_CONVERGENCE: f64 = 1.05;
/// The work grows with the cube of the head's size in wavelengths. This is 20 kHz on the tallest.
const MOST_WAVELENGTHS_HIGH: f64 = 17.0;
/// The work also grows with the distance. This is 20 kHz at 100 m.
const MOST_WAVELENGTHS_AWAY: f64 = 6000.0;
/// The work grows without bound as the body becomes a needle.
const MOST_ELONGATION: f64 = 10.0;

/// Why [`rigid_head_level`] has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RigidHeadError {
    /// The body is no prolate spheroid.
    #[error("the half width must be above zero, and the half height from 1 to 10 times as much")]
    Shape,
    /// The source is not clear of the body.
    #[error("the source must be at a finite distance, and clear of the head by 5 % of its size")]
    Distance,
    /// The frequency is negative, or too high to solve in reasonable time.
    #[error(
        "the frequency must be from 0 Hz to where the head is 17 wavelengths high \
         or the source 6000 away"
    )]
    Frequency,
}

/// The exact level at the left ear of a rigid head, over the free field at its centre.
///
/// The head is an upright prolate spheroid, or a sphere if its half height and half width are
/// equal. The ear is on its equator, and the source is a point.
pub fn rigid_head_level(
    half_height: Metres,
    half_width: Metres,
    direction: Direction,
    distance: Metres,
    frequency_hz: f64,
) -> Result<Decibels, RigidHeadError> {
    let [long, short, range] =
        [half_height, half_width, distance].map(|length| f64::from(length.0));
    if !(short > 0.0 && (1.0..=MOST_ELONGATION).contains(&(long / short))) {
        return Err(RigidHeadError::Shape);
    }
    let body = Spheroid { long, short };
    let toward = Vector3::from(direction.vector()).cast::<f64>();
    let mut source = body.place(toward * range);
    if !(range.is_finite() && range > 0.0 && body.convergence(source.shell) >= SLOWEST_CONVERGENCE)
    {
        return Err(RigidHeadError::Distance);
    }
    let shortest_wave = (2.0 * long / MOST_WAVELENGTHS_HIGH).max(range / MOST_WAVELENGTHS_AWAY);
    if !(0.0..=SPEED_OF_SOUND / shortest_wave).contains(&frequency_hz) {
        return Err(RigidHeadError::Frequency);
    }

    let pressure = if half_height == half_width {
        SphereResponse::new(half_width, distance, frequency_hz).at(toward.y)
    } else {
        source.azimuth -= FRAC_PI_2;
        let response = SpheroidResponse::new(body, 0.0, source.shell, frequency_hz);
        response.at(&response.harmonics(body, source))
    };
    Ok(Decibels::from_gain(pressure.norm() as f32))
}

#[cfg(test)]
mod tests {
    use pinna_hrtf::Degrees;

    use super::*;

    /// Levels on which another series solution and a boundary method agree within 0.01 dB.
    const TABLE: &str = include_str!("../../../tests/data/head-models.csv");

    fn level(row: [f32; 6]) -> Result<Decibels, RigidHeadError> {
        let [half_height, half_width, azimuth, elevation, distance, hz] = row;
        let direction = Direction::new(Degrees(azimuth), Degrees(elevation));
        rigid_head_level(
            Metres(half_height),
            Metres(half_width),
            direction,
            Metres(distance),
            hz.into(),
        )
    }

    #[test]
    fn both_shapes_match_the_reference_table() {
        let mut errors_db = Vec::new();
        for row in TABLE.lines().skip(1) {
            let cells: Vec<f32> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
            errors_db.push((level(*cells.first_chunk().unwrap()).unwrap().0 - cells[6]).abs());
        }
        println!("worst error {:.3} dB", errors_db.iter().copied().fold(0.0, f32::max));
        assert_eq!(errors_db.iter().filter(|&&error| error < 0.01).count(), 252);
    }

    #[test]
    fn what_the_series_cannot_solve_is_refused() {
        use RigidHeadError::{Distance, Frequency, Shape};
        for (row, error) in [
            ([0.08, 0.09, 0.0, 0.0, 1.0, 1e3], Shape),
            ([0.1, f32::NAN, 0.0, 0.0, 1.0, 1e3], Shape),
            ([0.14, 0.08, 0.0, 90.0, 0.12, 1e3], Distance),
            ([0.14, 0.08, 0.0, 0.0, f32::INFINITY, 1e3], Distance),
            ([0.14, 0.08, 0.0, 0.0, 1.0, -1.0], Frequency),
            ([0.14, 0.08, 0.0, 0.0, 1.0, 1e6], Frequency),
        ] {
            assert_eq!(level(row), Err(error), "{row:?}");
        }
    }
}
