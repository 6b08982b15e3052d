//! Head tracking: one listener on a UDP port, which every instance in the process follows.

mod head;
mod listener;
mod packet;
mod sender;

use std::net::{Ipv4Addr, SocketAddr};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;
use pinna_dsp::{Degrees, Orientation};
use serde::{Deserialize, Serialize};

pub(crate) use self::head::Angles;
use self::listener::Listener;
pub(crate) use self::sender::Sender;

static LISTENER: Mutex<Option<Listener>> = Mutex::new(None);

/// The bits of the current [`Pose`].
static POSE: AtomicU64 = AtomicU64::new(0);

/// How the tracker is heard. A project stores these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct TrackerSettings {
    pub(crate) enabled: bool,
    pub(crate) port: u16,
    /// Whether to listen on every network, and not only to this computer.
    pub(crate) other_computers: bool,
    /// A project that names none is of format 1.
    #[serde(default = "Sender::as_sent")]
    pub(crate) sender: Sender,
    /// Whether the sender gives the scene's turn, which is the inverse of the head's.
    pub(crate) invert: bool,
    pub(crate) flip_yaw: bool,
    pub(crate) flip_pitch: bool,
    pub(crate) flip_roll: bool,
}

impl Default for TrackerSettings {
    fn default() -> Self {
        Self {
            enabled: false,
            port: 9000,
            other_computers: false,
            sender: Sender::default(),
            invert: false,
            flip_yaw: false,
            flip_pitch: false,
            flip_roll: false,
        }
    }
}

impl TrackerSettings {
    /// The settings from a project of format 1. If they were never touched, it has no signs to keep.
    pub(crate) fn upgraded(self) -> Self {
        let untouched = Self { sender: Sender::AsSent, ..Self::default() };
        if self == untouched { Self::default() } else { self }
    }

    fn address(self) -> SocketAddr {
        let host = match self.other_computers {
            true => Ipv4Addr::UNSPECIFIED,
            false => Ipv4Addr::LOCALHOST,
        };
        (host, self.port).into()
    }
}

/// What the listener is doing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TrackerStatus {
    Off,
    /// The port is open, and nothing that makes sense is arriving.
    Waiting,
    Receiving,
    /// Why the port cannot be opened. The listener keeps trying.
    Failed(String),
}

/// Listens as `settings` say, or not at all.
pub(crate) fn configure(settings: Option<TrackerSettings>) {
    let mut listener = LISTENER.lock();
    match (&*listener, settings) {
        (Some(running), Some(settings)) if running.address() == settings.address() => {
            running.head().configure(settings);
        }
        _ => {
            // The old one must let go of the port first.
            *listener = None;
            *listener = settings.map(|settings| Listener::spawn(settings, publish));
        }
    }
}

/// Whether any instance has tracking switched on.
pub(crate) fn is_on() -> bool {
    LISTENER.lock().is_some()
}

/// What the listener is doing now.
pub(crate) fn status() -> TrackerStatus {
    let listener = LISTENER.lock();
    listener.as_ref().map_or(TrackerStatus::Off, Listener::status)
}

/// Makes the way that the head points now straight ahead and level.
pub(crate) fn recentre() {
    if let Some(listener) = &*LISTENER.lock() {
        listener.head().recentre();
    }
}

/// Where the head points now.
pub(crate) fn angles() -> Angles {
    pose().angles()
}

/// Where the head points now, for the audio thread.
pub(crate) fn pose() -> Pose {
    Pose(POSE.load(Relaxed))
}

fn publish(angles: Angles) {
    POSE.store(Pose::new(angles).0, Relaxed);
}

/// Yaw, pitch and roll in 16 bits each, so that one atomic load gets all three. Zero is the centre.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Pose(u64);

impl Pose {
    const STEP_DEGREES: f32 = 360.0 / 65_536.0;

    fn new(angles: Angles) -> Self {
        let steps =
            |angle: Degrees| u64::from((angle.0 / Self::STEP_DEGREES).round() as i32 as u16);
        Self(steps(angles.yaw) | steps(angles.pitch) << 16 | steps(angles.roll) << 32)
    }

    fn angles(self) -> Angles {
        let angle = |shift: u32| Degrees(f32::from((self.0 >> shift) as i16) * Self::STEP_DEGREES);
        Angles { yaw: angle(0), pitch: angle(16), roll: angle(32) }
    }

    pub(crate) fn orientation(self) -> Orientation {
        let Angles { yaw, pitch, roll } = self.angles();
        Orientation::from_yaw_pitch_roll(yaw, pitch, roll)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tracking_is_off_and_confined_to_this_computer_by_default() {
        let settings = TrackerSettings::default();
        assert!(!settings.enabled);
        assert!(settings.address().ip().is_loopback());
    }

    #[test]
    fn a_pose_keeps_its_angles_to_a_hundredth_of_a_degree() {
        let angles = Angles::from([-179.5, 33.333, -0.02]);
        head::tests::assert_near(Pose::new(angles).angles(), [-179.5, 33.333, -0.02]);
    }
}
