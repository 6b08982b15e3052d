//! The whole window.

use egui::{CursorIcon, Rect, Role, Sense, Ui, Vec2, ViewportCommand, WidgetInfo, vec2};

use super::deck::{self, Deck};
use super::edits::Edits;
use super::layout::Cut;
use super::notices::Notices;
use super::panner::Panner;
use super::recent::Recent;
use super::response::ResponseCard;
use super::watch::Watch;
use super::widgets::grip::DragOutside;
use super::widgets::second_click::SecondClick;
use super::{header, theme};

pub(super) const MIN_SIZE: Vec2 = vec2(960.0, 600.0);
pub(super) const DEFAULT_SIZE: Vec2 = vec2(1120.0, 700.0);
pub(super) const MAX_SIZE: Vec2 = vec2(1680.0, 1040.0);
/// Sizes in these steps are whole pixels at 1.25×, 1.5× and 1.75×. Hosts round others and send them back.
const SIZE_STEP: f32 = 4.0;

pub(super) struct View {
    watch: Watch,
    edits: Edits,
    panner: Panner,
    response: ResponseCard,
    deck: Deck,
    notices: Notices,
}

impl View {
    pub(super) fn new(watch: Watch, edits: Edits, recent: Recent) -> Self {
        Self {
            watch,
            edits,
            panner: Panner::default(),
            response: ResponseCard::default(),
            deck: Deck::new(recent),
            notices: Notices::default(),
        }
    }

    /// Ends every gesture, for a window that will see no more frames for now.
    pub(super) fn let_go(&mut self) {
        self.edits.let_go();
    }

    pub(super) fn show(&mut self, ui: &mut Ui) {
        let Self { watch, edits, panner, response, deck, notices } = self;
        let (status, instance) = (watch.status(), &*watch.instance);
        edits.begin_frame(ui.ctx());

        let window = ui.ctx().content_rect();
        ui.set_clip_rect(window);
        ui.painter().rect_filled(window, 0.0, theme::GROUND);
        let mut rest = window.shrink(12.0);
        header::show(ui, rest.cut_top(32.0), edits, instance, &status);
        rest.cut_top(12.0);
        let mut side = rest.cut_right((0.37 * rest.width()).max(416.0).round());
        rest.cut_right(theme::GUTTER);
        let controls = side.cut_bottom(deck::HEIGHT);
        side.cut_bottom(theme::GUTTER);

        notices.show(ui, &mut rest, edits, instance, &status, deck);
        if edits.values().bypass {
            ui.multiply_opacity(0.6);
        }
        panner.show(ui, rest, edits, instance, &status);
        response.show(ui, side, edits, watch, &status);
        deck.show(ui, controls, edits, instance, &status);
        resize_corner(ui, window);

        edits.end_frame(ui.ctx());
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
