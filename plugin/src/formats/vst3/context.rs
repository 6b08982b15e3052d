//! VST3's account of the song.

use vst3::Steinberg::Vst::ProcessContext;
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::*;

use crate::audio::HostTime;

pub(super) fn host_time(context: &ProcessContext) -> HostTime {
    // The constants' type differs between systems.
    let has = |flag| i64::from(context.state) & i64::from(flag) != 0;
    let metre = [context.timeSigNumerator, context.timeSigDenominator].map(f64::from);
    HostTime {
        frame: 0,
        is_playing: has(kPlaying),
        tempo_bpm: has(kTempoValid).then_some(context.tempo),
        metre: has(kTimeSigValid).then_some(metre),
        seconds: Some(context.projectTimeSamples as f64 / context.sampleRate)
            .filter(|s| s.is_finite()),
        beats: has(kProjectTimeMusicValid).then_some(context.projectTimeMusic),
        bar_start_beats: has(kBarPositionValid).then_some(context.barPositionMusic),
    }
}
