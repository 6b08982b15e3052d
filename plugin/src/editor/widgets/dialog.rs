//! A box that floats above the dimmed window.

use egui::{Align2, Color32, Context, Frame, Id, Modal, Rect, Ui, Vec2};

use super::paint;
use crate::editor::layout::Cut;
use crate::editor::theme;

/// Returns what `contents` gives, and whether a click beside the box or Escape has dismissed it.
pub(crate) fn show<T>(
    context: &Context,
    title: &str,
    size: Vec2,
    contents: impl FnOnce(&mut Ui, Rect) -> T,
) -> (T, bool) {
    let frame =
        Frame::popup(&context.global_style()).inner_margin(theme::PADDING).corner_radius(10);
    let modal = Modal::new(Id::unique(title)).frame(frame);
    let modal = modal.backdrop_color(Color32::from_black_alpha(160)).show(context, |ui| {
        let (_, mut rect) = ui.allocate_space(size);
        let font = theme::strong(15.0);
        paint::line(ui.painter(), rect.cut_top(32.0), Align2::LEFT_TOP, title, font, theme::TEXT);
        contents(ui, rect)
    });
    let is_dismissed = modal.should_close();
    (modal.inner, is_dismissed)
}
