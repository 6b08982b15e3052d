//! Instances in a mix of their own, as the editor works them. All that a host can see of one is
//! tested end to end.

mod listening;
mod project;

use std::fs;
use std::ops::Deref;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use nice_assert_no_alloc::assert_no_alloc;
use pinna_dsp::{BuiltIn, Ears, Param, Settings};

use super::{Membership, Mix, Part};
use crate::audio::{Automation, HostTime, Processor, Targets};
use crate::instance::Instance;
use crate::state::SetReference;
use crate::tables::Tables;

pub(crate) const RATE: f64 = 48_000.0;
const KEMAR: &[u8] = include_bytes!("../../../../assets/heads/kemar.sofa");

pub(crate) type Sound = Ears<Vec<f32>>;

/// The tracker turns the head for the whole process. Tests that listen live keep it away.
pub(crate) static TRACKER: parking_lot::RwLock<()> = parking_lot::RwLock::new(());

/// A mix whose instances need not build the tables of the two measured heads.
pub(crate) fn mix() -> Arc<Mix> {
    static TABLES: LazyLock<[Tables; 2]> = LazyLock::new(|| {
        [BuiltIn::Ku100, BuiltIn::Kemar].map(|head| {
            Tables::recall(&SetReference::built_in(head), None, RATE, &Settings::default()).unwrap()
        })
    });
    LazyLock::force(&TABLES);
    Mix::new()
}

struct Still;

impl Automation for Still {
    fn advance(&mut self, _: usize, _: &mut Targets) -> Option<usize> {
        None
    }

    fn take_time(&mut self) -> Option<HostTime> {
        None
    }
}

/// An instance that a host has activated.
pub(crate) struct Playing {
    processor: Processor,
    pub(crate) member: Membership,
    folder: tempfile::TempDir,
}

impl Deref for Playing {
    type Target = Arc<Instance>;

    fn deref(&self) -> &Self::Target {
        &self.member.instance
    }
}

impl Playing {
    pub(crate) fn new(mix: &Arc<Mix>, values: &[(Param, f32)]) -> Self {
        let member = mix.join();
        for &(param, value) in values {
            member.instance.params.set(param, member.instance.params.normalise(param, value));
        }
        let processor = Processor::new(member.instance.clone());
        processor.activate(RATE, false);
        Self { processor, member, folder: tempfile::tempdir().unwrap() }
    }

    /// Aborts if the audio thread allocates or frees.
    pub(crate) fn play(&self, mut sound: Sound) -> Sound {
        for (left, right) in sound.left.chunks_mut(480).zip(sound.right.chunks_mut(480)) {
            assert_no_alloc(|| self.processor.process(Ears::new(left, right), &mut Still));
        }
        sound
    }

    /// The left ear's response to a click, after any build.
    fn click(&self, offline: bool) -> Vec<f32> {
        self.signals.set_offline(offline);
        self.builder.refresh();
        self.processor.reset();
        let impulse = pinna_meters::signals::impulse(256);
        self.play(Ears::new(impulse, vec![0.0; 256])).left
    }

    fn put(&self, part: impl Into<Part>) {
        part.into().put_in(self);
        self.builder.refresh();
    }

    fn write(&self, name: &str, content: &[u8]) -> PathBuf {
        let path = self.folder.path().join(name);
        fs::write(&path, content).unwrap();
        path
    }
}
