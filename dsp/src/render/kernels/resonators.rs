//! Runs a bank of resonators, vectorised across its sections.

use fearless_simd::{Simd, f32x8, prelude::*, u32x8};
use fearless_simd_macros::simd;
use pinna_hrtf::Ears;

use crate::base::lanes::Lanes;
use crate::base::timing::BLOCK;
use crate::model::bank::{Bank, GROUP, Group};
use crate::render::block::{Block, Ramp, flushed};

/// The frames whose sums across the sections are taken together.
const STRETCH: usize = 16;

/// Each ear's row of weights.
pub(crate) type Rows<'a> = Ears<&'a [Lanes]>;

/// Each group's levels and slopes, before and after the current block.
#[derive(Debug)]
pub(crate) struct Resonators {
    before: Vec<Lanes>,
    after: Vec<Lanes>,
}

impl Resonators {
    pub(crate) fn new(groups: usize) -> Self {
        Self { before: vec![Lanes::default(); groups], after: vec![Lanes::default(); groups] }
    }

    /// Sets `output` to both ears' sums, with the weights `to` or, if they move, a ramp of the way
    /// there `from`.
    #[inline(always)]
    pub(crate) fn process<S: Simd>(
        &mut self,
        simd: S,
        bank: &Bank,
        from: Option<(Rows, Ramp)>,
        to: Rows,
        input: &[f32],
        output: &mut Ears<Block>,
    ) {
        let mut pass = Pass {
            groups: &bank.groups,
            first: 0,
            from: from.map_or(to, |(rows, _)| rows),
            progress: from.map_or(Ramp::level(1.0), |(_, progress)| progress),
            to,
            input,
        };
        *output = Ears::default();
        while pass.first < bank.groups.len() {
            // One group alone waits on its own recursion, and more than three run out of registers.
            let count = match bank.groups.len() - pass.first {
                left @ (1 | 3) => left,
                _ => 2,
            };
            match (count, from.is_some()) {
                (1, _) => self.run::<S, 1, true>(simd, &pass, output),
                (2, false) => self.run::<S, 2, false>(simd, &pass, output),
                (2, true) => self.run::<S, 2, true>(simd, &pass, output),
                (_, false) => self.run::<S, 3, false>(simd, &pass, output),
                (_, true) => self.run::<S, 3, true>(simd, &pass, output),
            }
            pass.first += count;
        }
    }

    /// Adds the sums of `N` groups to `output`.
    #[simd]
    fn run<S: Simd, const N: usize, const MOVING: bool>(
        &mut self,
        simd: S,
        pass: &Pass,
        output: &mut Ears<Block>,
    ) {
        let zero = f32x8::splat(simd, 0.0);
        let (mut inertia, mut stiffness) = ([zero; N], [zero; N]);
        for (index, group) in pass.groups[pass.first..][..N].iter().enumerate() {
            inertia[index] = f32x8::load_array_ref(simd, &group.inertia);
            stiffness[index] = -f32x8::load_array_ref(simd, &group.stiffness);
        }
        let mut state = load::<S, N>(simd, &self.before[pass.first..]);
        let mut weights = [[[zero; 2]; N]; 2];
        let mut steps = weights;
        for (ear, (from, to)) in pass.from.zip(pass.to).into_iter().enumerate() {
            let (from, to) =
                (load::<S, N>(simd, &from[pass.first..]), load::<S, N>(simd, &to[pass.first..]));
            for index in 0..2 * N {
                let (from, to) = (from.as_flattened()[index], to.as_flattened()[index]);
                weights[ear].as_flattened_mut()[index] =
                    if MOVING { (to - from).mul_add(pass.progress.from - 1.0, to) } else { to };
                steps[ear].as_flattened_mut()[index] =
                    (to - from) * ((pass.progress.to - pass.progress.from) / BLOCK as f32);
            }
        }

        let input = &pass.input[..BLOCK];
        // Summing across the lanes waits until a stretch is done, or the recursion would wait for it.
        let mut sums = [[zero; STRETCH]; 2];
        for start in (0..BLOCK).step_by(STRETCH) {
            for (frame, &sample) in input[start..][..STRETCH].iter().enumerate() {
                let input = f32x8::splat(simd, sample);
                for (index, [level, slope]) in state.iter_mut().enumerate() {
                    let push = level.mul_add(stiffness[index], input);
                    (*level, *slope) = (*level + *slope, slope.mul_add(inertia[index], push));
                }
                for ear in 0..2 {
                    if MOVING {
                        for index in 0..2 * N {
                            weights[ear].as_flattened_mut()[index] +=
                                steps[ear].as_flattened()[index];
                        }
                    }
                    sums[ear][frame] = weighted(&state, &weights[ear]);
                }
            }
            for (sums, block) in sums.iter().zip([&mut output.left, &mut output.right]) {
                for (sums, samples) in
                    sums.as_chunks().0.iter().zip(block.0[start..].chunks_exact_mut(8))
                {
                    (f32x8::from_slice(simd, samples) + totals(simd, *sums)).store_slice(samples);
                }
            }
        }

        for ([level, slope], after) in state.iter().zip(&mut self.after[pass.first..]) {
            simd.combine_f32x8(*level, *slope).store_array(&mut after.0);
        }
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        for (before, after) in self.before.iter_mut().zip(&self.after) {
            let mut state = *after;
            state.0.iter_mut().for_each(|value| *value = flushed(*value));
            *before = state;
        }
    }

    pub(crate) fn reset(&mut self) {
        self.before.fill(Lanes::default());
    }
}

/// The work of some groups, from `first` on.
struct Pass<'a> {
    groups: &'a [Group],
    first: usize,
    from: Rows<'a>,
    to: Rows<'a>,
    progress: Ramp,
    input: &'a [f32],
}

