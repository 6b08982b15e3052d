//! CLAP's `gui` extension. The host calls all of it on its main thread.

use std::ffi::{CStr, c_char};
use std::rc::Rc;

use clap_sys::ext::gui::*;
use clap_sys::plugin::clap_plugin;

use super::plugin::Plugin;
use crate::editor::Editor;

const API: &CStr = if cfg!(windows) {
    CLAP_WINDOW_API_WIN32
} else if cfg!(target_os = "macos") {
    CLAP_WINDOW_API_COCOA
} else {
    CLAP_WINDOW_API_X11
};

pub(super) static GUI: clap_plugin_gui = clap_plugin_gui {
    is_api_supported: Some(is_api_supported),
    get_preferred_api: Some(preferred_api),
    create: Some(create),
    destroy: Some(destroy),
    set_scale: Some(set_scale),
    get_size: Some(size),
    can_resize: Some(can_resize),
    get_resize_hints: Some(resize_hints),
    adjust_size: Some(adjust_size),
    set_size: Some(set_size),
    set_parent: Some(set_parent),
    set_transient: Some(set_transient),
    suggest_title: Some(suggest_title),
    show: Some(show),
    hide: Some(hide),
};

/// Runs `action` on the plugin's editor, and fails if it has none.
///
/// # Safety
/// `plugin` is live.
unsafe fn with_editor(plugin: *const clap_plugin, action: impl FnOnce(&Editor) -> bool) -> bool {
    // SAFETY: as the caller promises.
    let editor = unsafe { Plugin::of(plugin) }.editor.borrow().clone();
    editor.is_some_and(|editor| action(&editor))
}

/// # Safety
/// `answer` is null or can be written to.
unsafe fn answer<T>(answer: *mut T, value: T) -> bool {
    // SAFETY: as the caller promises.
    unsafe { answer.as_mut() }.map(|answer| *answer = value).is_some()
}

unsafe extern "C" fn is_api_supported(
    _: *const clap_plugin,
    api: *const c_char,
    floating: bool,
) -> bool {
    // SAFETY: the host passes a C string.
    !floating && unsafe { super::is(api, API) }
}

unsafe extern "C" fn preferred_api(
    _: *const clap_plugin,
    api: *mut *const c_char,
    floating: *mut bool,
) -> bool {
    // SAFETY: the host passes places for the answers.
    unsafe { answer(api, API.as_ptr()) && answer(floating, false) }
}

unsafe extern "C" fn create(plugin: *const clap_plugin, api: *const c_char, floats: bool) -> bool {
    // SAFETY: the host passes a live plugin and a C string.
    let (this, supported) = unsafe { (Plugin::of(plugin), is_api_supported(plugin, api, floats)) };
    if supported {
        this.editor.replace(Some(Rc::new(Editor::new(this.instance.clone()))));
    }
    supported
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host passes a live plugin.
    unsafe { Plugin::of(plugin) }.editor.take();
}

unsafe extern "C" fn set_scale(plugin: *const clap_plugin, scale: f64) -> bool {
    // SAFETY: the host passes a live plugin.
    unsafe { with_editor(plugin, |editor| editor.set_scale(scale as f32)) }
}

unsafe extern "C" fn size(plugin: *const clap_plugin, width: *mut u32, height: *mut u32) -> bool {
    // SAFETY: the host passes a live plugin, and places for the answers.
    unsafe {
        with_editor(plugin, |editor| {
            let size = editor.size();
            answer(width, size[0]) && answer(height, size[1])
        })
    }
}

extern "C" fn can_resize(_: *const clap_plugin) -> bool {
    true
}

unsafe extern "C" fn resize_hints(_: *const clap_plugin, to: *mut clap_gui_resize_hints) -> bool {
    let hints = clap_gui_resize_hints {
        can_resize_horizontally: true,
        can_resize_vertically: true,
        preserve_aspect_ratio: false,
        aspect_ratio_width: 1,
        aspect_ratio_height: 1,
    };
    // SAFETY: the host passes a place for the answer.
    unsafe { answer(to, hints) }
}

unsafe extern "C" fn adjust_size(
    plugin: *const clap_plugin,
    width: *mut u32,
    height: *mut u32,
) -> bool {
    // SAFETY: the host passes a live plugin, and the size that it proposes.
    unsafe {
        let (Some(width), Some(height)) = (width.as_mut(), height.as_mut()) else { return false };
        with_editor(plugin, |editor| {
            [*width, *height] = editor.nearest_size([*width, *height]);
            true
        })
    }
}

unsafe extern "C" fn set_size(plugin: *const clap_plugin, width: u32, height: u32) -> bool {
    // SAFETY: the host passes a live plugin.
    unsafe { with_editor(plugin, |editor| editor.set_size([width, height])) }
}

unsafe extern "C" fn set_parent(plugin: *const clap_plugin, window: *const clap_window) -> bool {
    // SAFETY: the host passes a live plugin, and a window that outlives the editor. An X11 window's
    // number is as wide as a pointer.
    unsafe {
        let window = window.as_ref().filter(|window| super::is(window.api, API));
        window.is_some_and(|window| with_editor(plugin, |editor| editor.open(window.specific.ptr)))
    }
}

extern "C" fn set_transient(_: *const clap_plugin, _: *const clap_window) -> bool {
    false
}

extern "C" fn suggest_title(_: *const clap_plugin, _: *const c_char) {}

unsafe extern "C" fn show(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes a live plugin.
    unsafe { with_editor(plugin, |editor| editor.set_visible(true)) }
}

unsafe extern "C" fn hide(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes a live plugin.
    unsafe { with_editor(plugin, |editor| editor.set_visible(false)) }
}
