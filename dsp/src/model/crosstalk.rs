//! The filters with which each of two loudspeakers is cancelled at the opposite ear.

use super::partitions::Partitions;

/// The filters reach this far to either side of their centre, as the steep start of the band needs.
const LATENCY_S: f64 = 0.008;

/// The frames by which the canceller delays the sound.
pub(crate) fn latency(sample_rate: f64) -> usize {
    (LATENCY_S * sample_rate).round() as usize
}

/// What one channel sends to the loudspeaker on its own side and to the other one.
#[derive(Debug)]
pub(crate) struct CancellerFilters {
    /// As for the left channel.
    pub(crate) partitions: Partitions,
    pub(crate) taps: usize,
}
