//! The programs that send a head's pose. Several use one address, with different meanings.

use serde::{Deserialize, Serialize};

/// Whose messages are listened to, and how they are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Sender {
    #[default]
    Automatic,
    Sparta,
    Headitude,
    Ohti,
    Nvsonic,
    Opentrack,
    Gyrosc,
    Mach1,
    Nxosc,
    AdmOsc,
    /// Angles are taken with Pinna's own signs, whoever sends them. The flips in projects of
    /// format 1 were set for this.
    AsSent,
}

impl Sender {
    pub(crate) const ALL: [Self; 11] = [
        Self::Automatic,
        Self::Sparta,
        Self::Headitude,
        Self::Ohti,
        Self::Nvsonic,
        Self::Opentrack,
        Self::Gyrosc,
        Self::Mach1,
        Self::Nxosc,
        Self::AdmOsc,
        Self::AsSent,
    ];

    pub(super) fn as_sent() -> Self {
        Self::AsSent
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Automatic => "Automatic",
            Self::Sparta => "For SPARTA or IEM",
            Self::Headitude => "Headitude",
            Self::Ohti => "OHTI",
            Self::Nvsonic => "nvsonic",
            Self::Opentrack => "opentrack",
            Self::Gyrosc => "GyrOSC",
            Self::Mach1 => "Mach1",
            Self::Nxosc => "Nxosc",
            Self::AdmOsc => "ADM-OSC",
            Self::AsSent => "As sent",
        }
    }

    /// What to set up at the other end.
    pub(crate) fn advice(self) -> &'static str {
        match self {
            Self::Automatic => "Automatic knows every sender in the list but nvsonic.",
            Self::Sparta => "Send /ypr or /quaternion, or the same after /SceneRotator.",
            Self::Headitude => "Keep its message, /SceneRotator/ypr yaw pitch roll.",
            Self::Ohti => "It broadcasts to port 9000, so accept other computers.",
            Self::Nvsonic => "Pick an \"inversed\" preset, SPARTA AmbiBIN or Mach1 Monitor.",
            Self::Opentrack => "Set its output to UDP over network, or to Open Sound Control.",
            Self::Gyrosc => "Send Gyroscope, with the phone face up and its top edge ahead.",
            Self::Mach1 => "Send /orientation, as M1-AirPodOSC and M1 OSC do.",
            Self::Nxosc => "It sends /nxosc/quaternion, to port 8000 at first.",
            Self::AdmOsc => "Send /adm/lis/ypr.",
            Self::AsSent => "Angles are read as left, nose up and right ear down. Flip the others.",
        }
    }
}
