//! A head of given dimensions, and what its ears receive.

use std::array;

use nalgebra::{Complex, Rotation3, Vector3};
use pinna_hrtf::{Direction, Ears, Metres};

use super::spheroid::{Place, Spheroid, SpheroidResponse};
use crate::design::analysis::{ITD_BAND_HZ, wrapped_phase_lead_s};
use crate::params::{HeadShape, Params};

/// Eq. 6 of Jo, Park & Park gives the radius from half the width and half the depth.
pub(super) const RADIUS_PER_WIDTH: f64 = 0.51 / 2.0;
pub(super) const RADIUS_PER_DEPTH: f64 = 0.18 / 2.0;
pub(super) const RADIUS_BASE_CM: f64 = 3.2;

/// A source must be clear of the tallest head. A distant one costs more to solve for, and beyond
/// this its distance changes neither delay nor shadow.
const DISTANCE_M: [f64; 2] = [0.2, 3.5];
/// A rigid head's phase is smooth, so the middles of a few parts of the band give its delay.
const ITD_PARTS: usize = 7;

/// A rigid, symmetric head. The ear offsets are along the listener's axes, whatever the tilt.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Head {
    pub(super) radius_cm: f64,
    /// Counts as the radius if it is less.
    pub(super) half_height_cm: f64,
    pub(super) ear_down_cm: f64,
    pub(super) ear_back_cm: f64,
    /// How far the crown leans back.
    pub(super) tilt_degrees: f64,
}

impl Head {
    /// The spheroid that the head parameters describe.
    pub(super) fn of(params: &Params) -> Self {
        Self {
            radius_cm: RADIUS_PER_WIDTH * f64::from(params.head_width_cm)
                + RADIUS_PER_DEPTH * f64::from(params.head_depth_cm)
                + RADIUS_BASE_CM,
            half_height_cm: f64::from(params.head_height_cm) / 2.0,
            ear_down_cm: params.ear_down_cm.into(),
            ear_back_cm: params.ear_back_cm.into(),
            tilt_degrees: params.head_tilt.0.into(),
        }
    }

    /// This head without its height and tilt, if `shape` is the sphere.
    pub(super) fn shaped(mut self, shape: HeadShape) -> Self {
        if shape == HeadShape::Sphere {
            (self.half_height_cm, self.tilt_degrees) = (self.radius_cm, 0.0);
        }
        self
    }

    /// Solves for sources at `distance`, at each of some rising frequencies.
    ///
    /// The sources lie on a confocal spheroid, which at 1 m is within 0.7 % of a sphere.
    pub(super) fn solve(&self, distance: Metres, frequencies_hz: &[f32]) -> Solution {
        let body = Spheroid {
            long: self.half_height_cm.max(self.radius_cm) / 100.0,
            short: self.radius_cm / 100.0,
        };
        let to_body =
            Rotation3::from_axis_angle(&Vector3::y_axis(), self.tilt_degrees.to_radians());
        let mut ear = to_body * Vector3::new(-self.ear_back_cm, 0.0, -self.ear_down_cm) / 100.0;
        ear.y = (body.short.powi(2) * (1.0 - (ear.z / body.long).powi(2)) - ear.x.powi(2)).sqrt();
        let ear = body.place(ear);
        let shell = f64::from(distance.0).clamp(DISTANCE_M[0], DISTANCE_M[1]);
        let solve = |&hz| SpheroidResponse::new(body, ear.height, shell, f64::from(hz));
        Solution {
            body,
            to_body,
            ear_azimuth: ear.azimuth,
            shell,
            responses: frequencies_hz.iter().map(solve).collect(),
        }
    }

    /// By how many seconds the right ear lags the left for a source in each direction.
    pub(super) fn itds_s(&self, distance: Metres, directions: &[Direction]) -> Vec<f64> {
        let (low_hz, high_hz) = ITD_BAND_HZ.into_inner();
        let part_hz = (high_hz - low_hz) / ITD_PARTS as f32;
        let middles_hz: [f32; ITD_PARTS] =
            array::from_fn(|part| low_hz + (part as f32 + 0.5) * part_hz);
        let solution = self.solve(distance, &middles_hz);
        let itd_s = |&direction| {
            let Ears { left, right } = solution.ears(direction);
            let cross: [_; ITD_PARTS] =
                array::from_fn(|part| (middles_hz[part], left[part] * right[part].conj()));
            f64::from(wrapped_phase_lead_s(&cross))
        };
        directions.iter().map(itd_s).collect()
    }
}

/// A head's response at several frequencies, in any direction.
pub(super) struct Solution {
    body: Spheroid,
    to_body: Rotation3<f64>,
    ear_azimuth: f64,
    shell: f64,
    responses: Vec<SpheroidResponse>,
}

impl Solution {
    /// Each ear's pressure over the free field at the centre, at each frequency.
    pub(super) fn ears(&self, direction: Direction) -> Ears<Vec<Complex<f32>>> {
        let [x, y, z] = direction.vector().map(f64::from);
        Ears::new(y, -y).map(|y| self.left_ear(Vector3::new(x, y, z)))
    }

    fn left_ear(&self, toward: Vector3<f64>) -> Vec<Complex<f32>> {
        let Some(highest) = self.responses.last() else {
            return Vec::new();
        };
        let source = self.body.place_on(self.shell, self.to_body * toward);
        let from_ear = Place { azimuth: source.azimuth - self.ear_azimuth, ..source };
        let harmonics = highest.harmonics(self.body, from_ear);
        let pressures = self.responses.iter().map(|each| each.at(&harmonics));
        pressures.map(|exact| Complex::new(exact.re as f32, exact.im as f32)).collect()
    }
}
