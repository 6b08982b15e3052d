//! A motion follows the host's song, in both formats.

use pinna_dsp::{Motion, MotionSync, Param, SongPosition, Transport};
use pinna_host::Format;

use crate::support::*;

const ORBIT: [(Param, f32); 2] = [
    (Param::Motion, Motion::Orbit as u8 as f32),
    (Param::MotionSync, MotionSync::OneBar as u8 as f32),
];

/// In the third bar of 7/8, which began at beat 9, after other metres and a faster start.
const SONG: Transport = Transport {
    tempo_bpm: 97.0,
    beats_per_bar: 3.5,
    position: Some(SongPosition { seconds: 5.0, beats: 11.25, bar_start_beats: 9.0 }),
};

/// What the bare engine makes of an orbit, if it is told each transport before its part of the noise.
fn expected(parts: &[(Transport, usize)]) -> Signal {
    let (mut engine, mut start) = (Scene::new(&ORBIT).engine(), 0);
    let mut sound = noise(parts.iter().map(|(_, frames)| frames).sum());
    for &(transport, frames) in parts {
        engine.set_transport(transport);
        engine.process(sound.as_mut().map(|ear| &mut ear[start..start + frames]));
        start += frames;
    }
    sound
}

#[test]
fn any_block_size_gives_the_same_orbit_from_the_middle_of_a_song() {
    let expected = expected(&[(SONG, 48_000)]);
    assert!(difference_db(&expected, &Scene::new(&ORBIT).render(&noise(48_000))) > -10.0);
    for format in Format::ALL {
        let mut plugin = active_in(format, &ORBIT);
        for block in [13, 64, 1000, MAX_BLOCK] {
            plugin.reset();
            plugin.set_transport(SONG);
            let difference =
                difference_db(&expected, &play(&mut plugin, &noise(48_000), block, &[]));
            println!("{format:?}, blocks of {block}: {difference:.1} dB");
            assert!(difference < -90.0, "{format:?}, blocks of {block}: {difference:.1} dB");
        }
    }
}

#[test]
fn an_orbit_follows_a_loop_and_runs_on_at_the_tempo_once_the_song_stops() {
    let stopped = Transport { tempo_bpm: 180.0, position: None, ..SONG };
    let parts = [(SONG, 9001), (SONG, 9002), (stopped, 9003)];
    for format in Format::ALL {
        let (mut plugin, mut sound, mut start) = (active_in(format, &ORBIT), noise(27_006), 0);
        for (transport, frames) in parts {
            plugin.set_transport(transport);
            plugin
                .play(sound.as_mut().map(|ear| &mut ear[start..start + frames]), BLOCK, &[])
                .unwrap();
            start += frames;
        }
        assert_same(&sound, &expected(&parts));
    }
}

#[test]
fn with_no_song_an_orbit_begins_at_each_reset() {
    for format in Format::ALL {
        let mut plugin = active_in(format, &ORBIT);
        for _ in 0..2 {
            assert_same(&listen(&mut plugin), &Scene::new(&ORBIT).listen());
            plugin.reset();
        }
    }
}
