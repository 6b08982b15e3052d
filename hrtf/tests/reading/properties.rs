//! Whatever goes in, what comes out is an error or a set that keeps its promises.
//!
//! `PROPTEST_CASES` and `PROPTEST_RNG_SEED` turn these into a longer search.

use pinna_hrtf::HrirSet;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::file::{File, assert_is_toy_head, grid};

fn seeded() -> ProptestConfig {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

fn assert_keeps_its_promises(bytes: &[u8]) {
    let Ok(set) = HrirSet::from_sofa(bytes) else {
        return;
    };
    assert!((0.1..=50.0).contains(&set.distance().0));
    assert!(set.taps() as f64 <= 2.0 * set.sample_rate() + 1.0);
    for (index, each) in set.measurements().enumerate() {
        assert!(
            set.measurements()
                .take(index)
                .all(|other| other.direction.chord(each.direction) > 1e-6)
        );
        assert!(each.delays_s.into_iter().all(|delay| (0.0..=0.02).contains(&delay)));
        for response in each.responses {
            assert!(response.iter().all(|sample| sample.abs() <= 1e3));
            assert!(response.iter().any(|&sample| sample != 0.0));
        }
    }
}

/// Mostly ordinary numbers, and now and then one that breaks arithmetic.
fn numbers(count: usize, ordinary: std::ops::Range<f64>) -> impl Strategy<Value = Vec<f64>> {
    let odd =
        select(&[0.0, -1.0, 90.0, 5e-324, 1e-300, 1e-30, 1e30, f64::MAX, f64::INFINITY, f64::NAN]);
    vec(prop_oneof![2 * count as u32 => ordinary, 1 => odd], count)
}

fn odd_file() -> impl Strategy<Value = File> {
    (2..8usize, 1..24usize, any::<bool>()).prop_flat_map(|(count, length, as_spectra)| {
        let geometry =
            (numbers(3 * count, -9.0..90.0), numbers(3, -1.0..1.0), numbers(3, -1.0..1.0));
        let timing =
            (numbers(1, 4e3..2e5), numbers(2 * count, -9.0..50.0), numbers(length, 0.0..24e3));
        let samples = numbers(2 * count * length, -1.0..1.0);
        (geometry, timing, samples).prop_map(
            move |((sources, listener, view), (rate, delays, mut hz), samples)| {
                let shape = [count, 2, length];
                hz.sort_by(f64::total_cmp);
                let file = File::new()
                    .with("SourcePosition", &[count, 3], &sources)
                    .with("ListenerPosition", &[1, 3], &listener)
                    .with("ListenerView", &[1, 3], &view)
                    .with("Data.SamplingRate", &[1], &rate)
                    .with("Data.Delay", &[count, 2], &delays)
                    .with("N", &[length], &hz)
                    .with("Data.IR", &shape, &samples)
                    .with("Data.Real", &shape, &samples)
                    .with("Data.Imag", &shape, &samples);
                file.without(if as_spectra { "Data.IR" } else { "Data.Real" })
            },
        )
    })
}

/// Emitters on either axis, whose positions and delays may have any number of columns.
fn odd_room() -> impl Strategy<Value = File> {
    (1..4usize, 1..6usize, 1..6usize, 1..4usize).prop_flat_map(|(count, third, last, columns)| {
        let emitters = select(vec![1, third, last]).prop_flat_map(move |emitters| {
            (
                Just(emitters),
                numbers(3 * emitters * columns, -2.0..2.0),
                numbers(2 * emitters * columns, 0.0..9.0),
            )
        });
        (emitters, numbers(2 * count * third * last, -1.0..1.0)).prop_map(
            move |((emitters, positions, delays), samples)| {
                File::at(&grid()[..count])
                    .with("EmitterPosition", &[emitters, 3, columns], &positions)
                    .with("Data.Delay", &[columns, 2, emitters], &delays)
                    .with("Data.IR", &[count, 2, third, last], &samples)
            },
        )
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_numbers_give_an_error_or_a_sound_set(file in odd_file()) {
        assert_keeps_its_promises(&file.bytes());
    }

    #[test]
    fn any_emitters_give_an_error_or_a_sound_set(file in odd_room()) {
        assert_keeps_its_promises(&file.bytes());
    }

    #[test]
    fn any_rotation_of_the_buffer_keeps_the_head(taps in 128..400usize, early in 0..60usize) {
        let rotate = |all: &mut [f64]| all.chunks_mut(taps).for_each(|ear| ear.rotate_left(early));
        assert_is_toy_head(&File::edited(taps, rotate).load());
    }

    #[test]
    fn any_damage_gives_an_error_or_a_sound_set(damage in vec((any::<Index>(), any::<u8>()), 1..6)) {
        let mut bytes = File::at(&grid()[2..4]).bytes();
        for (at, byte) in damage {
            *at.get_mut(&mut bytes) = byte;
        }
        assert_keeps_its_promises(&bytes);
    }
}
