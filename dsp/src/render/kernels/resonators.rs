//! Runs a bank of resonators, vectorised across its sections.

use fearless_simd::{Simd, f32x8, prelude::*, u32x8};
use fearless_simd_macros::simd;
use pinna_hrtf::Ears;

use crate::base::lanes::{LANES, Lanes};
use crate::base::timing::BLOCK;
use crate::model::bank::{Bank, GROUP, Group};
use crate::render::block::{Block, Ramp, flushed_strip};
use crate::render::span::{STRIPS, Span};

/// Each ear's row of weights at the two ends of a ramp.
pub(crate) struct Weights<'a> {
    pub(crate) from: Ears<&'a [Lanes]>,
    pub(crate) to: Ears<&'a [Lanes]>,
    /// The part of the ramp that the block covers.
    pub(crate) progress: Ramp,
}

#[derive(Debug)]
pub(crate) struct Resonators {
    groups: Vec<Running>,
    /// For each frame and ear, the weighted outputs so far: a lane for each section of a group.
    sums: Box<[Lanes; BLOCK]>,
}

#[derive(Debug)]
struct Running {
    group: Group,
    /// Its levels and slopes before each strip, and after the last.
    states: [Lanes; STRIPS + 1],
}

impl Resonators {
    pub(crate) fn new(bank: &Bank) -> Self {
        let running = |&group| Running { group, states: Default::default() };
        Self { groups: bank.groups.iter().map(running).collect(), sums: bytemuck::zeroed_box() }
    }

    /// Sets `output` to both ears' sums.
    #[simd]
    pub(crate) fn process<S: Simd>(
        &mut self,
        simd: S,
        weights: &Weights,
        input: &Block,
        span: Span,
        output: &mut Ears<Block>,
    ) {
        let pass = Pass { weights, input, span };
        let (mut first, is_still) = (0, weights.progress.is_at(1.0));
        while first < self.groups.len() {
            // One group alone waits on its own recursion. More than three run out of registers, or
            // more than two if their weights move.
            first += match (first, self.groups.len() - first, is_still) {
                (0, 1, _) => self.run::<S, 1, true, false>(simd, first, &pass),
                (_, 1, _) => self.run::<S, 1, true, true>(simd, first, &pass),
                (0, left, true) if left % 2 == 1 => {
                    self.run::<S, 3, false, false>(simd, first, &pass)
                }
                (0, _, true) => self.run::<S, 2, false, false>(simd, first, &pass),
                (0, _, false) => self.run::<S, 2, true, false>(simd, first, &pass),
                (_, _, true) => self.run::<S, 2, false, true>(simd, first, &pass),
                (_, _, false) => self.run::<S, 2, true, true>(simd, first, &pass),
            };
        }
        // Summing across the lanes comes last, or the recursion would wait for it.
        for strip in span.strips() {
            for start in [strip * LANES, strip * LANES + GROUP] {
                let mut sums = [[f32x8::splat(simd, 0.0); GROUP]; 2];
                for (frame, both) in self.sums[start..][..GROUP].iter().enumerate() {
                    [sums[0][frame], sums[1][frame]] = halves(simd, both);
                }
                totals(simd, sums[0]).store_slice(&mut output.left.0[start..][..GROUP]);
                totals(simd, sums[1]).store_slice(&mut output.right.0[start..][..GROUP]);
            }
        }
    }

