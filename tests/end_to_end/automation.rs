//! Lanes as hosts send them: in ramps, densely, and through the wrap at ±180°.

use pinna_dsp::{Ears, Param};
use pinna_host::{Change, Format};
use pinna_meters::{signals, tone_itds_us, worst};

use crate::support::*;

/// A lane as a VST3 host reads it, at the last frame of each block.
fn ramps(param: Param, frames: usize, block: usize, lane: impl Fn(f64) -> f64) -> Vec<Change> {
    let point = |frame| Change::ramp(frame, param, lane(frame as f64 / RATE) as f32);
    (block - 1..frames).step_by(block).map(point).collect()
}

fn wrapped(degrees: f64) -> f64 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

#[test]
fn a_vst3_ramp_sounds_the_same_in_small_blocks_and_large() {
    let input = noise(6 * MAX_BLOCK);
    type Lane = fn(f64) -> f64;
    let lanes: [(Param, Lane); 3] = [
        (Param::Azimuth, |seconds| wrapped(120.0 + 240.0 * seconds)),
        (Param::Distance, |seconds| 0.5 * (4.0 * seconds).exp2()),
        (Param::Gain, |seconds| -24.0 * seconds),
    ];
    for (param, lane) in lanes {
        let [small, large] = [64, 2048].map(|block| {
            let mut plugin = active_in(Format::Vst3, &[(param, lane(-1.0 / RATE) as f32)]);
            play(&mut plugin, &input, block, &ramps(param, input.left.len(), block, lane))
        });
        let still = play(&mut active(&[(param, lane(0.0) as f32)]), &input, BLOCK, &[]);
        assert!(difference_db(&small, &still) > -10.0);
        let difference = difference_db(&small, &large);
        println!("{param:?}: {difference:.1} dB");
        assert!(difference < -100.0, "{param:?}: {difference:.1} dB");
    }
}

#[test]
fn a_vst3_ramp_between_two_choices_plays_none_between_them() {
    let input = noise(2 * MAX_BLOCK);
    let [ramped, stepped] = [Change::ramp, Change::new].map(|change| {
        play(
            &mut active_in(Format::Vst3, &[]),
            &input,
            MAX_BLOCK,
            &[change(4000, Param::Mode, 2.0)],
        )
    });
    assert!(ramped == stepped);
}

#[test]
fn an_event_on_every_sample_sounds_as_one_in_64_and_allocates_nothing() {
    let input = noise(2 * MAX_BLOCK);
    let point = |frame: usize| Change::new(frame, Param::Azimuth, frame as f32 / 100.0);
    for format in Format::ALL {
        let [dense, sparse] = [1, 64].map(|step| {
            let changes: Vec<_> = (0..input.left.len()).step_by(step).map(point).collect();
            play(&mut active_in(format, &[]), &input, MAX_BLOCK, &changes)
        });
        assert!(dense == sparse, "{format:?}");
    }
}

#[test]
fn a_recorded_circle_stays_behind_the_head_where_its_lane_wraps() {
    // A quarter of a turn a second passes 180° at 0.35 s, which the lane has as a ramp of 43 ms.
    let lane = |seconds: f64| match (seconds - 0.3285) / 0.043 {
        share @ 0.0..1.0 => 178.0 - 356.0 * share,
        _ => wrapped(180.0 + 90.0 * (seconds - 0.35)),
    };
    let tone = Ears::both(signals::sine(500.0, 0.512, RATE));
    for format in Format::ALL {
        for block in [64, 1024] {
            let mut plugin = active_in(format, &[(Param::Azimuth, lane(0.0) as f32)]);
            let changes = ramps(Param::Azimuth, tone.left.len(), block, lane);
            let itds = tone_itds_us(&play(&mut plugin, &tone, block, &changes), 500.0, RATE);
            let largest = worst(itds[150..].iter().copied());
            assert!(itds[25] > 250.0 && itds[250] < -50.0, "it crosses from left to right");
            assert!(largest < 200.0, "{format:?} in blocks of {block}: {largest:.0} µs");
        }
    }
}
