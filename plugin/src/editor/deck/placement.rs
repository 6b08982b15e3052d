//! What is placed, through which lanes, and what steadies a drag.

use egui::Ui;
use pinna_dsp::{Coordinates, Param};

use super::page::Page;
use crate::editor::layout::Cut;
use crate::editor::widgets::param::{LABEL_WIDTH, choice_labels};
use crate::editor::widgets::{buttons, paint};
use crate::editor::{placing, theme};
use crate::state::Freedom;

const DRAG_HELP: &str = "What a drag may change. The keys, the wheel and the numbers are not held.";

pub(super) fn show(page: &mut Page<'_>) {
    page.choice(Param::Input);
    page.knobs(&[Param::Width]);

    let (param, taken) = (Param::Coordinates, page.edits.values().coordinates as usize);
    if let Some(index) = choice(page, param.name(), param.help(), &choice_labels(param), taken) {
        placing::switch_to(page.edits, Coordinates::ALL[index]);
    }

    let project = page.edits.track().project.clone();
    let mut aids = project.editor().aids;
    let labels = ["Free", "Angle only", "Distance only"];
    if let Some(index) = choice(page, "Drag", DRAG_HELP, &labels, aids.freedom as usize) {
        aids.freedom = [Freedom::Both, Freedom::Angle, Freedom::Distance][index];
    }
    let row = page.rest.cut_top(16.0);
    let (row, help) =
        (row.with_min_x(row.left() + LABEL_WIDTH), "A drag stops only at multiples of 15°.");
    buttons::toggle(page.ui, row, "Snap 15°", help, &mut aids.snaps);
    project.change_editor(|state| state.aids = aids);
}

fn choice(
    page: &mut Page<'_>,
    name: &str,
    help: &str,
    labels: &[&str],
    taken: usize,
) -> Option<usize> {
    let mut row = page.row(theme::ROW);
    paint::label(page.ui.painter(), row.cut_left(LABEL_WIDTH), name);
    buttons::segments(page.ui, row, name, labels, taken, |ui: &mut Ui| {
        buttons::explain(ui, name, help)
    })
}
