//! An instance's path and seed, and where its motion has brought the source.

use std::sync::Arc;

use pinna_dsp::{Cycles, MotionData, MotionSync, Params, Position, Trajectory, Update};

use super::mailbox::Stage;
use super::{Instance, Session};

/// What it takes besides the parameters to draw a motion.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MotionStatus {
    pub(crate) data: Arc<MotionData>,
    /// As of the last block that was played in motion.
    played: Cycles,
}

impl MotionStatus {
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

impl Instance {
    pub(crate) fn motion(&self) -> MotionStatus {
        let data = self.session.lock().saved.motion.0.clone();
        MotionStatus { data, played: self.signals.cycles() }
    }

    /// Changes the path or the seed for the user. That needs no build, so it is heard at once.
    pub(crate) fn change_motion(&self, edit: impl FnOnce(&mut MotionData)) {
        let mut session = self.session.lock();
        edit(Arc::make_mut(&mut session.saved.motion.0));
        self.post_motion(&session);
        drop(session);
        self.outbox.mark_dirty();
    }

    pub(super) fn post_motion(&self, session: &Session) {
        // A drag posts far more often than the builder comes round.
        self.mailbox.free_retired();
        if let Some(sample_rate) = session.sample_rate {
            let data = MotionData::clone(&session.saved.motion.0);
            self.mailbox.post(Stage::Motion, Update::motion(data, sample_rate));
        }
    }
}
