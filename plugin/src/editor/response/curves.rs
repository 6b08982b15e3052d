//! The curves of the response plot, read from the filters that play.

use pinna_dsp::{Mode, Params, Response};
use pinna_hrtf::Ears;

use crate::editor::watch::SharedModel;

pub(super) const LOWEST_HZ: f32 = 100.0;
pub(super) const HIGHEST_HZ: f32 = 20_000.0;
/// About 30 to the octave, which follows the pinna's notches.
pub(super) const POINTS: usize = 240;

/// Each ear's level in dB, at frequencies in even ratios.
pub(super) type Levels = Ears<Vec<f32>>;

pub(super) struct Curves {
    model: SharedModel,
    values: Params,
    pub heard: Levels,
    /// The sum of both ears.
    pub mono: Vec<f32>,
    /// What FIR would give, in the other modes.
    pub fir: Option<Levels>,
    /// What would be heard without Enhance, if that is up.
    pub unenhanced: Option<Levels>,
    /// Positive when the left ear is first.
    pub itd_us: f32,
    /// Positive when the left ear is louder.
    pub ild_db: f32,
}

impl Curves {
    /// The curves for this model and these values, which are `last` if neither has changed.
    pub(super) fn refreshed(last: Option<Self>, model: &SharedModel, values: &Params) -> Self {
        last.filter(|last| last.model == *model && last.values == *values)
            .unwrap_or_else(|| Self::new(model, values))
    }

    fn new(model: &SharedModel, values: &Params) -> Self {
        let variant = |change: fn(&mut Params)| {
            let mut changed = *values;
            change(&mut changed);
            (changed != *values).then(|| levels(&model.0.response(&changed)))
        };
        let response = model.0.response(values);
        Self {
            model: model.clone(),
            values: *values,
            heard: levels(&response),
            mono: frequencies_hz().map(|hz| response.mono_level(hz).0).collect(),
            fir: variant(|values| values.mode = Mode::Fir),
            unenhanced: variant(|values| values.enhance_percent = 0.0),
            itd_us: response.itd_s() * 1e6,
            ild_db: response.ild().0,
        }
    }
}

fn frequencies_hz() -> impl Iterator<Item = f32> {
    let hz = |point| LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ).powf(point as f32 / (POINTS - 1) as f32);
    (0..POINTS).map(hz)
}

fn levels(response: &Response) -> Levels {
    let points = frequencies_hz().map(|hz| response.levels(hz));
    let (left, right) = points.map(|levels| (levels.left.0, levels.right.0)).unzip();
    Ears::new(left, right)
}
