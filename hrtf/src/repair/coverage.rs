//! Warns of the directions and frequencies that a set does not cover.

use realfft::RealFftPlanner;

use super::{Draft, Row};
use crate::{Degrees, Direction, Note};

/// Within this of the horizontal, a ring counts as level.
const LEVEL: Degrees = Degrees(5.0);
/// A direction farther than this from any measurement is more guessed than interpolated.
const WIDE_GAP: Degrees = Degrees(25.0);
/// Gaps are sought from this many points, which lie about 13° apart.
const PROBES: usize = 256;
/// A set that reaches this far holds all the cues for direction.
const FULL_BAND_HZ: f64 = 15_000.0;
/// Power this far below the strongest frequency (-60 dB) is an empty band, not a notch or a slope.
const EMPTY: f64 = 1e-6;
/// The spectrum is averaged over about this many measurements, and this much of each.
const SPECTRA: usize = 16;
const SPECTRUM_S: f64 = 0.02;

pub(super) fn report(draft: &mut Draft) {
    let is_level = |row: &Row| row.direction.elevation().0.abs() < LEVEL.0;
    let rows = &draft.rows;
    let wider = |widest: f32, probe| widest.max(gap(rows, probe).0);
    let widest = Degrees(if rows.iter().all(is_level) {
        draft.notes.push(Note::HorizontalOnly);
        horizon().fold(0.0, wider)
    } else {
        sphere().fold(0.0, wider)
    });
    draft.notes.extend((widest > WIDE_GAP).then_some(Note::Gaps(widest)));
    let hz = bandwidth_hz(draft);
    draft.notes.extend((hz < FULL_BAND_HZ).then_some(Note::NarrowBand(hz)));
}

/// Directions that are spread evenly over the sphere.
pub(super) fn sphere() -> impl Iterator<Item = Direction> {
    const GOLDEN_ANGLE: f32 = 137.507_77;
    (0..PROBES).map(|index| {
        let height = 2.0 * index as f32 / (PROBES - 1) as f32 - 1.0;
        Direction::new(Degrees(GOLDEN_ANGLE * index as f32), Degrees(height.asin().to_degrees()))
    })
}

fn horizon() -> impl Iterator<Item = Direction> {
    (0..360_u16).step_by(5).map(|azimuth| Direction::new(Degrees(azimuth.into()), Degrees(0.0)))
}

/// The angle from `probe` to the nearest measurement.
pub(super) fn gap(rows: &[Row], probe: Direction) -> Degrees {
    let chord = rows.iter().map(|row| row.direction.chord(probe)).fold(2.0, f32::min);
    Degrees(2.0 * (chord / 2.0).asin().to_degrees())
}

/// The highest frequency that holds sound: simulated sets often stop well short of their rate's.
fn bandwidth_hz(draft: &Draft) -> f64 {
    let size = draft.responses.count(SPECTRUM_S).next_power_of_two();
    let fft = RealFftPlanner::new().plan_fft_forward(size);
    let mut spectrum = fft.make_output_vec();
    let mut power = vec![0.0; spectrum.len()];
    let rows = draft.rows.iter().step_by(draft.rows.len().div_ceil(SPECTRA));
    for response in rows.flat_map(|row| draft.responses.of(row)) {
        let mut padded = response[..size.min(response.len())].to_vec();
        padded.resize(size, 0.0);
        fft.process(&mut padded, &mut spectrum).expect("the buffers have the plan's size");
        for (power, bin) in power.iter_mut().zip(&spectrum) {
            *power += bin.norm_sqr();
        }
    }
    let threshold = EMPTY * power.iter().copied().fold(0.0, f64::max);
    let last = power.iter().rposition(|&power| power >= threshold).unwrap_or(0);
    draft.responses.sample_rate * last as f64 / size as f64
}
