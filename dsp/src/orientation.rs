//! Which way the listener's head is turned.

use pinna_hrtf::Degrees;

/// A rotation of the head from facing straight ahead, which is the default.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orientation([f32; 4]);

impl Default for Orientation {
    fn default() -> Self {
        Self([1.0, 0.0, 0.0, 0.0])
    }
}

impl Orientation {
    /// A turn to the left, then of the nose upward, then of the right ear downward. Angles that
    /// are not finite give the default.
    pub fn from_yaw_pitch_roll(yaw: Degrees, pitch: Degrees, roll: Degrees) -> Self {
        let half = |angle: Degrees| (angle.radians() / 2.0).sin_cos();
        let [(sy, cy), (sp, cp), (sr, cr)] = [yaw, Degrees(-pitch.0), roll].map(half);
        Self::from_quaternion([
            cy * cp * cr + sy * sp * sr,
            cy * cp * sr - sy * sp * cr,
            cy * sp * cr + sy * cp * sr,
            sy * cp * cr - cy * sp * sr,
        ])
        .unwrap_or_default()
    }

    /// From w, x, y and z of any length, with x ahead, y left and z up. `None` if the length is not
    /// finite and above zero.
    #[inline]
    pub fn from_quaternion(quaternion: [f32; 4]) -> Option<Self> {
        let squared: f32 = quaternion.iter().map(|part| part * part).sum();
        squared.is_normal().then(|| Self(quaternion.map(|part| part / squared.sqrt())))
    }

    /// Of the two quaternions for this rotation, the one on the short way from `other`.
    pub(crate) fn quaternion_near(self, other: [f32; 4]) -> [f32; 4] {
        let agreement: f32 = self.0.iter().zip(other).map(|(a, b)| a * b).sum();
        self.0.map(|part| part * 1_f32.copysign(agreement))
    }

    /// A vector in the room, as the turned head finds it.
    #[inline(always)]
    pub(crate) fn relative(self, vector: [f32; 3]) -> [f32; 3] {
        let [w, x, y, z] = self.0;
        if [x, y, z] == [0.0; 3] {
            return vector;
        }
        let crossed = |[a, b, c]: [f32; 3]| [b * z - c * y, c * x - a * z, a * y - b * x];
        let once = crossed(vector);
        let twice = crossed(once);
        let axis = |axis: usize| vector[axis] + 2.0 * (w * once[axis] + twice[axis]);
        [axis(0), axis(1), axis(2)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_room_turns_against_the_head() {
        let (ahead, up) = ([1.0, 0.0, 0.0], [0.0, 0.0, 1.0]);
        for (angles, vector, expected) in [
            ([90.0, 0.0, 0.0], ahead, [0.0, -1.0, 0.0]),
            ([0.0, 90.0, 0.0], ahead, [0.0, 0.0, -1.0]),
            ([0.0, 0.0, 90.0], up, [0.0, 1.0, 0.0]),
            ([90.0, 90.0, 0.0], up, [1.0, 0.0, 0.0]),
        ] {
            let [yaw, pitch, roll] = angles.map(Degrees);
            let found = Orientation::from_yaw_pitch_roll(yaw, pitch, roll).relative(vector);
            assert!(
                found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6),
                "{angles:?}: {found:?}"
            );
        }
    }
}
