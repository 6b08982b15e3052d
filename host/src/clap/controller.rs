//! A CLAP, on its main thread.

use std::ffi::CString;
use std::mem;
use std::sync::Arc;

use anyhow::{Context, Result};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::gui::{self, GuiApiType, GuiConfiguration, GuiSize, PluginGui};
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use clack_extensions::render::{PluginRender, RenderMode};
use clack_extensions::state::PluginState;
use clack_extensions::track_info::PluginTrackInfo;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;
use pinna_dsp::Param;

use super::events::Events;
use super::handlers::{AudioThread, Handlers};
use super::processor::ClapProcessor;
use crate::format::{Controller, Processor, Setup};
use crate::strict::{self, Record, Role};
use crate::{Change, Description, Size, Window};

pub(super) struct ClapController {
    instance: PluginInstance<Handlers>,
    events: Events,
    record: Arc<Record>,
}

impl ClapController {
    pub(super) fn new(instance: PluginInstance<Handlers>, record: Arc<Record>) -> Self {
        Self { instance, events: Events::new(), record }
    }

    fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> Result<E> {
        let extension = self.instance.plugin_shared_handle().get_extension();
        extension.with_context(|| format!("no extension {:?}", E::IDENTIFIERS))
    }

    fn param(&self, param: Param) -> Result<(PluginParams, ClapId)> {
        Ok((self.extension()?, ClapId::new(self.record.id(param)?)))
    }

    /// While the plugin is active, that is the audio thread's job.
    fn flush(&mut self, changes: &[Change]) -> Result<()> {
        let params: PluginParams = self.extension()?;
        let Some(mut handle) = self.instance.inactive_plugin_handle() else { return Ok(()) };
        self.events
            .exchange(&self.record, 0, changes, |to, from| params.flush(&mut handle, to, from))
    }
}

impl Controller for ClapController {
    fn select_inputs(&mut self, inputs: u32) -> Result<()> {
        let layouts: PluginAudioPortsConfig = self.extension()?;
        let handle = self.instance.plugin_handle();
        let id = (0..layouts.count(&handle)).find_map(|index| {
            let mut buffer = AudioPortsConfigBuffer::new();
            let layout = layouts.get(&handle, index, &mut buffer)?;
            let channels = (layout.main_input?.channel_count, layout.main_output?.channel_count);
            (channels == (inputs, 2)).then_some(layout.id)
        });
        Ok(layouts.select(&handle, id.context("no such layout")?)?)
    }

    fn set_offline(&mut self, offline: bool) -> Result<bool> {
        let mode = if offline { RenderMode::Offline } else { RenderMode::Realtime };
        self.extension::<PluginRender>()?.set(&self.instance.plugin_handle(), mode)?;
        Ok(true)
    }

    fn activate(&mut self, setup: Setup) -> Result<Box<dyn Processor>> {
        let configuration = PluginAudioConfiguration {
            sample_rate: setup.sample_rate,
            min_frames_count: 1,
            max_frames_count: setup.max_block.try_into()?,
        };
        let (params, tail, record) = (self.extension()?, self.extension()?, self.record.clone());
        let stopped = self.instance.activate(|_, _| AudioThread(record.clone()), configuration)?;
        let started = strict::act_as(Role::Audio, || stopped.start_processing().ok());
        let started = started.context("cannot start processing")?;
        let (inputs, events) = (setup.inputs, Events::new());
        Ok(Box::new(ClapProcessor {
            transport: None,
            started,
            params,
            tail,
            inputs,
            events,
            record,
        }))
    }

    fn deactivate(&mut self) -> Result<()> {
        Ok(self.instance.try_deactivate()?)
    }

    fn latency(&mut self) -> Result<usize> {
        Ok(self.extension::<PluginLatency>()?.get(&self.instance.plugin_handle()) as usize)
    }

    fn idle(&mut self) -> Result<()> {
        if mem::take(&mut self.record.news().wants_callback) {
            self.instance.call_on_main_thread_callback();
        }
        self.flush(&[])
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.extension::<PluginState>()?.save(&self.instance.plugin_handle(), &mut bytes)?;
        Ok(bytes)
    }

