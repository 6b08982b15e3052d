//! Nothing that the audio thread may call allocates or frees.
//!
//! This is a program of its own, since counting replaces the allocator.

use std::hint::black_box;
use std::sync::Arc;

use pinna_dsp::{
    BlindSwitch, Degrees, Direction, Ears, Engine, HeadphoneEq, HrirSet, Measurement, Metres,
    Model, MotionData, Orientation, Param, Params, Transport, Update,
};
use pinna_meters::signals::white_noise;

const RATE: f64 = 48_000.0;

/// The number of allocations that `work` makes on this thread, and of those that it frees.
fn heap_calls(work: impl FnOnce()) -> (u64, i64) {
    let counts = allocation_counter::measure(work);
    (counts.count_total, counts.count_total.cast_signed() - counts.count_current)
}

/// A head that hears a click from each side, and then `tail_frames` of a room.
fn model(tail_frames: usize, setting: &str) -> Arc<Model> {
    let mut response = vec![0.0; 256];
    response[0] = 20.0;
    response.extend(white_noise(0, tail_frames));
    let measurements = [0.0, 90.0, 180.0, 270.0_f32].map(|azimuth| Measurement {
        direction: Direction::new(Degrees(azimuth), Degrees(0.0)),
        responses: Ears::both(&response),
        delays_s: Ears::new(-1.0, 1.0).map(|side| 3e-4 * (1.0 + side * azimuth.to_radians().sin())),
    });
    let set = HrirSet::new(RATE, Metres(1.0), measurements).unwrap();
    assert_eq!(set.is_room(), tail_frames > 0);
    let mut params = Params::default();
    let (id, text) = setting.split_once('=').unwrap();
    let param = Param::from_id(id).unwrap();
    params.set(param, param.parse(text).unwrap());
    Arc::new(Model::new(&set, RATE, &params.settings()).unwrap())
}

/// Moves one parameter to anywhere in its range or a little beyond, and asks all that can be asked.
fn automate(engine: &mut Engine, params: &mut Params, random: &mut fastrand::Rng) {
    let param = *random.choice(Param::ALL).unwrap();
    let (min, max) = param.scale().bounds();
    params.set(param, min + (max - min) * (1.6 * random.f32() - 0.3));
    engine.set_params(params);
    let [yaw, pitch, roll] = [(); 3].map(|()| Degrees(360.0 * random.f32()));
    engine.set_angles(yaw, pitch);
    engine.set_listener(Orientation::from_yaw_pitch_roll(yaw, pitch, roll));
    engine.set_mono_check(random.bool());
    engine.set_transport(Transport { tempo_bpm: 300.0 * random.f64(), ..Transport::default() });

    black_box((engine.cycles(), engine.latency(), engine.tail(), engine.sample_rate()));
    black_box((params.get(param), params.settings(), params.unmet(param)));
    black_box(Orientation::from_quaternion([random.f32(); 4]));
}

#[test]
fn playing_automating_and_changing_parts_never_touch_the_heap() {
    let models = [model(0, "output=headphones"), model(9000, "output=speakers")];
    let eq = HeadphoneEq::parse(b"Filter: ON PK Fc 3000 Hz Gain 6 dB Q 4").unwrap();
    let parts = |turn: usize| {
        let eq = Some(&eq).filter(|_| turn % 4 < 2);
        [
            Update::model(models[turn % 2].clone()),
            Update::headphones(eq, RATE),
            Update::motion(MotionData::default(), RATE),
        ]
    };
    let mut waiting: Vec<Update> = (0..12).flat_map(parts).collect();
    let mut misfit = Some(Update::headphones(None, 44_100.0));
    let (mut retired, count) = (Vec::with_capacity(waiting.len()), waiting.len());
    let mut engine = Engine::new(models[0].clone());
    let (noise, mut sound) = (white_noise(0, 1000), Ears::both([0.0; 1000]));
    let (mut params, mut random) = (Params::default(), fastrand::Rng::with_seed(0));

    let calls = heap_calls(|| {
        for block in 0..6000 {
            automate(&mut engine, &mut params, &mut random);
            if block % 250 < 10
                && let Some(update) = waiting.pop()
            {
                black_box(engine.check_install(&update).is_ok());
                waiting.extend(engine.install(update).err());
            }
            misfit = misfit.take().and_then(|update| engine.install(update).err());
            retired.extend(engine.take_retired());

            // The last quarter of each thousand blocks is silent.
            let level = f32::from(block % 1000 < 750);
            for channel in sound.as_mut() {
                *channel = std::array::from_fn(|frame| level * noise[frame]);
            }
            let frames = random.usize(..=noise.len());
            engine.process(sound.as_mut().map(|channel| &mut channel[..frames]));
            // In the middle of a fade to a new part.
            if block % 1000 == 253 {
                engine.reset();
            }
        }
    });
    assert_eq!(calls, (0, 0));
    assert!(retired.len() == count && misfit.is_some(), "{} were replaced", retired.len());
}

#[test]
fn a_blind_switch_and_a_monitor_never_touch_the_heap() {
    let (source, mut params) = (model(0, "output=headphones"), Params::default());
    let mut switch = BlindSwitch::new([(); 2].map(|()| Engine::new(source.clone())));
    let mut monitor = Engine::new(model(0, "role=monitor"));
    let (noise, mut random) = (white_noise(0, 1000), fastrand::Rng::with_seed(0));
    let calls = heap_calls(|| {
        for block in 0..600 {
            automate(&mut monitor, &mut params, &mut random);
            switch.engines().into_iter().for_each(|engine| engine.set_params(&params));
            match block % 20 {
                0 => switch.switch_to(random.choice([None, Some(0), Some(1)]).flatten()),
                10 if !switch.is_idle() => switch.reset(),
                _ => {}
            }
            let mut sound = Ears::both(std::array::from_fn::<_, 1000, _>(|frame| noise[frame]));
            let frames = random.usize(..=noise.len());
            switch.process(&mut monitor, sound.as_mut().map(|channel| &mut channel[..frames]));
        }
    });
    assert_eq!(calls, (0, 0));
}

#[test]
fn making_and_dropping_an_update_are_both_counted() {
    let mut update = None;
    assert!(heap_calls(|| update = Some(black_box(Update::headphones(None, RATE)))).0 > 0);
    assert!(heap_calls(|| drop(update)).1 > 0);
}
