//! The CLAP entry point and its factory.

mod events;
mod extensions;
mod gui;
mod host;
mod plugin;
mod transport;

use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::LazyLock;

use nice_plug::wrapper::clap::{
    CLAP_PLUGIN_FACTORY_ID, CLAP_VERSION, PluginDescriptor, clap_host, clap_plugin,
    clap_plugin_descriptor, clap_plugin_entry, clap_plugin_factory,
};

use self::plugin::Plugin;
use super::description::Pinna;

#[unsafe(export_name = "clap_entry")]
static ENTRY: clap_plugin_entry = clap_plugin_entry {
    clap_version: CLAP_VERSION,
    init: Some(init),
    deinit: Some(deinit),
    get_factory: Some(get_factory),
};

static FACTORY: clap_plugin_factory = clap_plugin_factory {
    get_plugin_count: Some(plugin_count),
    get_plugin_descriptor: Some(plugin_descriptor),
    create_plugin: Some(create_plugin),
};

static DESCRIPTOR: LazyLock<PluginDescriptor> =
    LazyLock::new(PluginDescriptor::for_plugin::<Pinna>);

/// # Safety
/// `id` is null or a C string.
unsafe fn is(id: *const c_char, expected: &CStr) -> bool {
    // SAFETY: it is not null.
    !id.is_null() && unsafe { CStr::from_ptr(id) } == expected
}

extern "C" fn init(_path: *const c_char) -> bool {
    nice_plug::wrapper::setup_logger::<Pinna>();
    true
}

extern "C" fn deinit() {}

unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
    // SAFETY: the host passes a C string.
    match unsafe { is(id, CLAP_PLUGIN_FACTORY_ID) } {
        true => ptr::from_ref(&FACTORY).cast(),
        false => ptr::null(),
    }
}

extern "C" fn plugin_count(_: *const clap_plugin_factory) -> u32 {
    1
}

extern "C" fn plugin_descriptor(
    _: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    match index {
        0 => DESCRIPTOR.clap_plugin_descriptor(),
        _ => ptr::null(),
    }
}

unsafe extern "C" fn create_plugin(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: the host passes itself, which outlives the plugin, and a C string.
    unsafe {
        match host.as_ref() {
            Some(host) if is(id, DESCRIPTOR.clap_id()) => Plugin::create(host),
            _ => ptr::null(),
        }
    }
}
