//! Cartesian lanes and motions: where they put the source, when, and how cleanly.

use std::f64::consts::TAU;

use pinna_dsp::{
    Cycles, Degrees, Ears, Engine, MotionData, MotionPath, Orientation, Param, Params,
    SongPosition, Trajectory, Transport, Update,
};
use pinna_meters::{Bands, db, difference_db, energy, pitch_hz, sidebands_db, signals, worst};

use crate::support::*;

const SHAPES: [&str; 7] = ["orbit", "swing", "eight", "spiral", "fly-by", "wander", "path"];
const SPEED_OF_SOUND: f64 = 343.0;

fn shape(name: &str, changes: &str) -> Params {
    params(&format!("motion={name} {changes}"))
}

/// A song in 4/4 that has always had this tempo.
fn song(seconds: f64, tempo_bpm: f64) -> Transport {
    let position =
        SongPosition { seconds, beats: seconds * tempo_bpm / 60.0, bar_start_beats: 0.0 };
    Transport { tempo_bpm, beats_per_bar: 4.0, position: Some(position) }
}

/// Plays as a host does that tells its transport before each block.
fn play_song(
    rig: &mut Rig,
    input: &[f32],
    block: usize,
    params: Params,
    transport: impl Fn(f64) -> Transport,
) -> Sound {
    rig.play_stereo(Ears::both(input.to_vec()), block, |engine, seconds| {
        engine.set_params(&params);
        engine.set_transport(transport(seconds));
    })
}

fn from(sound: &Sound, start_s: f64) -> Sound {
    sound.as_ref().map(|samples| samples[(start_s * RATE).round() as usize..].to_vec())
}

/// A rig whose path runs from 2 m on the left to 30 m on the right, and is open.
fn with_open_path() -> Rig {
    let path = MotionPath::drawn(&[[-2.0, 0.5, 0.0], [0.0, 3.0, 0.0], [28.0, 10.0, 0.0]], false);
    let mut rig = Rig::ku100();
    rig.engine.install(Update::motion(MotionData { path: path.unwrap(), seed: 0 }, RATE)).unwrap();
    rig
}

#[test]
fn the_shapes_are_where_the_manual_says() {
    let data = MotionData::default();
    for (changes, count, expected) in [
        ("motion=orbit azimuth=-90 distance=2", 7.25, [0.0, 2.0, 0.0]),
        ("motion=orbit motion_reverse=on", 0.25, [1.0, 0.0, 0.0]),
        ("motion=orbit motion_tilt=30 motion_phase=10", 0.15, [-0.866, 0.0, 0.5]),
        ("motion=swing", 0.75, [1.0, 0.0, 0.0]),
        ("motion=eight", 0.125, [-1.414, 2.0, 0.0]),
        ("motion=spiral", 0.5, [0.0, -3.0, 0.0]),
        ("motion=fly-by azimuth=90 span=10", 0.25, [-1.0, 2.5, 0.0]),
        ("motion=fly-by coordinates=cartesian up=50", 0.5, [0.0, 1.0, 2.0]),
        ("motion=path azimuth=180 distance=2", 0.0, [0.0, -2.0, 0.0]),
    ] {
        let cycles = Cycles { count, per_second: 0.25 };
        let found = Trajectory::new(&params(changes), &data).at(cycles).cartesian();
        let error = worst(found.iter().zip(expected).map(|(a, b)| f64::from(a - b)));
        assert!(error < 1e-3, "{changes}: {found:?}");
    }
    let by_hand = shape("fly-by", "motion_sync=manual motion_phase=100");
    let end = Trajectory::new(&by_hand, &data).at(Cycles::default()).cartesian();
    assert!((end[0] + 2.0).abs() < 1e-4, "{end:?}");
}

#[test]
fn a_paths_points_can_be_found_again_in_the_room() {
    let data = MotionData::default();
    let placed = shape("path", "azimuth=70 elevation=20 distance=3 motion_tilt=40 motion_depth=30");
    let trajectory = Trajectory::new(&placed, &data);
    for point in data.path.points() {
        let again = trajectory.room_to_path(trajectory.path_to_room(point.metres)).unwrap();
        assert!(again.iter().zip(point.metres).all(|(a, b)| (a - b).abs() < 1e-4), "{again:?}");
    }
}

