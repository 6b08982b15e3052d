//! Dragging a puck that lives on angles around a head.

use egui::Vec2;
use pinna_hrtf::Degrees;

use crate::editor::widgets::grip::Grip;
use crate::state::Aids;

/// How much faster than the pointer the puck may slide round. Above 1, so that it catches up.
const CATCH_UP: f32 = 2.0;

/// Follows a drag from where the puck was, so that taking hold of it moves nothing.
#[derive(Default)]
pub(super) struct PolarDrag {
    /// Where the puck would be if nothing were in its way, from the centre of the head.
    aim: Option<Vec2>,
    /// How far the drag has come past the angle that the puck has snapped to.
    unsnapped: f32,
}

impl PolarDrag {
    /// The angle and radius that this frame's drag leads to, if there was any.
    ///
    /// Angles are anticlockwise from the top. A pointer that crosses the centre changes its angle
    /// by 180° at once, so the puck instead slides round the circle of radius `clearance`.
    pub(super) fn follow(
        &mut self,
        grip: &Grip,
        puck: Vec2,
        clearance: f32,
        aids: Aids,
    ) -> Option<(Degrees, f32)> {
        if self.aim.is_none() {
            self.unsnapped = 0.0;
        }
        let aim = self.aim.unwrap_or(puck) + grip.drag;
        self.aim = grip.held.then_some(aim);
        (grip.drag != Vec2::ZERO).then(|| {
            let nearest = aim.length().min((aim - grip.drag).length()).max(clearance);
            let limit = (CATCH_UP * grip.drag.length() / nearest).to_degrees();
            let from = angle(puck) + self.unsnapped;
            let turn = Degrees(angle(aim) - from).wrapped().0;
            let free = Degrees(from + turn.clamp(-limit, limit)).wrapped();
            let snapped = aids.snapped(free);
            self.unsnapped = free.0 - snapped.0;
            (snapped, aim.length())
        })
    }
}

pub(super) fn angle(offset: Vec2) -> f32 {
    (-offset.x).atan2(-offset.y).to_degrees()
}
