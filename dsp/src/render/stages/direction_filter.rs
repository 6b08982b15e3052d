//! One mode's filter for both ears, with weights that follow the source.

use fearless_simd::Simd;
use fearless_simd_macros::simd;
use pinna_hrtf::Ears;

use super::pan::Pan;
use crate::base::lanes::{LANES, Lanes, flatten};
use crate::model::filter::{Filter, Structure, Taps};
use crate::model::table::Footprint;
use crate::render::block::{Block, Ramp};
use crate::render::kernels::delay_line::DelayLine;
use crate::render::kernels::fir::convolve_into;
use crate::render::kernels::resonators::{Resonators, Rows};
use crate::render::smoothing::weight_ramp::WeightRamp;

/// Where a filter's tables are read.
pub(crate) struct Reading<'a> {
    /// The source's direction from the centre of the head, and as each ear sees it.
    pub(crate) centre: &'a Footprint,
    pub(crate) ears: Ears<&'a Footprint>,
    pub(crate) variant_shares: [f32; 4],
    /// There is none while the whole head is heard.
    pub(crate) pan: Option<&'a Pan>,
}

#[derive(Debug)]
pub(crate) struct DirectionFilter {
    weights: WeightRamp<Ears<Vec<Lanes>>>,
    resonators: Resonators,
}

impl DirectionFilter {
    pub(crate) fn new(filter: &Filter) -> Self {
        let groups = match &filter.structure {
            Structure::Taps(_) => 0,
            Structure::Bank(bank) => bank.groups.len(),
        };
        let row = vec![Lanes::default(); filter.structure.width().div_ceil(LANES)];
        Self { weights: WeightRamp::new(Ears::both(row)), resonators: Resonators::new(groups) }
    }

    /// Heads for new weights, and returns the interaural delay in seconds that goes with them.
    #[inline(always)]
    pub(crate) fn set_target<S: Simd>(
        &mut self,
        simd: S,
        filter: &Filter,
        reading: &Reading,
    ) -> f32 {
        let rows = self.weights.set_target();
        rows.left.fill(Lanes::default());
        rows.right.fill(Lanes::default());
        let mut itd_s = 0.0;
        for (tables, share) in filter.variants.iter().zip(reading.variant_shares) {
            if share != 0.0 {
                tables.weights.left.add_to(simd, reading.ears.left, share, &mut rows.left);
                tables.weights.right.add_to(simd, reading.ears.right, share, &mut rows.right);
                itd_s += share * tables.itd_s.at(simd, reading.centre);
            }
        }
        if let Some(pan) = reading.pan {
            pan.blend(&filter.flat, rows);
            itd_s *= pan.head;
        }
        itd_s
    }

    #[simd]
    pub(crate) fn process<S: Simd>(
        &mut self,
        simd: S,
        filter: &Filter,
        progress: Ramp,
        input: &DelayLine,
        output: &mut Ears<Block>,
    ) {
        let from = self.weights.from().filter(|_| !progress.is_at(1.0));
        let (from, to) = (from.map(|from| (rows(from), progress)), rows(self.weights.to()));
        match &filter.structure {
            Structure::Bank(bank) => {
                self.resonators.process(simd, bank, from, to, input.window(0, 1), output)
            }
            Structure::Taps(taps) => {
                let window = input.window(0, taps.span());
                both_ears(simd, *taps, to, window, output);
                if let Some((from, progress)) = from {
                    let mut leaving = Ears::default();
                    both_ears(simd, *taps, from, window, &mut leaving);
                    output.left.fade_in(simd, &leaving.left, progress);
                    output.right.fade_in(simd, &leaving.right, progress);
                }
            }
        }
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        self.resonators.advance();
    }

    pub(crate) fn reset(&mut self) {
        self.weights.reset();
        self.resonators.reset();
    }
}

#[inline(always)]
fn rows(weights: &Ears<Vec<Lanes>>) -> Rows<'_> {
    Ears::new(&weights.left, &weights.right)
}

#[simd]
fn both_ears<S: Simd>(simd: S, taps: Taps, rows: Rows, window: &[f32], output: &mut Ears<Block>) {
    let filters = [&flatten(rows.left)[..taps.count], &flatten(rows.right)[..taps.count]];
    let blocks = [&mut output.left, &mut output.right];
    // The usual stride is faster as a constant.
    if taps.stride == 1 {
        convolve_into(simd, filters, window, 1, blocks);
    } else {
        convolve_into(simd, filters, window, taps.stride, blocks);
    }
}
