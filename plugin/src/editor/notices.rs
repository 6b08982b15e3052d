//! Banners above the panner, for whatever makes the sound differ from what the controls say.

use egui::{Color32, Rect, StrokeKind, Ui, UiBuilder, vec2};
use pinna_dsp::{Mode, Param};

use super::deck::Deck;
use super::edits::Edits;
use super::layout::Cut;
use super::theme;
use super::watch::Status;
use super::widgets::{buttons, paint};
use crate::audition;
use crate::instance::Instance;

const LOAD_FAILED: &str = "There was a problem while loading";
const SET_MISSING: &str = "This project's HRTF set is missing";
const NOT_PLACING: &str = "This track is not being placed";
const STILL_MONO: &str = "This track may still be mono";
const HOW_TO_WIDEN: &str = "The right input is silent, so the host may be dropping the right ear \
    too. Give the track two channels: in Ardour, switch off Strict I/O in the track's menu.";
const TAIL_DROPPED: &str = "The room's tail is not heard";
const WHY_NO_TAIL: &str = "This set holds a room's reverberation, which IIR and EQ drop.";

#[derive(Default)]
pub(super) struct Notices {
    /// The user has seen that only one input sounds.
    knows_wiring: bool,
}

impl Notices {
    /// Takes the banners' space from the top of `space`.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        space: &mut Rect,
        edits: &mut Edits,
        instance: &Instance,
        status: &Status,
        deck: &mut Deck,
    ) {
        let mut banner = |colour, title: &str, text: &str, action| {
            banner(ui, space, colour, title, text, action)
        };
        if let Some(mode) = status.audition {
            let title = format!("Every Pinna is playing {}", name(mode));
            let own = name(edits.values().mode);
            let text = format!("This track is saved and bounced as {own}.");
            if banner(theme::ACCENT, &title, &text, Some("Stop")) {
                audition::set(None);
            }
        }

        let hrtf = &status.hrtf;
        let drops_tail =
            hrtf.is_room && status.audition.unwrap_or(edits.values().mode) != Mode::Fir;
        // These take turns, so that the panner keeps its room.
        if let Some(refusal) = &status.refusal {
            banner(theme::ALERT, NOT_PLACING, refusal, None);
        } else if let Some(error) = &hrtf.error {
            if banner(theme::ALERT, LOAD_FAILED, error, Some("Dismiss")) {
                instance.dismiss_error();
            }
        } else if let Some(missing) = &hrtf.missing {
            if banner(theme::ALERT, SET_MISSING, missing, Some("Locate…")) {
                deck.browse_for_hrtf(status);
            }
        } else if status.one_sided && !self.knows_wiring {
            self.knows_wiring = banner(theme::ACCENT, STILL_MONO, HOW_TO_WIDEN, Some("Dismiss"));
        } else if drops_tail && banner(theme::LABEL, TAIL_DROPPED, WHY_NO_TAIL, Some("Use FIR")) {
            match status.audition {
                Some(_) => audition::set(Some(Mode::Fir)),
                None => edits.set(Param::Mode, f32::from(Mode::Fir as u8)),
            }
        }
    }
}

fn name(mode: Mode) -> String {
    Param::Mode.format(f32::from(mode as u8))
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
