//! Holds a repaired set against physics, so that a fault with no repair is not passed in silence.
//!
//! Round a sphere, the far ear lags in proportion to θ + sin θ, where θ is the source's angle from
//! the median plane (Woodworth's formula). Every head is close to that. The lag is taken from the
//! phase at low frequencies, as a shadowed ear's onset is easily mistaken.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::RangeInclusive;

use realfft::num_complex::Complex64;

use super::sides::LATERAL;
use super::{Draft, Row, peak, quantile};
use crate::Note;

/// The lag for a source at the side, from an infant's head to the largest at close range.
const HEADS_S: RangeInclusive<f64> = 350e-6..=1100e-6;
const USUAL_HEAD_S: f64 = 700e-6;
/// Ears that lie off the axis, shoulders and a room make a lag stray by less than this.
const TOLERANCE_S: f64 = 250e-6;
/// In a large set, this share of the lags may be misjudged.
const STRAYS: f64 = 0.01;
/// A larger set is only sampled.
const MOST_ROWS: usize = 512;
/// The phase is compared at the first few multiples of this.
const STEP_HZ: f64 = 200.0;
const FREQUENCIES: usize = 7;
/// The direct sound, before and after the nearer ear's onset.
const WINDOW_S: (f64, f64) = (0.002, 0.003);
/// Lags are tried in steps of this, up to so many either way.
const LAG_STEP_S: f64 = 25e-6;
const LAG_STEPS: i32 = 96;

pub(super) fn report(draft: &mut Draft) {
    if draft.notes.contains(&Note::DoubtfulTiming) {
        return;
    }
    // An odd step keeps time with few grids.
    let rows = draft.rows.iter().step_by(draft.rows.len().div_ceil(MOST_ROWS) | 1);
    let lags: Vec<(f64, f64)> =
        rows.map(|row| (row.direction.vector()[1].into(), lag_s(draft, row))).collect();
    let lateral = lags.iter().filter(|(sine, _)| sine.abs() > LATERAL.into());
    let sides_s: Vec<f64> = lateral.map(|&(sine, lag_s)| lag_s / woodworth(sine)).collect();
    let side_s = if sides_s.is_empty() { USUAL_HEAD_S } else { quantile(sides_s, 0.5) };
    let strays =
        lags.iter().filter(|(sine, lag_s)| (lag_s - side_s * woodworth(*sine)).abs() > TOLERANCE_S);
    let share = strays.count() as f64 / lags.len() as f64;
    draft.notes.extend((share > STRAYS).then_some(Note::StrayTiming(share)));
    draft.notes.extend((!HEADS_S.contains(&side_s)).then_some(Note::UnlikelyHead(side_s)));
}

/// The right ear's lag for the sine of θ, as a share of that for a source on the left.
fn woodworth(sine: f64) -> f64 {
    (sine.clamp(-1.0, 1.0).asin() + sine) / (FRAC_PI_2 + 1.0)
}

/// By how much the right ear lags the left: where their phases correlate best.
fn lag_s(draft: &Draft, row: &Row) -> f64 {
    let responses = &draft.responses;
    let ears = responses.of(row);
    let onset = if peak(ears.left) > peak(ears.right) { row.onsets.left } else { row.onsets.right };
    let (before, after) = (responses.count(WINDOW_S.0), responses.count(WINDOW_S.1));
    let mut spectra = ears.map(|_| [Complex64::ZERO; FREQUENCIES]);
    for index in onset.saturating_sub(before)..ears.left.len().min(onset + after) {
        let place = index + before - onset;
        let window = (PI * place as f64 / (before + after) as f64).sin();
        let turn = Complex64::cis(-TAU * STEP_HZ * responses.seconds(place));
        for (spectrum, response) in spectra.as_mut().zip(ears) {
            let mut term = Complex64::from(window * response[index]);
            for bin in spectrum {
                term *= turn;
                *bin += term;
            }
        }
    }
    let cross: [_; FREQUENCIES] = std::array::from_fn(|bin| {
        Complex64::cis((spectra.left[bin] * spectra.right[bin].conj()).arg())
    });
    let correlation = |lag_s: f64| {
        let turn = Complex64::cis(-TAU * STEP_HZ * lag_s);
        cross.iter().rev().fold(Complex64::ZERO, |sum, bin| (sum + bin) * turn).re
    };
    let lags = (-LAG_STEPS..=LAG_STEPS).map(|step| f64::from(step) * LAG_STEP_S);
    let best = lags.map(|lag_s| (lag_s, correlation(lag_s))).max_by(|a, b| a.1.total_cmp(&b.1));
    best.unwrap_or_default().0 + row.delays_s.right - row.delays_s.left
}
