//! The calls that a plugin makes to a CLAP host. Each says which thread may make it.

use std::ffi::CStr;
use std::mem;

use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_host_gui};
use clap_sys::ext::latency::{CLAP_EXT_LATENCY, clap_host_latency};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_host_params};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_host_tail};
use clap_sys::ext::track_info::{
    CLAP_EXT_TRACK_INFO, CLAP_TRACK_INFO_HAS_TRACK_COLOR, CLAP_TRACK_INFO_HAS_TRACK_NAME,
    clap_host_track_info, clap_track_info,
};
use clap_sys::host::clap_host;

type Call = Option<unsafe extern "C" fn(*const clap_host)>;

/// The host's side of one plugin. It must not be used once that plugin is destroyed.
#[derive(Clone, Copy)]
pub(super) struct Host {
    raw: &'static clap_host,
    mark_dirty: Call,
    request_flush: Call,
    latency_changed: Call,
    tail_changed: Call,
    gui: Option<clap_host_gui>,
    track_info: Option<clap_host_track_info>,
}

impl Host {
    /// # Safety
    /// The plugin is being initialised, which is when a host first answers for its extensions.
    pub(super) unsafe fn new(raw: &'static clap_host) -> Self {
        /// # Safety
        /// `T` is the table that CLAP names by `id`.
        unsafe fn extension<T: Copy>(host: &clap_host, id: &CStr) -> Option<T> {
            // SAFETY: the host returns null or such a table.
            unsafe { host.get_extension?(host, id.as_ptr()).cast::<T>().as_ref().copied() }
        }
        // SAFETY: each id stands beside its type.
        unsafe {
            Self {
                raw,
                mark_dirty: extension::<clap_host_state>(raw, CLAP_EXT_STATE)
                    .and_then(|state| state.mark_dirty),
                request_flush: extension::<clap_host_params>(raw, CLAP_EXT_PARAMS)
                    .and_then(|params| params.request_flush),
                latency_changed: extension::<clap_host_latency>(raw, CLAP_EXT_LATENCY)
                    .and_then(|latency| latency.changed),
                tail_changed: extension::<clap_host_tail>(raw, CLAP_EXT_TAIL)
                    .and_then(|tail| tail.changed),
                gui: extension(raw, CLAP_EXT_GUI),
                track_info: extension(raw, CLAP_EXT_TRACK_INFO),
            }
        }
    }

    /// Any thread.
    pub(super) fn request_callback(&self) {
        self.call(self.raw.request_callback);
    }

    /// The main thread.
    pub(super) fn request_restart(&self) {
        self.call(self.raw.request_restart);
    }

    /// The main thread.
    pub(super) fn request_flush(&self) {
        self.call(self.request_flush);
    }

    /// The main thread.
    pub(super) fn mark_dirty(&self) {
        self.call(self.mark_dirty);
    }

    /// The main thread, and only during activation.
    pub(super) fn latency_changed(&self) {
        self.call(self.latency_changed);
    }

    /// The audio thread.
    pub(super) fn tail_changed(&self) {
        self.call(self.tail_changed);
    }

    /// The main thread. Returns whether the host agrees.
    pub(super) fn request_resize(&self, [width, height]: [u32; 2]) -> bool {
        let request = self.gui.and_then(|gui| gui.request_resize);
        // SAFETY: it is this host's function.
        request.is_some_and(|request| unsafe { request(self.raw, width, height) })
    }

    /// The main thread. The track's name and colour, as far as the host tells them.
    pub(super) fn track(&self) -> Option<(Option<String>, Option<[u8; 3]>)> {
        // SAFETY: zeros are a valid `clap_track_info`, and `get` is this host's function.
        let info = unsafe {
            let mut info: clap_track_info = mem::zeroed();
            self.track_info?.get?(self.raw, &mut info).then_some(info)?
        };
        let bytes = info.name.map(|letter| letter.to_ne_bytes()[0]);
        let name = CStr::from_bytes_until_nul(&bytes).ok()?.to_string_lossy().into_owned();
        let has = |flag| info.flags & flag != 0;
        let colour = [info.color.red, info.color.green, info.color.blue];
        Some((
            has(CLAP_TRACK_INFO_HAS_TRACK_NAME).then_some(name),
            has(CLAP_TRACK_INFO_HAS_TRACK_COLOR).then_some(colour),
        ))
    }

    fn call(&self, function: Call) {
        if let Some(function) = function {
            // SAFETY: it is this host's function.
            unsafe { function(self.raw) }
        }
    }
}
