//! The renderer as a host sees it: any number of frames in, as many out.

use std::fmt;
use std::sync::Arc;

use fearless_simd::{Level, Simd, dispatch, f32x16, prelude::*};
use fearless_simd_macros::simd;
use pinna_hrtf::{Degrees, Ears};

use super::block::{Block, flushed, flushed_strip};
use super::chain::Chain;
use super::kernels::simd::best_level;
use super::span::{STRIPS, Span};
use super::update::{InstallError, Update};
use crate::base::lanes::LANES;
use crate::base::timing::BLOCK;
use crate::model::Model;
use crate::motion::clock::{Cycles, Transport};
use crate::orientation::Orientation;
use crate::params::Params;

/// Input above +120 dBFS is a fault upstream. Like NaN it is dropped, so that no state overflows.
const LOUDEST: f32 = 1e6;

/// Places a mono or stereo signal around the head.
///
/// Only [`Engine::new`] allocates. Everything else is safe on the audio thread.
///
/// ```
/// use std::sync::Arc;
///
/// use pinna_dsp::{BuiltIn, Degrees, Ears, Engine, Model, Params};
///
/// let mut params = Params::default();
/// params.azimuth = Degrees(90.0);
/// let model = Model::new(&BuiltIn::Ku100.load()?, 48_000.0, &params.settings())?;
/// let mut engine = Engine::new(Arc::new(model));
/// engine.set_params(&params);
///
/// let (mut left, mut right) = ([0.0; 256], [0.0; 256]);
/// (left[0], right[0]) = (1.0, 1.0);
/// engine.process(Ears::new(&mut left, &mut right));
///
/// let energy = |samples: &[f32]| samples.iter().map(|sample| sample * sample).sum::<f32>();
/// assert!(energy(&left) > 10.0 * energy(&right));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Engine {
    level: Level,
    chain: Box<Chain>,
    /// The current block's input, of which `filled` frames have arrived.
    input: Ears<Block>,
    filled: usize,
    /// The frames since the last block with sound in it. `None` once the tail has ended: the chain
    /// is then reset, and does not run until there is sound again.
    quiet_frames: Option<usize>,
}

impl Engine {
    /// The engine reads what has been set at every multiple of this many frames since its last
    /// reset. Setting a moving source's position there gives the same sound at any block size.
    pub const CONTROL_FRAMES: usize = BLOCK;

    /// An engine at the model's sample rate, with the default parameters.
    pub fn new(model: Arc<Model>) -> Self {
        Self {
            level: best_level(),
            chain: Box::new(Chain::new(model)),
            input: Ears::default(),
            filled: 0,
            quiet_frames: None,
        }
    }

    /// Sets what the engine glides to. It reads them every [`Engine::CONTROL_FRAMES`], and starts
    /// right at them when sound follows a reset or silence.
    ///
    /// Values out of range are clamped. Those in [`Params::settings`] do nothing here: they need a
    /// new [`Model`].
    #[inline]
    pub fn set_params(&mut self, params: &Params) {
        self.chain.controls.set_params(params);
    }

    /// Sets the azimuth and the elevation alone, which costs less.
    #[inline]
    pub fn set_angles(&mut self, azimuth: Degrees, elevation: Degrees) {
        self.chain.controls.set_angles([azimuth, elevation]);
    }

    /// Turns the listener's head, in the same way.
    #[inline]
    pub fn set_listener(&mut self, orientation: Orientation) {
        self.chain.controls.set_listener(orientation);
    }

    /// Has a [monitor](crate::Role::Monitor) fade to the mean of its two channels, or back.
    pub fn set_mono_check(&mut self, on: bool) {
        self.chain.set_mono_check(on);
    }

    /// Tells where the song is at the next frame, which is what a [`Motion`](crate::Motion) follows.
    ///
    /// The engine keeps time from there, so this is needed only when the song jumps or changes its
    /// tempo. Without it a song of 120 beats a minute in 4/4 begins at each reset.
    #[inline]
    pub fn set_transport(&mut self, transport: Transport) {
        self.chain.controls.mover.set_transport(transport, (BLOCK - self.filled) % BLOCK);
    }

    /// How far the motion has come, for [`Trajectory::at`](crate::Trajectory::at).
    #[inline]
    pub fn cycles(&self) -> Cycles {
        let controls = &self.chain.controls;
        controls.mover.cycles(&controls.newest_params().sanitised())
    }

    /// Replaces the left and right input by the output, for as many frames as both have. For a mono
    /// input, fill both with it.
    pub fn process(&mut self, channels: Ears<&mut [f32]>) {
        let (left, right) = (&*channels.left, &*channels.right);
        if self.quiet_frames.is_none() && dispatch!(self.level, _ => is_silent(left, right)) {
            self.sleep_for(left.len().min(right.len()));
        } else {
            dispatch!(self.level, simd => self.run(simd, channels));
        }
    }

    /// Forgets all sound and movement, goes back to the song's start, and ends any fade to an [`Update`].
    pub fn reset(&mut self) {
        self.filled = 0;
        self.chain.controls.reset();
        self.fall_asleep();
    }

    /// The sample rate that it runs at, in hertz.
    pub fn sample_rate(&self) -> f64 {
        self.chain.model().sample_rate()
    }

    /// The frames by which a frontal source comes out late.
    pub fn latency(&self) -> usize {
        self.chain.model().latency()
    }

    /// The most frames for which sound goes on after the input has ended, the latency included.
    pub fn tail(&self) -> usize {
        self.chain.tail_frames(self.chain.controls.newest_params())
    }

