//! What steadies a drag: a lock on the angle or the distance, and snapping.

use egui::{Rect, Ui};
use pinna_hrtf::Degrees;
use serde::{Deserialize, Serialize};

use crate::editor::layout::Cut;
use crate::editor::theme;
use crate::editor::widgets::buttons;

const SNAP: Degrees = Degrees(15.0);
const DRAG_HELP: &str = "What a drag may change. The keys, the wheel and the numbers are not held.";

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
enum Freedom {
    #[default]
    Both,
    Angle,
    Distance,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Aids {
    freedom: Freedom,
    snaps: bool,
}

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

    /// Their controls, at the right of `row`.
    pub(super) fn show(&mut self, ui: &Ui, mut row: Rect) {
        let snap = buttons::latch(ui, row.cut_right(74.0), "Snap 15°", self.snaps, theme::ACCENT);
        self.snaps ^= snap.on_hover_text("A drag stops only at multiples of 15°.").clicked();
        row.cut_right(6.0);
        let (labels, taken) = (["Free", "Angle only", "Distance only"], self.freedom as usize);
        let help = |ui: &mut Ui| buttons::explain(ui, "Drag", DRAG_HELP);
        if let Some(index) =
            buttons::segments(ui, row.cut_right(230.0), "Drag", &labels, taken, help)
        {
            self.freedom = [Freedom::Both, Freedom::Angle, Freedom::Distance][index];
        }
    }
}
