//! From a tracker's readings to the listener's head: flips, recentring, and the way back to centre.

use std::time::{Duration, Instant};

use nalgebra::{UnitQuaternion, Vector3};
use pinna_dsp::Degrees;

use super::packet::Reading;
use super::{Sender, TrackerSettings};

/// How long a tracker may be silent before it counts as stopped. Wireless ones pause for less.
const PATIENCE: Duration = Duration::from_secs(1);
/// How long the head then takes to face forward again.
const RETURN: Duration = Duration::from_secs(1);

/// Turns about x (ahead), y (left) and z (up).
pub(super) type Rotation = UnitQuaternion<f32>;

/// The head's turn to the left, then its nose's lift, then its lean toward the right shoulder.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Angles {
    pub(crate) yaw: Degrees,
    pub(crate) pitch: Degrees,
    pub(crate) roll: Degrees,
}

impl From<[f32; 3]> for Angles {
    fn from(degrees: [f32; 3]) -> Self {
        let [yaw, pitch, roll] = degrees.map(Degrees);
        Self { yaw, pitch, roll }
    }
}

/// Yaw, pitch and roll in degrees. A turn about y lowers the nose, hence the sign of the pitch.
pub(super) fn degrees_of(rotation: Rotation) -> [f32; 3] {
    let (roll, dip, yaw) = rotation.euler_angles();
    [yaw, -dip, roll].map(f32::to_degrees)
}

fn rotation_of(degrees: [f32; 3]) -> Rotation {
    let [yaw, pitch, roll] = degrees.map(f32::to_radians);
    Rotation::from_euler_angles(roll, -pitch, yaw)
}

/// The listener's head as the tracker tells of it.
#[derive(Default)]
pub(super) struct Head {
    /// Yaw, pitch and roll in degrees, before any flip.
    reading: [f32; 3],
    /// The reading that means straight ahead.
    centre: [f32; 3],
    settings: TrackerSettings,
    last_heard: Option<Instant>,
}

impl Head {
    pub(super) fn configure(&mut self, settings: TrackerSettings) {
        if settings.sender != self.settings.sender {
            // These were read by the last sender's rules.
            (self.reading, self.centre) = Default::default();
        }
        self.settings = settings;
    }

    pub(super) fn sender(&self) -> Sender {
        self.settings.sender
    }

    pub(super) fn hear(&mut self, reading: Reading, now: Instant) {
        for (angle, news) in self.reading.iter_mut().zip(reading) {
            *angle = news.unwrap_or(*angle);
        }
        self.last_heard = Some(now);
    }

    pub(super) fn recentre(&mut self) {
        self.centre = self.reading;
    }

    pub(super) fn is_heard(&self, now: Instant) -> bool {
        self.last_heard.is_some_and(|heard| now - heard < PATIENCE)
    }

    pub(super) fn angles(&self, now: Instant) -> Angles {
        let Some(heard) = self.last_heard else {
            return Angles::default();
        };
        let overdue = (now - heard).saturating_sub(PATIENCE);
        let progress = overdue.div_duration_f32(RETURN).min(1.0);
        let eased = progress * progress * (3.0 - 2.0 * progress);
        degrees_of(self.rotation().powf(1.0 - eased)).into()
    }

    /// The centre's yaw is where the listener sits facing. Its pitch and roll are how the sensor sits
    /// on the head. The two come off on opposite sides, or a turn of the head would also tip it.
    fn rotation(&self) -> Rotation {
        let [yaw, pitch, roll] = degrees_of(self.corrected(self.centre));
        let heading = Rotation::from_axis_angle(&Vector3::z_axis(), yaw.to_radians());
        let mounting = rotation_of([0.0, pitch, roll]);
        heading.inverse() * self.corrected(self.reading) * mounting.inverse()
    }

    fn corrected(&self, [yaw, pitch, roll]: [f32; 3]) -> Rotation {
        let TrackerSettings { flip_yaw, flip_pitch, flip_roll, invert, .. } = self.settings;
        let flipped = [(yaw, flip_yaw), (pitch, flip_pitch), (roll, flip_roll)];
        let rotation = rotation_of(flipped.map(|(angle, flip)| if flip { -angle } else { angle }));
        if invert { rotation.inverse() } else { rotation }
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub(crate) fn assert_near(angles: Angles, expected: [f32; 3]) {
        let actual = [angles.yaw.0, angles.pitch.0, angles.roll.0];
        let near = actual.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.01);
        assert!(near, "{actual:?} is not {expected:?}");
    }

    fn head_at(degrees: [f32; 3], now: Instant) -> Head {
        let mut head = Head::default();
        head.hear(degrees.map(Some), now);
        head
    }

    #[test]
    fn one_angle_leaves_the_others_as_they_were() {
        let now = Instant::now();
        let mut head = head_at([10.0, 20.0, 30.0], now);
        head.hear([None, Some(-5.0), None], now);
        assert_near(head.angles(now), [10.0, -5.0, 30.0]);
    }

    #[test]
    fn each_axis_flips_alone() {
        let now = Instant::now();
        let mut head = head_at([10.0, 20.0, 30.0], now);
        for (flips, expected) in [
            ([true, false, false], [-10.0, 20.0, 30.0]),
            ([false, true, false], [10.0, -20.0, 30.0]),
            ([false, false, true], [10.0, 20.0, -30.0]),
        ] {
            let [flip_yaw, flip_pitch, flip_roll] = flips;
            head.configure(TrackerSettings { flip_yaw, flip_pitch, flip_roll, ..head.settings });
            assert_near(head.angles(now), expected);
        }
    }

    #[test]
    fn invert_undoes_the_scenes_turn_which_three_flips_do_not() {
        let now = Instant::now();
        let scene = degrees_of(rotation_of([50.0, 25.0, 15.0]).inverse());
        assert!((scene[1] + 25.0).abs() > 10.0, "{scene:?}");
        let mut head = head_at(scene, now);
        head.configure(TrackerSettings { invert: true, ..head.settings });
        assert_near(head.angles(now), [50.0, 25.0, 15.0]);
    }

    #[test]
    fn after_recentring_a_crooked_sensor_a_turn_is_a_pure_turn() {
        let now = Instant::now();
        let mut head = head_at([170.0, 25.0, -10.0], now);
        head.recentre();
        assert_near(head.angles(now), [0.0; 3]);
        head.hear([Some(-150.0), None, None], now);
        assert_near(head.angles(now), [40.0, 0.0, 0.0]);
    }

    #[test]
    fn a_stopped_tracker_holds_and_then_eases_back_by_the_short_way() {
        let start = Instant::now();
        let head = head_at([270.0, 0.0, 0.0], start);
        let at = |ms| start + Duration::from_millis(ms);
        assert!(head.is_heard(at(900)) && !head.is_heard(at(1100)));
        assert_near(head.angles(at(1000)), [-90.0, 0.0, 0.0]);
        assert_near(head.angles(at(1500)), [-45.0, 0.0, 0.0]);
        assert_near(head.angles(at(2000)), [0.0; 3]);
        for ms in (1000..2000).step_by(10) {
            let step = head.angles(at(ms + 10)).yaw.0 - head.angles(at(ms)).yaw.0;
            assert!((0.0..1.5).contains(&step), "{step}° at {ms} ms");
        }
    }
}
