//! The contents of one section, which are added row by row.

use egui::{Rect, Ui};
use pinna_dsp::Param;

use crate::editor::edits::Edits;
use crate::editor::layout::Cut;
use crate::editor::theme;
use crate::editor::widgets::param::{Control, KNOB_HEIGHT};

const ROW_GAP: f32 = 13.0;

pub(crate) struct Page<'a> {
    pub ui: &'a mut Ui,
    pub edits: &'a mut Edits,
    pub rest: Rect,
}

impl Page<'_> {
    pub(crate) fn tone(&mut self) {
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

    pub(crate) fn space(&mut self) {
        self.choice(Param::NearField);
        let mut row = self.row(KNOB_HEIGHT);
        self.control(Param::DistanceGain).knob(row.cut_left(0.42 * row.width()));
        let [air, doppler] = row.columns(0.0);
        self.control(Param::Air).switch(air);
        self.control(Param::Doppler).switch(doppler);
        self.rule();
        self.knobs(&[Param::Room, Param::RoomSize, Param::RoomDecay]);
    }

    pub(crate) fn head(&mut self) {
        self.choice(Param::Head);
        self.rest.cut_top(10.0);
        self.knobs(&[Param::HeadWidth, Param::HeadDepth, Param::HeadHeight]);
        self.rest.cut_top(10.0);
        self.knobs(&[Param::EarDown, Param::EarBack, Param::HeadTilt]);
    }

    pub(crate) fn row(&mut self, height: f32) -> Rect {
        let row = self.rest.cut_top(height);
        self.rest.cut_top(ROW_GAP);
        row
    }

    pub(crate) fn rule(&mut self) {
        let row = self.row(16.0);
        self.ui.painter().hline(row.x_range(), row.center().y, (1.0, theme::GRID));
    }

    pub(crate) fn control(&mut self, param: Param) -> Control<'_> {
        Control::new(self.ui, self.edits, param)
    }

    pub(crate) fn choice(&mut self, param: Param) {
        let row = self.row(theme::ROW);
        self.control(param).labelled_choice(row);
    }

    pub(crate) fn knobs(&mut self, params: &[Param]) {
        let row = self.row(KNOB_HEIGHT);
        for (index, &param) in params.iter().enumerate() {
            self.control(param).knob(row.column(index, params.len(), 0.0));
        }
    }
}
