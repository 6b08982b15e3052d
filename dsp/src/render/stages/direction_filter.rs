//! One mode's filter for both ears, with weights that follow the source.

use fearless_simd::Simd;
use pinna_hrtf::Ears;

use super::pan::Pan;
use crate::base::lanes::{LANES, Lanes};
use crate::model::filter::{Filter, Structure};
use crate::model::table::{Footprint, Table};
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
    columns: Ears<Columns>,
    weights: WeightRamp<Ears<Vec<Lanes>>>,
    kernel: Kernel,
}

/// One ear's weights at the source's elevation, in the four columns of the grid around it.
///
/// Most movement is level, and needs new ones only as it passes a column.
#[derive(Clone, Debug)]
struct Columns {
    /// Where they were read, and with what shares of the variants.
    origin: Option<(Footprint, [f32; 4])>,
    lanes: Vec<Lanes>,
}

impl Columns {
    /// Sets `row` to the weights at a direction, from each variant's table for this ear.
    #[inline(always)]
    fn read<S: Simd>(
        &mut self,
        simd: S,
        tables: [&Table; 4],
        shares: [f32; 4],
        at: &Footprint,
        row: &mut [Lanes],
    ) {
        if !self.origin.as_ref().is_some_and(|kept| kept.0.is_level_with(at) && kept.1 == shares) {
            self.origin = Some((*at, shares));
            let mut adds = false;
            for (table, share) in tables.into_iter().zip(shares) {
                if share != 0.0 {
                    table.read_columns(simd, at, share, adds, &mut self.lanes);
                    adds = true;
                }
            }
        }
        at.between_columns(simd, &self.lanes, row);
    }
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
        let columns = Ears::both(Columns { origin: None, lanes: row.repeat(4) });
        Self { columns, weights: WeightRamp::new(Ears::both(row)), kernel }
    }

    /// Heads for new weights, and returns the interaural delay in seconds that goes with them.
    #[inline(always)]
    pub(crate) fn set_target<S: Simd>(
        &mut self,
        simd: S,
        filter: &Filter,
        reading: &Reading,
    ) -> f32 {
        let (rows, shares) = (self.weights.set_target(), reading.variant_shares);
        let mut itd_s = 0.0;
        for (tables, share) in filter.variants.iter().zip(shares) {
            if share != 0.0 {
                itd_s += share * tables.itd_s.at(simd, reading.centre);
            }
        }
        let (Ears { left, right }, variants) = (&mut self.columns, filter.variants.each_ref());
        left.read(
            simd,
            variants.map(|it| &it.weights.left),
            shares,
            reading.ears.left,
            &mut rows.left,
        );
        right.read(
            simd,
            variants.map(|it| &it.weights.right),
            shares,
            reading.ears.right,
            &mut rows.right,
        );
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
    pub(crate) fn advance<S: Simd>(&mut self, simd: S) {
        match &mut self.kernel {
            Kernel::Taps(fir) => fir.advance(),
            Kernel::Bank(resonators) => resonators.advance(simd),
        }
    }

    pub(crate) fn reset(&mut self) {
        self.weights.reset();
        (self.columns.left.origin, self.columns.right.origin) = (None, None);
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
