//! What steadies a drag: a lock on the angle or the distance, and snapping.

use pinna_hrtf::Degrees;

use crate::state::{Aids, Freedom};

const SNAP: Degrees = Degrees(15.0);

impl Aids {
    pub(super) fn turns(self) -> bool {
        self.freedom != Freedom::Distance
    }

    pub(super) fn reaches(self) -> bool {
        self.freedom != Freedom::Angle
    }

    pub(super) fn snapped(self, angle: Degrees) -> Degrees {
        if self.snaps { Degrees((angle.0 / SNAP.0).round() * SNAP.0 + 0.0) } else { angle }
    }
}
