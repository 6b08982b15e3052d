//! Banners above the panner, for whatever makes the sound differ from what the controls say.

use egui::{Color32, Rect, StrokeKind, Ui, UiBuilder, vec2};
use pinna_dsp::{Mode, Output, Param, Role};

use super::edits::Edits;
use super::layout::Cut;
use super::theme;
use super::watch::Status;
use super::widgets::{buttons, paint};
use crate::bridge::candidate::Candidate;
use crate::mix::{Part, Track};
use crate::state::Switches;

const LOAD_FAILED: &str = "There was a problem with a file";
const SET_MISSING: &str = "This project's HRTF set is missing";
const NOT_PLACING: &str = "This track is not being placed";
const STILL_MONO: &str = "This track may still be mono";
const HOW_TO_WIDEN: &str = "The right input is silent, so the host may be dropping the right ear \
    too. Give the track two channels: in Ardour, switch off Strict I/O in the track's menu.";
const TAIL_DROPPED: &str = "The room's tail is not heard";
const WHY_NO_TAIL: &str = "This set holds a room's reverberation, which IIR and EQ drop.";
const AUDITIONING: &str = "This changes no track, and is left out of an offline bounce.";
const NO_MONITOR: &str = "Other listeners will hear it too. To keep it for yourself, put a Pinna on the \
    master bus, set its Role to Monitor, leave Print off, and move it there.";
const SEVERAL_MONITORS: &str = "Each applies its own headphone EQ or loudspeakers, so two in a row \
    apply them twice. Only the first that has My ears on lends its ears.";

#[derive(Default)]
pub(super) struct Notices {
    /// The titles of the hints that the user has seen.
    dismissed: Vec<&'static str>,
}

impl Notices {
    /// Takes the banners' space from the top of `space`. Returns whether a missing set is to be
    /// looked for.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        space: &mut Rect,
        edits: &mut Edits,
        status: &Status,
    ) -> bool {
        let mut banner = |colour, title: &str, text: &str, action| {
            banner(ui, space, colour, title, text, action)
        };
        if status.audition != Candidate::AsMixed {
            let title = format!("Every source is playing: {}", status.audition.name());
            if banner(theme::MIX, &title, AUDITIONING, Some("Stop")) {
                edits.mix.listening.set_audition(Candidate::AsMixed);
            }
        }

        // These take turns, so that the panner keeps its room.
        let (hrtf, is_source) = (&status.hrtf, edits.values().role == Role::Source);
        let hint = hints(edits, status).find(|(title, _)| !self.dismissed.contains(title));
        if let Some(refusal) = &status.refusal {
            banner(theme::ALERT, NOT_PLACING, refusal, None);
        } else if let Some(error) = &hrtf.error {
            if banner(theme::ALERT, LOAD_FAILED, error, Some("Dismiss")) {
                edits.track().project.lock().error = None;
            }
        } else if let Some(missing) = &hrtf.missing {
            return banner(theme::ALERT, SET_MISSING, missing, Some("Locate…"));
        } else if let Some((title, monitor)) = own_playback(edits, status)
            .zip(status.monitors().find(|monitor| !monitor.values.print))
            .filter(|_| hint.is_none_or(|(title, _)| title != STILL_MONO))
        {
            let name = &monitor.label.name;
            let text = format!(
                "The monitor on {name} can take it from all tracks that have it, in place of its own."
            );
            if banner(theme::MIX, title, &text, Some("Move")) {
                move_playback(edits, status, monitor);
            }
        } else if let Some((title, text)) = hint {
            self.dismissed
                .extend(banner(theme::ACCENT, title, text, Some("Dismiss")).then_some(title));
        } else if is_source
            && hrtf.is_room
            && edits.values().mode != Mode::Fir
            && banner(theme::LABEL, TAIL_DROPPED, WHY_NO_TAIL, Some("Use FIR"))
        {
            edits.set(Param::Mode, f32::from(Mode::Fir as u8));
        }
        false
    }
}

/// The titles and texts of what may be as the user wants it.
fn hints(
    edits: &Edits,
    status: &Status,
) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
    let is_source = edits.values().role == Role::Source;
    let has_twin = !is_source && status.monitors().count() > 1;
    [
        (is_source && status.one_sided).then_some((STILL_MONO, HOW_TO_WIDEN)),
        own_playback(edits, status).map(|title| (title, NO_MONITOR)),
        has_twin.then_some(("There is more than one monitor", SEVERAL_MONITORS)),
    ]
    .into_iter()
    .flatten()
}

/// Says what a source does that is the listener's business.
fn own_playback(edits: &Edits, status: &Status) -> Option<&'static str> {
    match (edits.values().role, edits.values().output) {
        (Role::Monitor, _) => None,
        (_, Output::Speakers) => Some("This track's loudspeaker processing goes into the export"),
        _ => status.headphones.as_ref().map(|_| "This track's headphone EQ goes into the export"),
    }
}

/// Gives the monitor this track's output, and takes it from every source that has the same.
fn move_playback(edits: &mut Edits, status: &Status, monitor: &Track) {
    let (values, eq) = (*edits.values(), &status.headphones);
    edits.on(&monitor.instance, |edits| {
        edits.set(Param::Output, values.get(Param::Output));
        if values.output == Output::Speakers {
            edits.set(Param::SpeakerAngle, values.speaker_angle.0);
        }
        if eq.is_some() {
            edits.change(Part::Headphones(eq.clone()));
            edits.change(Part::Switches(Switches { eq_off: false, ..monitor.switches }));
        }
    });
    for Track { instance, .. } in status.sources() {
        edits.on(instance, |edits| {
            if values.output == Output::Speakers {
                edits.reset(Param::Output);
            }
            if instance.project.read(|draft| draft.saved.headphones == *eq) {
                edits.change(Part::Headphones(None));
            }
        });
    }
}

/// Returns whether its button was clicked.
fn banner(
    ui: &mut Ui,
    space: &mut Rect,
    colour: Color32,
    title: &str,
    text: &str,
    action: Option<&str>,
) -> bool {
    const MARGIN: egui::Vec2 = vec2(theme::PADDING, 9.0);
    const TITLE_HEIGHT: f32 = 18.0;
    const ACTION_WIDTH: f32 = 72.0;

    let ui = ui.new_child(UiBuilder::new().id_salt((title, action)).max_rect(*space));
    let painter = ui.painter();
    let width = space.width() - 3.0 * MARGIN.x - ACTION_WIDTH;
    let text_height = paint::fit(painter, text, theme::BODY, width, 5).size().y;
    let rect = space.cut_top((TITLE_HEIGHT + text_height + 2.0 * MARGIN.y).ceil());
    space.cut_top(theme::GUTTER);
    let edge = (1.0, colour.gamma_multiply(0.55));
    let fill = theme::CARD.lerp_to_gamma(colour, 0.1);
    painter.rect(rect, 10.0, fill, edge, StrokeKind::Inside);

    let mut inside = rect.shrink2(MARGIN);
    let button = inside.cut_right(ACTION_WIDTH).middle(theme::ROW);
    inside.cut_right(MARGIN.x);
    let heading = inside.cut_top(TITLE_HEIGHT);
    paint::line(painter, heading, egui::Align2::LEFT_TOP, title, theme::strong(12.0), colour);
    paint::describe(&ui, heading, title, title);
    paint::paragraph(&ui, inside, text, theme::TEXT);
    let Some(action) = action else { return false };
    let clicked = buttons::button(&ui, button, action).clicked();
    painter.rect_stroke(button, theme::ROUNDING, edge, StrokeKind::Inside);
    clicked
}
