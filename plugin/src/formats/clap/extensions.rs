//! The extensions that stand in for nice-plug's.

use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::atomic::Ordering::Relaxed;

use clap_sys::events::{clap_input_events, clap_output_events};
use clap_sys::ext::gui::CLAP_EXT_GUI;
use clap_sys::ext::latency::{CLAP_EXT_LATENCY, clap_plugin_latency};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_param_info, clap_plugin_params};
use clap_sys::ext::render::{CLAP_EXT_RENDER, CLAP_RENDER_OFFLINE, clap_plugin_render};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_plugin_tail};
use clap_sys::ext::track_info::{CLAP_EXT_TRACK_INFO, clap_plugin_track_info};
use clap_sys::plugin::clap_plugin;
use pinna_dsp::Param;

use super::events::{self, Events};
use super::gui::GUI;
use super::plugin::Plugin;
use crate::editor::Editor;

static RENDER: clap_plugin_render = clap_plugin_render {
    has_hard_realtime_requirement: Some(needs_real_time),
    set: Some(set_render_mode),
};
static LATENCY: clap_plugin_latency = clap_plugin_latency { get: Some(latency) };
static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail) };
static TRACK_INFO: clap_plugin_track_info = clap_plugin_track_info { changed: Some(track_changed) };

/// # Safety
/// `id` is null or a C string.
pub(super) unsafe fn find(plugin: &Plugin, id: *const c_char) -> Option<*const c_void> {
    let gui = if Editor::is_available() { ptr::from_ref(&GUI) } else { ptr::null() };
    let tables: [(&CStr, *const c_void); _] = [
        (CLAP_EXT_GUI, gui.cast()),
        (CLAP_EXT_LATENCY, ptr::from_ref(&LATENCY).cast()),
        (CLAP_EXT_PARAMS, ptr::from_ref(&plugin.params.table).cast()),
        (CLAP_EXT_RENDER, ptr::from_ref(&RENDER).cast()),
        (CLAP_EXT_TAIL, ptr::from_ref(&TAIL).cast()),
        (CLAP_EXT_TRACK_INFO, ptr::from_ref(&TRACK_INFO).cast()),
    ];
    // SAFETY: as the caller promises.
    tables.into_iter().find(|(name, _)| unsafe { super::is(id, name) }).map(|(_, table)| table)
}

/// nice-plug's `params` extension, with our own intake of events.
pub(super) struct Params {
    table: clap_plugin_params,
    original: clap_plugin_params,
}

impl Params {
    pub(super) fn new(original: clap_plugin_params) -> Self {
        let table = clap_plugin_params { get_info: Some(describe), flush: Some(flush), ..original };
        Self { table, original }
    }
}

/// nice-plug would abort on the index after the last.
unsafe extern "C" fn describe(
    plugin: *const clap_plugin,
    index: u32,
    info: *mut clap_param_info,
) -> bool {
    // SAFETY: the host's call is passed on as it came.
    unsafe {
        let original = Plugin::of(plugin).params.original.get_info;
        (index as usize) < Param::ALL.len() && original.is_some_and(|get| get(plugin, index, info))
    }
}

unsafe extern "C" fn flush(
    plugin: *const clap_plugin,
    input: *const clap_input_events,
    output: *const clap_output_events,
) {
    // SAFETY: the host passes a live plugin, and lists that are ours until we return.
    unsafe {
        let instance = &Plugin::of(plugin).instance;
        instance.signals.changed.add(Events::new(instance, input).record_until(usize::MAX));
        events::send_edits(instance, output);
    }
}

extern "C" fn needs_real_time(_: *const clap_plugin) -> bool {
    false
}

unsafe extern "C" fn set_render_mode(plugin: *const clap_plugin, mode: i32) -> bool {
    // SAFETY: the host passes a live plugin.
    let instance = &unsafe { Plugin::of(plugin) }.instance;
    instance.signals.set_offline(mode == CLAP_RENDER_OFFLINE);
    if mode == CLAP_RENDER_OFFLINE {
        instance.builder.catch_up();
    }
    true
}

unsafe extern "C" fn latency(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host passes a live plugin.
    unsafe { Plugin::of(plugin) }.latency.load(Relaxed)
}

unsafe extern "C" fn tail(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host passes a live plugin.
    unsafe { Plugin::of(plugin) }.instance.signals.tail()
}

unsafe extern "C" fn track_changed(plugin: *const clap_plugin) {
    // SAFETY: the host passes a live plugin.
    unsafe { Plugin::of(plugin) }.fetch_label();
}
