//! A circle that a host has recorded goes on behind the head where its lane crosses ±180°.

use std::f64::consts::TAU;

use pinna_dsp::{Ears, Params};
use pinna_meters::{signals, tone_itds_us, worst};

use crate::support::*;

/// When a lane's ramp begins, give or take a buffer.
const RAMP_AT_S: f64 = 0.3;
const LENGTH_S: f64 = 0.6;
/// The phase of this tone tells ITDs up to 1 ms apart.
const TONE_HZ: f64 = 500.0;

/// How a host passes on its lane, which it reads every so many frames.
#[derive(Clone, Copy, Debug)]
enum Host {
    Holds(usize),
    /// With straight lines between the readings, the short way round.
    Joins(usize),
}

use Host::{Holds, Joins};

impl Host {
    fn azimuth(self, lane: &impl Fn(f64) -> f64, seconds: f64) -> f64 {
        let (Holds(frames) | Joins(frames)) = self;
        let buffers = (seconds * RATE).round() / frames as f64;
        let [from, to] =
            [0.0, 1.0].map(|next| lane((buffers.floor() + next) * frames as f64 / RATE));
        match self {
            Holds(_) => from,
            Joins(_) => from + wrapped(to - from) * buffers.fract(),
        }
    }
}

fn wrapped(degrees: f64) -> f64 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

/// The ITD in microseconds, for each period of the tone.
fn itds_us(rig: &mut Rig, host: Host, lane: impl Fn(f64) -> f64) -> Vec<f64> {
    let tone = signals::sine(TONE_HZ, LENGTH_S, RATE);
    let sound =
        rig.play(&tone, 64, |seconds| at(Params::default(), host.azimuth(&lane, seconds), 0.0));
    tone_itds_us(&sound, TONE_HZ, RATE)
}

fn between(itds: &[f64], from_s: f64, to_s: f64) -> impl Iterator<Item = f64> {
    itds[(from_s * TONE_HZ) as usize..(to_s * TONE_HZ) as usize].iter().copied()
}

/// A source that passes 180° in the middle of a stretch that its lane has as one straight line.
#[derive(Clone, Copy, Debug)]
struct Crossing {
    degrees_per_s: f64,
    start_s: f64,
    ramp_s: f64,
    /// The source's progress in seconds, from the time: both are counted from the crossing.
    pace: fn(f64, &Self) -> f64,
}

const STEADY: fn(f64, &Crossing) -> f64 = |seconds, _| seconds;

impl Crossing {
    /// Both ways round, with ramps of each length that begin at eight places in a buffer of 2048.
    fn all(turns_per_s: &[f64], pace: fn(f64, &Self) -> f64) -> Vec<Self> {
        let mut all = Vec::new();
        for turns_per_s in turns_per_s {
            for ramp_s in [0.021, 0.043, 0.1] {
                all.extend((0..8).map(|place| Self {
                    degrees_per_s: 360.0 * turns_per_s * if place % 2 == 0 { 1.0 } else { -1.0 },
                    start_s: RAMP_AT_S + 0.0057 * f64::from(place),
                    ramp_s,
                    pace,
                }));
            }
        }
        all
    }

    fn as_drawn(&self, seconds: f64) -> f64 {
        let progress_s = (self.pace)(seconds - self.start_s - self.ramp_s / 2.0, self);
        wrapped(180.0 + self.degrees_per_s * progress_s)
    }

    fn as_recorded(&self, seconds: f64) -> f64 {
        let [from, to] = [0.0, self.ramp_s].map(|offset_s| self.as_drawn(self.start_s + offset_s));
        match (seconds - self.start_s) / self.ramp_s {
            share @ 0.0..1.0 => from + (to - from) * share,
            _ => self.as_drawn(seconds),
        }
    }
}

/// The most by which the ITD of any recorded crossing departs from that of the path as drawn.
fn departure_us(hosts: &[Host], crossings: &[Crossing]) -> f64 {
    let mut rig = Rig::ku100();
    let cases =
        hosts.iter().flat_map(|&host| crossings.iter().map(move |crossing| (host, crossing)));
    worst(cases.map(|(host, crossing)| {
        let drawn = itds_us(&mut rig, host, |seconds| crossing.as_drawn(seconds));
        let recorded = itds_us(&mut rig, host, |seconds| crossing.as_recorded(seconds));
        worst(drawn.iter().zip(recorded).map(|(drawn, recorded)| drawn - recorded))
    }))
}

const HOSTS: [Host; 5] = [Holds(64), Holds(256), Joins(256), Holds(1024), Joins(1024)];
const SLOW_HOSTS: [Host; 2] = [Holds(2048), Joins(2048)];

#[test]
fn the_itd_stays_small_while_the_lane_ramps_through_the_front() {
    let mut rig = Rig::ku100();
    for host in HOSTS.into_iter().chain(SLOW_HOSTS) {
        let itds = Crossing::all(&[0.1, 0.25], STEADY).into_iter().map(|crossing| {
            let itds = itds_us(&mut rig, host, |seconds| crossing.as_recorded(seconds));
            worst(between(&itds, crossing.start_s, crossing.start_s + crossing.ramp_s + 0.1))
        });
        at_most(format!("{host:?}, µs of ITD at the wrap"), worst(itds), 300.0);
    }
}

