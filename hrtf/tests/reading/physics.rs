//! Faults that cannot be mended, and are warned of.

use pinna_hrtf::Note;

use crate::file::{COUNT, File, TAPS, arrivals, grid, repairs};

#[test]
fn a_few_directions_on_the_wrong_side_are_counted() {
    let swap = |all: &mut [f64]| {
        all.chunks_mut(2 * TAPS).skip(2).take(3).for_each(|pair| pair.rotate_left(TAPS));
    };
    assert_eq!(repairs(&File::edited(TAPS, swap).load()), [Note::StrayTiming(3.0 / 36.0)]);
}

#[test]
fn azimuths_that_start_from_another_axis_are_warned_of() {
    for turn in [45.0, 90.0, 135.0] {
        let turned: Vec<_> = grid().into_iter().map(|[a, e, r]| [a + turn, e, r]).collect();
        let set = File::new().points("SourcePosition", &turned, "spherical", "").load();
        let warns = |note: &Note| matches!(note, Note::StrayTiming(_) | Note::DoubtfulTiming);
        assert!(set.notes().iter().any(warns), "{turn}: {set:?}");
    }
}

#[test]
fn time_differences_that_are_stored_twice_fit_no_head() {
    let delays: Vec<_> = grid().into_iter().flat_map(arrivals).map(|(at, _)| at as f64).collect();
    let set = File::new().with("Data.Delay", &[COUNT, 2], &delays).load();
    assert!(matches!(repairs(&set)[..], [.., Note::UnlikelyHead(1.2e-3..1.6e-3)]), "{set:?}");
}
