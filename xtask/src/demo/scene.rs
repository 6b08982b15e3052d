//! Ten bars in one room, in which five sources come in one after another.

use pinna_dsp::{Ears, Motion, MotionSync, Param};

use super::instruments::{self, Instrument};
use crate::wav::Sound;

pub(super) const TEMPO_BPM: f64 = 60.0 / instruments::BEAT_S as f64;
pub(super) const ROOM: [(Param, f32); 3] =
    [(Param::Room, 35.0), (Param::RoomSize, 9.0), (Param::RoomDecay, 0.7)];

const SAMPLE_RATE: u32 = 48_000;
const LENGTH_S: u32 = 20;

pub(super) struct Track {
    pub(super) name: &'static str,
    pub(super) whereabouts: &'static str,
    pub(super) entry_s: u32,
    pub(super) settings: &'static [(Param, f32)],
    pub(super) sound: Sound,
}

impl Track {
    pub(super) fn circling(name: &'static str, sound: Sound) -> Self {
        Self {
            name,
            whereabouts: "circling you: ahead, left, behind, right",
            entry_s: 0,
            settings: &[
                (Param::Motion, Motion::Orbit as u8 as f32),
                (Param::MotionSync, MotionSync::FourBars as u8 as f32),
                (Param::Enhance, 50.0),
            ],
            sound,
        }
    }
}

pub(super) fn tracks() -> Vec<Track> {
    let track = |entry_s, name, instrument, whereabouts, settings| Track {
        name,
        whereabouts,
        entry_s,
        settings,
        sound: record(instrument, entry_s),
    };
    vec![
        Track::circling("plucked strings", record(instruments::strings, 0)),
        track(4, "a bass", instruments::bass, "straight ahead", &[(Param::Distance, 2.0)]),
        track(
            8,
            "a shaker",
            instruments::shaker,
            "swaying close to your right ear",
            &[
                (Param::Azimuth, -90.0),
                (Param::Distance, 0.25),
                (Param::Motion, Motion::Swing as u8 as f32),
                (Param::MotionDepth, 25.0),
            ],
        ),
        track(
            12,
            "a bell",
            instruments::bell,
            "far off, behind you to the left and above",
            &[(Param::Azimuth, 130.0), (Param::Elevation, 40.0), (Param::Distance, 5.0)],
        ),
        track(
            16,
            "a motor",
            instruments::motor,
            "passing in front from right to left, and dropping in pitch",
            &[
                (Param::Distance, 2.5),
                (Param::Motion, Motion::FlyBy as u8 as f32),
                (Param::MotionDepth, 100.0),
                (Param::Span, 30.0),
                (Param::Doppler, 1.0),
            ],
        ),
    ]
}

/// The instrument from its entry to the end of the scene, after silence.
fn record(instrument: Instrument, entry_s: u32) -> Sound {
    let sample = |frame: u32| {
        let since_entry = frame.checked_sub(entry_s * SAMPLE_RATE);
        since_entry.map_or(0.0, |frames| instrument(frames as f32 / SAMPLE_RATE as f32))
    };
    let channels = Ears::both((0..LENGTH_S * SAMPLE_RATE).map(sample).collect());
    Sound { sample_rate: SAMPLE_RATE, channels }
}
