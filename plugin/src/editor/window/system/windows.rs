//! What baseview does not offer, on Windows.

#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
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
    /// Whether the editor has turned down the key that this thread's message loop is fetching.
    static IS_FOR_HOST: Cell<bool> = const { Cell::new(false) };
    /// The open editors' windows.
    static EDITORS: RefCell<Vec<HWND>> = const { RefCell::new(Vec::new()) };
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
        // SAFETY: `share_key` has the signature of a hook, and is removed with the window.
        let hook = unsafe {
            SetWindowsHookExW(WH_GETMESSAGE, Some(share_key), ptr::null_mut(), GetCurrentThreadId())
        };
        if hook.is_null() {
            return Err(io::Error::last_os_error().into());
        }
        let window = handle.hwnd.get() as HWND;
        EDITORS.with_borrow_mut(|editors| editors.push(window));
        Ok(Self { window, hook })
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
        IS_FOR_HOST.set(is_for_host);
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        // SAFETY: it is our hook.
        unsafe { UnhookWindowsHookEx(self.hook) };
        // A host may close an editor while its thread ends.
        let _ = EDITORS.try_with(|editors| editors.borrow_mut().retain(|&it| it != self.window));
    }
}

/// Lets baseview show each key to the editor, and readdresses those that it has no use for. They go
/// on through the host's loop, where its shortcuts are, as if its own window had the focus.
unsafe extern "system" fn share_key(code: i32, removal: WPARAM, message: LPARAM) -> LRESULT {
    // SAFETY: the call is passed on as it came.
    let pass_on = || unsafe { CallNextHookEx(ptr::null_mut(), code, removal, message) };
    if code != HC_ACTION as i32 || removal != PM_REMOVE as WPARAM {
        return pass_on();
    }
    let message = message as *mut MSG;
    // SAFETY: with this code, Windows passes the message that is being fetched, to be changed.
    let key = unsafe { message.read() };
    let is_ours = || EDITORS.try_with(|editors| editors.borrow().contains(&key.hwnd)) == Ok(true);
    // SAFETY: likewise.
    let readdress = || unsafe { message.write(MSG { hwnd: GetParent(key.hwnd), ..key }) };
    match key.message {
        WM_KEYDOWN | WM_KEYUP if is_ours() => {
            IS_FOR_HOST.set(false);
            let result = pass_on();
            if IS_FOR_HOST.take() {
                readdress();
            }
            result
        }
        // These are Alt's and the menus'. baseview would act on them before the host does.
        WM_SYSKEYDOWN | WM_SYSKEYUP if is_ours() => {
            readdress();
            pass_on()
        }
        _ => pass_on(),
    }
}
