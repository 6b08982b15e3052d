//! Sets that were measured with several loudspeakers, or a head that turns before them.

use crate::file::{COUNT, File, TAPS, arrivals, assert_is_toy_head, grid, responses};

/// The toy head, turned right in twelve steps before three loudspeakers, one above the other.
fn turning_before_a_column() -> (File, Vec<[f64; 3]>) {
    let views: Vec<_> = (0..12).map(|step| [-30.0 * f64::from(step), 0.0, 1.0]).collect();
    let emitters = [0.0, -30.0, 30.0].map(|elevation| [0.0, elevation, 1.5]);
    let heard = views.iter().flat_map(|view| emitters.map(|[_, e, r]| [-view[0], e, r])).collect();
    let file = File::new()
        .points("SourcePosition", &[[0.0; 3]], "cartesian", "metre")
        .points("EmitterPosition", &emitters, "spherical", "degree, degree, metre")
        .points("ListenerView", &views, "spherical", "degree, degree, metre");
    (file, heard)
}

/// Stores the responses of `heard` by measurement and ear, and then in either order.
fn stored(file: File, heard: &[[f64; 3]], emitters: usize, emitters_last: bool) -> File {
    let plain = responses(heard, TAPS);
    let count = heard.len() / emitters;
    let shape = if emitters_last { [count, 2, TAPS, emitters] } else { [count, 2, emitters, TAPS] };
    let value = |at: usize| {
        let (outer, third, last) =
            (at / (emitters * TAPS), at / shape[3] % shape[2], at % shape[3]);
        let (emitter, tap) = if emitters_last { (last, third) } else { (third, last) };
        plain[(2 * (outer / 2 * emitters + emitter) + outer % 2) * TAPS + tap]
    };
    let convention = if emitters_last { "SingleRoomMIMOSRIR" } else { "MultiSpeakerBRIR" };
    let values: Vec<_> = (0..plain.len()).map(value).collect();
    File { convention, ..file }.with("Data.IR", &shape, &values)
}

#[test]
fn each_emitter_and_turn_of_the_head_is_a_direction() {
    let (file, heard) = turning_before_a_column();
    for emitters_last in [false, true] {
        assert_is_toy_head(&stored(file.clone(), &heard, 3, emitters_last).load());
    }
}

#[test]
fn a_single_emitter_is_placed_from_its_source() {
    let views: Vec<_> = grid().into_iter().map(|[a, ..]| [-a, 0.0, 1.0]).collect();
    let heights = grid().into_iter().map(|[_, e, _]| [0.0, 0.0, 2.0 * e.to_radians().tan()]);
    let file = File::new()
        .points("SourcePosition", &heights.collect::<Vec<_>>(), "cartesian", "metre")
        .points("EmitterPosition", &[[2.0, 0.0, 0.0]], "cartesian", "metre")
        .points("ListenerView", &views, "spherical", "degree, degree, metre");
    for emitters_last in [false, true] {
        assert_is_toy_head(&stored(file.clone(), &grid(), 1, emitters_last).load());
    }
}

#[test]
fn emitters_turn_with_their_source() {
    let emitters: Vec<_> = grid().into_iter().map(|[a, e, r]| [a - 90.0, e, r]).collect();
    let file = File::new()
        .points("SourcePosition", &[[0.0; 3]], "cartesian", "metre")
        .points("SourceView", &[[0.0, 1.0, 0.0]], "cartesian", "metre")
        .points("EmitterPosition", &emitters, "spherical", "degree, degree, metre");
    assert_is_toy_head(&stored(file, &grid(), COUNT, true).load());
}

#[test]
fn each_emitter_may_have_its_own_delays() {
    let (file, heard) = turning_before_a_column();
    let by_ear = heard.chunks(3).flat_map(|column| {
        let ears = || column.iter().map(|&position| arrivals(position));
        ears().map(|ears| ears.left).chain(ears().map(|ears| ears.right)).collect::<Vec<_>>()
    });
    let (delays, gains): (Vec<_>, Vec<_>) = by_ear.map(|(at, gain)| (at as f64, gain)).unzip();
    let file =
        file.with("Data.IR", &[12, 2, 1, 3], &gains).with("Data.Delay", &[12, 2, 3], &delays);
    assert_is_toy_head(&file.load());
}
