//! What is heard: both ears' response, their differences, and the output level.

mod curves;
mod plot;

use egui::{Align2, Rect, Ui, vec2};
use pinna_dsp::{Ears, Param};

use self::curves::Curves;
use super::edits::Edits;
use super::layout::Cut;
use super::meter::{self, PeakMeter};
use super::theme;
use super::watch::Status;
use super::widgets::param::{Control, KNOB_HEIGHT};
use super::widgets::{buttons, paint};

const ITD_HELP: &str =
    "Interaural time difference: how much sooner the sound reaches the ear that is named.";
const ILD_HELP: &str =
    "Interaural level difference: how much louder it is at the ear that is named.";
const MONO: &str = "Plot mono";
const MONO_HELP: &str = "Draws what is left when the two ears are summed, as on a phone's \
    loudspeaker. The sound does not change. The dips go as Binaural nears 0 %.";
const UNDONE: &str = "Clarity is undoing Enhance";
const UNDONE_HELP: &str = "Enhance adds the tone that tells front from back, and Clarity takes it \
    out again. Turn one of them down.";

#[derive(Default)]
pub(super) struct ResponseCard {
    curves: Option<Curves>,
    with_mono: bool,
}

impl ResponseCard {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        edits: &mut Edits,
        meters: &mut Ears<PeakMeter>,
        status: &Status,
    ) {
        let heard = edits.heard().held_at(status.motion.position(edits.values()));
        let last = self.curves.take();
        self.curves = status.model.as_ref().map(|model| Curves::refreshed(last, model, &heard));

        let mut rect = paint::card(ui.painter(), rect);
        title(ui, rect.cut_top(16.0), status);
        rect.cut_top(10.0);
        let [itd, ild, gain] = rect.cut_bottom(KNOB_HEIGHT).columns(0.0);
        rect.cut_bottom(10.0);
        if meter::show(ui, rect.cut_right(meter::WIDTH), plot::FOOT, status.meters).clicked() {
            *meters = Ears::default();
        }
        rect.cut_right(8.0);
        let area = plot::area(rect);
        plot::show(ui, area, self.curves.as_ref(), self.with_mono);
        let mut top = area.shrink2(vec2(5.0, 5.0)).cut_top(20.0);
        let latch = buttons::latch(ui, top.cut_right(72.0), MONO, self.with_mono, theme::TEXT);
        self.with_mono ^= latch.on_hover_ui(|ui| buttons::explain(ui, MONO, MONO_HELP)).clicked();
        if heard.enhance_percent > 0.0 && heard.clarity_percent > 0.0 {
            top.cut_left(5.0);
            let (painter, font) = (ui.painter(), theme::SMALL);
            let hint = paint::line(painter, top, Align2::LEFT_CENTER, UNDONE, font, theme::ALERT);
            paint::describe(ui, hint, UNDONE, UNDONE).on_hover_text(UNDONE_HELP);
        }

        if let Some(curves) = &self.curves {
            difference(ui, itd, "Time (ITD)", curves.itd_us, 0, "µs", ITD_HELP);
            difference(ui, ild, "Level (ILD)", curves.ild_db, 1, "dB", ILD_HELP);
        }
        Control::new(ui, edits, Param::Gain).knob(gain);
    }
}

/// Names the set that plays, or the work in hand.
fn title(ui: &Ui, mut rect: Rect, status: &Status) {
    let (painter, hrtf) = (ui.painter(), &status.hrtf);
    if hrtf.building || hrtf.loading.is_some() {
        paint::progress(ui, rect.x_range(), rect.bottom() + 5.0);
    }
    let heading = paint::title(ui, rect, "At your ears");
    rect.cut_left(heading.width() + theme::PADDING);
    let (text, colour) = match &hrtf.loading {
        Some(choice) => (format!("Loading {}…", choice.name()), theme::ACCENT),
        None if hrtf.building => ("Updating the filters…".to_owned(), theme::ACCENT),
        None if let Some(lent) = &hrtf.lent => {
            (format!("{}, for listening", lent.name()), theme::MIX)
        }
        None if hrtf.missing.is_some() => {
            (pinna_hrtf::BuiltIn::default().name().to_owned(), theme::ALERT)
        }
        None => (hrtf.choice.name(), theme::LABEL),
    };
    let place = paint::line(painter, rect, Align2::RIGHT_CENTER, &text, theme::BODY, colour);
    paint::describe(ui, place, "set", &text);
}

/// A difference that is positive in favour of the left ear.
fn difference(
    ui: &Ui,
    rect: Rect,
    name: &str,
    value: f32,
    decimals: usize,
    unit: &str,
    help: &str,
) {
    let mut lines = rect;
    paint::label(ui.painter(), lines.cut_top(19.0), name);
    let number = format!("{:.decimals$}", value.abs());
    let mut text = format!("{number} {unit}");
    let place =
        paint::line(ui.painter(), lines, Align2::LEFT_CENTER, &text, theme::VALUE, theme::TEXT);
    if number.parse() != Ok(0.0) {
        let ears = theme::EAR_LETTERS.zip(theme::EARS);
        let (letter, colour) = if value > 0.0 { ears.left } else { ears.right };
        lines.cut_left(place.width() + 5.0);
        paint::line(ui.painter(), lines, Align2::LEFT_CENTER, letter, theme::strong(14.0), colour);
        text = format!("{text} {letter}");
    }
    paint::describe(ui, rect, name, &format!("{name}: {text}")).on_hover_text(help);
}
