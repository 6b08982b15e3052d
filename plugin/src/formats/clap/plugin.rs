//! One CLAP plugin: its life cycle, its blocks, and its visits from the main thread.

use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_void};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::{mem, ptr};

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::ext::audio_ports::{CLAP_EXT_AUDIO_PORTS, clap_plugin_audio_ports};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_plugin_params};
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{
    CLAP_PROCESS_CONTINUE, CLAP_PROCESS_ERROR, clap_process, clap_process_status,
};
use nice_assert_no_alloc::assert_no_alloc;
use nice_plug::wrapper::clap::Wrapper;

use super::events::{self, Events};
use super::extensions::{self, Params};
use super::host::Host;
use crate::audio::{Bus, Processor};
use crate::editor::Editor;
use crate::formats::description::{Pinna, with_instance};
use crate::instance::Instance;

/// What the host's `clap_plugin` pointer points at. nice-plug's functions look only at
/// `plugin_data`, so the host can call them through our table too.
#[repr(C)]
pub(super) struct Plugin {
    table: clap_plugin,
    original: clap_plugin,
    raw_host: &'static clap_host,
    host: OnceLock<Host>,
    pub(super) params: Params,
    pub(super) instance: Arc<Instance>,
    processor: Processor,
    /// The main thread's alone.
    pub(super) editor: RefCell<Option<Rc<Editor>>>,
    /// CLAP lets this change only during activation.
    pub(super) latency: AtomicU32,
    /// As the host last heard it.
    tail: AtomicU32,
    /// Whether the plugin is active, and has not yet asked to be activated again.
    may_restart: AtomicBool,
}

impl Plugin {
    /// # Safety
    /// `host` outlives the plugin.
    pub(super) unsafe fn create(host: &'static clap_host) -> *const clap_plugin {
        // SAFETY: as the caller promises.
        let (wrapper, instance) = with_instance(|| unsafe { Wrapper::<Pinna>::new(host) });
        let original = *wrapper.clap_plugin.borrow();
        // The original `destroy` takes this reference back.
        let _ = Arc::into_raw(wrapper);
        // SAFETY: the id names the type.
        let params = unsafe { *extension_of::<clap_plugin_params>(&original, CLAP_EXT_PARAMS) };
        let plugin = Self {
            table: clap_plugin {
                init: Some(init),
                destroy: Some(destroy),
                activate: Some(activate),
                deactivate: Some(deactivate),
                start_processing: Some(start_processing),
                stop_processing: Some(stop_processing),
                reset: Some(reset),
                process: Some(process),
                get_extension: Some(get_extension),
                on_main_thread: Some(on_main_thread),
                ..original
            },
            original,
            raw_host: host,
            host: OnceLock::new(),
            params: Params::new(params),
            processor: Processor::new(instance.clone()),
            instance,
            editor: RefCell::new(None),
            latency: AtomicU32::new(0),
            tail: AtomicU32::new(0),
            may_restart: AtomicBool::new(false),
        };
        Box::into_raw(Box::new(plugin)).cast()
    }

    /// # Safety
    /// `plugin` comes from [`Self::create`] and is not yet destroyed, as CLAP promises.
    pub(super) unsafe fn of<'a>(plugin: *const clap_plugin) -> &'a Self {
        // SAFETY: `table` is the first field of a C struct.
        unsafe { &*plugin.cast() }
    }

    pub(super) fn fetch_label(&self) {
        if let Some((name, colour)) = self.host.get().and_then(Host::track) {
            self.instance.set_label(name.as_deref(), colour);
        }
    }

    fn is_mono(&self) -> bool {
        // SAFETY: the id names the type, zeros are a valid answer, and the call is nice-plug's own.
        unsafe {
            let ports: &clap_plugin_audio_ports =
                extension_of(&self.original, CLAP_EXT_AUDIO_PORTS);
            let mut input = mem::zeroed();
            ports.get.is_some_and(|get| get(&self.original, 0, true, &mut input))
                && input.channel_count == 1
        }
    }

    fn tell_host(&self, host: &Host) {
        let Instance { outbox, signals, .. } = &*self.instance;
        if outbox.has_edits() {
            host.request_flush();
        }
        if outbox.take_dirty() {
            host.mark_dirty();
        }
        if signals.latency() != self.latency.load(Relaxed) && self.may_restart.swap(false, Relaxed)
        {
            host.request_restart();
        }
        // The host may call back into the editor before it answers.
        let editor = self.editor.borrow().clone();
        if let Some(editor) = editor {
            editor.resize_with(|size| host.request_resize(size));
        }
    }
}

