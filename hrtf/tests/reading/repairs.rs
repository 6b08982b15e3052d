//! Faults that are mended, and said to be.

use pinna_hrtf::{Decibels, Metres, Note};

use crate::file::{COUNT, File, RATE, TAPS, assert_is_toy_head, grid, noise, repairs, responses};

const RIGHT_EAR_FIRST: [f64; 6] = [0.0, -0.09, 0.0, 0.0, 0.09, 0.0];

/// Responses of `seconds`, with noise under an envelope, which is a function of time.
fn with_tail(seconds: f64, envelope: impl Fn(f64) -> f64) -> File {
    let taps = (seconds * RATE) as usize;
    let positions = &grid()[..4];
    let mut samples = responses(positions, taps);
    let mut noise = noise();
    for (index, sample) in samples.iter_mut().enumerate() {
        *sample += noise() * envelope((index % taps) as f64 / RATE);
    }
    File::at(positions).with("Data.IR", &[4, 2, taps], &samples)
}

fn decay(level: f64, rt60: f64) -> impl Fn(f64) -> f64 {
    move |time| level * 1e-3f64.powf(time / rt60)
}

#[test]
fn mirrored_azimuths_are_put_right() {
    let mirrored: Vec<_> = grid().into_iter().map(|[a, e, r]| [-a, e, r]).collect();
    let set = File::new().points("SourcePosition", &mirrored, "spherical", "").load();
    assert_is_toy_head(&set);
    assert_eq!(repairs(&set), [Note::Mirrored]);
}

#[test]
fn swapped_receivers_are_believed_only_if_the_responses_agree() {
    let swapped =
        File::edited(TAPS, |all| all.chunks_mut(2 * TAPS).for_each(|pair| pair.rotate_left(TAPS)));
    for (file, note) in [(File::new(), Note::EarsMislabelled), (swapped, Note::ChannelsExchanged)] {
        let set = file.with("ReceiverPosition", &[2, 3, 1], &RIGHT_EAR_FIRST).load();
        assert_is_toy_head(&set);
        assert_eq!(repairs(&set), [note]);
    }
}

#[test]
fn an_inverted_ear_is_put_right() {
    let inverted = File::edited(TAPS, |all| {
        all.chunks_mut(TAPS).skip(1).step_by(2).flatten().for_each(|sample| *sample = -*sample)
    });
    let set = inverted.load();
    assert_is_toy_head(&set);
    assert_eq!(repairs(&set), [Note::OppositePolarity]);
}

#[test]
fn a_set_without_time_differences_is_warned_of() {
    let aligned = File::edited(TAPS, |all| {
        all.chunks_mut(TAPS).for_each(|ear| ear.sort_by(|a, b| b.total_cmp(a)))
    });
    assert_eq!(repairs(&aligned.load()), [Note::DoubtfulTiming]);
}

#[test]
fn a_repeated_direction_is_kept_once() {
    let set = File::at(&[grid(), vec![[360.0, 0.0, 1.5], [-90.0, 30.0, 1.5]]].concat()).load();
    assert_is_toy_head(&set);
    assert_eq!(repairs(&set), [Note::Duplicates(2)]);
}

#[test]
fn the_farthest_complete_shell_is_kept() {
    let shell = |distance| grid().into_iter().map(move |[a, e, _]| [a, e, distance]);
    let shells = [0.25, 1.0, 0.95, 0.5].into_iter().flat_map(shell).chain(shell(3.0).take(12));
    let set = File::at(&shells.collect::<Vec<_>>()).load();
    assert_is_toy_head(&set);
    let note = Note::SeveralDistances {
        nearest: Metres(0.25),
        farthest: Metres(3.0),
        kept: Metres(1.0),
        dropped: 120,
    };
    assert_eq!((set.distance(), repairs(&set)), (Metres(1.0), vec![note]));
}

#[test]
fn loudspeakers_at_uneven_distances_are_all_kept() {
    let uneven = grid().into_iter().map(|[a, e, _]| [a, e, 2.0 + a / 200.0]);
    assert_is_toy_head(&File::at(&uneven.collect::<Vec<_>>()).load());
}

#[test]
fn missing_distances_are_filled_in() {
    let mut positions = grid();
    positions[3][2] = 0.0;
    positions[4][2] = f64::NAN;
    let set = File::at(&positions).load();
    assert_is_toy_head(&set);
    assert_eq!((set.distance(), repairs(&set)), (Metres(1.5), vec![Note::NoDistance(2)]));

    positions.iter_mut().for_each(|position| position[2] = 0.0);
    assert_eq!(repairs(&File::at(&positions).load()), [Note::DistanceAssumed(Metres(1.0))]);
}

#[test]
fn failed_measurements_are_left_out() {
    const NEVER_WRITTEN: f64 = 9.969_209_968_386_869e36;
    let file = File::edited(TAPS, |all| {
        all[..TAPS].fill(0.0);
        all[2 * TAPS..4 * TAPS].fill(1e-6);
        all[4 * TAPS..6 * TAPS].fill(1e200);
        all[6 * TAPS..48 * TAPS].fill(NEVER_WRITTEN);
    });
    let set = file.load();
    assert_eq!((set.measurements().len(), repairs(&set)), (COUNT - 24, vec![Note::Faulty(24)]));
}

