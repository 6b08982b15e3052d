//! One instance: its life cycle, its state and its parameters.

use std::mem;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use pinna_dsp::{Param, Transport};

use crate::format::{Controller, Processor, Setup};
use crate::song::Song;
use crate::strict::{self, Phase, Record, Role};
use crate::{Change, Description, Edit, Format, Window};

/// One instance of Pinna. The calling thread acts as its main thread and its audio thread in turn.
pub struct Plugin {
    /// Absent while the plugin is inactive, or plays on a thread of its own.
    pub(crate) processor: Option<Box<dyn Processor>>,
    /// Absent once the plugin has been removed.
    controller: Option<Box<dyn Controller>>,
    pub(crate) window: Option<Window>,
    pub(crate) record: Arc<Record>,
    pub(crate) song: Option<Song>,
    format: Format,
    setup: Setup,
    /// While it is active, the latency that it last announced.
    latency: Option<usize>,
    restarts: usize,
}

impl Plugin {
    pub(crate) fn new(
        format: Format,
        controller: Box<dyn Controller>,
        record: Arc<Record>,
    ) -> Result<Self> {
        let mut plugin = Self {
            processor: None,
            controller: Some(controller),
            window: None,
            record,
            song: None,
            format,
            setup: Setup { sample_rate: 0.0, max_block: 0, inputs: 2, offline: false },
            latency: None,
            restarts: 0,
        };
        let descriptions = plugin.descriptions()?;
        plugin.record.learn_ids(&descriptions);
        Ok(plugin)
    }

    /// The format that it runs in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Chooses the layout with this many inputs and two outputs, before activation.
    pub fn select_inputs(&mut self, inputs: u32) -> Result<()> {
        self.on_main(|it| it.select_inputs(inputs))?;
        self.setup.inputs = inputs;
        Ok(())
    }

    /// Says whether what follows is a bounce. Only a VST3 is activated again for that.
    pub fn set_offline(&mut self, offline: bool) -> Result<()> {
        self.setup.offline = offline;
        self.record.set_offline(offline);
        match self.on_main(|it| it.set_offline(offline))? || self.processor.is_none() {
            true => Ok(()),
            false => self.start(),
        }
    }

    /// Activates the plugin, again if need be, and starts processing.
    pub fn activate(&mut self, sample_rate: f64, max_block: usize) -> Result<()> {
        self.setup = Setup { sample_rate, max_block, ..self.setup };
        self.start()
    }

    fn start(&mut self) -> Result<()> {
        self.deactivate()?;
        let setup = self.setup;
        self.processor = Some(self.during(Phase::Activating, |it| it.activate(setup))?);
        self.latency = Some(self.on_main(|it| it.latency())?);
        Ok(())
    }

    /// Stops processing and deactivates the plugin, if it is active.
    pub fn deactivate(&mut self) -> Result<()> {
        let Some(processor) = self.processor.take() else { return Ok(()) };
        strict::act_as(Role::Audio, || processor.stop());
        self.latency = None;
        self.on_main(|it| it.deactivate())
    }

    /// Takes the plugin off its track, with any fault that it makes as it goes.
    pub fn remove(mut self) -> Result<()> {
        self.shut_down()
    }

    fn shut_down(&mut self) -> Result<()> {
        let closed = self.close_editor().and(self.deactivate());
        strict::act_as(Role::Main, || self.controller = None);
        closed.and(self.record.verdict())
    }

    /// Does what a host's main loop does between blocks, which includes any restart that the plugin
    /// has asked for.
    pub fn idle(&mut self) -> Result<()> {
        strict::act_as(Role::Main, crate::window::run_events);
        self.on_main(|it| it.idle())?;
        self.follow_editor()?;
        if let Some(processor) = &mut self.processor {
            processor.flush(&[])?;
            if mem::take(&mut self.record.news().wants_restart) {
                self.restarts += 1;
                self.start()?;
            }
        }
        self.record.verdict()
    }

    /// How often it has been restarted at its own request, which is how it announces a new latency.
    pub fn restarts(&self) -> usize {
        self.restarts
    }

    /// The edits that it has reported since the last call.
    pub fn take_edits(&mut self) -> Vec<Edit> {
        mem::take(&mut self.record.news().edits)
    }

