//! What baseview does not offer, on Windows.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::error::Error;
use std::ffi::c_void;
use std::num::NonZeroIsize;
use std::{io, ptr};

use baseview::WindowContext;
use egui::vec2;
use raw_window_handle::{HasWindowHandle, RawWindowHandle, Win32WindowHandle};
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, RECT, WPARAM};
use windows_sys::Win32::Graphics::Gdi::{GetDC, GetDeviceCaps, LOGPIXELSX, ReleaseDC};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use super::geometry::Screen;

thread_local! {
    /// The press or release that this thread's message loop has just fetched.
    static LAST_KEY: Cell<Option<MSG>> = const { Cell::new(None) };
}

pub(super) fn can_show_windows() -> bool {
    true
}

pub(super) fn handle(parent: *mut c_void) -> Option<RawWindowHandle> {
    Some(Win32WindowHandle::new(NonZeroIsize::new(parent as isize)?).into())
}

/// The main screen, less the task bar. A host that knows nothing of scales is told of none.
pub(super) fn screen() -> Screen {
    let mut area = RECT::default();
    // SAFETY: the work area is a `RECT`, and the device context is released once it has been read.
    let (found, dpi) = unsafe {
        let found = SystemParametersInfoW(SPI_GETWORKAREA, 0, (&raw mut area).cast(), 0);
        let device = GetDC(ptr::null_mut());
        let dpi = GetDeviceCaps(device, LOGPIXELSX as i32);
        ReleaseDC(ptr::null_mut(), device);
        (found, dpi)
    };
    if found == 0 || dpi <= 0 {
        return Screen::default();
    }
    let size = vec2((area.right - area.left) as f32, (area.bottom - area.top) as f32);
    Screen { size, scale: dpi as f32 / USER_DEFAULT_SCREEN_DPI as f32 }
}

/// The editor's window.
pub(super) struct Native {
    window: HWND,
    hook: HHOOK,
}

impl Native {
    pub(super) fn new(window: &WindowContext) -> Result<Self, Box<dyn Error>> {
        let Ok(RawWindowHandle::Win32(handle)) = window.window_handle().map(|it| it.as_raw())
        else {
            return Err("the window is not a Win32 window".into());
        };
        // baseview's hook takes every key out of the host's loop. Ours is newer, so it runs first.
        // SAFETY: `note_key` has the signature of a hook, and is removed with the window.
        let hook = unsafe {
            SetWindowsHookExW(WH_GETMESSAGE, Some(note_key), ptr::null_mut(), GetCurrentThreadId())
        };
        if hook.is_null() {
            return Err(io::Error::last_os_error().into());
        }
        Ok(Self { window: handle.hwnd.get() as HWND, hook })
    }

    /// Whether it and every window around it are shown.
    pub(super) fn is_visible(&self) -> bool {
        // SAFETY: these take any handle, even one whose window has gone.
        unsafe {
            IsWindowVisible(self.window) != 0 && IsIconic(GetAncestor(self.window, GA_ROOT)) == 0
        }
    }

    /// To be called for each key event that baseview reports.
    pub(super) fn finish_key(&self, _is_press: bool, is_for_host: bool) {
        let key = LAST_KEY.take().filter(|key| is_for_host && key.hwnd == self.window);
        if let Some(key) = key {
            // Posted and not sent, it passes through the host's loop, where its shortcuts are.
            // SAFETY: a key's message holds no pointers.
            unsafe { PostMessageW(GetParent(self.window), key.message, key.wParam, key.lParam) };
        }
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        // SAFETY: it is our hook.
        unsafe { UnhookWindowsHookEx(self.hook) };
    }
}

unsafe extern "system" fn note_key(code: i32, removal: WPARAM, message: LPARAM) -> LRESULT {
    // SAFETY: with this code, Windows passes the message that is being fetched.
    unsafe {
        if code == HC_ACTION as i32
            && let Some(&key) = (message as *const MSG).as_ref()
            && matches!(key.message, WM_KEYDOWN | WM_KEYUP | WM_SYSKEYDOWN | WM_SYSKEYUP)
        {
            LAST_KEY.set(Some(key));
        }
        CallNextHookEx(ptr::null_mut(), code, removal, message)
    }
}
