//! CLAP's account of the song.

use clap_sys::events::*;
use clap_sys::fixedpoint::{CLAP_BEATTIME_FACTOR, CLAP_SECTIME_FACTOR};

use crate::audio::HostTime;

pub(super) fn host_time(transport: &clap_event_transport, frame: usize) -> HostTime {
    let has = |flag| transport.flags & flag != 0;
    let beats = |time: i64| {
        has(CLAP_TRANSPORT_HAS_BEATS_TIMELINE).then_some(time as f64 / CLAP_BEATTIME_FACTOR as f64)
    };
    let seconds = transport.song_pos_seconds as f64 / CLAP_SECTIME_FACTOR as f64;
    let metre = [transport.tsig_num, transport.tsig_denom].map(f64::from);
    HostTime {
        frame,
        is_playing: has(CLAP_TRANSPORT_IS_PLAYING),
        tempo_bpm: has(CLAP_TRANSPORT_HAS_TEMPO).then_some(transport.tempo),
        metre: has(CLAP_TRANSPORT_HAS_TIME_SIGNATURE).then_some(metre),
        seconds: has(CLAP_TRANSPORT_HAS_SECONDS_TIMELINE).then_some(seconds),
        beats: beats(transport.song_pos_beats),
        bar_start_beats: beats(transport.bar_start),
    }
}
