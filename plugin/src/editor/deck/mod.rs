//! The tabs that hold every control but the position's.

mod correction;
mod hrtf;
mod output;
mod tracking;

use egui::{Align2, Color32, Rect, Role, Ui, vec2};
use pinna_dsp::Param;

use self::hrtf::HrtfTab;
pub(super) use self::hrtf::set_name;
use self::output::OutputTab;
use super::edits::Edits;
use super::layout::Cut;
use super::motion::MotionPanel;
use super::recent::Recent;
use super::theme;
use super::watch::Status;
use super::widgets::param::{Control, KNOB_HEIGHT};
use super::widgets::{buttons, paint};
use crate::instance::Instance;

pub(super) const HEIGHT: f32 = 252.0;

const ROW_GAP: f32 = 13.0;

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Tone,
    Space,
    Motion,
    Head,
    Hrtf,
    Output,
    Tracking,
}

const TABS: [(Tab, &str); 7] = [
    (Tab::Tone, "Tone"),
    (Tab::Space, "Space"),
    (Tab::Motion, "Motion"),
    (Tab::Head, "Head"),
    (Tab::Hrtf, "HRTF"),
    (Tab::Output, "Output"),
    (Tab::Tracking, "Tracking"),
];

pub(super) struct Deck {
    tab: Tab,
    hrtf: HrtfTab,
    output: OutputTab,
    motion: MotionPanel,
}

impl Deck {
    pub(super) fn new(recent: Recent) -> Self {
        Self {
            tab: Tab::Tone,
            hrtf: HrtfTab::new(recent),
            output: OutputTab::default(),
            motion: MotionPanel::default(),
        }
    }

    pub(super) fn browse_for_hrtf(&mut self, status: &Status) {
        self.tab = Tab::Hrtf;
        self.hrtf.browse(status);
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        edits: &mut Edits,
        instance: &Instance,
        status: &Status,
    ) {
        let inside = paint::card(ui.painter(), rect);
        let bar = inside.with_min_y(rect.top()).with_max_y(rect.top() + 40.0);
        ui.painter().hline(rect.x_range(), bar.bottom(), (1.0, theme::GRID));
        // A tab that is left gets one more frame, in which a half-typed value is taken.
        let shown = self.tab;
        self.tab_bar(ui, bar, status);

        let mut page = Page { ui, edits, rest: inside.with_min_y(bar.bottom() + theme::PADDING) };
        self.hrtf.remember(status);
        match shown {
            Tab::Tone => page.tone(),
            Tab::Space => page.space(),
            Tab::Motion => {
                self.motion.show(page.ui, page.rest, page.edits, instance, &status.motion)
            }
            Tab::Head => page.head(),
            Tab::Hrtf => self.hrtf.show(&mut page, instance, status),
            Tab::Output => self.output.show(&mut page, instance, status),
            Tab::Tracking => tracking::show(&mut page, instance, status),
        }
    }

    fn tab_bar(&mut self, ui: &Ui, bar: Rect, status: &Status) {
        let titles = TABS.map(|(_, title)| title);
        let cells = paint::cells(ui.painter(), bar.expand2(vec2(10.0, 0.0)), &titles);
        for ((tab, title), cell) in TABS.into_iter().zip(cells) {
            let response = buttons::clickable(
                ui,
                cell,
                Role::Tab,
                &format!("{title} tab"),
                Some(tab == self.tab),
            );
            if response.clicked() {
                self.tab = tab;
            }
            let ink =
                if tab == self.tab || response.hovered() { theme::TEXT } else { theme::FAINT };
            let text = paint::line(
                ui.painter(),
                cell,
                Align2::CENTER_CENTER,
                title,
                theme::strong(12.0),
                ink,
            );
            if tab == self.tab {
                ui.painter().hline(
                    text.x_range().expand(4.0),
                    cell.bottom() - 1.0,
                    (2.0, theme::ACCENT),
                );
            }
            if let Some((colour, meaning)) = badge(tab, status) {
                ui.painter().circle_filled(text.right_top() + vec2(5.0, 2.0), 2.5, colour);
                response.on_hover_text(meaning);
            }
        }
    }
}

/// What a closed tab has to tell.
fn badge(tab: Tab, status: &Status) -> Option<(Color32, &'static str)> {
    match tab {
        Tab::Hrtf if !status.hrtf.notes.is_empty() => {
            Some((theme::LABEL, "There are notes on this set."))
        }
        Tab::Output if status.headphones.is_some() => {
            Some((theme::ACCENT, "A headphone EQ is loaded."))
        }
        Tab::Tracking => tracking::light(&status.tracker),
        _ => None,
    }
}

/// A tab's contents, which are added row by row.
struct Page<'a> {
    ui: &'a mut Ui,
    edits: &'a mut Edits,
    rest: Rect,
}

impl Page<'_> {
    fn tone(&mut self) {
        const GAP: f32 = 7.0;
        let knobs = self.rest.cut_top(KNOB_HEIGHT).columns::<3>(0.0);
        for (param, rect) in
            [Param::Binaural, Param::Enhance, Param::Clarity].into_iter().zip(knobs)
        {
            self.control(param).knob(rect);
        }
        for param in [Param::EnhanceAxis, Param::EnhanceBass, Param::Reference, Param::EqBands] {
            self.rest.cut_top(GAP);
            let row = self.rest.cut_top(theme::ROW);
            self.control(param).labelled_choice(row);
        }
    }

    fn space(&mut self) {
        self.choice(Param::NearField);
        let mut row = self.row(KNOB_HEIGHT);
        self.control(Param::DistanceGain).knob(row.cut_left(0.42 * row.width()));
        let [air, doppler] = row.columns(0.0);
        self.control(Param::Air).switch(air);
        self.control(Param::Doppler).switch(doppler);
        self.rule();
        self.knobs(&[Param::Room, Param::RoomSize, Param::RoomDecay]);
    }

    fn head(&mut self) {
        self.choice(Param::Head);
        self.rest.cut_top(10.0);
        self.knobs(&[Param::HeadWidth, Param::HeadDepth, Param::HeadHeight]);
        self.rest.cut_top(10.0);
        self.knobs(&[Param::EarDown, Param::EarBack, Param::HeadTilt]);
    }

    fn row(&mut self, height: f32) -> Rect {
        let row = self.rest.cut_top(height);
        self.rest.cut_top(ROW_GAP);
        row
    }

    fn rule(&mut self) {
        let row = self.row(16.0);
        self.ui.painter().hline(row.x_range(), row.center().y, (1.0, theme::GRID));
    }

    fn control(&mut self, param: Param) -> Control<'_> {
        Control::new(self.ui, self.edits, param)
    }

    fn choice(&mut self, param: Param) {
        let row = self.row(theme::ROW);
        self.control(param).labelled_choice(row);
    }

    fn knobs(&mut self, params: &[Param]) {
        let row = self.row(KNOB_HEIGHT);
        for (index, &param) in params.iter().enumerate() {
            self.control(param).knob(row.column(index, params.len(), 0.0));
        }
    }
}
