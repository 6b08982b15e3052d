//! Sizes and scales: what the host and the system ask for, within what the screen holds.

use std::ops::RangeInclusive;

use egui::{Vec2, vec2};

use super::Size;
use crate::editor::view::{MAX_SIZE, MIN_SIZE};

pub(super) const SCALES: RangeInclusive<f32> = 0.5..=8.0;
/// The longest side that graphics drivers are sure to draw.
pub(super) const LONGEST: u32 = 16_384;
/// Room for the host's title bar and its own controls, in points.
const HOST_FRAME: Vec2 = vec2(16.0, 100.0);

#[derive(Clone, Copy)]
pub(super) struct Screen {
    /// The room for windows, in the host's units.
    pub size: Vec2,
    /// The system's scale, for a host that names none.
    pub scale: f32,
}

impl Default for Screen {
    fn default() -> Self {
        Self { size: Vec2::INFINITY, scale: 1.0 }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Geometry {
    scale: f32,
    /// The largest editor that fits the screen, in points.
    room: Vec2,
}

impl Geometry {
    pub(super) fn new(screen: Screen, host_scale: Option<f32>) -> Self {
        // Under X11, a host that does not follow the system's scale says 1.
        let host_scale = host_scale.filter(|&scale| scale != 1.0 || !cfg!(target_os = "linux"));
        let fitting = (screen.size / (MIN_SIZE + HOST_FRAME)).min_elem().max(1.0);
        let scale = host_scale.unwrap_or(screen.scale).min(fitting).max(*SCALES.start());
        Self { scale, room: (screen.size / scale - HOST_FRAME).floor().max(MIN_SIZE) }
    }

    /// The host's units to a point.
    pub(super) fn scale(self) -> f32 {
        self.scale
    }

    pub(super) fn size(self, points: Vec2) -> Size {
        [points.x, points.y].map(|length| (length * self.scale).round() as u32)
    }

    pub(super) fn points(self, [width, height]: Size) -> Vec2 {
        (vec2(width as f32, height as f32) / self.scale).round()
    }

    /// As much of a saved size as fits this screen.
    pub(super) fn opening_size(self, saved: Vec2) -> Size {
        self.size(saved.min(self.room))
    }

    pub(super) fn nearest_size(self, size: Size) -> Size {
        let (least, most) = (self.size(MIN_SIZE), self.size(MAX_SIZE));
        [0, 1].map(|side| size[side].clamp(least[side], most[side]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::view::DEFAULT_SIZE;

    #[test]
    fn the_editor_opens_as_large_as_asked_for_or_as_the_screen_allows() {
        for (screen, scale, expected) in [
            (vec2(1920.0, 1080.0), 1.0, [1120, 700]),
            (vec2(1920.0, 1080.0), 1.5, [1680, 930]),
            (vec2(1920.0, 1080.0), 2.0, [1728, 926]),
            (vec2(3840.0, 2160.0), 2.0, [2240, 1400]),
            (vec2(1280.0, 720.0), 1.0, [1120, 620]),
        ] {
            let by_host = Geometry::new(Screen { size: screen, scale: 1.0 }, Some(scale));
            let by_system = Geometry::new(Screen { size: screen, scale }, None);
            for geometry in [by_host, by_system] {
                assert_eq!(geometry.opening_size(DEFAULT_SIZE), expected, "{screen} at {scale}");
            }
        }
    }
}
