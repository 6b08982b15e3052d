//! The song's position, and how many cycles of a motion it holds.

use crate::params::{MotionSync, Params};

/// What a host tells of its song. Beats are quarter notes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transport {
    /// Beats a minute.
    pub tempo_bpm: f64,
    /// 4 in 4/4, and 3 in 6/8.
    pub beats_per_bar: f64,
    /// `None` while the song is stopped. Motion then runs on from where it is.
    pub position: Option<SongPosition>,
}

impl Default for Transport {
    fn default() -> Self {
        Self { tempo_bpm: 120.0, beats_per_bar: 4.0, position: None }
    }
}

/// A moment in a song, counted from its start.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SongPosition {
    /// The time.
    pub seconds: f64,
    /// The same in beats.
    pub beats: f64,
    /// The beat on which this bar or any earlier one of the same length began.
    pub bar_start_beats: f64,
}

/// How far a motion has come, before its phase is added.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cycles {
    /// The cycles since the song's start.
    pub count: f64,
    /// How fast that grows.
    pub per_second: f64,
}

impl Cycles {
    /// The same motion so many seconds later.
    #[must_use]
    pub fn after(self, seconds: f64) -> Self {
        Self { count: self.count + self.per_second * seconds, ..self }
    }
}

/// Follows the transport, and keeps time where that is silent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Clock {
    transport: Transport,
    seconds: f64,
    beats: f64,
    bars: f64,
    /// How long ago those three were true. Time passes by this one sum.
    elapsed_s: f64,
}

impl Clock {
    /// Takes a transport that is true `offset_s` from now. A value that makes no sense is not taken.
    pub(crate) fn follow(&mut self, transport: Transport, offset_s: f64) {
        let positive =
            |value: f64, last: f64| if (1e-3..1e6).contains(&value) { value } else { last };
        let passed_s = self.elapsed_s + offset_s;
        let beats = passed_s * self.transport.tempo_bpm / 60.0;
        *self = Self {
            transport: Transport {
                tempo_bpm: positive(transport.tempo_bpm, self.transport.tempo_bpm),
                beats_per_bar: positive(transport.beats_per_bar, self.transport.beats_per_bar),
                position: None,
            },
            seconds: self.seconds + passed_s,
            beats: self.beats + beats,
            bars: self.bars + beats / self.transport.beats_per_bar,
            elapsed_s: -offset_s,
        };
        if let Some(SongPosition { seconds, beats, bar_start_beats }) = transport.position
            && [seconds, beats, bar_start_beats].iter().all(|value| value.abs() < 1e12)
        {
            // Bars count from their own start, so that a change of metre keeps cycles on the downbeat.
            let length = self.transport.beats_per_bar;
            let bar = (bar_start_beats / length - 1e-3).ceil();
            (self.seconds, self.beats) = (seconds, beats);
            self.bars = bar + (beats - bar_start_beats) / length;
        }
    }

    #[inline(always)]
    pub(crate) fn pass(&mut self, seconds: f64) {
        self.elapsed_s += seconds;
    }

    /// Goes back to the song's start, at the same tempo.
    pub(crate) fn rewind(&mut self) {
        *self = Self { transport: self.transport, ..Self::default() };
    }

    pub(crate) fn cycles(&self, params: &Params) -> Cycles {
        let beats_per_s = self.transport.tempo_bpm / 60.0;
        let bars = |length| (self.bars, beats_per_s / self.transport.beats_per_bar, length);
        let (count, per_second, length) = match params.motion_sync {
            MotionSync::Manual => return Cycles::default(),
            MotionSync::Free => (self.seconds, 1.0, params.motion_time_s.into()),
            MotionSync::Quarter => (self.beats, beats_per_s, 1.0),
            MotionSync::Half => (self.beats, beats_per_s, 2.0),
            MotionSync::OneBar => bars(1.0),
            MotionSync::TwoBars => bars(2.0),
            MotionSync::FourBars => bars(4.0),
            MotionSync::EightBars => bars(8.0),
            MotionSync::SixteenBars => bars(16.0),
            MotionSync::ThirtyTwoBars => bars(32.0),
        };
        Cycles { count: count / length, per_second: per_second / length }.after(self.elapsed_s)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(clock: &Clock, motion_sync: MotionSync) -> f64 {
        clock.cycles(&Params { motion_sync, ..Params::default() }).count
    }

    #[test]
    fn after_a_change_of_metre_a_cycle_begins_on_the_downbeat() {
        // Two bars of 4/4, and now the middle of the second bar of 3/4.
        let position = Some(SongPosition { seconds: 6.25, beats: 12.5, bar_start_beats: 11.0 });
        let mut clock = Clock::default();
        clock.follow(Transport { beats_per_bar: 3.0, position, ..Transport::default() }, 0.0);
        assert_eq!(count(&clock, MotionSync::OneBar).fract(), 0.5);
        assert_eq!(count(&clock, MotionSync::Half), 6.25);
        assert_eq!(count(&clock, MotionSync::Free), 6.25 / 4.0);
    }

    #[test]
    fn a_stopped_song_runs_on_at_each_new_tempo() {
        let mut clock = Clock::default();
        clock.pass(1.0);
        clock.follow(Transport { tempo_bpm: 60.0, ..Transport::default() }, 0.5);
        clock.pass(2.5);
        assert_eq!(count(&clock, MotionSync::Quarter), 3.0 + 2.0);
    }

    #[test]
    fn nonsense_from_a_host_is_not_taken() {
        let position = Some(SongPosition { beats: f64::NAN, ..SongPosition::default() });
        let mut clock = Clock::default();
        clock.follow(Transport { tempo_bpm: f64::INFINITY, beats_per_bar: 0.0, position }, 0.0);
        clock.pass(1.0);
        assert_eq!(count(&clock, MotionSync::OneBar), 0.5);
    }
}