#[test]
fn every_shape_is_smooth_in_every_mode() {
    let mut rig = Rig::ku100();
    for name in SHAPES {
        let (limit_db, cycles): (_, &[_]) = match name {
            "orbit" => (-84.0, &["motion_sync=2-bars", "motion_sync=1/2"]),
            _ => (-75.0, &["motion_sync=2-bars", "motion_sync=2-bars motion_phase=50"]),
        };
        let mut levels = Vec::new();
        for (mode, cycle) in
            MODES.into_iter().flat_map(|mode| cycles.iter().map(move |c| (mode, c)))
        {
            levels.push(rig.artefacts_db(1000.0, 512, |_| in_mode(shape(name, cycle), mode)));
        }
        let worst_db = levels.into_iter().fold(f64::MIN, f64::max);
        at_most(format!("{name}, dB of artefacts at 1 kHz"), worst_db, limit_db);
    }
}

#[test]
fn a_fast_pass_close_to_the_head_spreads_a_tone_only_a_little() {
    let mut rig = Rig::ku100();
    for (name, changes, limit_db) in
        [("fly-by", "span=30 motion_depth=100", -71.0), ("eight", "motion_sync=1/2", -61.0)]
    {
        let artefacts_db = rig.artefacts_db(1000.0, 512, |_| shape(name, changes));
        at_most(format!("{name} {changes}, dB of artefacts at 1 kHz"), artefacts_db, limit_db);
    }
}

#[test]
fn any_block_size_gives_the_same_sound_from_any_place_in_the_song() {
    let mut rig = Rig::ku100();
    // The engine sleeps in the gap.
    let noise = [signals::white_noise(0, 9000), vec![0.0; 20_001], signals::white_noise(1, 9000)];
    let (noise, mut worst_db) = (noise.concat(), f64::NEG_INFINITY);
    for (name, start_s) in SHAPES.into_iter().zip([0.0, 3.1, -1.7, 59.999, 1.5, 3600.3, 777.77]) {
        let moving = shape(name, "motion_sync=1-bar doppler=on distance=3 input=stereo");
        let mut render =
            |block| play_song(&mut rig, &noise, block, moving, |s| song(start_s + s, 133.0));
        let whole = render(noise.len());
        for block in [7, 64, 441, 4096] {
            worst_db = worst_db.max(difference_db(&whole, &render(block)));
        }
    }
    at_most("block sizes, dB of difference", worst_db, -90.0);
}

#[test]
fn playback_from_the_middle_sounds_as_it_does_from_the_start() {
    let (mut rig, tone) = (Rig::ku100(), signals::sine(1000.0, 2.5, RATE));
    for name in SHAPES {
        let moving = shape(name, "distance=2");
        let whole = play_song(&mut rig, &tone, 512, moving, |s| song(s, 120.0));
        // On one of the first run's control frames, and between two.
        for frame in [72_000, 72_029] {
            let start_s = frame as f64 / RATE;
            let late =
                play_song(&mut rig, &tone[frame..], 512, moving, |s| song(start_s + s, 120.0));
            let after = |s: f64| difference_db(&from(&whole, start_s + s), &from(&late, s));
            at_most(format!("{name} from frame {frame}, dB after 10 ms"), after(0.01), -72.0);
            at_most(format!("{name} from frame {frame}, dB after 200 ms"), after(0.2), -90.0);
        }
    }
}

/// The azimuth at which a still source has the delay between the ears that `sound` has around a
/// time, for a tone of 500 Hz within 45° of the front.
fn heard_azimuth(rig: &mut Rig, sound: &Sound, at_s: f64) -> f64 {
    let lag = |sound: &Sound, at_s: f64| {
        let phases = span(sound, at_s - 0.002, at_s + 0.002).map(|samples| {
            let (mut sin, mut cos) = (0.0, 0.0);
            for (frame, &sample) in samples.iter().enumerate() {
                let window = 1.0 - (TAU * frame as f64 / samples.len() as f64).cos();
                let angle = TAU * 500.0 * frame as f64 / RATE;
                sin += window * f64::from(sample) * angle.sin();
                cos += window * f64::from(sample) * angle.cos();
            }
            cos.atan2(sin)
        });
        (phases.left - phases.right + 1.5 * TAU) % TAU
    };
    let (wanted, tone) = (lag(sound, at_s), signals::sine(500.0, 0.04, RATE));
    let (mut low, mut high) = (-45.0, 45.0);
    for _ in 0..12 {
        let middle = 0.5 * (low + high);
        let still = rig.still(&tone, at(params("near_field=off"), middle, 0.0));
        *(if lag(&still, 0.03) < wanted { &mut low } else { &mut high }) = middle;
    }
    low
}

