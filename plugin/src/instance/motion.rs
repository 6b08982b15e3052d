//! Where an instance's motion has brought the source.

use std::sync::Arc;

use pinna_dsp::{Cycles, MotionData, MotionSync, Params, Position, Trajectory};

/// What it takes besides the parameters to draw a motion.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MotionStatus {
    pub(crate) data: Arc<MotionData>,
    /// As of the last block that was played in motion.
    played: Cycles,
}

impl MotionStatus {
    pub(super) fn new(data: Arc<MotionData>, played: Cycles) -> Self {
        Self { data, played }
    }

    pub(crate) fn trajectory(&self, values: &Params) -> Trajectory<'_> {
        Trajectory::new(values, &self.data)
    }

    pub(crate) fn cycles(&self, values: &Params) -> Cycles {
        // A host that is playing nothing must not keep the phase from showing.
        if values.motion_sync == MotionSync::Manual { Cycles::default() } else { self.played }
    }

    /// Where the source is now.
    pub(crate) fn position(&self, values: &Params) -> Position {
        self.trajectory(values).at(self.cycles(values))
    }
}
