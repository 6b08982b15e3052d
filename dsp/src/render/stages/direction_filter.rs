//! One mode's filter for both ears, with weights that follow the source.

use fearless_simd::Simd;
use pinna_hrtf::Ears;

use super::pan::Pan;
use crate::base::lanes::{LANES, Lanes};
use crate::model::filter::{Filter, Structure};
use crate::model::table::Footprint;
use crate::render::block::{Block, Ramp};
use crate::render::kernels::fast_fir::FastFir;
use crate::render::kernels::resonators::{Resonators, Weights};
use crate::render::smoothing::weight_ramp::WeightRamp;
use crate::render::span::Span;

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
    kernel: Kernel,
}

#[derive(Debug)]
enum Kernel {
    Taps(Box<FastFir>),
    Bank(Resonators),
}

impl DirectionFilter {
    pub(crate) fn new(filter: &Filter) -> Self {
        let kernel = match &filter.structure {
            Structure::Taps(taps) => Kernel::Taps(Box::new(FastFir::new(*taps))),
            Structure::Bank(bank) => Kernel::Bank(Resonators::new(bank)),
        };
        let row = vec![Lanes::default(); filter.structure.width().div_ceil(LANES)];
        Self { weights: WeightRamp::new(Ears::both(row)), kernel }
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
        let (mut itd_s, mut adds) = (0.0, false);
        for (tables, share) in filter.variants.iter().zip(reading.variant_shares) {
            if share != 0.0 {
                itd_s += share * tables.itd_s.at(simd, reading.centre);
                tables.weights.left.read(simd, reading.ears.left, share, adds, &mut rows.left);
                tables.weights.right.read(simd, reading.ears.right, share, adds, &mut rows.right);
                adds = true;
            }
        }
        if let Some(pan) = reading.pan {
            pan.blend(&filter.flat, rows);
            itd_s *= pan.head;
        }
        if let Kernel::Taps(fir) = &mut self.kernel {
            fir.set_target(simd, slices(rows));
        }
        itd_s
    }

    /// `progress` is the part of the weights' ramp that the block covers.
    #[inline(always)]
    pub(crate) fn process<S: Simd>(
        &mut self,
        simd: S,
        progress: Ramp,
        input: &Block,
        span: Span,
        output: &mut Ears<Block>,
    ) {
        let to = self.weights.to();
        let (from, progress) =
            self.weights.from().map_or((to, Ramp::level(1.0)), |from| (from, progress));
        match &mut self.kernel {
            Kernel::Taps(fir) => fir.process(simd, progress, input, span, output),
            Kernel::Bank(resonators) => {
                let weights = Weights { from: slices(from), to: slices(to), progress };
                resonators.process(simd, &weights, input, span, output);
            }
        }
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        match &mut self.kernel {
            Kernel::Taps(fir) => fir.advance(),
            Kernel::Bank(resonators) => resonators.advance(),
        }
    }

    pub(crate) fn reset(&mut self) {
        self.weights.reset();
        match &mut self.kernel {
            Kernel::Taps(fir) => fir.reset(),
            Kernel::Bank(resonators) => resonators.reset(),
        }
    }
}

#[inline(always)]
fn slices(weights: &Ears<Vec<Lanes>>) -> Ears<&[Lanes]> {
    Ears::new(&weights.left, &weights.right)
}