#[test]
fn a_motion_is_on_the_beat() {
    let (mut rig, tone) = (Rig::ku100(), signals::sine(500.0, 2.2, RATE));
    let latency_s = rig.engine.latency() as f64 / RATE;
    // Each is straight ahead at these beats: as it passes, or where it turns.
    for (changes, tempo_bpm, beats) in [
        ("motion=orbit motion_sync=1-bar", 120.0, [4.0, 4.0]),
        ("motion=orbit motion_sync=1/4", 120.0, [1.0, 3.0]),
        ("motion=orbit motion_sync=1/4 motion_reverse=on", 180.0, [2.0, 5.0]),
        ("motion=swing motion_sync=1/4", 120.0, [1.0, 2.5]),
        ("motion=swing motion_sync=1/4 motion_depth=100 azimuth=180", 120.0, [1.25, 2.75]),
        ("motion=eight motion_sync=1/2", 120.0, [1.0, 2.0]),
        ("motion=spiral motion_sync=1/2", 120.0, [2.0, 4.0]),
        ("motion=fly-by motion_sync=1/2", 120.0, [1.0, 3.0]),
    ] {
        let moving = with(params("near_field=off distance_gain=0"), changes);
        let sound = play_song(&mut rig, &tone, 512, moving, |s| song(s, tempo_bpm));
        let errors =
            beats.map(|beat| heard_azimuth(&mut rig, &sound, beat * 60.0 / tempo_bpm + latency_s));
        at_most(format!("{changes} at {tempo_bpm} BPM, ° off the beat"), worst(errors), 2.0);
    }
}

#[test]
fn a_motion_follows_a_change_of_tempo_and_runs_on_when_the_song_stops() {
    let (mut rig, tone) = (Rig::ku100(), signals::sine(500.0, 3.2, RATE));
    // Two beats at 120 and four at 240. From 1.5 s on the host gives no position.
    let sound = play_song(&mut rig, &tone, 480, shape("orbit", "motion_sync=1-bar"), |s| match s {
        ..1.0 => song(s, 120.0),
        ..1.5 => song(s - 0.5, 240.0),
        _ => Transport { tempo_bpm: 240.0, ..Transport::default() },
    });
    let errors = [1.5, 2.5].map(|at_s| heard_azimuth(&mut rig, &sound, at_s + 32.0 / RATE));
    at_most("° off the beat", worst(errors), 2.0);
}

#[test]
fn a_source_that_wakes_from_silence_is_already_on_the_beat() {
    let mut rig = Rig::ku100();
    let hit = [vec![0.0; 47_520], signals::sine(500.0, 0.05, RATE)].concat();
    let sound = rig.still(&hit, shape("orbit", "motion_sync=1/4 near_field=off"));
    at_most("° off the beat", heard_azimuth(&mut rig, &sound, 1.0 + 32.0 / RATE).abs(), 2.0);
}

/// So high that a fade between two phases cannot pass for a bend of pitch.
const HIGH_HZ: f64 = 8000.0;

/// The furthest that any 20 ms stray from [`HIGH_HZ`], in per cent.
fn screech(sound: &Sound, from_s: f64, to_s: f64) -> f64 {
    let windows = span(sound, from_s, to_s).left.windows(960).step_by(480);
    worst(windows.map(|window| 100.0 * (pitch_hz(window, RATE) / HIGH_HZ - 1.0)))
}

/// The energy beyond ±1 kHz of a tone of 1 kHz, which is a click's, and the [`screech`].
fn click_and_screech(
    from_s: f64,
    to_s: f64,
    mut play: impl FnMut(Vec<f32>) -> Sound,
) -> (f64, f64) {
    let [low, high] = [1000.0, HIGH_HZ].map(|hz| play(signals::sine(hz, to_s, RATE)));
    (sidebands_db(span(&low, from_s, to_s), 1000.0, 1000.0, RATE), screech(&high, from_s, to_s))
}