    fn load(&mut self, mut state: &[u8]) -> Result<()> {
        Ok(self.extension::<PluginState>()?.load(&self.instance.plugin_handle(), &mut state)?)
    }

    fn name_track(&mut self, name: &str) -> Result<()> {
        let named = self.instance.access_handler(|host| host.track_name.set(name.to_owned()));
        named.ok().context("the track has a name already")?;
        self.extension::<PluginTrackInfo>()?.changed(&self.instance.plugin_handle());
        Ok(())
    }

    fn descriptions(&mut self) -> Result<Vec<Description>> {
        let params: PluginParams = self.extension()?;
        let handle = self.instance.plugin_handle();
        let describe = |index| {
            let mut buffer = ParamInfoBuffer::new();
            let info = params.get_info(&handle, index, &mut buffer).context("no parameter info")?;
            Ok(Description {
                id: info.id.get(),
                name: str::from_utf8(info.name)?.to_owned(),
                automatable: info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE),
                is_bypass: info.flags.contains(ParamInfoFlags::IS_BYPASS),
            })
        };
        (0..params.count(&handle)).map(describe).collect()
    }

    fn remote_pages(&mut self) -> Result<Vec<Vec<Param>>> {
        let remote: PluginRemoteControls = self.extension()?;
        let handle = self.instance.plugin_handle();
        let page = |index| {
            let mut buffer = RemoteControlsPageBuffer::new();
            let ids = remote.get(&handle, index, &mut buffer).context("no page")?.param_ids;
            Ok(ids.into_iter().filter_map(|id| self.record.param(id?.get())).collect())
        };
        (0..remote.count(&handle)).map(page).collect()
    }

    fn set(&mut self, change: Change) -> Result<()> {
        self.flush(&[change])
    }

    fn value(&mut self, param: Param) -> Result<f64> {
        let (params, id) = self.param(param)?;
        params.get_value(&self.instance.plugin_handle(), id).context("no value")
    }

    fn text(&mut self, param: Param, value: f64) -> Result<String> {
        let ((params, id), mut buffer) = (self.param(param)?, [0; 64]);
        let text = params.value_to_text(&self.instance.plugin_handle(), id, value, &mut buffer)?;
        Ok(str::from_utf8(text)?.to_owned())
    }

    fn parse(&mut self, param: Param, text: &str) -> Result<f64> {
        let (params, id) = self.param(param)?;
        let value = params.text_to_value(&self.instance.plugin_handle(), id, &CString::new(text)?);
        value.context("the plugin has no value")
    }

    fn create_editor(&mut self, scale: Option<f64>) -> Result<()> {
        let (gui, handle) = (self.extension::<PluginGui>()?, self.instance.plugin_handle());
        let api_type = GuiApiType::default_for_current_platform().context("no windows")?;
        gui.create(&handle, GuiConfiguration { api_type, is_floating: false })?;
        Ok(scale.map_or(Ok(()), |scale| gui.set_scale(&handle, scale))?)
    }

    fn attach_editor(&mut self, parent: &Window) -> Result<()> {
        let (gui, handle) = (self.extension::<PluginGui>()?, self.instance.plugin_handle());
        let api_type = GuiApiType::default_for_current_platform().context("no windows")?;
        // SAFETY: it is this system's handle of a window, which stays until the editor has gone.
        #[allow(unsafe_code)]
        unsafe {
            gui.set_parent(&handle, gui::Window::from_generic_ptr(api_type, parent.handle()))?;
        }
        Ok(gui.show(&handle)?)
    }

    fn editor_size(&mut self) -> Result<Size> {
        let size = self.extension::<PluginGui>()?.get_size(&self.instance.plugin_handle());
        size.map(|size| [size.width, size.height]).context("no size")
    }

    fn resize_editor(&mut self, [width, height]: Size) -> Result<Size> {
        let (gui, handle) = (self.extension::<PluginGui>()?, self.instance.plugin_handle());
        let size = gui.adjust_size(&handle, GuiSize { width, height }).context("no size")?;
        gui.set_size(&handle, size)?;
        Ok([size.width, size.height])
    }

    fn destroy_editor(&mut self) -> Result<()> {
        self.extension::<PluginGui>()?.destroy(&self.instance.plugin_handle());
        Ok(())
    }
}
