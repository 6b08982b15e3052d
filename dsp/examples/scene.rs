//! Renders three moving sources through one shared model, changes the head halfway, and writes the
//! mix to a WAV file:
//!
//! ```sh
//! cargo run --release -p pinna-dsp --example scene -- scene.wav [HEAD.sofa]
//! ```

use std::env;
use std::error::Error;
use std::f32::consts::TAU;
use std::sync::Arc;

use pinna_dsp::{BuiltIn, Degrees, Ears, Engine, HrirSet, Metres, Model, Params, Update};

const RATE: u32 = 48_000;
const SECONDS: usize = 8;
const BLOCK: usize = 4 * Engine::CONTROL_FRAMES;
const BLOCKS: usize = SECONDS * RATE as usize / BLOCK;

/// Puts a source where it is after so many seconds.
type Path = fn(f32, &mut Params);

/// The pitch in hertz of a plucked note, and its path.
const SOURCES: [(f32, Path); 3] = [
    (220.0, |seconds, params| params.azimuth = Degrees(90.0 * seconds)),
    (330.0, |seconds, params| {
        params.azimuth = Degrees(-70.0);
        params.distance = Metres(6.0 * 0.7_f32.powf(seconds));
    }),
    (495.0, |seconds, params| {
        params.azimuth = Degrees(130.0);
        params.elevation = Degrees(60.0 * seconds.sin());
    }),
];

struct Source {
    pitch_hz: f32,
    path: Path,
    engine: Engine,
    /// A part that the engine has not taken yet.
    update: Option<Update>,
}

impl Source {
    /// Adds a block to `mix`. This is the audio thread's work: it neither allocates nor frees.
    fn add_to(&mut self, mix: &mut [Ears<f32>; BLOCK], first_frame: usize) {
        let seconds = |frame: usize| (first_frame + frame) as f32 / RATE as f32;
        if let Some(update) = self.update.take() {
            self.update = self.engine.install(update).err();
        }
        let mut params = Params::default();
        params.room_percent = 25.0;
        (self.path)(seconds(0), &mut params);
        self.engine.set_params(&params);

        let dry: [f32; BLOCK] = std::array::from_fn(|frame| pluck(self.pitch_hz, seconds(frame)));
        let (mut left, mut right) = (dry, dry);
        self.engine.process(Ears::new(&mut left, &mut right));
        for (sum, (left, right)) in mix.iter_mut().zip(left.into_iter().zip(right)) {
            *sum = Ears::new(sum.left + left, sum.right + right);
        }
    }
}

/// A bright note that is struck anew after every hundred periods.
fn pluck(pitch_hz: f32, seconds: f32) -> f32 {
    let periods = seconds * pitch_hz % 100.0;
    let harmonic = |number: f32| (TAU * number * periods).sin() / number;
    0.05 * (-0.08 * periods).exp() * (1..=24_u8).map(f32::from).map(harmonic).sum::<f32>()
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut args = env::args_os().skip(1);
    let output = args.next().ok_or("usage: scene OUT.wav [HEAD.sofa]")?;
    let other_set = args.next().map_or_else(|| BuiltIn::Kemar.load(), HrirSet::open)?;

    // Each takes some tenths of a second. An app would design the second on a worker thread.
    let design = |set| Model::new(set, RATE.into(), &Params::default().settings()).map(Arc::new);
    let first_set = BuiltIn::Ku100.load()?;
    let (first, second) = (design(&first_set)?, design(&other_set)?);
    let mut sources = SOURCES.map(|(pitch_hz, path)| Source {
        pitch_hz,
        path,
        engine: Engine::new(first.clone()),
        update: None,
    });

    let format = hound::WavSpec {
        channels: 2,
        sample_rate: RATE,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut file = hound::WavWriter::create(output, format)?;
    for block in 0..BLOCKS {
        let mut mix = [Ears::both(0.0); BLOCK];
        for source in &mut sources {
            source.add_to(&mut mix, block * BLOCK);

            // Making and dropping parts is another thread's work, at the far end of two queues.
            if block == BLOCKS / 2 {
                source.update = Some(Update::model(second.clone()));
            }
            drop(source.engine.take_retired());
        }
        mix.into_iter().flatten().try_for_each(|sample| file.write_sample(sample))?;
    }
    Ok(file.finalize()?)
}