/// The halves for the levels and for the slopes, of each of `N` groups.
type Halves<S, const N: usize> = [[f32x8<S>; 2]; N];

#[inline(always)]
fn load<S: Simd, const N: usize>(simd: S, lanes: &[Lanes]) -> Halves<S, N> {
    let mut halves = [[f32x8::splat(simd, 0.0); 2]; N];
    for (halves, lanes) in halves.iter_mut().zip(&lanes[..N]) {
        *halves = [
            f32x8::from_slice(simd, &lanes.0[..GROUP]),
            f32x8::from_slice(simd, &lanes.0[GROUP..]),
        ];
    }
    halves
}

#[inline(always)]
fn weighted<S: Simd, const N: usize>(state: &Halves<S, N>, weights: &Halves<S, N>) -> f32x8<S> {
    let (state, weights) = (state.as_flattened(), weights.as_flattened());
    let mut sum = state[0] * weights[0];
    for index in 1..2 * N {
        sum = state[index].mul_add(weights[index], sum);
    }
    sum
}

/// The sum across each of eight vectors, in under half the steps that one at a time would take.
/// Each step adds the lanes of two vectors in pairs, and packs the results into one.
#[inline(always)]
fn totals<S: Simd>(simd: S, [a, b, c, d, e, f, g, h]: [f32x8<S>; 8]) -> f32x8<S> {
    #[inline(always)]
    fn ones<S: Simd>(simd: S, a: f32x8<S>, b: f32x8<S>) -> f32x8<S> {
        let even = u32x8::load_array(simd, [1, 0, 1, 0, 1, 0, 1, 0]).simd_eq(1);
        let others = even.select(b, a);
        even.select(a, b) + others.slide_within_blocks::<1>(others)
    }
    #[inline(always)]
    fn twos<S: Simd>(simd: S, a: f32x8<S>, b: f32x8<S>) -> f32x8<S> {
        let first = u32x8::load_array(simd, [1, 1, 0, 0, 1, 1, 0, 0]).simd_eq(1);
        first.select(a, b) + a.slide_within_blocks::<2>(b)
    }
    let low = twos(simd, ones(simd, a, b), ones(simd, c, d));
    let high = twos(simd, ones(simd, e, f), ones(simd, g, h));
    simd.combine_f32x4(simd.split_f32x8(low).0, simd.split_f32x8(high).1) + low.slide::<4>(high)
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;
    use realfft::num_complex::Complex64;

    use super::*;
    use crate::base::lanes::LANES;
    use crate::design::bank::{BankDesign, Section};
    use crate::render::kernels::testing::{assert_close, levels, noise};

    /// Each pole pair in direct form, and the weights faded frame by frame.
    fn plainly(poles: &[Complex64], from: &[Lanes], to: &[Lanes], input: &[f32]) -> Vec<f32> {
        let mut output = vec![0.0; input.len()];
        for (section, pole) in [Complex64::ZERO].iter().chain(poles).enumerate() {
            let (mut last, mut earlier) = (0.0, 0.0);
            for (frame, &sample) in input.iter().enumerate() {
                let now = f64::from(sample) + 2.0 * pole.re * last - pole.norm_sqr() * earlier;
                let weight = |lane: usize| {
                    let [from, to] =
                        [from, to].map(|row| row[section / GROUP].0[lane + section % GROUP]);
                    Ramp { from, to }.at(frame % BLOCK)
                };
                output[frame] += weight(0) * last as f32 + weight(GROUP) * (now - last) as f32;
                (last, earlier) = (now, last);
            }
        }
        output
    }

    #[test]
    fn every_instruction_set_matches_direct_form_biquads() {
        let input = noise(0, 3 * BLOCK);
        for groups in 1..=5 {
            let poles: Vec<_> = (1..groups * GROUP)
                .map(|index| Complex64::from_polar(0.8, index as f64 * 0.07 + 0.2))
                .collect();
            let bank = BankDesign::new(poles.iter().copied().map(Section::Pair)).bank;
            let row = |seed| {
                noise(seed, groups * LANES)
                    .as_chunks()
                    .0
                    .iter()
                    .copied()
                    .map(Lanes)
                    .collect::<Vec<_>>()
            };
            let (a, b) = (row(1), row(2));
            for (level, from) in levels().into_iter().flat_map(|level| {
                [(level, None), (level, Some((Ears::new(&b[..], &a[..]), Ramp::RISE)))]
            }) {
                let (mut resonators, mut output) = (Resonators::new(groups), Vec::new());
                for block in input.chunks(BLOCK).map(Block::from_slice) {
                    let mut ears = Ears::default();
                    dispatch!(level, simd => resonators.process(simd, &bank, from, Ears::new(&a, &b), &block.0, &mut ears));
                    output.extend(ears.right.0);
                    resonators.advance();
                }
                assert_close(
                    &output,
                    &plainly(&poles, from.map_or(&b, |(from, _)| from.right), &b, &input),
                    1e-4,
                );
            }
        }
    }

    #[test]
    fn a_decaying_state_never_turns_denormal() {
        let bank = BankDesign::new([Section::Pair(Complex64::from_polar(0.97, 0.1))]).bank;
        let (mut resonators, row) = (Resonators::new(1), [Lanes([1.0; LANES])]);
        for block in [Block([1.0; BLOCK])].into_iter().chain([Block::SILENT; 200]) {
            dispatch!(levels()[0], simd => resonators.process(simd, &bank, None, Ears::both(&row), &block.0, &mut Ears::default()));
            resonators.advance();
            assert!(!resonators.before[0].0.iter().any(|value| value.is_subnormal()));
        }
        assert_eq!(resonators.before, [Lanes::default()]);
    }
}
