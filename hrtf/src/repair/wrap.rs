//! Brings back the start of responses that wrapped round to the end of their buffer.
//!
//! A simulation counts time from the centre of the head, so the near ear hears before time zero,
//! and an inverse FFT puts that last. The far ear then seems to lead.

use super::{Draft, peak};
use crate::Note;

/// A sample with this share of its response's peak is sound, and not the end of a decay.
const LOUD: f64 = 0.1;
/// A set that wraps has sound within this of both ends.
const EDGE_S: f64 = 0.001;
/// What wrapped begins after a lull of this length.
const LULL_S: f64 = 0.0005;
/// The lull has this share (-20 dB) of the energy of as long a stretch of sound.
const QUIET: f64 = 0.01;
/// Whatever lies farther from the end is a reflection.
const LONGEST_LEAD_S: f64 = 0.01;

pub(super) fn rotate_back(draft: &mut Draft) {
    let Some(lead) = wrapped_taps(draft) else {
        return;
    };
    let responses = &mut draft.responses;
    for response in responses.samples.chunks_exact_mut(responses.taps) {
        response.rotate_right(lead);
    }
    draft.notes.push(Note::OnsetsWrapped(responses.seconds(lead)));
}

/// How many of the last taps belong before the first, if any do.
fn wrapped_taps(draft: &Draft) -> Option<usize> {
    let taps = draft.responses.taps;
    let [edge, lull, longest] =
        [EDGE_S, LULL_S, LONGEST_LEAD_S].map(|seconds| draft.responses.count(seconds));
    if taps < 2 * edge {
        return None;
    }
    let all = || draft.rows.iter().flat_map(|row| draft.responses.of(row));
    let ends_loud = |response: &&[f64]| peak(&response[taps - edge..]) > LOUD * peak(response);
    let starts_loud = |response: &[f64]| peak(&response[..edge]) > LOUD * peak(response);
    if !all().any(|response| ends_loud(&response)) || !all().any(starts_loud) {
        return None;
    }
    // The lull must stand out in the responses that wrapped, and cut through none of the others.
    let wrapped = energies(all().filter(ends_loud), taps, lull);
    let overall = energies(all(), taps, lull);
    let strongest = peak(&overall);
    let mut loudest = 0.0_f64;
    let mut stretches = wrapped.iter().zip(&overall).rev().take(longest.min(taps / 2));
    let lead = stretches.position(|(&wrapped, &overall)| {
        loudest = loudest.max(wrapped);
        wrapped < QUIET * loudest && overall < QUIET * strongest
    })?;
    Some(lead + lull / 2)
}

/// The energy in each stretch of `width` taps, with every response scaled to a peak of 1.
fn energies<'a>(responses: impl Iterator<Item = &'a [f64]>, taps: usize, width: usize) -> Vec<f64> {
    let mut powers = vec![0.0; taps];
    for response in responses {
        let scale = peak(response).recip();
        for (power, sample) in powers.iter_mut().zip(response) {
            *power += (sample * scale).powi(2);
        }
    }
    powers.windows(width).map(|stretch| stretch.iter().sum()).collect()
}
