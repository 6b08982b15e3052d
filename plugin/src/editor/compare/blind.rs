//! The blind test's card. Until the end, nothing in it depends on what X is.

use std::path::PathBuf;

use egui::{Align2, FontId, Rect, Ui, UiBuilder, Vec2};
use pinna_dsp::Mode;

use crate::bridge::candidate::Candidate;
use crate::editor::browser::{Browser, export};
use crate::editor::layout::Cut;
use crate::editor::theme;
use crate::editor::watch::Status;
use crate::editor::widgets::{buttons, menu, paint};
use crate::listening::{BlindTest, Letter, Listening, TRIALS};

const GAP: f32 = 6.0;
const ABOUT: &str = "Can you tell two of them apart? In each of 16 trials, X is A or B by the toss of \
    a coin, and you say which. Both play equally loud. Loop a passage, and keep your eyes off the \
    host's meters.";
const HOW: &str = "Switch as often as you like. The sound dips at every switch, so that the switch \
    itself tells you nothing.";

pub(super) struct Blind {
    candidates: [Candidate; 2],
    export: Option<Browser<PathBuf>>,
    saved: Option<PathBuf>,
}

impl Default for Blind {
    fn default() -> Self {
        Self { candidates: [Mode::Fir, Mode::Iir].map(Candidate::Mode), export: None, saved: None }
    }
}

impl Blind {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        listening: &Listening,
        status: &Status,
    ) {
        paint::title(ui, rect.cut_top(16.0), "Blind test (ABX)");
        rect.cut_top(theme::GUTTER);
        let Some(test) = &status.test else { return self.set_up(ui, rect, listening) };
        let [a, b] = test.candidates.map(Candidate::name);
        paint::paragraph(ui, rect.cut_top(24.0), &format!("A is {a}. B is {b}."), theme::LABEL);
        match test.score() {
            None => trial(ui, rect, test, listening, status.is_preparing),
            Some(score) => self.result(ui, rect, test, score, listening),
        }
    }

    fn set_up(&mut self, ui: &mut Ui, mut rect: Rect, listening: &Listening) {
        paint::paragraph(ui, rect.cut_top(56.0), ABOUT, theme::LABEL);
        let cells = rect.cut_top(theme::ROW).columns::<2>(theme::PADDING);
        for ((letter, chosen), mut cell) in
            ["A", "B"].into_iter().zip(&mut self.candidates).zip(cells)
        {
            paint::label(ui.painter(), cell.cut_left(16.0), letter);
            menu::drop_down(ui, cell, &format!("Candidate {letter}"), chosen.name(), |ui| {
                for candidate in Candidate::all() {
                    if menu::item(ui, candidate.name(), candidate == *chosen).clicked() {
                        *chosen = candidate;
                    }
                }
            });
        }
        rect.cut_top(theme::GUTTER);
        let mut row = rect.cut_top(theme::ROW);
        let mut ready = ui.new_child(UiBuilder::new().id_salt("start"));
        let start = row.cut_right(112.0);
        if self.candidates[0] == self.candidates[1] {
            ready.disable();
            paint::paragraph(ui, row.middle(15.0), "Pick two that differ.", theme::ALERT);
        }
        if buttons::button(&ready, start, "Start the test").clicked() {
            self.saved = None;
            listening.set_test(Some(BlindTest::new(self.candidates)));
        }
    }

    fn result(
        &mut self,
        ui: &Ui,
        mut rect: Rect,
        test: &BlindTest,
        score: usize,
        listening: &Listening,
    ) {
        large(ui, rect.cut_top(48.0), &format!("{score} of {TRIALS} right"), theme::strong(24.0));
        paint::paragraph(ui, rect.cut_top(72.0), &test.verdict().unwrap_or_default(), theme::TEXT);
        let [save, done] = rect.cut_top(theme::ROW).columns(GAP);
        if buttons::button(ui, save, "Save as CSV…").clicked() {
            let (near, text) = (self.saved.as_deref(), test.csv().unwrap_or_default());
            self.export = Some(export::browser("Save the test", "blind test.csv", near, text));
        }
        if buttons::button(ui, done, "Done").clicked() {
            listening.set_test(None);
        }
        self.saved = Browser::show(&mut self.export, ui.ctx()).or(self.saved.take());
        if let Some(file) = &self.saved {
            rect.cut_top(theme::GUTTER);
            paint::paragraph(ui, rect, &format!("Saved in {}", file.display()), theme::FAINT);
        }
    }
}

fn trial(ui: &mut Ui, mut rect: Rect, test: &BlindTest, listening: &Listening, is_preparing: bool) {
    let give_up = buttons::button(ui, rect.cut_bottom(theme::ROW).cut_right(112.0), "Give up");
    if give_up.on_hover_text("Ends the test without a score.").clicked() {
        listening.set_test(None);
    }
    let done = test.answered();
    let text = if is_preparing {
        "Preparing…".to_owned()
    } else {
        format!("Trial {} of {TRIALS}", done + 1)
    };
    large(ui, rect.cut_top(40.0), &text, theme::READOUT);
    let marks = rect.cut_top(6.0);
    for trial in 0..TRIALS {
        let colour = if trial < done { theme::ACCENT } else { theme::RAISED };
        ui.painter().rect_filled(marks.column(trial, TRIALS, 3.0), 2.0, colour);
    }

    let mut ui = ui.new_child(UiBuilder::new().id_salt("trial"));
    if is_preparing {
        ui.disable();
    }
    rect.cut_top(28.0);
    for (letter, cell) in
        [Letter::A, Letter::X, Letter::B].into_iter().zip(rect.cut_top(72.0).columns::<3>(GAP))
    {
        let (text, is_playing) = (format!("Play {letter:?}"), test.playing == Some(letter));
        if buttons::latch(&ui, cell, &text, is_playing, theme::ACCENT).clicked() {
            listening.press(|test| test.playing = Some(letter));
        }
    }
    rect.cut_top(theme::GUTTER);
    paint::paragraph(&ui, rect.cut_top(30.0), HOW, theme::LABEL);
    rect.cut_top(28.0);
    for (letter, cell) in
        [Letter::A, Letter::B].into_iter().zip(rect.cut_top(44.0).columns::<2>(GAP))
    {
        let answer = buttons::button(&ui, cell, &format!("X is {letter:?}"));
        // A double click must not answer the next trial unheard.
        if answer.clicked() && !answer.double_clicked() && !answer.triple_clicked() {
            listening.press(|test| test.answer(letter));
        }
    }
}

fn large(ui: &Ui, rect: Rect, text: &str, font: FontId) {
    let place = paint::line(ui.painter(), rect, Align2::LEFT_CENTER, text, font, theme::TEXT);
    paint::describe(ui, place.expand2(Vec2::Y), "headline", text);
}
