//! The output's peak meters.

use std::time::Duration;

use egui::{Align2, Rect, Response, Role, Ui, pos2, remap_clamp};
use pinna_hrtf::{Decibels, Ears};

use super::layout::Cut;
use super::theme;
use super::widgets::{buttons, paint};

pub(super) const WIDTH: f32 = 50.0;

pub(super) const FLOOR_DB: f32 = -60.0;
const FALL_DB_PER_S: f32 = 24.0;
const HOLD: Duration = Duration::from_millis(1500);

/// One ear's ballistics.
pub(super) struct PeakMeter {
    level_db: f32,
    held_db: f32,
    held_for: Duration,
    clipped: bool,
}

/// What a meter shows. Levels are rounded, so that a steady one causes no repaint.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Reading {
    level_db: f32,
    held_db: f32,
    clipped: bool,
}

impl Default for PeakMeter {
    fn default() -> Self {
        Self { level_db: FLOOR_DB, held_db: FLOOR_DB, held_for: Duration::ZERO, clipped: false }
    }
}

impl PeakMeter {
    pub(super) fn advance(&mut self, peak: f32, elapsed: Duration) {
        let fallen = self.level_db - FALL_DB_PER_S * elapsed.as_secs_f32();
        self.level_db = Decibels::from_gain(peak).0.max(fallen).clamp(FLOOR_DB, 0.0);
        self.clipped |= peak > 1.0;
        self.held_for += elapsed;
        if self.level_db >= self.held_db || self.held_for > HOLD {
            (self.held_db, self.held_for) = (self.level_db, Duration::ZERO);
        }
    }

    pub(super) fn reading(&self) -> Reading {
        let [level_db, held_db] = [self.level_db, self.held_db].map(|db| (db * 4.0).round() / 4.0);
        Reading { level_db, held_db, clipped: self.clipped }
    }
}

/// Two upright bars under their clip lights, with letters in the bottom `foot` points.
pub(super) fn show(ui: &Ui, rect: Rect, foot: f32, readings: Ears<Reading>) -> Response {
    let painter = ui.painter();
    let mut scale = rect;
    let bars = Ears::from(scale.cut_right(24.0).columns(4.0));
    let span = rect.bottom() - foot..=rect.top() + 10.0;
    let height = |db: f32| remap_clamp(db, FLOOR_DB..=0.0, span.clone());
    for db in [0, -12, -24, -36, -48] {
        let at = pos2(scale.right() - 5.0, height(db as f32));
        let text = db.to_string().replace('-', "−");
        painter.text(at, Align2::RIGHT_CENTER, text, theme::SMALL, theme::FAINT);
    }
    for (((mut bar, reading), colour), letter) in
        bars.zip(readings).zip(theme::EARS).zip(theme::EAR_LETTERS)
    {
        let below = bar.cut_bottom(foot).center_bottom();
        painter.text(below, Align2::CENTER_BOTTOM, letter, theme::strong(11.0), colour);
        let light = bar.cut_top(7.0);
        painter.rect_filled(light, 2.0, if reading.clipped { theme::ALERT } else { theme::RAISED });
        if reading.clipped {
            let text = format!("{letter} has clipped");
            paint::describe(ui, light, &text, &text);
        }
        painter.rect_filled(bar.with_min_y(height(0.0)), 2.0, theme::GROUND);
        if reading.held_db > FLOOR_DB {
            painter.rect_filled(bar.with_min_y(height(reading.level_db)), 2.0, colour);
            painter.hline(bar.x_range(), height(reading.held_db), (1.5, colour));
        }
    }
    buttons::clickable(ui, rect, Role::Button, "Output meters", None).on_hover_ui(|ui| {
        let text = "Peak level in dBFS. A light above stays on once the output has passed 0 dBFS: click to clear it.";
        buttons::explain(ui, "Output", text);
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_peak_is_held_while_the_bar_falls() {
        let mut meter = PeakMeter::default();
        meter.advance(0.5, Duration::ZERO);
        meter.advance(0.0, Duration::from_secs(1));
        assert_eq!(meter.reading(), Reading { level_db: -30.0, held_db: -6.0, clipped: false });
    }

    #[test]
    fn silence_brings_the_meter_to_rest() {
        let mut meter = PeakMeter::default();
        meter.advance(1.0, Duration::ZERO);
        for _ in 0..5 {
            meter.advance(0.0, Duration::from_secs(1));
        }
        assert_eq!(meter.reading(), PeakMeter::default().reading());
    }
}
