//! The audio thread's side of an instance. Once it is active, nothing here allocates or waits,
//! except for tables in an offline bounce.

mod automation;
mod channels;
mod collector;
mod contest;
mod player;
mod transport;

use std::sync::Arc;

use nice_assert_no_alloc::assert_no_alloc;
use parking_lot::Mutex;
use pinna_dsp::Ears;

pub(crate) use self::automation::{Automation, Targets};
pub(crate) use self::channels::Bus;
use self::player::Player;
pub(crate) use self::transport::HostTime;
use crate::instance::Instance;

/// What a format activates, and hands its blocks to.
pub(crate) struct Processor {
    instance: Arc<Instance>,
    /// The audio thread only tries this lock, which is free unless the host breaks its own rules.
    activation: Mutex<Activation>,
}

#[derive(Default)]
struct Activation {
    /// Without one, the input passes through.
    player: Option<Player>,
    mono: bool,
}

impl Processor {
    pub(crate) fn new(instance: Arc<Instance>) -> Self {
        Self { instance, activation: Mutex::default() }
    }

    /// Waits for the tables, so that the first sample is already right. It cannot fail: at a rate
    /// that the engine refuses, the sound stays dry and the instance says why.
    pub(crate) fn activate(&self, sample_rate: f64, mono: bool) {
        let engine = self.instance.builder.start(sample_rate);
        let player = engine.map(|engine| Player::new(&self.instance, engine));
        *self.activation.lock() = Activation { player, mono };
    }

    pub(crate) fn deactivate(&self) {
        self.activation.lock().player = None;
        self.instance.builder.stop();
    }

    /// Forgets all past audio.
    pub(crate) fn reset(&self) {
        if let Some(Activation { player: Some(player), .. }) =
            self.activation.try_lock().as_deref_mut()
        {
            assert_no_alloc(|| player.reset());
        }
    }

    /// Renders one block in place.
    pub(crate) fn process(&self, ears: Ears<&mut [f32]>, automation: &mut impl Automation) {
        let Some(mut activation) = self.activation.try_lock() else { return };
        if activation.mono {
            ears.right.copy_from_slice(ears.left);
        }
        match &mut activation.player {
            Some(player) => player.process(&self.instance, ears, automation),
            None => automation.finish(&mut Targets::new(self.instance.params.values())),
        }
    }
}
