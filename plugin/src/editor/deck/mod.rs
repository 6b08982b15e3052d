//! The sections that hold every control but the position's. Each shows its main control in one row,
//! and opens to a page with the rest.

mod correction;
mod hrtf;
pub(super) mod page;
mod placement;
pub(super) mod playback;
mod tracking;

use std::path::PathBuf;

use egui::{Align2, Rect, Role as Widget, StrokeKind, Ui, Vec2, vec2};
use pinna_dsp::{Param, Role};

use self::hrtf::SetPicker;
use self::page::Page;
use self::playback::Playback;
use super::edits::Edits;
use super::layout::Cut;
use super::motion::{self, MotionPanel};
use super::recent::Recent;
use super::theme;
use super::watch::Status;
use super::widgets::param::Control;
use super::widgets::{buttons, paint};
use crate::mix::Part;

const ROW_HEIGHT: f32 = 30.0;
const MARGIN: f32 = 8.0;
const PAGE_HEIGHT: f32 = 256.0;
const MY_EARS_HELP: &str = "Plays every source through the head that is set here, in place of its \
    own. The tracks stay as they are, and so does the export unless Print is on.";

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Head,
    HeadSize,
    Tone,
    Space,
    Motion,
    Input,
    Tracking,
    Output,
}

impl Section {
    fn all(role: Role) -> &'static [Self] {
        use Section::*;
        match role {
            Role::Monitor => &[Head, HeadSize, Tracking],
            _ => &[Head, HeadSize, Tone, Space, Motion, Input, Tracking, Output],
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Head => "Head",
            Self::HeadSize => "Head size",
            Self::Tone => "Tone",
            Self::Space => "Space",
            Self::Motion => "Motion",
            Self::Input => "Input and lanes",
            Self::Tracking => "Tracking",
            Self::Output => "Role and output",
        }
    }

    /// Whether All tracks sends its edits to every source.
    fn is_shared(self) -> bool {
        matches!(self, Self::Head | Self::HeadSize | Self::Tone | Self::Space)
    }
}

pub(super) struct Deck {
    open: Option<Section>,
    sets: SetPicker,
    playback: Playback,
    motion: MotionPanel,
}

impl Deck {
    pub(super) fn new(data: Option<PathBuf>) -> Self {
        Self {
            open: None,
            sets: SetPicker::new(Recent::new(data)),
            playback: Playback::default(),
            motion: MotionPanel::default(),
        }
    }

    pub(super) fn height(&self, role: Role) -> f32 {
        match self.opened(role) {
            // A monitor's two further rows are My ears and the role.
            None if role == Role::Monitor => 5.0 * ROW_HEIGHT + 2.0 * MARGIN,
            _ => PAGE_HEIGHT,
        }
    }

    pub(super) fn browse_for_hrtf(&mut self, status: &Status) {
        self.open = Some(Section::Head);
        self.sets.browse(status);
    }

    pub(super) fn show(&mut self, ui: &mut Ui, rect: Rect, edits: &mut Edits, status: &Status) {
        let inside = paint::card(ui.painter(), rect);
        self.sets.remember(status);
        let Some(section) = self.opened(edits.values().role) else {
            return self.overview(ui, rect.shrink(MARGIN), edits, status);
        };
        let bar = rect.shrink(MARGIN).cut_top(ROW_HEIGHT - 4.0);
        ui.painter().hline(rect.x_range(), bar.bottom() + 6.0, (1.0, theme::GRID));
        if opener(ui, bar, section, edits, true) {
            self.open = None;
        }
        if goes_to_all(section, edits) {
            ui.painter().rect_stroke(rect, 10.0, (1.0, theme::MIX), StrokeKind::Inside);
        }
        // A page that is left gets this last frame, in which a half-typed value is taken.
        let mut page =
            Page { ui, edits, rest: inside.with_min_y(rect.top() + 40.0 + theme::PADDING) };
        match section {
            Section::Head => self.sets.show(&mut page, status),
            Section::HeadSize => page.head(),
            Section::Tone => page.tone(),
            Section::Space => page.space(),
            Section::Motion => self.motion.show(page.ui, page.rest, page.edits, &status.motion),
            Section::Input => placement::show(&mut page),
            Section::Tracking => tracking::show(&mut page, status),
            Section::Output => self.playback.show(&mut page, status),
        }
    }

