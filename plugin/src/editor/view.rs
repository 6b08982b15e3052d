//! The whole window.

use std::path::PathBuf;

use egui::{CursorIcon, Rect, Role, Sense, Ui, UiBuilder, Vec2, ViewportCommand, WidgetInfo, vec2};

use super::compare::Compare;
use super::deck::Deck;
use super::edits::Edits;
use super::header::{Header, Panel};
use super::layout::Cut;
use super::listening_card::ListeningCard;
use super::notices::Notices;
use super::panner::Panner;
use super::response::ResponseCard;
use super::roles::Roles;
use super::watch::{Status, Watch};
use super::widgets::grip::DragOutside;
use super::widgets::second_click::SecondClick;
use super::{theme, tracks};

pub(super) const MIN_SIZE: Vec2 = vec2(960.0, 600.0);
pub(super) const DEFAULT_SIZE: Vec2 = vec2(1120.0, 700.0);
pub(super) const MAX_SIZE: Vec2 = vec2(1680.0, 1040.0);
/// Sizes in these steps are whole pixels at 1.25×, 1.5× and 1.75×. Hosts round others and send them back.
const SIZE_STEP: f32 = 4.0;

/// The panner on the left, and on the right one panel: the sound, the tracks or a comparison.
pub(super) struct View {
    pub edits: Edits,
    pub watch: Watch,
    pub header: Header,
    notices: Notices,
    panner: Panner,
    response: ResponseCard,
    listening: ListeningCard,
    deck: Deck,
    compare: Compare,
    roles: Roles,
}

impl View {
    /// `data` is the user's data folder.
    pub(super) fn new(edits: Edits, data: Option<PathBuf>) -> Self {
        Self {
            watch: Watch::new(edits.home.clone()),
            edits,
            header: Header::new(data.clone()),
            notices: Notices::default(),
            panner: Panner::default(),
            response: ResponseCard::default(),
            listening: ListeningCard::default(),
            deck: Deck::new(data.clone()),
            compare: Compare::default(),
            roles: Roles::new(data),
        }
    }

    /// Whether there is anything new to show since the last call.
    pub(super) fn sees_change(&mut self) -> bool {
        self.watch.sees_change(&self.edits)
    }

    pub(super) fn show(&mut self, ui: &mut Ui) {
        self.edits.begin_frame(ui.ctx());
        if self.watch.track != *self.edits.track() {
            self.watch = Watch::new(self.edits.track().clone());
            self.panner = Panner::default();
        }
        self.watch.track.builder.show();
        let (status, role) = (self.watch.status(&self.edits), self.edits.values().role);

        let window = ui.ctx().content_rect();
        ui.set_clip_rect(window);
        ui.painter().rect_filled(window, 0.0, theme::GROUND);
        let mut rest = window.shrink(12.0);
        // A panel that is left gets one more frame, in which a half-typed value is taken.
        let panel = self.header.panel(&status);
        self.header.show(ui, rest.cut_top(32.0), &mut self.edits, &status);
        rest.cut_top(12.0);
        let side = rest.cut_right((0.37 * rest.width()).max(416.0).round());
        rest.cut_right(theme::GUTTER);

        if self.notices.show(ui, &mut rest, &mut self.edits, &status) {
            self.header.panel = Panel::Sound;
            self.deck.browse_for_hrtf(&status);
        }
        let mut dimmed = ui.new_child(UiBuilder::new().max_rect(window));
        if self.edits.values().bypass {
            dimmed.multiply_opacity(0.6);
        }
        self.panner.show(&mut dimmed, rest, &mut self.edits, &status);
        match panel {
            Panel::Sound => self.sound(&mut dimmed, side, &status),
            Panel::Tracks => tracks::show(ui, side, &mut self.edits, &status),
            Panel::Compare => self.compare.show(ui, side, &mut self.edits, &status),
        }
        resize_corner(ui, window);

        self.roles.follow(&mut self.edits, role, &status);
        self.edits.end_frame(ui.ctx());
    }

    fn sound(&mut self, ui: &mut Ui, mut rect: Rect, status: &Status) {
        let (edits, meters) = (&mut self.edits, &mut self.watch.meters);
        let controls = rect.cut_bottom(self.deck.height(edits.values().role));
        rect.cut_bottom(theme::GUTTER);
        match edits.values().role {
            pinna_dsp::Role::Monitor => self.listening.show(ui, rect, edits, meters, status),
            _ => self.response.show(ui, rect, edits, meters, status),
        }
        self.deck.show(ui, controls, edits, status);
    }
}

/// Readies a new context for a [`View`].
pub(super) fn prepare(context: &egui::Context) {
    theme::install(context);
    context.add_plugin(DragOutside);
    context.add_plugin(SecondClick::default());
}

fn resize_corner(ui: &Ui, window: Rect) {
    let corner = Rect::from_min_max(window.max - Vec2::splat(18.0), window.max);
    let response = ui
        .interact(corner, ui.make_persistent_id("corner"), Sense::DRAG)
        .on_hover_cursor(CursorIcon::ResizeNwSe);
    response.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, "Resize"));
    if response.drag_started() {
        ui.data_mut(|data| data.insert_temp(response.id, window.size()));
    }
    if response.dragged()
        && let Some(drag) = response.total_drag_delta()
        && let Some(start) = ui.data(|data| data.get_temp::<Vec2>(response.id))
    {
        let size = (((start + drag) / SIZE_STEP).round() * SIZE_STEP).clamp(MIN_SIZE, MAX_SIZE);
        // A host may answer with an older size, so this asks until the window has the new one.
        if (size - window.size()).length() > 1.0 {
            ui.ctx().send_viewport_cmd(ViewportCommand::InnerSize(size));
        }
    }
    let colour = if response.hovered() { theme::TEXT } else { theme::FAINT };
    for length in [4.0, 9.0] {
        let tip = window.max - Vec2::splat(3.0);
        ui.painter().line_segment([tip - length * Vec2::X, tip - length * Vec2::Y], (1.0, colour));
    }
}
