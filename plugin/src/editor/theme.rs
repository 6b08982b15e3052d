//! Colours and type.

use std::sync::Arc;

use egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow, Stroke, Style,
    TextStyle, Theme, Visuals, vec2,
};
use pinna_hrtf::Ears;

/// Behind everything, and at the bottom of whatever is sunk into a card.
pub(super) const GROUND: Color32 = Color32::from_rgb(0x0d, 0x10, 0x14);
pub(super) const CARD: Color32 = Color32::from_rgb(0x17, 0x1b, 0x22);
pub(super) const RAISED: Color32 = Color32::from_rgb(0x25, 0x2c, 0x36);
pub(super) const GRID: Color32 = Color32::from_rgb(0x22, 0x28, 0x32);
pub(super) const OUTLINE: Color32 = Color32::from_rgb(0x36, 0x3f, 0x4c);

pub(super) const TEXT: Color32 = Color32::from_rgb(0xe8, 0xec, 0xf1);
pub(super) const LABEL: Color32 = Color32::from_rgb(0xa0, 0xaa, 0xb8);
pub(super) const FAINT: Color32 = Color32::from_rgb(0x7a, 0x85, 0x95);

pub(super) const ACCENT: Color32 = Color32::from_rgb(0x5c, 0xdb, 0xc6);
/// Whatever reaches beyond one track.
pub(super) const MIX: Color32 = Color32::from_rgb(0xc9, 0xa7, 0xff);
pub(super) const ALERT: Color32 = Color32::from_rgb(0xff, 0x7d, 0x7d);

/// Blue and amber stay apart under red-green colour blindness. A letter always goes with them.
pub(super) const EARS: Ears<Color32> =
    Ears::new(Color32::from_rgb(0x80, 0xa8, 0xff), Color32::from_rgb(0xf5, 0xb9, 0x6b));
pub(super) const EAR_LETTERS: Ears<&str> = Ears::new("L", "R");

/// The opacity of a control that has no effect at present.
pub(super) const DIMMED: f32 = 0.4;
pub(super) const ROUNDING: f32 = 6.0;
/// Between cards.
pub(super) const GUTTER: f32 = 10.0;
/// Inside a card's edge.
pub(super) const PADDING: f32 = 16.0;
/// The height of a button or field.
pub(super) const ROW: f32 = 28.0;

pub(super) const SMALL: FontId = FontId::proportional(11.0);
pub(super) const BODY: FontId = FontId::proportional(12.0);
pub(super) const VALUE: FontId = FontId::proportional(14.0);
pub(super) const READOUT: FontId = FontId::proportional(18.0);

const STRONG: &str = "strong";

/// A track's colour in the host, made light enough to stand out on the ground.
pub(super) fn of_track(colour: Option<[u8; 3]>) -> Color32 {
    let lightened =
        |[red, green, blue]: [u8; 3]| Color32::from_rgb(red, green, blue).lerp_to_gamma(TEXT, 0.25);
    colour.map_or(LABEL, lightened)
}

pub(super) fn strong(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(STRONG.into()))
}

/// Gives a new context the editor's look, from its next frame on.
pub(super) fn install(context: &Context) {
    context.set_fonts(fonts());
    context.set_theme(Theme::Dark);
    context.all_styles_mut(restyle);
    context.options_mut(|options| options.zoom_with_keyboard = false);
}

fn fonts() -> FontDefinitions {
    let regular: &[u8] = include_bytes!("../../../assets/fonts/Inter-Regular.ttf");
    let semibold: &[u8] = include_bytes!("../../../assets/fonts/Inter-SemiBold.ttf");
    let mut fonts = FontDefinitions::empty();
    for (family, bytes) in [
        (FontFamily::Proportional, regular),
        (FontFamily::Monospace, regular),
        (FontFamily::Name(STRONG.into()), semibold),
    ] {
        let name = family.to_string();
        let data = Arc::new(FontData::from_static(bytes));
        fonts.font_data.insert(name.clone(), data);
        fonts.families.insert(family, vec![name]);
    }
    fonts
}

/// Styles what egui draws itself: tooltips, menus, text cursors and scroll bars.
fn restyle(style: &mut Style) {
    style.text_styles.insert(TextStyle::Body, BODY);
    style.spacing.item_spacing = vec2(8.0, 4.0);
    style.spacing.menu_margin = Margin::same(8);
    style.spacing.tooltip_width = 280.0;
    style.spacing.scroll = egui::style::ScrollStyle::thin();
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.6;

    let visuals = &mut style.visuals;
    *visuals = Visuals::dark();
    visuals.override_text_color = Some(TEXT);
    visuals.weak_text_color = Some(FAINT);
    visuals.extreme_bg_color = GROUND;
    visuals.window_fill = CARD;
    visuals.window_stroke = Stroke::new(1.0, OUTLINE);
    visuals.menu_corner_radius = 8.into();
    visuals.selection.bg_fill = ACCENT.gamma_multiply(0.3);
    visuals.selection.stroke = Stroke::new(1.0, TEXT);
    visuals.text_cursor.stroke = Stroke::new(1.5, ACCENT);
    // A blinking cursor would repaint a window in which nothing changes.
    visuals.text_cursor.blink = false;
    visuals.popup_shadow =
        Shadow { offset: [0, 6], blur: 20, spread: 0, color: Color32::from_black_alpha(140) };
}
