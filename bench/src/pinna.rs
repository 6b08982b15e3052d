//! The release bundles as contenders.

use std::hint::black_box;
use std::path::Path;

use anyhow::Result;
use pinna_dsp::{Degrees, Ears, Param};
use pinna_host::{Change, Format, Library, Plugin};

use crate::RATE;
use crate::contender::{Case, Contender, START, TURN_FRAMES};

/// Some parameters, spelled as on the command line.
pub(crate) type Settings<'a> = &'a [(Param, &'a str)];

/// One build in both formats.
pub(crate) struct Bundles {
    pub(crate) clap: Library,
    pub(crate) vst3: Library,
}

impl Bundles {
    pub(crate) fn load(folder: &Path) -> Result<Self> {
        let load = |name| Library::load(&folder.join(name));
        Ok(Self { clap: load("Pinna.clap")?, vst3: load("Pinna.vst3")? })
    }

    /// Each with the name of its format.
    pub(crate) fn both(&self) -> [(&'static str, &Library); 2] {
        [("CLAP", &self.clap), ("VST3", &self.vst3)]
    }
}

/// An active instance.
pub(crate) fn instance(
    library: &Library,
    settings: Settings,
    rate: f64,
    block: usize,
) -> Result<Plugin> {
    let mut plugin = library.instantiate()?;
    for &(param, text) in settings {
        plugin.set(param, param.parse(text)?)?;
    }
    plugin.activate(rate, block)?;
    Ok(plugin)
}

/// The automation of a source that circles about once a second.
#[derive(Clone, Copy)]
pub(crate) struct Circle {
    pub(crate) start: Degrees,
    /// The frames from one event to the next, which divide a block.
    pub(crate) spacing: usize,
}

/// An instance with its buffers and its lane of azimuths, which it plays in a loop.
pub(crate) struct Track {
    plugin: Plugin,
    buffers: Ears<Vec<f32>>,
    lane: Vec<Change>,
    events_per_block: usize,
    next_event: usize,
}

impl Track {
    pub(crate) fn new(
        library: &Library,
        settings: Settings,
        rate: f64,
        block: usize,
    ) -> Result<Self> {
        let start = START.0.to_string();
        let settings = [&[(Param::Azimuth, start.as_str())], settings].concat();
        Ok(Self {
            plugin: instance(library, &settings, rate, block)?,
            buffers: Ears::both(vec![0.0; block]),
            lane: Vec::new(),
            events_per_block: 0,
            next_event: 0,
        })
    }

    /// As in DAWs, a CLAP gets steps, and a VST3 gets the ends of straight lines.
    pub(crate) fn circling(self, Circle { start, spacing }: Circle, rate: f64) -> Self {
        let block = self.buffers.left.len();
        let turn_frames = (TURN_FRAMES as f64 * rate / RATE) as usize;
        let event = |frame: usize| {
            let azimuth = Degrees(start.0 + 360.0 * frame as f32 / turn_frames as f32).wrapped().0;
            match self.plugin.format() {
                Format::Clap => Change::new(frame % block, Param::Azimuth, azimuth),
                Format::Vst3 => Change::ramp(frame % block + spacing - 1, Param::Azimuth, azimuth),
            }
        };
        let lane = (0..turn_frames).step_by(spacing).map(event).collect();
        Self { lane, events_per_block: block / spacing, ..self }
    }

    /// Renders the next block.
    pub(crate) fn play(&mut self, input: &[f32]) -> Result<&Ears<Vec<f32>>> {
        self.buffers.left.copy_from_slice(input);
        self.buffers.right.copy_from_slice(input);
        let end = self.next_event + self.events_per_block;
        let changes = &self.lane[self.next_event..end];
        self.next_event = if end == self.lane.len() { 0 } else { end };
        self.plugin.process(self.buffers.as_mut().map(Vec::as_mut_slice), changes)?;
        Ok(&self.buffers)
    }

    /// It takes any multiple of its own block.
    pub(crate) fn into_contender(mut self) -> Contender {
        let block = self.buffers.left.len();
        Box::new(move |_, input| {
            input.chunks(block).try_for_each(|input| self.play(input).map(|it| _ = black_box(it)))
        })
    }
}

/// An instance on a track, with one position event for each block while it moves.
pub(crate) fn contender(library: &Library, settings: Settings, case: Case) -> Result<Contender> {
    let track = Track::new(library, settings, RATE, case.block)?;
    let circle = Circle { start: START, spacing: case.block };
    Ok(if case.is_moving { track.circling(circle, RATE) } else { track }.into_contender())
}

/// A contender that gets silence in place of its input.
pub(crate) fn muted(mut contender: Contender, block: usize) -> Contender {
    let silence = vec![0.0; block];
    Box::new(move |block, _| contender(block, &silence))
}