#[test]
fn samples_of_any_size_come_out_ordinary() {
    for exponent in [-300, -40, 9, 300] {
        let scale = 10f64.powi(exponent) / 0.8;
        let set =
            File::edited(TAPS, |all| all.iter_mut().for_each(|sample| *sample *= scale)).load();
        assert_is_toy_head(&set);
        assert_eq!(repairs(&set), [Note::Rescaled(Decibels(-20.0 * exponent as f32))]);
    }
}

#[test]
fn travel_time_is_cut_and_is_no_room() {
    let set = File::edited(4800, |all| all.rotate_right(3000)).load();
    assert_is_toy_head(&set);
    assert!(!set.is_room() && set.taps() < 1500, "{set:?}");
}

#[test]
fn padding_and_noise_are_no_room() {
    let faded_noise = |time: f64| 2e-3 * (10.0 * (1.0 - time)).min(1.0);
    for file in [with_tail(1.0, |_| 0.0), with_tail(1.0, |_| 2e-3), with_tail(1.0, faded_noise)] {
        let set = file.load();
        assert!(!set.is_room() && set.taps() < 1500, "{set:?}");
    }
}

#[test]
fn dry_live_and_truncated_rooms_keep_their_tails() {
    for (seconds, level, rt60) in
        [(0.3, 0.004, 0.15), (2.0, 0.02, 1.8), (0.1, 0.03, 3.0), (0.06, 0.01, 0.2)]
    {
        let set = with_tail(seconds, decay(level, rt60)).load();
        assert!(set.is_room(), "{set:?}");
        assert_eq!(set.taps(), (seconds * RATE) as usize);
    }
}

#[test]
fn a_tail_past_two_seconds_is_faded_out() {
    let set = with_tail(2.5, decay(0.02, 8.0)).load();
    assert!(set.notes().contains(&Note::RoomShortened(2.0)));
    assert_eq!(set.taps(), 96_000);
    let last = set.measurements().flat_map(|each| each.responses).map(|ear| ear[95_999].abs());
    assert!(last.fold(0.0, f32::max) < 1e-6);
}

#[test]
fn open_caps_and_flat_grids_are_warned_of() {
    assert!(matches!(File::new().load().notes(), [Note::Gaps(gap)] if (gap.0 - 60.0).abs() < 0.5));
    assert_eq!(File::at(&grid()[..12]).load().notes(), [Note::HorizontalOnly]);
    let arc = File::at(&[-60.0, -30.0, 0.0, 30.0, 60.0].map(|azimuth| [azimuth, 0.0, 1.5])).load();
    assert!(
        matches!(arc.notes(), [Note::HorizontalOnly, Note::Gaps(gap)] if (gap.0 - 120.0).abs() < 0.5)
    );
}

#[test]
fn onsets_that_wrapped_round_are_rotated_back() {
    for (taps, early) in [(128, 6), (128, 20), (256, 34), (4800, 20)] {
        let wrap = |all: &mut [f64]| all.chunks_mut(taps).for_each(|ear| ear.rotate_left(early));
        let set = File::edited(taps, wrap).load();
        assert_is_toy_head(&set);
        assert!(matches!(set.notes(), [Note::OnsetsWrapped(_), ..]) && !set.is_room(), "{set:?}");
    }
}

#[test]
fn a_response_that_is_cut_off_while_loud_has_not_wrapped() {
    let set = with_tail(0.02, decay(0.1, 1.0)).load();
    assert!(!set.notes().iter().any(|note| matches!(note, Note::OnsetsWrapped(_))), "{set:?}");
}

#[test]
fn a_missing_side_is_mirrored() {
    let sides: [fn(f64) -> bool; 2] = [|a| a <= 180.0, |a| a == 0.0 || a >= 180.0];
    for is_measured in sides {
        let half: Vec<_> = grid().into_iter().filter(|&[a, ..]| is_measured(a)).collect();
        let set = File::at(&half).load();
        assert_is_toy_head(&set);
        assert_eq!(repairs(&set), [Note::SideMirrored(15)]);
    }
}

#[test]
fn a_side_that_is_missing_in_part_keeps_what_it_has() {
    let most: Vec<_> = grid().into_iter().filter(|&[a, ..]| a <= 180.0 || a >= 300.0).collect();
    let set = File::at(&most).load();
    assert_is_toy_head(&set);
    assert_eq!(repairs(&set), [Note::SideMirrored(9)]);
}

#[test]
fn an_irregular_grid_lacks_no_side() {
    let spiral = |step: f64| [137.508 * step, ((step + 0.5) / 10.0 - 1.0).asin().to_degrees(), 1.5];
    let positions: Vec<_> = (0..20).map(f64::from).map(spiral).collect();
    assert_eq!(repairs(&File::at(&positions).load()), []);
}
