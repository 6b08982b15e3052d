//! A sample rate, and the fixed lengths and delays that design and rendering agree on.

use pinna_hrtf::Ears;

use super::lanes::LANES;

/// The frames between two readings of the controls: four of the widest vectors. A source that
/// circles once a second moves half a degree in it, and is no smoother with half as many.
pub(crate) const BLOCK: usize = 64;

/// The length of the windowed sinc that delays by a fraction of a frame.
pub(crate) const SINC_TAPS: usize = LANES;
/// The sinc reaches this many frames ahead of its centre.
pub(crate) const SHORTEST_DELAY: usize = SINC_TAPS / 2 - 1;
/// In dry air at 20 °C, in metres a second.
pub(crate) const SPEED_OF_SOUND: f64 = 343.0;

/// The most by which the nearer ear comes ahead of a frontal source. Being ready for that is most
/// of the latency.
const LEAD_S: f64 = 375e-6;
/// The longest delay between the ears that is rendered: twice that of the largest head.
const LONGEST_ITD_S: f32 = 2e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Timing {
    sample_rate: f64,
    lead: usize,
}

impl Timing {
    pub(crate) fn new(sample_rate: f64) -> Self {
        Self { sample_rate, lead: (LEAD_S * sample_rate).round() as usize }
    }

    pub(crate) fn sample_rate(self) -> f64 {
        self.sample_rate
    }

    #[inline(always)]
    pub(crate) fn frames(self, seconds: f32) -> f32 {
        seconds * self.sample_rate as f32
    }

    /// The frames in which sound travels one metre.
    #[inline(always)]
    pub(crate) fn frames_per_metre(self) -> f32 {
        (self.sample_rate / SPEED_OF_SOUND) as f32
    }

    /// The blocks in so many seconds, and at least one.
    pub(crate) fn blocks(self, seconds: f32) -> u32 {
        (self.frames(seconds) / BLOCK as f32).round().max(1.0) as u32
    }

    /// What is left, after one block, of something that decays with this time constant.
    pub(crate) fn decay_per_block(self, seconds: f32) -> f32 {
        (-(BLOCK as f32) / self.frames(seconds)).exp()
    }

    /// The delay of both ears for a frontal source.
    #[inline(always)]
    pub(crate) fn ear_delay(self) -> usize {
        SHORTEST_DELAY + self.lead
    }

    /// Each ear's delay in frames, when the right one lags by `itd_s`.
    ///
    /// As on a real head, the near ear gains less than the far one loses. It never gains more than
    /// the lead.
    #[inline(always)]
    pub(crate) fn ear_delays(self, itd_s: f32) -> Ears<f32> {
        let half = 0.5 * self.frames(itd_s.clamp(-LONGEST_ITD_S, LONGEST_ITD_S));
        let lead = self.lead as f32;
        let common = SHORTEST_DELAY as f32 + (lead * lead + half * half).sqrt();
        Ears::new(common - half, common + half)
    }

    /// The furthest back that an ear's delay reads.
    pub(crate) fn longest_ear_delay(self) -> usize {
        self.ear_delay() + self.frames(LONGEST_ITD_S) as usize + SINC_TAPS
    }

    /// The shortest travel time, and then the ears' delay.
    pub(crate) fn latency(self) -> usize {
        SHORTEST_DELAY + self.ear_delay()
    }
}
