//! What the host needs of a format, in the two halves that a DAW's threads use.

use anyhow::Result;
use pinna_dsp::{Ears, Param};

use crate::song::Song;
use crate::{Change, Size, Window};

/// The two kinds of plugin that Pinna's one library holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// CLAP.
    Clap,
    /// VST3.
    Vst3,
}

impl Format {
    /// Both.
    pub const ALL: [Self; 2] = [Self::Clap, Self::Vst3];

    /// The saved state that holds this JSON. In CLAP it follows its length.
    pub fn wrap_state(self, json: &[u8]) -> Vec<u8> {
        match self {
            Self::Clap => [&(json.len() as u64).to_le_bytes(), json].concat(),
            Self::Vst3 => json.to_vec(),
        }
    }

    /// The JSON in a saved state.
    pub fn unwrap_state(self, state: &[u8]) -> &[u8] {
        state.get(self.wrap_state(&[]).len()..).unwrap_or_default()
    }
}

/// What the plugin says of one parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Description {
    /// The number by which projects refer to it.
    pub id: u32,
    /// The name that a host shows.
    pub name: String,
    /// Whether a host offers an automation lane for it.
    pub automatable: bool,
    /// Whether a host ties it to its bypass button.
    pub is_bypass: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Setup {
    pub sample_rate: f64,
    pub max_block: usize,
    pub inputs: u32,
    pub offline: bool,
}

/// The main thread's half. [`crate::Plugin`] says what each method is for.
pub(crate) trait Controller {
    fn select_inputs(&mut self, inputs: u32) -> Result<()>;
    /// Returns whether it has taken effect. If not, it does with the next activation.
    fn set_offline(&mut self, offline: bool) -> Result<bool>;
    fn activate(&mut self, setup: Setup) -> Result<Box<dyn Processor>>;
    /// After [`Processor::stop`].
    fn deactivate(&mut self) -> Result<()>;
    fn latency(&mut self) -> Result<usize>;
    fn may_run_ahead(&mut self) -> Result<bool> {
        Ok(true)
    }
    fn idle(&mut self) -> Result<()>;

    fn save(&mut self) -> Result<Vec<u8>>;
    fn load(&mut self, state: &[u8]) -> Result<()>;
    fn name_track(&mut self, name: &str) -> Result<()>;

    fn descriptions(&mut self) -> Result<Vec<Description>>;
    fn remote_pages(&mut self) -> Result<Vec<Vec<Param>>>;
    /// Does this half's share of a change between blocks.
    fn set(&mut self, change: Change) -> Result<()>;
    fn value(&mut self, param: Param) -> Result<f64>;
    fn text(&mut self, param: Param, value: f64) -> Result<String>;
    fn parse(&mut self, param: Param, text: &str) -> Result<f64>;

    fn create_editor(&mut self, scale: Option<f64>) -> Result<()>;
    fn attach_editor(&mut self, parent: &Window) -> Result<()>;
    fn editor_size(&mut self) -> Result<Size>;
    /// Returns the nearest size that the editor takes.
    fn resize_editor(&mut self, size: Size) -> Result<Size>;
    fn destroy_editor(&mut self) -> Result<()>;
}

/// The audio thread's half.
pub(crate) trait Processor: Send {
    /// The frames of `changes` count from `start` before the block.
    fn process(&mut self, block: Ears<&mut [f32]>, start: usize, changes: &[Change]) -> Result<()>;
    /// Sets what the next block tells of the song.
    fn cue(&mut self, song: Song);
    /// Does this half's share of an exchange of changes between blocks.
    fn flush(&mut self, changes: &[Change]) -> Result<()>;
    /// Drops what [`Self::flush`] has kept for the next block.
    fn forget_changes(&mut self) {}
    fn reset(&mut self);
    fn tail(&mut self) -> Result<usize>;
    fn stop(self: Box<Self>);
}
