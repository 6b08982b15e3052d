//! Draws the curves.

use std::ops::RangeInclusive;

use egui::{Align2, Color32, Mesh, Painter, Pos2, Rect, Ui, pos2, remap, vec2};

use super::curves::{Curves, HIGHEST_HZ, LOWEST_HZ, POINTS};
use crate::editor::layout::Cut;
use crate::editor::theme;
use crate::editor::widgets::paint;

/// The room under the plot for its frequencies.
pub(super) const FOOT: f32 = 18.0;

const LEVELS_DB: RangeInclusive<f32> = -36.0..=20.0;
const FREQUENCIES: [(f32, &str); 6] =
    [(200.0, "200 Hz"), (500.0, "500"), (1e3, "1k"), (2e3, "2k"), (5e3, "5k"), (1e4, "10k")];

/// The opacities of the FIR line and of the band that Enhance has moved a curve through.
const FIR_OPACITY: f32 = 0.4;
const BAND_OPACITY: f32 = 0.2;

/// The part of `rect` that the curves take, without the scales.
pub(super) fn area(mut rect: Rect) -> Rect {
    rect.cut_bottom(FOOT);
    rect.cut_left(26.0);
    rect
}

/// Draws in an [`area`], and puts the scales around it.
pub(super) fn show(ui: &Ui, rect: Rect, curves: Option<&Curves>, with_mono: bool) {
    grid(ui.painter(), rect);
    let Some(curves) = curves else { return };
    let painter = ui.painter().with_clip_rect(rect.shrink(1.0));
    if let Some(unenhanced) = &curves.unenhanced {
        for ((heard, plain), colour) in
            curves.heard.as_ref().zip(unenhanced.as_ref()).zip(theme::EARS)
        {
            painter.add(band(
                &points(rect, heard),
                &points(rect, plain),
                colour.gamma_multiply(BAND_OPACITY),
            ));
        }
    }
    for (levels, width, opacity) in
        [(curves.fir.as_ref(), 1.0, FIR_OPACITY), (Some(&curves.heard), 1.8, 1.0)]
    {
        for (levels, colour) in
            levels.into_iter().flat_map(|levels| levels.as_ref().zip(theme::EARS))
        {
            painter.line(points(rect, levels), (width, colour.gamma_multiply(opacity)));
        }
    }
    if with_mono {
        painter.line(points(rect, &curves.mono), (1.8, theme::TEXT));
    }
    legend(ui, rect.left_bottom() + vec2(10.0, -12.0), curves, with_mono);
}

fn height(rect: Rect, db: f32) -> f32 {
    remap(db, LEVELS_DB, rect.bottom()..=rect.top())
}

fn points(rect: Rect, levels: &[f32]) -> Vec<Pos2> {
    let pitch = rect.width() / (POINTS - 1) as f32;
    // A null is infinitely deep, and a line to it cannot be drawn.
    let point = |(index, db): (usize, &f32)| {
        pos2(rect.left() + pitch * index as f32, height(rect, db.max(-100.0)))
    };
    levels.iter().enumerate().map(point).collect()
}

fn band(one: &[Pos2], other: &[Pos2], colour: Color32) -> Mesh {
    let mut mesh = Mesh::default();
    for (&one, &other) in one.iter().zip(other) {
        mesh.colored_vertex(one, colour);
        mesh.colored_vertex(other, colour);
    }
    for index in 2..mesh.vertices.len() as u32 {
        mesh.add_triangle(index - 2, index - 1, index);
    }
    mesh
}

fn grid(painter: &Painter, rect: Rect) {
    paint::well(painter, rect, theme::GRID);
    for (hz, text) in FREQUENCIES {
        let x = rect.left() + rect.width() * (hz / LOWEST_HZ).log(HIGHEST_HZ / LOWEST_HZ);
        painter.vline(x, rect.y_range(), (1.0, theme::GRID));
        painter.text(
            pos2(x, rect.bottom() + FOOT),
            Align2::CENTER_BOTTOM,
            text,
            theme::SMALL,
            theme::FAINT,
        );
    }
    for (db, text) in [(12.0, "+12"), (0.0, "0 dB"), (-12.0, "−12"), (-24.0, "−24")] {
        let y = height(rect, db);
        painter.hline(
            rect.x_range(),
            y,
            (1.0, if db == 0.0 { theme::OUTLINE } else { theme::GRID }),
        );
        painter.text(
            pos2(rect.left() - 4.0, y),
            Align2::RIGHT_CENTER,
            text,
            theme::SMALL,
            theme::FAINT,
        );
    }
}

fn legend(ui: &Ui, mut at: Pos2, curves: &Curves, with_mono: bool) {
    let keys = [
        Some(("Left", 1.8, theme::EARS.left)),
        Some(("Right", 1.8, theme::EARS.right)),
        with_mono.then_some(("Mono", 1.8, theme::TEXT)),
        curves.fir.as_ref().map(|_| ("FIR", 1.0, theme::TEXT.gamma_multiply(FIR_OPACITY))),
        curves
            .unenhanced
            .as_ref()
            .map(|_| ("Enhance", 8.0, theme::TEXT.gamma_multiply(BAND_OPACITY))),
    ];
    for (text, width, colour) in keys.into_iter().flatten() {
        ui.painter().line_segment([at, at + vec2(12.0, 0.0)], (width, colour));
        let place = ui.painter().text(
            at + vec2(16.0, 0.0),
            Align2::LEFT_CENTER,
            text,
            theme::SMALL,
            theme::LABEL,
        );
        let name = format!("{text} in the plot");
        paint::describe(ui, place, &name, &name);
        at.x = place.right() + 10.0;
    }
}