    fn opened(&self, role: Role) -> Option<Section> {
        self.open.filter(|section| Section::all(role).contains(section))
    }

    fn overview(&mut self, ui: &mut Ui, mut rect: Rect, edits: &mut Edits, status: &Status) {
        let role = edits.values().role;
        let mut next_row = || {
            let mut row = rect.cut_top(ROW_HEIGHT).shrink2(vec2(0.0, 2.0));
            row.cut_right(MARGIN);
            (row.cut_left(132.0), row.with_min_x(row.left() + MARGIN))
        };
        let inset = |name: Rect| name.with_min_x(name.left() + MARGIN);
        if role == Role::Monitor {
            let ((name, rest), mut switches) = (next_row(), status.switches);
            buttons::toggle(ui, inset(name), "My ears", MY_EARS_HELP, &mut switches.my_ears);
            paint::paragraph(
                ui,
                rest.middle(15.0),
                if switches.my_ears {
                    "Every source plays through this head."
                } else {
                    "Each source plays through its own head."
                },
                theme::FAINT,
            );
            if switches != status.switches {
                edits.change(Part::Switches(switches));
            }
        }
        for &section in Section::all(role) {
            let (name, rest) = next_row();
            if opener(ui, name, section, edits, false) {
                self.open = Some(section);
            }
            self.main_control(ui, rest, section, edits, status);
        }
        if role == Role::Monitor {
            let (name, rest) = next_row();
            paint::label(ui.painter(), inset(name), Param::Role.name());
            Control::new(ui, edits, Param::Role).choice(rest);
        }
    }

    fn main_control(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        section: Section,
        edits: &mut Edits,
        status: &Status,
    ) {
        match section {
            Section::Head => self.sets.list(ui, rect, edits, &status.hrtf),
            Section::HeadSize => Control::new(ui, edits, Param::Head).choice(rect),
            Section::Tone => Control::new(ui, edits, Param::Enhance).bar(rect),
            Section::Space => Control::new(ui, edits, Param::Room).bar(rect),
            Section::Motion => motion::shapes(ui, rect, edits, &status.motion),
            Section::Input => Control::new(ui, edits, Param::Input).choice(rect),
            Section::Tracking => tracking::light(ui, rect.shrink2(vec2(4.0, 0.0)), &status.tracker),
            Section::Output => Control::new(ui, edits, Param::Role).choice(rect),
        }
        if section == Section::Head && !status.hrtf.notes.is_empty() {
            let (dot, text) =
                (rect.left_center() - vec2(44.0, 0.0), "There are notes on this set.");
            ui.painter().circle_filled(dot, 2.5, theme::LABEL);
            paint::describe(ui, Rect::from_center_size(dot, Vec2::splat(12.0)), text, text)
                .on_hover_text(text);
        }
    }
}

fn goes_to_all(section: Section, edits: &Edits) -> bool {
    section.is_shared() && edits.all_tracks && edits.values().role == Role::Source
}

/// A section's name, as the button that opens or leaves it. Returns whether that was clicked.
fn opener(ui: &Ui, rect: Rect, section: Section, edits: &Edits, is_open: bool) -> bool {
    let name =
        if is_open { "All sections".to_owned() } else { format!("{} section", section.title()) };
    let response = buttons::clickable(ui, rect, Widget::Button, &name, None);
    let (painter, mut inside) = (ui.painter(), rect.shrink2(vec2(MARGIN, 0.0)));
    if response.hovered() {
        painter.rect_filled(rect, theme::ROUNDING, theme::RAISED);
    }
    let (arrow, way) = match is_open {
        true => (inside.cut_left(16.0).left_center() + vec2(3.0, 0.0), Vec2::LEFT),
        false => (inside.cut_right(6.0).center(), Vec2::RIGHT),
    };
    paint::chevron(painter, arrow, way, theme::LABEL);
    let ink = if goes_to_all(section, edits) { theme::MIX } else { theme::TEXT };
    paint::line(painter, inside, Align2::LEFT_CENTER, section.title(), theme::strong(12.0), ink);
    response.clicked()
}