    /// Fades to a new part. After a reset and in silence it takes over at once.
    ///
    /// # Errors
    /// Hands `update` back while the last part of its kind is still fading in or has not been
    /// collected by [`Engine::take_retired`], and if it was made for another sample rate.
    /// [`Engine::check_install`] tells which.
    pub fn install(&mut self, update: Update) -> Result<(), Update> {
        self.chain.install(update)?;
        if self.quiet_frames.is_none() {
            self.chain.finish_handovers();
        }
        Ok(())
    }

    /// Whether [`Engine::install`] would take `update` now.
    ///
    /// # Errors
    /// The reason for which it would be handed back.
    pub fn check_install(&self, update: &Update) -> Result<(), InstallError> {
        self.chain.check_install(update)
    }

    /// A part that has been replaced. Drop it off the audio thread.
    #[inline]
    pub fn take_retired(&mut self) -> Option<Update> {
        self.chain.take_retired()
    }

    /// Lets silent frames pass while there is no tail.
    #[inline(always)]
    fn sleep_for(&mut self, frames: usize) {
        for _ in ((BLOCK - self.filled) % BLOCK..frames).step_by(BLOCK) {
            self.chain.controls.latch();
        }
        self.filled = (self.filled + frames) % BLOCK;
    }

    #[simd]
    fn run<S: Simd>(&mut self, simd: S, channels: Ears<&mut [f32]>) {
        let Ears { left, right } = channels;
        let (mut done, frames) = (0, left.len().min(right.len()));
        while done < frames {
            let part = done..frames.min(done + BLOCK - self.filled);
            done = part.end;
            self.run_part(simd, Ears::new(&mut left[part.clone()], &mut right[part]));
        }
    }

    /// Runs frames that all belong to the current block.
    #[inline(always)]
    fn run_part<S: Simd>(&mut self, simd: S, part: Ears<&mut [f32]>) {
        let is_asleep = self.quiet_frames.is_none();
        if is_asleep && is_silent(part.left, part.right) {
            return self.sleep_for(part.left.len());
        }
        let start = self.filled;
        self.filled = (start + part.left.len()) % BLOCK;
        if start == 0 {
            self.chain.controls.latch();
        }
        if start == 0 || is_asleep {
            self.chain.tick(simd, is_asleep);
            self.quiet_frames.get_or_insert(0);
        }

        take_in(simd, &mut self.input.left, start, part.left);
        take_in(simd, &mut self.input.right, start, part.right);
        let mut output = Ears::default();
        // After sleep, the stages have seen nothing of this block.
        let span = Span::covering(if is_asleep { 0 } else { start }..start + part.left.len());
        self.chain.process(simd, &self.input, span, &mut output);
        give_out(&output.left, start, part.left);
        give_out(&output.right, start, part.right);

        if self.filled == 0 {
            self.chain.advance(simd);
            self.count_silence();
        }
    }

    #[inline(always)]
    fn count_silence(&mut self) {
        let Ears { left: Block(left), right: Block(right) } = &self.input;
        let has_sound = left[0] != 0.0 || !is_silent(left, right);
        let quiet_frames = if has_sound { 0 } else { self.quiet_frames.unwrap_or(0) + BLOCK };
        self.quiet_frames = Some(quiet_frames);
        if !has_sound && quiet_frames >= self.chain.tail_frames(&self.chain.controls.params) {
            self.fall_asleep();
        }
    }

    fn fall_asleep(&mut self) {
        if self.quiet_frames.take().is_some() {
            self.input = Ears::default();
            self.chain.reset();
        }
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Engine")
            .field("sample_rate", &self.sample_rate())
            .field("latency", &self.latency())
            .finish_non_exhaustive()
    }
}

/// Without a branch for each sample, so that it is vectorised.
#[inline(always)]
fn is_silent(left: &[f32], right: &[f32]) -> bool {
    let bits = left.iter().zip(right).map(|(left, right)| left.to_bits() | right.to_bits());
    f32::from_bits(bits.fold(0, |all, bits| all | bits)).abs().to_bits() == 0
}

#[inline(always)]
fn take_in<S: Simd>(simd: S, block: &mut Block, start: usize, samples: &[f32]) {
    let safe = |sample: f32| {
        if sample.abs() <= LOUDEST { flushed(sample) } else { 0.0 }
    };
    let (strips, rest) = samples.as_chunks::<LANES>();
    let (kept_strips, kept_rest) = block.0[start..][..samples.len()].as_chunks_mut::<LANES>();
    for (kept, strip) in kept_strips.iter_mut().zip(strips).take(STRIPS) {
        let strip = flushed_strip(simd, f32x16::load_array_ref(simd, strip));
        strip.abs().simd_le(LOUDEST).select(strip, f32x16::splat(simd, 0.0)).store_array(kept);
    }
    kept_rest.iter_mut().zip(rest).for_each(|(kept, &sample)| *kept = safe(sample));
}

/// The usual lengths are copied without a call to `memcpy`.
#[inline(always)]
fn give_out(block: &Block, start: usize, samples: &mut [f32]) {
    let sound = &block.0[start..][..samples.len()];
    match sound.len() {
        16 => samples[..16].copy_from_slice(&sound[..16]),
        32 => samples[..32].copy_from_slice(&sound[..32]),
        BLOCK => samples[..BLOCK].copy_from_slice(&sound[..BLOCK]),
        _ => samples.copy_from_slice(sound),
    }
}
