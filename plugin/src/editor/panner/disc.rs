//! Where positions lie in the view from above: azimuth around the head, distance on logarithmic rings.

use egui::{Pos2, remap};
use pinna_dsp::{Param, Position};
use pinna_hrtf::{Degrees, Metres};

use crate::editor::travel;
use crate::editor::widgets::paint::heading;

/// The radius of the least distance, as a share of the rim's.
pub(super) const NEAREST: f32 = 0.19;

#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub centre: Pos2,
    pub radius: f32,
}

impl Disc {
    pub(super) fn reach(self, distance: Metres) -> f32 {
        self.radius * egui::lerp(NEAREST..=1.0, travel::share(Param::Distance, distance.0))
    }

    pub(super) fn distance(self, reach: f32) -> Metres {
        let share = remap(reach / self.radius, NEAREST..=1.0, 0.0..=1.0);
        Metres(travel::value(Param::Distance, share))
    }

    pub(super) fn place(self, azimuth: Degrees, distance: Metres) -> Pos2 {
        self.centre + self.reach(distance) * heading(azimuth.0)
    }

    pub(super) fn at(self, position: Position) -> Pos2 {
        self.place(position.azimuth, position.distance)
    }

    pub(super) fn puck_radius(self) -> f32 {
        (0.045 * self.radius).clamp(8.0, 13.0)
    }
}