    /// Runs `N` groups from `first` on, and either `ADDS` to the sums or sets them. Returns `N`.
    #[simd]
    fn run<S: Simd, const N: usize, const MOVING: bool, const ADDS: bool>(
        &mut self,
        simd: S,
        first: usize,
        pass: &Pass,
    ) -> usize {
        let (zero, groups) = (f32x8::splat(simd, 0.0), &mut self.groups[first..][..N]);
        let (mut inertia, mut pull) = ([zero; N], [zero; N]);
        for (index, Running { group, .. }) in groups.iter().enumerate() {
            inertia[index] = f32x8::load_array_ref(simd, &group.inertia);
            pull[index] = -f32x8::load_array_ref(simd, &group.stiffness);
        }
        let Weights { from, to, progress } = *pass.weights;
        let rate = (progress.to - progress.from) / BLOCK as f32;
        let mut state = [[zero; 2]; N];
        let (mut ends, mut changes, mut steps) = ([state; 2], [state; 2], [state; 2]);
        for (ear, (from, to)) in from.zip(to).into_iter().enumerate() {
            let (from, to) = (&from[first..][..N], &to[first..][..N]);
            for index in 0..N {
                ends[ear][index] = halves(simd, &to[index]);
                for (half, start) in halves(simd, &from[index]).into_iter().enumerate() {
                    changes[ear][index][half] = ends[ear][index][half] - start;
                    steps[ear][index][half] = changes[ear][index][half] * rate;
                }
            }
        }

        for strip in pass.span.strips() {
            for index in 0..N {
                state[index] = halves(simd, &groups[index].states[strip]);
            }
            let mut weights = ends;
            if MOVING {
                let to_go = progress.from - 1.0 + rate * (strip * LANES) as f32;
                let changes = changes.as_flattened().as_flattened();
                let weights = weights.as_flattened_mut().as_flattened_mut();
                for index in 0..4 * N {
                    weights[index] = changes[index].mul_add(to_go, weights[index]);
                }
            }
            let input = &pass.input.0[strip * LANES..][..LANES];
            for (sums, &sample) in self.sums[strip * LANES..][..LANES].iter_mut().zip(input) {
                for (index, [level, slope]) in state.iter_mut().enumerate() {
                    let push = level.mul_add(pull[index], sample);
                    (*level, *slope) = (*level + *slope, slope.mul_add(inertia[index], push));
                }
                for (ear, sums) in sums.0.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
                    let (weights, steps) =
                        (weights[ear].as_flattened_mut(), steps[ear].as_flattened());
                    let mut sum = f32x8::load_array_ref(simd, sums);
                    for (index, &state) in state.as_flattened().iter().enumerate() {
                        if MOVING {
                            weights[index] += steps[index];
                        }
                        sum = match ADDS || index > 0 {
                            true => state.mul_add(weights[index], sum),
                            false => state * weights[index],
                        };
                    }
                    sum.store_array(sums);
                }
            }
            for (group, [level, slope]) in groups.iter_mut().zip(state) {
                group.states[strip + 1].set(simd.combine_f32x8(level, slope));
            }
        }
        N
    }

    #[inline(always)]
    pub(crate) fn advance<S: Simd>(&mut self, simd: S) {
        for Running { states: [first, .., last], .. } in &mut self.groups {
            first.set(flushed_strip(simd, last.vector(simd)));
        }
    }

    pub(crate) fn reset(&mut self) {
        self.groups.iter_mut().for_each(|running| running.states = Default::default());
    }
}

/// What every group is run on.
struct Pass<'a> {
    weights: &'a Weights<'a>,
    input: &'a Block,
    span: Span,
}

/// The levels and the slopes, their weights, or the two ears' sums.
#[inline(always)]
fn halves<S: Simd>(simd: S, lanes: &Lanes) -> [f32x8<S>; 2] {
    [f32x8::from_slice(simd, &lanes.0[..GROUP]), f32x8::from_slice(simd, &lanes.0[GROUP..])]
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
    use crate::design::bank::{BankDesign, Section};
    use crate::render::kernels::testing::{assert_close, levels, noise, noise_row, spans};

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
            let [old, new] = [1, 2].map(|seed| noise_row(seed, groups * LANES));
            for (level, (progress, from)) in levels()
                .into_iter()
                .flat_map(|level| [(level, (Ramp::level(1.0), &new)), (level, (Ramp::RISE, &old))])
            {
                let (mut resonators, mut output) = (Resonators::new(&bank), Vec::new());
                let weights =
                    Weights { from: Ears::new(&new, &old), to: Ears::new(&old, &new), progress };
                for (index, block) in input.chunks(BLOCK).map(Block::from_slice).enumerate() {
                    let mut ears = Ears::default();
                    for span in spans(index) {
                        dispatch!(level, simd => resonators.process(simd, &weights, &block, span, &mut ears));
                    }
                    output.extend(ears.right.0);
                    dispatch!(level, simd => resonators.advance(simd));
                }
                assert_close(&output, &plainly(&poles, from, &new, &input), 1e-4);
            }
        }
    }

    #[test]
    fn a_decaying_state_never_turns_denormal() {
        let bank = BankDesign::new([Section::Pair(Complex64::from_polar(0.97, 0.1))]).bank;
        let (mut resonators, row) = (Resonators::new(&bank), [Lanes([1.0; LANES])]);
        let (weights, mut ears) = (
            Weights { from: Ears::both(&row), to: Ears::both(&row), progress: Ramp::RISE },
            Ears::default(),
        );
        for block in [Block([1.0; BLOCK])].into_iter().chain([Block::SILENT; 200]) {
            dispatch!(levels()[0], simd => resonators.process(simd, &weights, &block, Span::WHOLE, &mut ears));
            dispatch!(levels()[0], simd => resonators.advance(simd));
            assert!(!resonators.groups[0].states[0].0.iter().any(|value| value.is_subnormal()));
        }
        assert_eq!(resonators.groups[0].states[0], Lanes::default());
    }
}