    /// Whether it has marked the project as changed since it was last saved.
    pub fn is_dirty(&self) -> bool {
        self.record.news().is_dirty
    }

    /// Whether it has announced a new tail since the last call. VST3 has no way to.
    pub fn take_tail_notice(&mut self) -> bool {
        mem::take(&mut self.record.news().has_new_tail)
    }

    /// The latency in samples, after a turn of the main loop.
    pub fn latency(&mut self) -> Result<usize> {
        self.idle()?;
        let latency = self.on_main(|it| it.latency())?;
        let is_unannounced = self.latency.is_some_and(|announced| announced != latency);
        // A VST3 may know its new latency before its timer has had the chance to say so.
        ensure!(!is_unannounced || self.format == Format::Vst3, "the latency changed while active");
        Ok(latency)
    }

    /// Puts the song of an active plugin here, from where each block moves it on. Until this is
    /// called, the host tells of no song at all.
    pub fn set_transport(&mut self, transport: Transport) {
        self.song = Some(Song { transport, sample_rate: self.setup.sample_rate });
    }

    /// Whether it lets the host compute its track ahead of time. Only a VST3 can say no.
    pub fn may_run_ahead(&mut self) -> Result<bool> {
        self.on_main(|it| it.may_run_ahead())
    }

    /// Whether it has announced a new answer to that since the last call.
    pub fn take_run_ahead_notice(&mut self) -> bool {
        mem::take(&mut self.record.news().has_new_prefetch)
    }

    /// The reported tail in samples.
    pub fn tail(&mut self) -> Result<usize> {
        self.processor.as_mut().context("not active")?.tail()
    }

    /// The state, as a project would hold it.
    pub fn save(&mut self) -> Result<Vec<u8>> {
        self.record.news().is_dirty = false;
        self.on_main(|it| it.save())
    }

    /// Loads a state. It is an error if the plugin refuses it.
    pub fn load(&mut self, state: &[u8]) -> Result<()> {
        self.during(Phase::Loading, |it| it.load(state))?;
        self.processor.iter_mut().for_each(|processor| processor.forget_changes());
        Ok(())
    }

    /// Gives the plugin's track the name that other editors show.
    pub fn name_track(&mut self, name: &str) -> Result<()> {
        self.on_main(|it| it.name_track(name))
    }

    /// Sets a parameter between blocks, or while the plugin is inactive.
    pub fn set(&mut self, param: Param, value: f32) -> Result<()> {
        let change = Change::new(0, param, value);
        self.processor.as_mut().map(|processor| processor.flush(&[change])).transpose()?;
        self.on_main(|it| it.set(change))
    }

    /// A parameter's value as the plugin words it.
    pub fn text(&mut self, param: Param) -> Result<String> {
        let value = self.host_value(param)?;
        self.on_main(|it| it.text(param, value))
    }

    /// A parameter's value on the host's scale: from 0 to 1, or the index of a choice.
    pub fn host_value(&mut self, param: Param) -> Result<f64> {
        self.on_main(|it| it.value(param))
    }

    /// The value on the host's scale that the plugin reads from typed text.
    pub fn parse(&mut self, param: Param, text: &str) -> Result<f64> {
        self.on_main(|it| it.parse(param, text)).with_context(|| format!("for \"{text}\""))
    }

    /// Every parameter, in the plugin's order.
    pub fn descriptions(&mut self) -> Result<Vec<Description>> {
        self.on_main(|it| it.descriptions())
    }

    /// The parameters on each page of a hardware controller. Only CLAP has such pages.
    pub fn remote_pages(&mut self) -> Result<Vec<Vec<Param>>> {
        self.on_main(|it| it.remote_pages())
    }

    pub(crate) fn on_main<T>(
        &mut self,
        call: impl FnOnce(&mut dyn Controller) -> Result<T>,
    ) -> Result<T> {
        let controller = self.controller.as_deref_mut().context("the plugin has been removed")?;
        let result = strict::act_as(Role::Main, || call(controller));
        self.record.verdict().and(result)
    }

    fn during<T>(
        &mut self,
        phase: Phase,
        call: impl FnOnce(&mut dyn Controller) -> Result<T>,
    ) -> Result<T> {
        self.record.clone().during(phase, || self.on_main(call))
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        // Whoever wants to know of faults calls `remove`.
        let _ = self.shut_down();
    }
}
