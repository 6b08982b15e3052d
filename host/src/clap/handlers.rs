//! What the plugin may ask of the host, and from which thread.

use std::cell::OnceCell;
use std::sync::Arc;

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_extensions::state::{HostState, HostStateImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_extensions::thread_check::{HostThreadCheck, HostThreadCheckImpl};
use clack_extensions::track_info::{HostTrackInfo, HostTrackInfoImpl, TrackInfo, TrackInfoWriter};
use clack_host::prelude::*;

use crate::strict::{self, Phase, Record, Role};

pub(super) struct Handlers;

impl HostHandlers for Handlers {
    type Shared<'a> = AnyThread;
    type MainThread<'a> = MainThread;
    type AudioProcessor<'a> = AudioThread;

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &AnyThread) {
        builder
            .register::<HostGui>()
            .register::<HostLatency>()
            .register::<HostParams>()
            .register::<HostState>()
            .register::<HostTail>()
            .register::<HostThreadCheck>()
            .register::<HostTrackInfo>();
    }
}

pub(super) struct AnyThread(pub Arc<Record>);

impl SharedHandler<'_> for AnyThread {
    fn request_restart(&self) {
        self.0.news().wants_restart = true;
    }

    fn request_process(&self) {}

    fn request_callback(&self) {
        self.0.news().wants_callback = true;
    }
}

impl HostThreadCheckImpl for AnyThread {
    fn is_main_thread(&self) -> bool {
        strict::role() == Some(Role::Main)
    }

    fn is_audio_thread(&self) -> bool {
        strict::role() == Some(Role::Audio)
    }
}

impl HostParamsImplShared for AnyThread {
    /// Each turn of the main loop flushes anyway.
    fn request_flush(&self) {
        if self.is_audio_thread() {
            self.0.fault("called request_flush from the audio thread".into());
        }
    }
}

impl HostGuiImpl for AnyThread {
    fn resize_hints_changed(&self) {}

    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        self.0.news().wanted_size = Some([size.width, size.height]);
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn closed(&self, _: bool) {}
}

pub(super) struct MainThread {
    record: Arc<Record>,
    pub track_name: OnceCell<String>,
}

impl MainThread {
    pub(super) fn new(record: Arc<Record>) -> Self {
        Self { record, track_name: OnceCell::new() }
    }
}

impl MainThreadHandler<'_> for MainThread {}

impl HostTrackInfoImpl for MainThread {
    fn get<'a>(&'a self, writer: &mut TrackInfoWriter<'_, 'a>) {
        self.record.expect(Role::Main, "track_info.get");
        writer.set(&TrackInfo::new().with_name(self.track_name.get().map(String::as_bytes)));
    }
}

impl HostLatencyImpl for MainThread {
    fn changed(&self) {
        self.record.expect(Role::Main, "latency.changed");
        if self.record.phase() != Some(Phase::Activating) {
            self.record.fault("changed its latency outside activation".into());
        }
    }
}

impl HostStateImpl for MainThread {
    fn mark_dirty(&self) {
        self.record.expect(Role::Main, "mark_dirty");
        self.record.news().is_dirty = true;
    }
}

impl HostParamsImplMainThread for MainThread {
    fn rescan(&self, _: ParamRescanFlags) {
        self.record.expect(Role::Main, "params.rescan");
    }

    fn clear(&self, _: ClapId, _: ParamClearFlags) {
        self.record.expect(Role::Main, "params.clear");
    }
}

pub(super) struct AudioThread(pub Arc<Record>);

impl AudioProcessorHandler<'_> for AudioThread {}

impl HostTailImpl for AudioThread {
    fn changed(&mut self) {
        self.0.expect(Role::Audio, "tail.changed");
        self.0.news().has_new_tail = true;
    }
}
