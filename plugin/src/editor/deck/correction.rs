//! What a headphone EQ holds, and its curve, so that a misread file can be seen.

use egui::{Align2, Rect, Ui, pos2, remap};
use pinna_hrtf::Ears;

use crate::editor::layout::Cut;
use crate::editor::theme;
use crate::editor::widgets::paint;
use crate::state::Headphones;

const LOWEST_HZ: f32 = 20.0;
const HIGHEST_HZ: f32 = 20_000.0;
const POINTS: usize = 360;
/// Other rates change only the top octave, and that by little.
const SAMPLE_RATE: f64 = 48_000.0;
/// The plot reaches a multiple of this to either side of 0 dB, but not down every notch.
const STEP_DB: f32 = 6.0;
const DEEPEST_DB: f32 = -24.0;
const LINE_HEIGHT: f32 = 17.0;
/// The levels are written beside the plot, where the curve cannot cross them.
const SCALE_WIDTH: f32 = 36.0;

pub(super) struct Correction {
    source: Headphones,
    summary: String,
    /// What the import had to say. A project does not keep it.
    notes: String,
    levels_db: Ears<Vec<f32>>,
}

impl Correction {
    pub(super) fn new(source: Headphones, notes: &[String]) -> Option<Self> {
        let eq = source.eq()?;
        let hz = |point| LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ).powf(share(point));
        let levels = (0..POINTS).map(|point| eq.level(hz(point).into(), SAMPLE_RATE));
        let (left, right) = levels.map(|ears| (ears.left.0, ears.right.0)).unzip();
        Some(Self {
            summary: format!("It has {}.", eq.summary()),
            notes: notes.join(" "),
            levels_db: Ears::new(left, right),
            source,
        })
    }

    /// That of the `current` EQ, which is `last` if it has not changed.
    pub(super) fn refreshed(last: Option<Self>, current: Option<&Headphones>) -> Option<Self> {
        let current = current?;
        last.filter(|last| last.source == *current).or_else(|| Self::new(current.clone(), &[]))
    }

    pub(super) fn show(&self, ui: &Ui, mut rect: Rect) {
        paint::paragraph(ui, rect.cut_top(LINE_HEIGHT), &self.summary, theme::LABEL);
        if !self.notes.is_empty() {
            paint::paragraph(ui, rect.cut_top(LINE_HEIGHT), &self.notes, theme::ALERT);
        }
        rect.cut_top(2.0);
        if rect.height() > 2.0 * LINE_HEIGHT {
            self.plot(ui, rect);
        }
    }

    fn plot(&self, ui: &Ui, mut rect: Rect) {
        let scale = rect.cut_left(SCALE_WIDTH).shrink(5.0);
        let levels_db = || self.levels_db.as_ref().into_iter().flatten().copied();
        let highest_db = levels_db().fold(f32::MIN, f32::max);
        let lowest_db = levels_db().fold(highest_db, f32::min);
        let top_db = STEP_DB * (highest_db / STEP_DB).ceil().max(0.0);
        let bottom_db = STEP_DB * (lowest_db.max(DEEPEST_DB) / STEP_DB).floor().min(-1.0);
        let inside = rect.shrink(5.0);
        let height = |db: f32| {
            remap(db.max(bottom_db - STEP_DB), bottom_db..=top_db, inside.bottom()..=inside.top())
        };

        paint::well(ui.painter(), rect, theme::GRID);
        let painter = ui.painter().with_clip_rect(rect.shrink(1.0));
        let label =
            |at, align, text: &str| ui.painter().text(at, align, text, theme::SMALL, theme::FAINT);
        for (hz, text) in [(100.0, "100 Hz"), (1e3, "1k"), (1e4, "10k")] {
            let x = rect.left() + rect.width() * (hz / LOWEST_HZ).log(HIGHEST_HZ / LOWEST_HZ);
            painter.vline(x, rect.y_range(), (1.0, theme::GRID));
            label(pos2(x + 3.0, inside.bottom()), Align2::LEFT_BOTTOM, text);
        }
        painter.hline(rect.x_range(), height(0.0), (1.0, theme::OUTLINE));
        label(scale.right_top(), Align2::RIGHT_TOP, &format!("{} dB", top_db + 0.0));
        label(scale.right_bottom(), Align2::RIGHT_BOTTOM, &format!("−{}", -bottom_db));

        let is_shared = self.levels_db.left == self.levels_db.right;
        let colours = if is_shared { Ears::both(theme::ACCENT) } else { theme::EARS };
        for (levels_db, colour) in self.levels_db.as_ref().zip(colours) {
            let point = |(index, &db)| pos2(rect.left() + rect.width() * share(index), height(db));
            painter.line(levels_db.iter().enumerate().map(point).collect(), (1.5, colour));
        }
        let text = format!("The EQ's curve, from {lowest_db:.1} to {highest_db:.1} dB");
        paint::describe(ui, rect, "curve", &text).on_hover_text(text);
    }
}

/// How far along the plot a point is.
fn share(point: usize) -> f32 {
    point as f32 / (POINTS - 1) as f32
}
