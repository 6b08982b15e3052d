//! What a monitor does to the mix: headphones or loudspeakers, the mono check, Print and the level.

use egui::{Rect, Ui};
use pinna_dsp::{Ears, Param};

use super::deck::page::Page;
use super::deck::playback::Playback;
use super::edits::Edits;
use super::layout::Cut;
use super::meter::{self, PeakMeter};
use super::theme;
use super::watch::Status;
use super::widgets::param::{Control, KNOB_HEIGHT};
use super::widgets::{buttons, paint};
use crate::mix::Part;

const MONO_HELP: &str = "Sums the mix to mono, as a phone's loudspeaker does. If a track thins out, \
    turn its Binaural down.";
/// The least height in which meters can be read.
const METERS_HEIGHT: f32 = 110.0;

#[derive(Default)]
pub(super) struct ListeningCard {
    playback: Playback,
}

impl ListeningCard {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        edits: &mut Edits,
        meters: &mut Ears<PeakMeter>,
        status: &Status,
    ) {
        let mut rect = paint::card(ui.painter(), rect);
        let title = rect.cut_top(16.0);
        paint::title(ui, title, "How you listen");
        if status.hrtf.building {
            paint::progress(ui, title.x_range(), title.bottom() + 5.0);
        }
        rect.cut_top(10.0);
        let [mono, print, gain] = rect.cut_bottom(KNOB_HEIGHT).columns(0.0);
        rect.cut_bottom(10.0);

        let mut switches = status.switches;
        buttons::toggle(ui, mono, "Mono check", MONO_HELP, &mut switches.mono_check);
        if switches != status.switches {
            edits.change(Part::Switches(switches));
        }
        Control::new(ui, edits, Param::Print).switch(print);
        Control::new(ui, edits, Param::Gain).knob(gain);

        let mut below = rect.with_min_y(rect.top() + Playback::CONTROLS_HEIGHT);
        if below.height() >= METERS_HEIGHT {
            if meter::show(ui, below.cut_right(meter::WIDTH), 18.0, status.meters).clicked() {
                *meters = Ears::default();
            }
            below.cut_right(theme::GUTTER);
        }
        self.playback.controls(&mut Page { ui, edits, rest: rect }, status);
        self.playback.curve(ui, below, edits, status);
    }
}
