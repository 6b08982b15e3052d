//! From a headphone correction to the biquads that play it.

use pinna_hrtf::Ears;

use crate::apo::HeadphoneEq;
use crate::apo::band::Biquad;
use crate::model::cascade::{BiquadPair, Cascade};

/// A filter has stopped ringing when it has fallen by this many nepers, which is 120 dB.
const RUNG_OUT: f64 = 13.8;
const LONGEST_TAIL_S: f64 = 10.0;

pub(crate) fn cascade(eq: &HeadphoneEq, sample_rate: f64) -> Cascade {
    let (chains, count) = (&eq.chains, eq.filter_count());
    let biquads = |index: usize| {
        let bands = chains.as_ref().map(|chain| chain.bands.get(index));
        bands.map(|band| band.map_or(Biquad::THROUGH, |band| band.biquad(sample_rate)))
    };
    let time_constants = (0..count).flat_map(biquads).map(|biquad| biquad.time_constant());
    // Filters that ring together ring for longer than any one of them.
    let ringing = time_constants.fold(0.0, f64::hypot) * RUNG_OUT;
    Cascade {
        sample_rate,
        preamp: [&chains.left, &chains.right].map(|chain| 10f64.powf(chain.preamp_db / 20.0)),
        biquads: (0..count).map(biquads).map(side_by_side).collect(),
        tail_frames: ringing.min(LONGEST_TAIL_S * sample_rate) as usize + 2 * count,
    }
}

fn side_by_side(Ears { left, right }: Ears<Biquad>) -> BiquadPair {
    BiquadPair {
        numerator: [0, 1, 2].map(|term| [left.numerator[term], right.numerator[term]]),
        denominator: [0, 1, 2].map(|term| [left.denominator[term], right.denominator[term]]),
    }
}
