//! Cuts a pair of responses into the spectra of their partitions.

use pinna_hrtf::Ears;
use realfft::RealFftPlanner;

use crate::model::partitions::{Partitions, SIZES, SplitSpectrum, counts};

impl Partitions {
    pub(crate) fn new(responses: Ears<&[f32]>) -> Self {
        let mut planner = RealFftPlanner::new();
        let counts = counts(responses.left.len().max(responses.right.len()));
        let segments = std::array::from_fn(|segment| {
            let size = SIZES[segment];
            let fft = planner.plan_fft_forward(2 * size);
            let mut spectrum = fft.make_output_vec();
            let mut transform = |response: &[f32], partition: usize| {
                let taps = response.iter().skip((2 + partition) * size).take(size);
                let mut samples: Vec<f32> = taps.map(|tap| tap / (2 * size) as f32).collect();
                samples.resize(2 * size, 0.0);
                fft.process(&mut samples, &mut spectrum)
                    .expect("the buffers have the plan's sizes");
                let (re, im) = spectrum.iter().map(|value| (value.re, value.im)).unzip();
                SplitSpectrum { re, im }
            };
            responses.map(|response| {
                (0..counts[segment]).map(|partition| transform(response, partition)).collect()
            })
        });
        let head = responses
            .map(|response| std::array::from_fn(|tap| response.get(tap).copied().unwrap_or(0.0)));
        Self { head, segments }
    }
}