/// # Safety
/// `plugin` is nice-plug's, and always has the extension `id`, whose table is a `T`.
unsafe fn extension_of<'a, T>(plugin: &clap_plugin, id: &CStr) -> &'a T {
    // SAFETY: as the caller promises.
    unsafe { &*plugin.get_extension.map_or(ptr::null(), |get| get(plugin, id.as_ptr())).cast() }
}

unsafe extern "C" fn init(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes a live plugin, and this is its initialisation.
    unsafe {
        let this = Plugin::of(plugin);
        let host = *this.host.get_or_init(|| Host::new(this.raw_host));
        this.instance.outbox.set_bell(Some(Box::new(move || host.request_callback())));
        this.fetch_label();
        this.original.init.is_some_and(|init| init(plugin))
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host destroys a plugin once, and this is the box that `create` made.
    unsafe {
        let this = Box::from_raw(plugin.cast::<Plugin>().cast_mut());
        this.instance.outbox.set_bell(None);
        let original = this.original;
        drop(this);
        if let Some(destroy) = original.destroy {
            destroy(&original);
        }
    }
}

unsafe extern "C" fn activate(plugin: *const clap_plugin, rate: f64, _: u32, _: u32) -> bool {
    // SAFETY: the host passes a live plugin.
    let this = unsafe { Plugin::of(plugin) };
    this.processor.activate(rate, this.is_mono());
    let signals = &this.instance.signals;
    this.tail.store(signals.tail(), Relaxed);
    let latency = signals.latency();
    if this.latency.swap(latency, Relaxed) != latency {
        this.host.get().map(Host::latency_changed);
    }
    this.may_restart.store(true, Relaxed);
    true
}

unsafe extern "C" fn deactivate(plugin: *const clap_plugin) {
    // SAFETY: the host passes a live plugin.
    let this = unsafe { Plugin::of(plugin) };
    this.may_restart.store(false, Relaxed);
    this.processor.deactivate();
}

unsafe extern "C" fn start_processing(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes a live plugin.
    unsafe { reset(plugin) };
    true
}

extern "C" fn stop_processing(_: *const clap_plugin) {}

unsafe extern "C" fn reset(plugin: *const clap_plugin) {
    // SAFETY: the host passes a live plugin.
    unsafe { Plugin::of(plugin) }.processor.reset();
}

unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    // SAFETY: the host passes a live plugin, and a block whose buffers and lists are ours until we
    // return.
    assert_no_alloc(|| unsafe {
        let (this, Some(block)) = (Plugin::of(plugin), block.as_ref()) else {
            return CLAP_PROCESS_ERROR;
        };
        let bus = |buses: *const clap_audio_buffer, count| match buses.as_ref() {
            Some(bus) if count > 0 => Bus::new(bus.data32, bus.channel_count as usize),
            _ => Bus::default(),
        };
        let input = bus(block.audio_inputs, block.audio_inputs_count);
        let output = bus(block.audio_outputs, block.audio_outputs_count);
        let ears = output.fill(input, block.frames_count as usize);
        let events = Events::new(&this.instance, block.in_events);
        this.processor.process(ears, &mut events.starting_at(block.transport.as_ref()));
        events::send_edits(&this.instance, block.out_events);
        if block.audio_outputs_count > 0
            && let Some(output) = block.audio_outputs.as_mut()
        {
            output.constant_mask = 0;
        }

        let tail = this.instance.signals.tail();
        if this.tail.load(Relaxed) != tail {
            this.tail.store(tail, Relaxed);
            this.host.get().map(Host::tail_changed);
        }
        CLAP_PROCESS_CONTINUE
    })
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: the host passes a live plugin and a C string.
    unsafe {
        let this = Plugin::of(plugin);
        let original = || this.original.get_extension.map_or(ptr::null(), |get| get(plugin, id));
        extensions::find(this, id).unwrap_or_else(original)
    }
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    // SAFETY: the host passes a live plugin, on its main thread.
    unsafe {
        let this = Plugin::of(plugin);
        if let Some(original) = this.original.on_main_thread {
            original(plugin);
        }
        if let Some(host) = this.host.get() {
            this.tell_host(host);
        }
    }
}
