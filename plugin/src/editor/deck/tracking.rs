//! The head tracker, which all instances share.

use egui::{Align2, Rect, Role, Ui, UiBuilder, vec2};
use pinna_dsp::Param;

use super::page::Page;
use crate::editor::layout::Cut;
use crate::editor::theme;
use crate::editor::watch::Status;
use crate::editor::widgets::entry::Entry;
use crate::editor::widgets::{buttons, menu, paint};
use crate::mix::Part;
use crate::tracking::{self, Sender, TrackerStatus};

const TRACKING_HELP: &str = "Holds the sources still while your head turns. Every Pinna follows \
    the same tracker. It writes no automation, and an offline bounce leaves it out.";
const NETWORK_HELP: &str = "Also listens on the network, for a phone or a second computer. Off, \
    only programs on this computer are heard.";
const FLIP_HELP: &str = "Reverses this axis. Use it if the sources swing with your head instead \
    of holding still.";
const SENDER_HELP: &str = "The program that sends the head's pose. Each has axes and signs of its \
    own.";
const INVERT_HELP: &str = "For a sender that gives the scene's turn, and not the head's. The \
    sources then swing with your head on every axis.";
const PORT_HELP: &str =
    "The UDP port that the tracker sends to: often 9000 for OSC, and 4242 for opentrack.";

pub(super) fn show(page: &mut Page<'_>, status: &Status) {
    let mut settings = status.tracker_settings;
    let [mut first, mut second, mut third, flips] =
        [(); 4].map(|()| page.rest.cut_top(theme::ROW + 2.0).shrink2(vec2(0.0, 3.0)));
    page.rest.cut_top(3.0);
    let recentre = first.cut_right(80.0);
    if page.edits.values().role == pinna_dsp::Role::Source {
        page.control(Param::HeadLocked).switch(first.cut_right(first.width() / 2.0));
    }
    buttons::toggle(page.ui, first, "Head tracking", TRACKING_HELP, &mut settings.enabled);

    let mut ui = page.ui.new_child(UiBuilder::new().max_rect(page.rest));
    if !settings.enabled {
        ui.multiply_opacity(theme::DIMMED);
    }
    let help = "Makes the way that you face now straight ahead.";
    if buttons::button(&ui, recentre, "Recentre").on_hover_text(help).clicked() {
        tracking::recentre();
    }
    port(&mut ui, second.cut_right(80.0), &mut settings.port);
    paint::label(ui.painter(), second.cut_right(34.0), "Port");
    second.cut_right(theme::PADDING);
    paint::label(ui.painter(), second.cut_left(52.0), "Sender");
    sender(&ui, second, &mut settings.sender);
    buttons::toggle(
        &ui,
        third.cut_right(third.width() / 3.0),
        "Invert",
        INVERT_HELP,
        &mut settings.invert,
    );
    buttons::toggle(
        &ui,
        third,
        "Accept other computers",
        NETWORK_HELP,
        &mut settings.other_computers,
    );
    let [yaw, pitch, roll] = flips.columns(0.0);
    buttons::toggle(&ui, yaw, "Flip yaw", FLIP_HELP, &mut settings.flip_yaw);
    buttons::toggle(&ui, pitch, "Flip pitch", FLIP_HELP, &mut settings.flip_pitch);
    buttons::toggle(&ui, roll, "Flip roll", FLIP_HELP, &mut settings.flip_roll);
    report(page.ui, page.rest, status);

    if settings != status.tracker_settings {
        page.edits.change(Part::Tracker(settings));
    }
}

/// The data light, and its meaning.
pub(super) fn light(ui: &Ui, mut row: Rect, status: &TrackerStatus) {
    let (colour, meaning) = match status {
        TrackerStatus::Off => (None, "Tracking is off"),
        TrackerStatus::Waiting => (Some(theme::LABEL), "Waiting for data"),
        TrackerStatus::Receiving => (Some(theme::ACCENT), "Data is arriving"),
        TrackerStatus::Failed(_) => (Some(theme::ALERT), "Cannot listen"),
    };
    paint::lamp(ui.painter(), row.cut_left(18.0).left_center() + vec2(5.0, 0.0), colour);
    paint::paragraph(ui, row.middle(15.0), meaning, colour.map_or(theme::FAINT, |_| theme::TEXT));
}

fn report(ui: &Ui, rect: Rect, status: &Status) {
    paint::well(ui.painter(), rect, theme::GRID);
    let mut inside = rect.shrink2(vec2(10.0, 5.0));
    light(ui, inside.cut_top(17.0), &status.tracker);
    inside.cut_left(18.0);
    let detail = match &status.tracker {
        TrackerStatus::Failed(reason) => reason,
        TrackerStatus::Receiving => "Face the screen and press Recentre.",
        _ => status.tracker_settings.sender.advice(),
    };
    paint::paragraph(ui, inside, detail, theme::LABEL);
}

fn sender(ui: &Ui, rect: Rect, chosen: &mut Sender) {
    let list = menu::drop_down(ui, rect, "Sender", chosen.name(), |ui| {
        for sender in Sender::ALL {
            let item = menu::item(ui, sender.name(), sender == *chosen);
            menu::explain(&item, sender.advice());
            if item.clicked() {
                *chosen = sender;
            }
        }
    });
    list.on_hover_ui(|ui| buttons::explain(ui, "Sender", SENDER_HELP));
}

fn port(ui: &mut Ui, rect: Rect, port: &mut u16) {
    let name = "Port";
    if let Some(entry) = Entry::find(ui, name) {
        let parse = |text: &str| {
            let port = text.trim().parse().ok().filter(|&port| port != 0);
            port.ok_or_else(|| "A port is a whole number from 1 to 65535.".to_owned())
        };
        *port = entry.show(ui, rect, name, theme::BODY, parse).unwrap_or(*port);
        return;
    }
    paint::well(ui.painter(), rect, theme::GRID);
    let (inside, text) = (rect.shrink2(vec2(8.0, 0.0)), port.to_string());
    paint::line(ui.painter(), inside, Align2::LEFT_CENTER, &text, theme::BODY, theme::TEXT);
    let response = buttons::clickable(ui, rect, Role::Button, name, None);
    if response.on_hover_ui(|ui| buttons::explain(ui, name, PORT_HELP)).clicked() {
        Entry::open(ui, name, text);
    }
}
