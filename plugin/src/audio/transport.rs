//! A host's account of its song, whichever format it came in.

use pinna_dsp::{SongPosition, Transport};

/// Some hosts round their beats to ticks, of which there are 960 or more in one.
const TICK_BEATS: f64 = 1.0 / 960.0;

/// What a host says of one frame. It may leave out any part.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct HostTime {
    /// That frame's place in the block.
    pub(crate) frame: usize,
    pub(crate) is_playing: bool,
    pub(crate) tempo_bpm: Option<f64>,
    /// Numerator and denominator.
    pub(crate) metre: Option<[f64; 2]>,
    pub(crate) seconds: Option<f64>,
    /// In quarter notes, like the bar's start.
    pub(crate) beats: Option<f64>,
    pub(crate) bar_start_beats: Option<f64>,
}

impl HostTime {
    /// The transport `late_s` after that frame, with what is missing worked out from the rest.
    pub(super) fn transport(self, late_s: f64) -> Transport {
        let usual = Transport::default();
        let tempo_bpm = self.tempo_bpm.filter(|&bpm| bpm > 0.0).unwrap_or(usual.tempo_bpm);
        let beats_per_bar =
            self.metre.map_or(usual.beats_per_bar, |[count, note]| 4.0 * count / note);
        let beats_per_s = tempo_bpm / 60.0;
        let seconds = self.seconds.or(self.beats.map(|beats| beats / beats_per_s));
        let position = seconds.filter(|_| self.is_playing).map(|seconds| {
            // While the tempo has never changed, the time tells the beat without any rounding.
            let steady = seconds * beats_per_s;
            let beats =
                self.beats.filter(|beats| (beats - steady).abs() > TICK_BEATS).unwrap_or(steady);
            let is_this_bar =
                |start: &f64| (-TICK_BEATS..beats_per_bar + TICK_BEATS).contains(&(beats - start));
            SongPosition {
                seconds: seconds + late_s,
                beats: beats + late_s * beats_per_s,
                bar_start_beats: self.bar_start_beats.filter(is_this_bar).unwrap_or(0.0),
            }
        });
        Transport { tempo_bpm, beats_per_bar, position }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn position(time: HostTime) -> SongPosition {
        HostTime { is_playing: true, tempo_bpm: Some(90.0), ..time }
            .transport(0.0)
            .position
            .unwrap()
    }

    #[test]
    fn either_timeline_gives_the_other() {
        let expected = SongPosition { seconds: 4.0, beats: 6.0, bar_start_beats: 0.0 };
        assert_eq!(position(HostTime { seconds: Some(4.0), ..HostTime::default() }), expected);
        assert_eq!(position(HostTime { beats: Some(6.0), ..HostTime::default() }), expected);
    }

    #[test]
    fn rounding_to_ticks_is_undone_and_a_change_of_tempo_is_not() {
        let at = |beats| HostTime { seconds: Some(4.0), beats: Some(beats), ..HostTime::default() };
        assert_eq!([5.9995, 5.9].map(|beats| position(at(beats)).beats), [6.0, 5.9]);
    }

    #[test]
    fn a_bar_that_the_song_is_not_in_is_not_believed() {
        let from = |start| HostTime {
            beats: Some(6.0),
            bar_start_beats: Some(start),
            ..HostTime::default()
        };
        assert_eq!([5.0, 8.0].map(|start| position(from(start)).bar_start_beats), [5.0, 0.0]);
    }
}
