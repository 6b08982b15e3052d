//! The panel for comparing: an audition of the whole mix, a blind test, and one track's snapshots.

mod blind;

use egui::{Rect, Ui, UiBuilder};
use pinna_dsp::Role;

use self::blind::Blind;
use super::edits::Edits;
use super::layout::Cut;
use super::watch::Status;
use super::widgets::{buttons, paint};
use super::{snapshots, theme};
use crate::bridge::candidate::Candidate;
use crate::state::HrtfChoice;

const GAP: f32 = 6.0;
const AUDITION_HEIGHT: f32 = 190.0;
const SNAPSHOTS_HEIGHT: f32 = 96.0;

#[derive(Default)]
pub(super) struct Compare {
    blind: Blind,
}

impl Compare {
    pub(super) fn show(&mut self, ui: &mut Ui, mut rect: Rect, edits: &mut Edits, status: &Status) {
        if status.test.is_none() {
            let card = paint::card(ui.painter(), rect.cut_top(AUDITION_HEIGHT));
            audition(ui, card, edits, status);
            rect.cut_top(theme::GUTTER);
            if edits.values().role == Role::Source {
                let card = paint::card(ui.painter(), rect.cut_bottom(SNAPSHOTS_HEIGHT));
                snapshots(ui, card, edits, status);
                rect.cut_bottom(theme::GUTTER);
            }
        }
        let card = paint::card(ui.painter(), rect);
        self.blind.show(ui, card, &edits.mix.listening, status);
    }
}

fn audition(ui: &mut Ui, mut rect: Rect, edits: &mut Edits, status: &Status) {
    paint::title(ui, rect.cut_top(16.0), "Audition the whole mix");
    rect.cut_top(theme::GUTTER);
    let (heads, others): (Vec<_>, _) =
        Candidate::all().partition(|it| matches!(it, Candidate::Head(_)));
    for candidates in [others, heads] {
        let names = Vec::from_iter(candidates.iter().map(|candidate| candidate.name()));
        let taken = candidates.iter().position(|&it| it == status.audition).unwrap_or(usize::MAX);
        let help = |ui: &mut Ui| {
            let text = "Every source plays this in place of its own setting. No track is changed.";
            buttons::explain(ui, "Audition", text);
        };
        let row = rect.cut_top(theme::ROW + 4.0);
        if let Some(index) = buttons::segments(ui, row, "Audition", &names, taken, help) {
            edits.mix.listening.set_audition(candidates[index]);
        }
        rect.cut_top(GAP);
    }

    let mut row = rect.cut_bottom(44.0);
    let mut keeping = ui.new_child(UiBuilder::new().id_salt("keep"));
    let text = match status.audition {
        Candidate::AsMixed => {
            keeping.disable();
            "Pick one to hear it on every track. Keep then writes it to all of them.".to_owned()
        }
        winner => format!("Keep writes {} to every source.", winner.name()),
    };
    if buttons::button(&keeping, row.cut_right(72.0).middle(theme::ROW), "Keep").clicked() {
        keep(edits, status);
    }
    row.cut_right(theme::PADDING);
    paint::paragraph(ui, row.middle(30.0), &text, theme::LABEL);
}

fn keep(edits: &mut Edits, status: &Status) {
    for track in status.sources() {
        edits.on(&track.instance, |edits| match (status.audition, status.audition.setting()) {
            (Candidate::Head(head), _) => edits.change(HrtfChoice::BuiltIn(head).into()),
            (_, setting) => setting.into_iter().for_each(|(param, value)| edits.set(param, value)),
        });
    }
    edits.mix.listening.set_audition(Candidate::AsMixed);
}

fn snapshots(ui: &mut Ui, mut rect: Rect, edits: &mut Edits, status: &Status) {
    let row = rect.cut_top(theme::ROW);
    paint::title(ui, row, "Snapshots of this track");
    rect.cut_top(GAP);
    paint::paragraph(ui, rect, snapshots::HELP, theme::LABEL);
    // A set that is still loading would land in the other snapshot.
    let mut settled = ui.new_child(UiBuilder::new().id_salt("snapshots"));
    if status.hrtf.loading.is_some() {
        settled.disable();
    }
    snapshots::show(&settled, row, edits);
}