#[test]
fn no_start_stop_change_or_loop_clicks_or_screeches() {
    let mut rig = with_open_path();
    let names = || SHAPES.into_iter().chain(["off"]);
    let moving = |name| shape(name, "doppler=on distance=2 distance_gain=30 motion_sync=4-bars");
    let (mut clicks, mut strays) = (Vec::new(), Vec::new());
    for (before, after) in names().flat_map(|before| names().map(move |after| (before, after))) {
        let host = |engine: &mut Engine, seconds: f64| {
            let is_after = seconds >= 0.7;
            engine.set_params(&moving(if is_after { after } else { before }));
            // A shape that stays the same loops instead.
            let start_s = if is_after && before == after { 0.3 } else { 5.0 };
            engine.set_transport(song(start_s + seconds, 120.0));
        };
        let (click_db, stray) =
            click_and_screech(0.3, 1.2, |tone| rig.play_stereo(Ears::both(tone), 480, host));
        clicks.push(click_db);
        strays.push(stray);
    }
    at_most("dB beyond ±1 kHz", clicks.into_iter().fold(f64::MIN, f64::max), -69.0);
    at_most("% of pitch", worst(strays), 6.0);
}

#[test]
fn a_short_leap_does_not_bend_the_pitch() {
    let (mut rig, tone) = (Rig::ku100(), signals::sine(HIGH_HZ, 0.8, RATE));
    let mut strays = Vec::new();
    // The spiral is 0.1 to 0.9 m further out than the placed position, and hardly moves.
    for depth in [2.5, 3.9, 5.0, 12.5, 22.5] {
        let changes = format!("doppler=on distance=2 motion_sync=32-bars motion_depth={depth}");
        let (spiral, off) = (shape("spiral", &changes), shape("off", &changes));
        // A start, a stop and a loop point.
        for takes in [
            [(off, 32.0), (spiral, 32.0)],
            [(spiral, 32.0), (off, 32.0)],
            [(spiral, 32.0), (spiral, 0.0)],
        ] {
            let sound = rig.play_stereo(Ears::both(tone.clone()), 480, |engine, seconds| {
                let (params, start_s) = takes[usize::from(seconds >= 0.4)];
                // Overhead, where no turn changes the delay to an ear.
                engine.set_params(&at(params, 0.0, 90.0));
                engine.set_transport(song(start_s + seconds, 120.0));
            });
            strays.push(screech(&sound, 0.3, 0.8));
        }
    }
    at_most("leaps of under 1 m, % of pitch", worst(strays), 1.0);
}

#[test]
fn the_way_back_to_the_start_neither_clicks_nor_screeches() {
    let mut rig = with_open_path();
    // Both fly at about 8 m/s, which is 2.3 % of pitch.
    for (name, changes) in [("fly-by", "distance=3 span=32"), ("path", "")] {
        let moving = with(shape(name, "doppler=on distance_gain=30"), changes);
        for start_s in [3.2, 0.0] {
            let (click_db, stray) = click_and_screech(0.1, 1.4, |tone| {
                play_song(&mut rig, &tone, 512, moving, |s| song(start_s + s, 120.0))
            });
            at_most(format!("{name} from {start_s} s, dB beyond ±1 kHz"), click_db, -69.0);
            at_most(format!("{name} from {start_s} s, % of pitch"), stray, 4.0);
        }
    }
}

/// The worst error of pitch, in per cent, of a source that passes 3 m away at 20 m/s at `pass_s`.
fn pitch_error(sound: &Sound, pass_s: f64) -> f64 {
    let errors = (-60..60).map(|step| {
        let left_s = f64::from(step) / 50.0;
        let distance_m = (20.0 * left_s).hypot(3.0);
        let expected_hz = 4000.0 / (1.0 + 400.0 * left_s / distance_m / SPEED_OF_SOUND);
        let heard_s = pass_s + left_s + distance_m / SPEED_OF_SOUND;
        let heard = span(sound, heard_s - 0.005, heard_s + 0.005).map(|ear| pitch_hz(ear, RATE));
        worst(heard.map(|hz| 100.0 * (hz / expected_hz - 1.0)))
    });
    worst(errors)
}

#[test]
fn a_straight_flight_has_the_physical_pitch_curve() {
    let (mut rig, tone) = (Rig::ku100(), signals::sine(4000.0, 3.6, RATE));
    let fly_by = shape("fly-by", "doppler=on distance=3 span=40 motion_depth=100");
    at_most("fly-by, worst % of pitch", pitch_error(&rig.still(&tone, fly_by), 2.0), 1.0);

    let sound = rig.play(&tone, 64, |seconds| {
        let mut lanes = params("coordinates=cartesian doppler=on span=40 front=7.5");
        lanes.set(Param::Right, 50.0 * (seconds as f32 - 2.0));
        lanes
    });
    // Automation is not known ahead, so its pitch is late by the smoothing.
    at_most("a ramp of Right, worst % of pitch", pitch_error(&sound, 2.0 + 0.06), 1.0);
}

