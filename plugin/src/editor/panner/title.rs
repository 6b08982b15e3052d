//! The line above the panner: whose it is, and what a monitor is doing to all that is heard.

use egui::{Align2, Rect, Ui, vec2};
use pinna_dsp::Output;

use crate::editor::edits::Edits;
use crate::editor::layout::Cut;
use crate::editor::theme;
use crate::editor::watch::Status;
use crate::editor::widgets::{buttons, paint};
use crate::mix::Track;

pub(super) fn show(ui: &Ui, mut row: Rect, edits: &mut Edits, status: &Status) {
    let (painter, label) = (ui.painter(), edits.track().label());
    painter.circle_filled(
        row.cut_left(16.0).left_center() + vec2(4.5, 0.0),
        4.5,
        theme::of_track(label.colour),
    );
    let room = row.with_max_x(row.left() + 0.3 * row.width());
    let name = paint::line(
        painter,
        room,
        Align2::LEFT_CENTER,
        &label.name,
        theme::strong(14.0),
        theme::TEXT,
    );
    paint::describe(ui, name, "track", &format!("Editing {}", label.name));
    row.cut_left(name.width() + theme::GUTTER);

    if *edits.track() != edits.home {
        let back = buttons::latch(ui, row.cut_left(48.0).middle(22.0), "Back", true, theme::MIX);
        let help = format!("This window belongs to {}. Go back to it.", edits.home.label().name);
        if back.on_hover_text(help).clicked() {
            edits.visit(&edits.home.clone());
        }
        row.cut_left(theme::GUTTER);
    }
    let in_effect =
        |monitor| Some((monitor, effects(monitor, status))).filter(|(_, it)| !it.is_empty());
    // One that prints matters most.
    if let Some((monitor, effects)) =
        status.monitors().filter_map(in_effect).min_by_key(|(it, _)| !it.values.print)
    {
        report(ui, row, monitor, &effects.join(", "));
    }
}

/// What a monitor is doing to the sound.
fn effects(monitor: &Track, status: &Status) -> Vec<&'static str> {
    let Track { values, switches, instance, .. } = monitor;
    let speakers = values.output == Output::Speakers;
    let is_heard = !values.bypass && instance.builder.is_playing();
    [
        (status.lender == Some(instance.number), "my ears"),
        (monitor.has_eq && !switches.eq_off && !speakers, "headphone EQ"),
        (speakers, "loudspeakers"),
        (switches.mono_check, "mono"),
        (values.gain.0.abs() >= 0.05, "gain"),
    ]
    .into_iter()
    .filter_map(|(is_on, name)| (is_on && is_heard).then_some(name))
    .collect()
}

fn report(ui: &Ui, mut row: Rect, monitor: &Track, effects: &str) {
    let (heading, colour, meaning) = match monitor.values.print {
        true => ("Monitor is printing", theme::ALERT, "Print is on, so this goes into the export."),
        false => (
            "Monitor",
            theme::MIX,
            "An offline bounce leaves this out. Bypass the monitor to hear the export.",
        ),
    };
    row.cut_left(14.0);
    let text = format!("{heading}: {effects}");
    let place = paint::line(ui.painter(), row, Align2::RIGHT_CENTER, &text, theme::BODY, colour);
    paint::lamp(ui.painter(), place.left_center() - vec2(10.0, 0.0), Some(colour));
    let help = format!("It is on {}. {meaning}", monitor.label.name);
    paint::describe(ui, place, "monitor", &text)
        .on_hover_ui(|ui| buttons::explain(ui, &text, &help));
}
