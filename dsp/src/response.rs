//! What a model does to a still source, measured by sending an impulse through the real renderer.

use std::fmt;

use fearless_simd::{Simd, dispatch};
use fearless_simd_macros::simd;
use pinna_hrtf::{Decibels, Direction, Ears};
use realfft::RealFftPlanner;

use crate::base::interpolation::Between;
use crate::base::timing::BLOCK;
use crate::design::analysis::interaural_delay_s;
use crate::design::bands::Band;
use crate::design::curve::{TOP_HZ, level_db};
use crate::model::Model;
use crate::params::{EqBands, Mode, Params};
use crate::render::block::{Block, Ramp};
use crate::render::controls::Controls;
use crate::render::kernels::simd::best_level;
use crate::render::span::Span;
use crate::render::voice::{Feed, Voice};

/// The impulse response is measured for at least this long, which resolves 25 Hz.
const LENGTH_S: f32 = 0.04;

/// The way from one source to the two ears: direction, enhancement, clarity, Binaural, near field
/// and air.
///
/// It leaves out the gain, the level that distance gives to both ears, the room and the output.
#[derive(Clone, PartialEq)]
pub struct Response {
    bin_hz: f32,
    powers: Ears<Vec<f32>>,
    mono_powers: Vec<f32>,
    itd_s: f32,
    /// The part of that which the delay lines make.
    delays_s: Ears<f32>,
}

impl Response {
    /// Each ear's level at a frequency.
    pub fn levels(&self, hz: f32) -> Ears<Decibels> {
        self.powers_at(hz).map(|power| Decibels(level_db(power)))
    }

    /// The level of the sum to mono, which is the mean of the two ears' signals.
    pub fn mono_level(&self, hz: f32) -> Decibels {
        let power = Between::new(hz / self.bin_hz, self.mono_powers.len()).read(&self.mono_powers);
        Decibels(level_db(power.max(f32::MIN_POSITIVE)))
    }

    /// By how many seconds the left ear leads, between 200 and 1500 Hz.
    pub fn itd_s(&self) -> f32 {
        self.itd_s
    }

    /// How much louder the left ear is, on pink noise.
    pub fn ild(&self) -> Decibels {
        let bands = Band::all(EqBands::ThirdOctave);
        let heard = bands.iter().filter(|band| band.centre_hz() < self.top_hz());
        let (left, right) = heard
            .map(|&band| self.mean_powers(band))
            .fold((0.0, 0.0), |sum, band| (sum.0 + band.left, sum.1 + band.right));
        Decibels(level_db(left / right))
    }

    fn top_hz(&self) -> f32 {
        self.bin_hz * (self.powers.left.len() - 1) as f32
    }

    fn powers_at(&self, hz: f32) -> Ears<f32> {
        let place = Between::new(hz / self.bin_hz, self.powers.left.len());
        self.powers.as_ref().map(|powers| place.read(powers).max(f32::MIN_POSITIVE))
    }

    fn mean_powers(&self, band: Band) -> Ears<f32> {
        const SLICES: usize = 64;
        let heard = Band { high_hz: band.high_hz.min(TOP_HZ), ..band };
        let mut means = Ears::both(0.0);
        for hz in heard.slices_hz(SLICES) {
            means = means.zip(self.powers_at(hz)).map(|(mean, power)| mean + power / SLICES as f32);
        }
        means
    }
}

impl fmt::Debug for Response {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Response")
            .field("itd_s", &self.itd_s)
            .field("ild", &self.ild())
            .finish_non_exhaustive()
    }
}

/// The EQ mode as settings for a graphic equaliser and a delay on each channel.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EqSettings {
    /// Each band's centre in hertz and its gains, from the lowest up.
    pub bands: Vec<(f32, Ears<Decibels>)>,
    /// The nearer ear's is zero. Like any minimum-phase equaliser, a desk's adds the rest of the
    /// interaural delay itself.
    pub delays_s: Ears<f32>,
}

impl Model {
    /// Measures the response for `params`, as for a mono input at the placed position. This allocates.
    pub fn response(&self, params: &Params) -> Response {
        self.measure(&Params { distance_gain_percent: 0.0, ..*params })
    }

    /// What the EQ mode does for `params`, with the gain and that of the distance. This allocates.
    pub fn eq_settings(&self, params: &Params) -> EqSettings {
        // The FIR mode follows the curves themselves, whose band levels are what a desk should get.
        let [response, eq] =
            [Mode::Fir, Mode::Eq].map(|mode| self.measure(&Params { mode, ..*params }));
        let gain = params.sanitised().gain;
        let mut bands = Band::all(self.eq_bands);
        bands.retain(|band| band.centre_hz() < response.top_hz());
        let gains =
            |band: Band| response.mean_powers(band).map(|power| Decibels(level_db(power) + gain.0));
        let earlier_s = eq.delays_s.left.min(eq.delays_s.right);
        EqSettings {
            bands: bands.into_iter().map(|band| (band.centre_hz(), gains(band))).collect(),
            delays_s: eq.delays_s.map(|delay_s| delay_s - earlier_s),
        }
    }

    fn measure(&self, params: &Params) -> Response {
        let frames = (self.timing.frames(LENGTH_S) as usize).next_power_of_two();
        let (samples, delays) =
            dispatch!(best_level(), simd => impulse_response(simd, self, params, frames));
        let fft = RealFftPlanner::new().plan_fft_forward(frames);
        let spectra = samples.map(|mut samples| {
            let mut spectrum = fft.make_output_vec();
            fft.process(&mut samples, &mut spectrum).expect("the buffers have the plan's sizes");
            spectrum
        });
        let bin_hz = self.timing.frames(1.0) / frames as f32;
        let sums = spectra.left.iter().zip(&spectra.right).map(|(left, right)| left + right);
        Response {
            bin_hz,
            mono_powers: sums.map(|sum| 0.25 * sum.norm_sqr()).collect(),
            itd_s: interaural_delay_s(spectra.as_ref().map(Vec::as_slice), bin_hz),
            powers: spectra.map(|spectrum| spectrum.iter().map(|value| value.norm_sqr()).collect()),
            delays_s: delays.map(|frames| frames / self.timing.frames(1.0)),
        }
    }
}

/// The samples, and each ear's delay in frames.
#[simd]
fn impulse_response<S: Simd>(
    simd: S,
    model: &Model,
    params: &Params,
    frames: usize,
) -> (Ears<Vec<f32>>, Ears<f32>) {
    let params = params.sanitised();
    let params = params.held_at(params.position());
    let mut controls = Controls::new(model.timing);
    controls.set_params(&params);
    controls.latch();
    controls.tick(true);
    let mut voice = Voice::direct(model);
    voice.tick(simd, model, &controls, Direction::new(params.azimuth, params.elevation).vector());

    let mut samples = Ears::both(Vec::with_capacity(frames));
    for start in (0..frames).step_by(BLOCK) {
        let impulse = Block::from_fn(|frame| f32::from(start + frame == 0));
        let mut ears = Ears::default();
        let feed = Feed { input: &impulse, gain: Ramp::level(1.0), span: Span::WHOLE };
        voice.add_to(simd, model, &controls, feed, &mut ears);
        voice.advance(simd, model, &controls);
        samples.left.extend(ears.left.0);
        samples.right.extend(ears.right.0);
    }
    (samples, voice.delays())
}
