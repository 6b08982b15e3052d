//! Everything that the renderer reads, built once for a set, a sample rate and the settings.
//!
//! This is where `design` and `render` meet: the one fills these types, and the other looks things
//! up in them on the audio thread. Nothing here allocates.

pub(crate) mod air;
pub(crate) mod bank;
pub(crate) mod cascade;
pub(crate) mod crosstalk;
pub(crate) mod filter;
pub(crate) mod measured_tail;
pub(crate) mod near_field;
pub(crate) mod pan;
pub(crate) mod partitions;
pub(crate) mod per_mode;
pub(crate) mod reflections;
pub(crate) mod table;

use std::fmt;
use std::sync::Arc;

use self::air::AirFilters;
use self::crosstalk::CancellerFilters;
use self::filter::Filter;
use self::measured_tail::TailResponses;
use self::near_field::NearFieldTables;
use self::pan::LoudnessTable;
use self::per_mode::PerMode;
use self::reflections::ReflectionTables;
use crate::base::timing::Timing;
use crate::params::{EqBands, Mode, Role};

/// The filters of one head for every direction and mode. It never changes, so any number of engines
/// can share it.
pub struct Model {
    pub(crate) timing: Timing,
    pub(crate) role: Role,
    pub(crate) filters: PerMode<Filter>,
    pub(crate) loudness: LoudnessTable,
    pub(crate) tails: Option<TailResponses>,
    pub(crate) near_field: NearFieldTables,
    pub(crate) air: AirFilters,
    pub(crate) reflections: ReflectionTables,
    pub(crate) eq_bands: EqBands,
    pub(crate) canceller: Option<Arc<CancellerFilters>>,
}

impl Model {
    /// The sample rate that it was built for, in hertz.
    pub fn sample_rate(&self) -> f64 {
        self.timing.sample_rate()
    }

    /// The frames by which a frontal source comes out late. Loudspeakers add to it, and a monitor
    /// has no other.
    pub fn latency(&self) -> usize {
        let cancelling =
            self.canceller.as_ref().map_or(0, |_| crosstalk::latency(self.sample_rate()));
        let placing = if self.role == Role::Source { self.timing.latency() } else { 0 };
        placing + cancelling
    }

    /// The most frames for which the filters sound after their input has ended.
    pub(crate) fn tail_frames(&self) -> usize {
        let filters = Mode::ALL.iter().map(|&mode| self.filters[mode].structure.tail_frames());
        let longest = filters.chain(self.tails.iter().map(|tails| tails.taps)).max().unwrap_or(0);
        self.air.taps() + longest + self.timing.longest_ear_delay()
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Model").field("sample_rate", &self.sample_rate()).finish_non_exhaustive()
    }
}
