//! The top row: presets, snapshots, the mode and bypass.

use egui::{Align2, Painter, Rect, Ui, UiBuilder, vec2};
use pinna_dsp::{Mode, Param};

use super::edits::Edits;
use super::layout::Cut;
use super::presets::PRESETS;
use super::saved::{Saved, Slot};
use super::theme;
use super::watch::Status;
use super::widgets::param::{Control, choice_labels};
use super::widgets::{buttons, menu, paint};
use crate::audition;
use crate::instance::Instance;

const AUDITION_HELP: &str = "While this is on, the mode buttons switch every Pinna in the host at \
    once, so that you can compare a whole mix. It changes no track's own mode, is never saved, \
    and is left out of an offline bounce.";
const SNAPSHOT_HELP: &str = "Two snapshots of everything but the position and its motion, the HRTF set and the \
    headphone EQ included. Your edits go to the one that is lit.";

pub(super) fn show(
    ui: &mut Ui,
    rect: Rect,
    edits: &mut Edits,
    instance: &Instance,
    status: &Status,
) {
    let mut row = rect.middle(30.0);
    logo(ui.painter(), row.cut_left(118.0));
    presets(ui, row.cut_left(156.0), edits, instance, status);
    row.cut_left(theme::PADDING);
    // A set that is still loading would land in the other snapshot.
    let mut settled = ui.new_child(UiBuilder::new().id_salt("snapshots"));
    if status.hrtf.loading.is_some() {
        settled.disable();
    }
    snapshots(&settled, row.cut_left(160.0), edits, instance);

    Control::new(ui, edits, Param::Bypass).latch(row.cut_right(72.0));
    row.cut_right(theme::PADDING);
    let audition = row.cut_right(96.0);
    row.cut_right(6.0);
    mode(ui, row.cut_right(168.0), edits, status.audition);
    paint::label(ui.painter(), row.cut_right(42.0), Param::Mode.name());

    let on = status.audition.is_some();
    let latch = buttons::latch(ui, audition, "Audition all", on, theme::ACCENT);
    if latch.on_hover_ui(|ui| buttons::explain(ui, "Audition all", AUDITION_HELP)).clicked() {
        audition::set((!on).then_some(edits.values().mode));
    }
}

/// A source between two ears, and the name.
fn logo(painter: &Painter, mut rect: Rect) {
    let centre = rect.cut_left(38.0).center() - vec2(2.0, 0.0);
    painter.line(paint::arc(centre, 11.0, 35.0, 145.0), (2.5, theme::EARS.left));
    painter.line(paint::arc(centre, 11.0, -35.0, -145.0), (2.5, theme::EARS.right));
    painter.circle_filled(centre, 4.5, theme::ACCENT);
    paint::line(painter, rect, Align2::LEFT_CENTER, "Pinna", theme::strong(19.0), theme::TEXT);
}

fn presets(ui: &Ui, rect: Rect, edits: &mut Edits, instance: &Instance, status: &Status) {
    let current = PRESETS.iter().find(|preset| preset.matches(edits.values(), &status.hrtf));
    let name = current.map_or("Custom", |preset| preset.name);
    let list = menu::drop_down(ui, rect, "Preset", name, |ui| {
        for preset in PRESETS {
            let item = menu::item(ui, preset.name, preset.name == name);
            menu::explain(&item, preset.purpose);
            if item.clicked() {
                preset.apply(edits, instance);
            }
        }
    });
    let help = "Sets the mode, the tone and the space. The position stays, and so does a SOFA file of your own.";
    list.on_hover_ui(|ui| buttons::explain(ui, "Preset", help));
}

fn snapshots(ui: &Ui, mut rect: Rect, edits: &mut Edits, instance: &Instance) {
    let heard = Saved::load(instance).heard;
    let help = |ui: &mut Ui| buttons::explain(ui, "A and B", SNAPSHOT_HELP);
    if let Some(index) =
        buttons::segments(ui, rect.cut_left(72.0), "Snapshot", &["A", "B"], heard as usize, help)
    {
        let slot = [Slot::A, Slot::B][index];
        Saved::change(instance, |saved| saved.switch_to(slot, instance, edits));
    }
    rect.cut_left(6.0);
    let text = if heard == Slot::A { "Copy to B" } else { "Copy to A" };
    let copy = buttons::button(ui, rect, text);
    if copy.on_hover_text("Overwrites the other snapshot with this one.").clicked() {
        Saved::change(instance, |saved| saved.copy_to_other(instance, edits.values()));
    }
}

/// The mode of this instance or, during an audition, of all.
fn mode(ui: &mut Ui, rect: Rect, edits: &mut Edits, auditioned: Option<Mode>) {
    let Some(mode) = auditioned else {
        return Control::new(ui, edits, Param::Mode).choice(rect);
    };
    let help = |ui: &mut Ui| buttons::explain(ui, "Audition all", AUDITION_HELP);
    if let Some(index) =
        buttons::segments(ui, rect, "Audition", &choice_labels(Param::Mode), mode as usize, help)
    {
        audition::set(Some(Mode::ALL[index]));
    }
    ui.painter().rect_stroke(rect, theme::ROUNDING, (1.0, theme::ACCENT), egui::StrokeKind::Inside);
}