#[test]
fn a_cartesian_position_sounds_as_its_polar_twin() {
    let (mut rig, bands) = (Rig::ku100(), Bands::third_octaves(50.0, 16_000.0));
    let mut errors_db = Vec::new();
    for (index, (azimuth, elevation)) in everywhere(45).enumerate() {
        let metres = [0.15, 0.4, 1.0, 3.0, 9.9][index % 5];
        let mut polar = at(in_mode(params("room=30"), MODES[index % 3]), azimuth, elevation);
        polar.set(Param::Distance, metres as f32);
        let mut twin =
            with(polar, "coordinates=cartesian span=10 azimuth=0 elevation=0 distance=1");
        let (azimuth, elevation) = (azimuth.to_radians(), elevation.to_radians());
        for (param, share) in [
            (Param::Right, -azimuth.sin() * elevation.cos()),
            (Param::Front, azimuth.cos() * elevation.cos()),
            (Param::Up, elevation.sin()),
        ] {
            twin.set(param, (10.0 * metres * share) as f32);
        }
        for (a, b) in rig.spectra(polar).zip(rig.spectra(twin)) {
            let levels = a.levels_db(&bands).into_iter().zip(b.levels_db(&bands));
            errors_db.extend(levels.map(|(a, b)| a - b));
        }
    }
    at_most("cartesian against polar, worst dB", worst(errors_db), 0.05);
}

#[test]
fn a_flight_through_the_head_is_smooth_and_bounded() {
    let (mut rig, tone) = (Rig::ku100(), signals::sine(1000.0, 4.5, RATE));
    let at_one_metre = rig.still(&tone, params("azimuth=90"));
    // Straight up there is no way over the crown, so the source changes sides as in a jump.
    for (lane, margin_hz) in [(Param::Right, 100.0), (Param::Front, 100.0), (Param::Up, 1000.0)] {
        let sound = rig.play(&tone, 512, |seconds| {
            let mut lanes = params("coordinates=cartesian front=0");
            lanes.set(lane, 25.0 * (seconds as f32 - 2.5));
            lanes
        });
        let artefacts_db = sidebands_db(span(&sound, 0.5, 4.5), 1000.0, margin_hz, RATE);
        at_most(format!("along {lane:?} at 1 m/s, dB beyond ±{margin_hz} Hz"), artefacts_db, -75.0);
        let loudest = |sound: &Sound| {
            worst(sound.as_ref().into_iter().flat_map(|ear| ear.chunks(480).map(energy)))
        };
        at_most(
            format!("along {lane:?}, dB over 1 m"),
            db(loudest(&sound) / loudest(&at_one_metre)),
            12.0,
        );
    }
}

#[test]
fn a_wander_is_the_same_for_its_seed_and_does_not_repeat() {
    let wander = shape("wander", "");
    let azimuths = |seed, first: u8| {
        let data = MotionData { seed, ..MotionData::default() };
        let cycles =
            |step: u8| Cycles { count: f64::from(first) + f64::from(step) / 8.0, per_second: 1.0 };
        (0..8)
            .map(|step| Trajectory::new(&wander, &data).at(cycles(step)).azimuth.0)
            .collect::<Vec<_>>()
    };
    assert_eq!(azimuths(1, 0), azimuths(1, 0));
    assert_ne!(azimuths(1, 0), azimuths(2, 0));
    assert_ne!(azimuths(1, 0), azimuths(1, 1));
}

#[test]
fn a_head_locked_source_ignores_the_tracker() {
    let noise = Ears::both(signals::white_noise(0, 24_000));
    let turned = Orientation::from_yaw_pitch_roll(Degrees(60.0), Degrees(0.0), Degrees(0.0));
    let play = |locked_until_s: f64| {
        Rig::ku100().play_stereo(noise.clone(), 512, |engine: &mut Engine, seconds| {
            if seconds == 0.0 {
                engine.set_listener(turned);
            }
            engine.set_params(&params(if seconds < locked_until_s {
                "head_locked=on"
            } else {
                ""
            }));
        })
    };
    assert_eq!(play(1.0), Rig::ku100().still(&noise.left, Params::default()));
    let unlocked = Rig::ku100().still(&noise.left, params("azimuth=-60"));
    assert!(difference_db(&from(&unlocked, 0.4), &from(&play(0.1), 0.4)) < -80.0);
}
