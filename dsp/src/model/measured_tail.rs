//! What follows the direct sound in a set that was measured in a room.
//!
//! Reverberation cannot be interpolated: two tails added together comb and lose level. So each
//! stays whole, and a source gets that of the nearest measured direction.

use pinna_hrtf::Direction;

use super::partitions::Partitions;

#[derive(Debug)]
pub(crate) struct TailResponses {
    pub(crate) directions: Vec<Direction>,
    pub(crate) responses: Vec<Partitions>,
    pub(crate) taps: usize,
    /// The gain that makes the direct sound and its tail as loud as the direct sound alone was.
    /// The tails have it already.
    pub(crate) gain: f32,
}

impl TailResponses {
    /// The index of the response that was measured nearest to the direction of `vector`.
    pub(crate) fn nearest(&self, [x, y, z]: [f32; 3]) -> usize {
        let cosines = self
            .directions
            .iter()
            .map(|direction| direction.vector())
            .map(|[a, b, c]| a * x + b * y + c * z);
        cosines.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
    }
}
