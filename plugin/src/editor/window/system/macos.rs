//! What baseview does not offer, on macOS.

#![allow(unsafe_code)]

use std::error::Error;
use std::ffi::c_void;
use std::ptr::NonNull;

use baseview::WindowContext;
use objc2::rc::Weak;
use objc2_app_kit::NSView;
use raw_window_handle::{AppKitWindowHandle, HasWindowHandle, RawWindowHandle};

use super::geometry::Screen;

/// baseview asks its view for a display link, which older systems answer with a crash.
pub(super) fn can_show_windows() -> bool {
    objc2::available!(macos = 14.0)
}

pub(super) fn handle(parent: *mut c_void) -> Option<RawWindowHandle> {
    Some(AppKitWindowHandle::new(NonNull::new(parent)?).into())
}

/// Sizes are in points here, and every Mac's screen holds the default.
pub(super) fn screen() -> Screen {
    Screen::default()
}

/// The editor's view, which owns this.
pub(super) struct Native(Weak<NSView>);

impl Native {
    pub(super) fn new(window: &WindowContext) -> Result<Self, Box<dyn Error>> {
        let Ok(RawWindowHandle::AppKit(handle)) = window.window_handle().map(|it| it.as_raw())
        else {
            return Err("the window is not an AppKit view".into());
        };
        // SAFETY: the handle is that of a live view, and this is the main thread.
        Ok(Self(Weak::new(unsafe { handle.ns_view.cast::<NSView>().as_ref() })))
    }

    /// Whether it and everything around it are shown.
    pub(super) fn is_visible(&self) -> bool {
        let view = self.0.load().filter(|view| !view.isHiddenOrHasHiddenAncestor());
        view.and_then(|view| view.window()).is_some_and(|window| window.isVisible())
    }

    /// Here baseview passes an ignored key on to the host itself.
    pub(super) fn finish_key(&self, _is_press: bool, _is_for_host: bool) {}
}
