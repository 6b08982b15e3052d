//! The list of every Pinna in the host.

use egui::{
    Align2, Color32, Pos2, Rect, Role, ScrollArea, Shape, Ui, UiBuilder, remap_clamp, vec2,
};
use pinna_dsp::{Decibels, HeadShape, Param};

use super::edits::Edits;
use super::layout::Cut;
use super::meter::FLOOR_DB;
use super::theme;
use super::watch::Status;
use super::widgets::{buttons, paint};
use crate::listening::HEAD;
use crate::mix::{Differences, Track};

const ROW_HEIGHT: f32 = 28.0;
const GAP: f32 = 8.0;
const HINT: &str = "Click a track to edit it here. Ctrl-click several to drag them together.";

pub(super) fn show(ui: &mut Ui, rect: Rect, edits: &mut Edits, status: &Status) {
    let mut rect = paint::card(ui.painter(), rect);
    let count = |number, noun| format!("{number} {noun}{}", if number == 1 { "" } else { "s" });
    let title = match (status.sources().count(), status.monitors().count()) {
        (sources, 0) => count(sources, "source"),
        (sources, monitors) => {
            format!("{} and {}", count(sources, "source"), count(monitors, "monitor"))
        }
    };
    paint::title(ui, rect.cut_top(16.0), &title);
    rect.cut_top(GAP);
    let mut key = rect.cut_bottom(16.0);
    diamond(ui, key.cut_left(14.0).left_center() + vec2(4.0, 0.0));
    paint::paragraph(
        ui,
        key,
        "differs from most tracks. Rest the pointer on its row to see how.",
        theme::FAINT,
    );
    paint::paragraph(ui, rect.cut_bottom(18.0), HINT, theme::FAINT);
    rect.cut_bottom(GAP);

    rect = rect.expand2(vec2(GAP, 0.0));
    let columns = Columns::of(rect.cut_top(20.0));
    let headings = [
        (columns.name, "Track"),
        (columns.level, "Level"),
        (columns.mode, "Mode"),
        (columns.head, "Head"),
    ];
    for (cell, text) in headings {
        paint::line(ui.painter(), cell, Align2::LEFT_CENTER, text, theme::SMALL, theme::FAINT);
    }
    let differences = Differences::among(&status.tracks);
    let mut ui = ui.new_child(UiBuilder::new().id_salt("tracks").max_rect(rect));
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().auto_shrink(false).show_rows(
        &mut ui,
        ROW_HEIGHT,
        status.tracks.len(),
        |ui, rows| {
            for track in &status.tracks[rows] {
                let (_, place) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
                let ui = ui.new_child(UiBuilder::new().id_salt(track.instance.number));
                row(&ui, place.with_max_x(rect.right()), track, &differences, edits);
            }
        },
    );
    // The levels are no part of the status, or every window would repaint for every track.
    ui.ctx().request_repaint_after_secs(1.0 / 20.0);
}

struct Columns {
    dot: Rect,
    name: Rect,
    level: Rect,
    mode: Rect,
    head: Rect,
    mark: Rect,
}

impl Columns {
    fn of(row: Rect) -> Self {
        let mut row = row.shrink2(vec2(GAP, 0.0));
        let head_width = 0.36 * row.width();
        let [mark, head, mode, level] = [14.0, head_width, 32.0, 44.0]
            .map(|width| (row.cut_right(width), row.cut_right(GAP)).0);
        Self { dot: row.cut_left(18.0), name: row, level, mode, head, mark }
    }
}

fn row(ui: &Ui, rect: Rect, track: &Track, differences: &Differences<'_>, edits: &mut Edits) {
    let is_shown = track.instance == *edits.track();
    let name = format!("Track {}", track.label.name);
    let response = buttons::clickable(ui, rect, Role::ListItem, &name, Some(is_shown));
    let (painter, columns) = (ui.painter(), Columns::of(rect));
    if is_shown || response.hovered() {
        painter.rect_filled(
            rect,
            theme::ROUNDING,
            if is_shown { theme::RAISED } else { theme::GRID },
        );
    }
    let dot = columns.dot.left_center() + vec2(5.0, 0.0);
    painter.circle_filled(dot, 4.5, theme::of_track(track.label.colour));
    if edits.selected.contains(&track.instance.number) {
        painter.circle_stroke(dot, 7.5, (1.5, theme::MIX));
    }
    let text = |cell, text: &str, ink| {
        paint::line(painter, cell, Align2::LEFT_CENTER, text, theme::BODY, ink)
    };
    text(columns.name, &track.label.name, if is_shown { theme::ACCENT } else { theme::TEXT });
    level(ui, columns.level.middle(6.0), track.instance.meter.level());

    let (odd, other_set) = (differences.of(track), differences.has_other_set(track));
    let ink = |differs| if differs { theme::MIX } else { theme::LABEL };
    if track.is_source() {
        let mode = Param::Mode.scale().choices()[track.values.mode as usize].label;
        text(columns.mode, mode, ink(odd.iter().any(|&(param, _)| param == Param::Mode)));
        let sized = if track.values.head == HeadShape::Measured { "" } else { ", sized" };
        let other_head = other_set || odd.iter().any(|(param, _)| HEAD.contains(param));
        text(columns.head, &format!("{}{sized}", track.set.name()), ink(other_head));
    } else {
        text(columns.mode.union(columns.head), "Monitor", theme::FAINT);
    }

    let mut ways = Vec::from_iter(other_set.then(|| format!("The head is {}.", track.set.name())));
    ways.extend(odd.iter().map(|&(param, usual)| {
        let [own, usual] = [track.values.get(param), usual].map(|value| param.format(value));
        format!("{} is {own}, and {usual} on most.", param.name())
    }));
    if !ways.is_empty() {
        diamond(ui, columns.mark.center());
        let text = format!("{} differs. {}", track.label.name, ways.join(" "));
        paint::describe(ui, columns.mark, "differs", &text);
    }
    if response
        .on_hover_ui(|ui| buttons::explain(ui, &track.label.name, &ways.join("\n")))
        .clicked()
    {
        match ui.input(|input| input.modifiers.command) {
            true => edits.toggle_selected(&track.instance),
            false => edits.visit(&track.instance),
        }
    }
}

fn level(ui: &Ui, mut bar: Rect, peak: f32) {
    ui.painter().rect_filled(bar, 2.0, theme::GROUND);
    let length =
        remap_clamp(Decibels::from_gain(peak).0.max(FLOOR_DB), FLOOR_DB..=0.0, 0.0..=bar.width());
    if length > 0.0 {
        let colour = if peak > 1.0 { theme::ALERT } else { theme::ACCENT };
        ui.painter().rect_filled(bar.cut_left(length), 2.0, colour);
    }
}

fn diamond(ui: &Ui, centre: Pos2) {
    let corners = [0.0, -90.0, -180.0, -270.0].map(|angle| centre + 4.5 * paint::heading(angle));
    ui.painter().add(Shape::convex_polygon(
        corners.to_vec(),
        theme::MIX,
        (0.0, Color32::TRANSPARENT),
    ));
}