#[test]
fn a_recorded_circle_is_heard_as_it_was_drawn() {
    for (turns_per_s, limits_us) in
        [(0.1, [80.0, 210.0]), (0.5, [180.0, 450.0]), (1.0, [220.0, 450.0]), (2.0, [420.0, 820.0])]
    {
        let crossings = Crossing::all(&[turns_per_s], STEADY);
        for (hosts, limit_us) in [&HOSTS[..], &SLOW_HOSTS].into_iter().zip(limits_us) {
            let what = format!("{turns_per_s} turns a second, {hosts:?}, µs from the circle");
            at_most(what, departure_us(hosts, &crossings), limit_us);
        }
    }
}

#[test]
fn an_unsteady_hand_crosses_behind_the_head() {
    // Sixty positions a second, at a speed that swings between a fifth and nine fifths.
    let crossings = Crossing::all(&[0.1, 0.5], |seconds, _| {
        let frame_s = (seconds * 60.0).round() / 60.0;
        frame_s + 0.8 * (TAU * 7.0 * frame_s).sin() / (TAU * 7.0)
    });
    at_most("an unsteady hand, µs from its path", departure_us(&HOSTS, &crossings), 250.0);
}

#[test]
fn a_source_that_stops_just_after_the_crossing_stays_there() {
    let crossings =
        Crossing::all(&[0.1, 0.5], |seconds, crossing| seconds.min(crossing.ramp_s / 2.0));
    at_most("a source that stops, µs from its path", departure_us(&HOSTS, &crossings), 180.0);

    let mut rig = Rig::ku100();
    for crossing in crossings {
        let stopped = itds_us(&mut rig, Holds(1024), |seconds| crossing.as_recorded(seconds));
        let still = itds_us(&mut rig, Holds(1024), |_| crossing.as_drawn(LENGTH_S));
        assert!((stopped.last().unwrap() - still.last().unwrap()).abs() < 1.0, "{crossing:?}");
    }
}

/// The milliseconds from the start of a move at [`RAMP_AT_S`] to the moment when the source passes
/// nine tenths of the ITD that it has at 90°.
fn ms_to_the_side(host: Host, lane: impl Fn(f64) -> f64) -> f64 {
    let mut rig = Rig::ku100();
    let side_us = *itds_us(&mut rig, host, |_| 90.0).last().unwrap();
    let itds = itds_us(&mut rig, host, lane);
    let periods = between(&itds, RAMP_AT_S, LENGTH_S).position(|itd_us| itd_us > 0.9 * side_us);
    1000.0 * periods.expect("it reaches the side") as f64 / TONE_HZ
}

#[test]
fn a_jump_from_the_rear_is_held_up_only_while_the_source_travels() {
    for (stop_s, limit_ms) in [(0.1, 35.0), (RAMP_AT_S, 90.0)] {
        let lane = |seconds: f64| match seconds {
            RAMP_AT_S.. => 90.0,
            _ => 178.0 + 90.0 * (seconds - stop_s).min(0.0),
        };
        let what = format!("a jump {:.1} s after stopping, ms", RAMP_AT_S - stop_s);
        at_most(what, ms_to_the_side(Holds(64), lane), limit_ms);
    }
}

#[test]
fn a_sweep_back_through_the_front_is_followed() {
    let lane = |seconds: f64| match seconds - RAMP_AT_S {
        since_s @ 0.0.. => 178.0 - 356.0 * (since_s / 0.25).min(1.0),
        before_s => 178.0 + 90.0 * before_s,
    };
    for host in [Holds(64), Holds(1024), Joins(1024)] {
        at_most(
            format!("{host:?}, ms for a sweep to reach the side"),
            ms_to_the_side(host, lane),
            110.0,
        );
        let itds = itds_us(&mut Rig::ku100(), host, lane);
        assert!(between(&itds, RAMP_AT_S + 0.15, RAMP_AT_S + 0.25).any(|itd_us| itd_us < -700.0));
    }
}

#[test]
fn a_swing_from_end_to_end_turns_on_time() {
    let triangle = |seconds: f64| 179.0 - 700.0 * (seconds - RAMP_AT_S).abs();
    let sine = |seconds: f64| 179.0 * (TAU * 1.5 * (seconds - RAMP_AT_S)).cos();
    let mut rig = Rig::ku100();
    for host in HOSTS {
        for swing in [&triangle as &dyn Fn(f64) -> f64, &sine] {
            // Mirrored in the axis of the ears it turns in front, and has much the same ITD.
            let behind = itds_us(&mut rig, host, swing);
            let ahead = itds_us(&mut rig, host, |seconds| 180.0 - swing(seconds));
            let gaps = between(&behind, 0.25, 0.45).zip(between(&ahead, 0.25, 0.45));
            at_most(
                format!("{host:?}, µs between mirrored swings"),
                worst(gaps.map(|(a, b)| a - b)),
                65.0,
            );
        }
    }
}

#[test]
fn a_sound_that_begins_during_the_ramp_begins_behind_at_any_block_size() {
    let crossing = Crossing { degrees_per_s: 90.0, start_s: RAMP_AT_S, ramp_s: 0.1, pace: STEADY };
    let onset = ((RAMP_AT_S + 0.03) * RATE) as usize;
    let input = [vec![0.0; onset], signals::white_noise(0, 4800)].concat();
    let mut rig = Rig::ku100();
    let mut play = |block| {
        let lane = |seconds| crossing.as_recorded(seconds);
        rig.play(&input, block, |seconds| {
            at(Params::default(), Holds(1024).azimuth(&lane, seconds), 0.0)
        })
    };
    let sound = play(1024);
    let Ears { left, right } =
        span(&sound, RAMP_AT_S + 0.03, RAMP_AT_S + 0.05).map(pinna_meters::energy);
    at_most("waking at the wrap, dB of ILD", pinna_meters::db(left / right).abs(), 3.0);
    assert!(play(16) == sound);
}
