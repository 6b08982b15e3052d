//! Turns the spectra of `SimpleFreeFieldHRTF` into impulse responses.
//!
//! Simulations choose their frequencies freely, and seldom include 0 Hz. Magnitude and unwrapped
//! phase are interpolated on to an even grid, which leaves frequencies already on it as they are.

use std::f64::consts::TAU;

use realfft::RealFftPlanner;
use realfft::num_complex::Complex64;

use super::container::{Container, Variable};
use super::layout::Layout;
use crate::repair::Responses;
use crate::{Error, Note, limits};

/// Uneven frequencies are interpolated no more finely than this, which gives responses of 20 ms.
const FINEST_STEP_HZ: f64 = 50.0;
/// Spectra relative to the head's centre put the near ear before time zero, by less than this.
const LEAD_S: f64 = 0.001;
/// With this share of their energy at the very end, responses are taken to have wrapped round.
const WRAPPED: f64 = 1e-3;
/// A peak this many times the other ear's (3 dB) shows which side the source is on.
const CLEARLY_LOUDER: f64 = 1.4;

pub(super) fn responses(
    file: &Container,
    real: &Variable,
    layout: Layout,
    notes: &mut Vec<Note>,
) -> Result<Responses, Error> {
    let (count, length) = (layout.sources(), layout.length);
    let imaginary = file.required("Data.Imag")?;
    if imaginary.shape() != real.shape() {
        return Err(imaginary.misshapen(count));
    }
    let frequencies = frequencies(file, length)?;
    let top_hz = frequencies[length - 1];
    let steps = steps(&frequencies);
    limits::check_size(count as u64, steps.saturating_mul(2))?;
    let taps = 2 * steps as usize;

    let fft = RealFftPlanner::new().plan_fft_inverse(taps);
    let mut bins = fft.make_input_vec();
    let mut samples = vec![0.0; 2 * count * taps];
    let (real, imaginary) = (layout.read(real)?, layout.read(&imaginary)?);
    if !real.iter().chain(&imaginary).all(|value| value.is_finite()) {
        return Err(Error::Invalid(
            "the spectra hold values that are not numbers (NaN or infinity)".into(),
        ));
    }
    let spectra = real.chunks_exact(length).zip(imaginary.chunks_exact(length));
    for ((real, imaginary), response) in spectra.zip(samples.chunks_exact_mut(taps)) {
        let values =
            real.iter().zip(imaginary).map(|(&re, &im)| Complex64::new(re, im) / taps as f64);
        interpolate(&unwrap(&frequencies, values), &mut bins);
        fft.process(&mut bins, response)
            .expect("the sizes are the plan's, and the outer bins are real");
    }
    let mut responses = Responses { sample_rate: 2.0 * top_hz, taps, samples };
    notes.push(Note::FromSpectra);
    if runs_backwards(&responses) {
        responses.samples.chunks_exact_mut(taps).for_each(|response| response[1..].reverse());
        notes.push(Note::PhaseReversed);
    }
    make_causal(&mut responses);
    Ok(responses)
}

fn frequencies(file: &Container, length: usize) -> Result<Vec<f64>, Error> {
    let frequencies = file.required("N")?.numbers()?;
    let rise = frequencies.is_sorted_by(|a, b| a < b)
        && frequencies.iter().all(|hz| (0.0..1e9).contains(hz));
    if frequencies.len() == length && length > 1 && rise {
        Ok(frequencies)
    } else {
        Err(Error::Invalid("N does not list the spectra's frequencies in rising order".into()))
    }
}

/// How many even steps lead from 0 Hz to the highest frequency.
fn steps(frequencies: &[f64]) -> u64 {
    let gaps = frequencies.windows(2).map(|pair| pair[1] - pair[0]);
    let (least, most) =
        gaps.fold((f64::INFINITY, 0.0), |(least, most), gap| (gap.min(least), gap.max(most)));
    let step = if most < 1.01 * least { least } else { least.max(FINEST_STEP_HZ) };
    (frequencies[frequencies.len() - 1] / step).round().max(1.0) as u64
}

#[derive(Clone, Copy)]
struct Knot {
    hz: f64,
    magnitude: f64,
    phase: f64,
}

/// A spectrum from 0 Hz, with each phase on the turn that continues the delay so far.
fn unwrap(frequencies: &[f64], values: impl Iterator<Item = Complex64>) -> Vec<Knot> {
    let mut knots: Vec<Knot> = Vec::with_capacity(frequencies.len() + 1);
    for (&hz, value) in frequencies.iter().zip(values) {
        let (magnitude, phase) = value.to_polar();
        if knots.is_empty() && hz > 0.0 {
            knots.push(Knot { hz: 0.0, magnitude, phase: 0.0 });
        }
        let last = knots.last().filter(|last| last.hz > 0.0);
        let expected = last.map_or(0.0, |last| last.phase * hz / last.hz);
        let phase = phase + TAU * ((expected - phase) / TAU).round();
        knots.push(Knot { hz, magnitude, phase });
    }
    knots
}

fn interpolate(knots: &[Knot], bins: &mut [Complex64]) {
    let last = bins.len() - 1;
    let step_hz = knots[knots.len() - 1].hz / last as f64;
    for (index, bin) in bins.iter_mut().enumerate() {
        let hz = index as f64 * step_hz;
        let above = knots.partition_point(|knot| knot.hz < hz).clamp(1, knots.len() - 1);
        let (low, high) = (knots[above - 1], knots[above]);
        let mix = |low_value: f64, high_value: f64| {
            low_value + (high_value - low_value) * (hz - low.hz) / (high.hz - low.hz)
        };
        *bin =
            Complex64::from_polar(mix(low.magnitude, high.magnitude), mix(low.phase, high.phase));
    }
    bins[0].im = 0.0;
    bins[last].im = 0.0;
}

/// Whether the phase has the sign that acoustic solvers give it, which turns time round.
///
/// The louder ear is the nearer one, so it should be the earlier too, wherever the source is.
fn runs_backwards(responses: &Responses) -> bool {
    let taps = responses.taps;
    let peak = |response: &[f64]| {
        let magnitudes = response.iter().map(|sample| sample.abs()).enumerate();
        magnitudes.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    };
    let (mut backwards, mut forwards) = (0, 0);
    for pair in responses.samples.chunks_exact(2 * taps) {
        let (left, right) = (peak(&pair[..taps]), peak(&pair[taps..]));
        let (loud, quiet) = if left.1 > right.1 { (left, right) } else { (right, left) };
        match (taps + quiet.0 - loud.0) % taps {
            0 => {}
            _ if loud.1 < CLEARLY_LOUDER * quiet.1 => {}
            lag if lag < taps / 2 => forwards += 1,
            _ => backwards += 1,
        }
    }
    backwards > 3 * forwards && 4 * backwards >= responses.samples.len() / (2 * taps)
}

/// Brings what came before time zero, and so lies at the end, round to the start.
fn make_causal(responses: &mut Responses) {
    let taps = responses.taps;
    let lead = ((LEAD_S * responses.sample_rate) as usize).min(taps / 4);
    let energy_from = |first: usize| -> f64 {
        let parts = responses.samples.chunks_exact(taps).flat_map(|response| &response[first..]);
        parts.map(|sample| sample * sample).sum()
    };
    if energy_from(taps - lead) > WRAPPED * energy_from(0) {
        for response in responses.samples.chunks_exact_mut(taps) {
            response.rotate_right(lead);
        }
    }
}
