//! The host's window on Windows.

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::c_void;
use std::sync::Once;
use std::{io, ptr};

use anyhow::{Result, ensure};
use windows_sys::Win32::Foundation::{HWND, RECT};
use windows_sys::Win32::UI::HiDpi::{
    DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE, SetProcessDpiAwarenessContext,
};
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::core::{BOOL, PCWSTR, w};

use super::Size;

const CLASS: PCWSTR = w!("PinnaHost");
/// An editor that takes longer to draw than its timer's interval never lets the queue run dry.
const MESSAGES_A_TURN: usize = 32;

thread_local! {
    /// For each of the host's windows, the keys that the message loop has seen for it.
    static KEYS: RefCell<BTreeMap<HWND, String>> = const { RefCell::new(BTreeMap::new()) };
}

/// A bare window at the screen's top left, which listens for keys.
pub struct Window(HWND);

impl Window {
    pub(crate) fn new([width, height]: Size) -> Result<Self> {
        let (width, height) = (width.try_into()?, height.try_into()?);
        let (style, none) = (WS_POPUP | WS_CLIPCHILDREN, ptr::null_mut());
        // SAFETY: the class and the title are C strings, and all else is numbers or null.
        let handle = unsafe {
            CreateWindowExW(0, CLASS, CLASS, style, 0, 0, width, height, none, none, none, none)
        };
        check((!handle.is_null()).into())?;
        KEYS.with_borrow_mut(|keys| keys.insert(handle, String::new()));
        let window = Self(handle);
        window.set_visible(true)?;
        Ok(window)
    }

    pub(crate) fn handle(&self) -> *mut c_void {
        self.0
    }

    pub(crate) fn resize(&self, [width, height]: Size) -> Result<()> {
        self.place([0, 0, width.try_into()?, height.try_into()?], SWP_NOMOVE)
    }

    /// Puts its top left corner at this pixel of the screen.
    pub fn move_to(&self, [x, y]: [i32; 2]) -> Result<()> {
        self.place([x, y, 0, 0], SWP_NOSIZE)
    }

    /// Shows or hides it without a word to the plugin, as Ardour does.
    pub fn set_visible(&self, visible: bool) -> Result<()> {
        let change = if visible { SWP_SHOWWINDOW } else { SWP_HIDEWINDOW };
        self.place([0; 4], SWP_NOMOVE | SWP_NOSIZE | change)
    }

    /// The system's number for the editor's own window.
    pub fn editor(&self) -> Result<usize> {
        // SAFETY: it takes any handle.
        let child = unsafe { GetWindow(self.0, GW_CHILD) };
        ensure!(!child.is_null(), "the editor has no window");
        Ok(child as usize)
    }

    /// The size of the editor's own window, as the system has it.
    pub fn editor_size(&self) -> Result<Size> {
        let mut area = RECT::default();
        // SAFETY: `area` is the place for the answer.
        check(unsafe { GetClientRect(self.editor()? as HWND, &mut area) })?;
        Ok([area.right.try_into()?, area.bottom.try_into()?])
    }

    /// The letters, digits and spaces whose keys have reached the host since the last call.
    pub fn take_keys(&self) -> Result<String> {
        Ok(KEYS.with_borrow_mut(|keys| keys.insert(self.0, String::new())).unwrap_or_default())
    }

    /// It stays above other programs' windows, which would otherwise take its clicks.
    fn place(&self, [x, y, width, height]: [i32; 4], flags: u32) -> Result<()> {
        // SAFETY: it takes only handles and numbers.
        check(unsafe { SetWindowPos(self.0, HWND_TOPMOST, x, y, width, height, flags) })
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        // SAFETY: it is our window, and this is its thread.
        unsafe { DestroyWindow(self.0) };
        KEYS.with_borrow_mut(|keys| keys.remove(&self.0));
    }
}

/// Has the process work in real pixels, as DAWs do, and registers the windows' class.
pub(crate) fn prepare() {
    static PREPARED: Once = Once::new();
    // SAFETY: the class names a window procedure and a C string. A failure shows when it is used.
    PREPARED.call_once(|| unsafe {
        SetProcessDpiAwarenessContext(DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE);
        let class = WNDCLASSW {
            lpfnWndProc: Some(DefWindowProcW),
            lpszClassName: CLASS,
            ..WNDCLASSW::default()
        };
        RegisterClassW(&class);
    });
}

/// One turn of this thread's message loop, which also runs a plugin's timers.
pub(crate) fn run_events() {
    let mut message = MSG::default();
    for _ in 0..MESSAGES_A_TURN {
        // SAFETY: `message` is the place for the answer, and is passed on as it came.
        unsafe {
            if PeekMessageW(&mut message, ptr::null_mut(), 0, 0, PM_REMOVE) == 0 {
                return;
            }
            note_key(&message);
            TranslateMessage(&message);
            DispatchMessageW(&message);
        }
    }
}

/// A DAW looks for its shortcuts here, before a message is dispatched.
fn note_key(message: &MSG) {
    // The codes of these keys are their capitals in ASCII.
    if message.message == WM_KEYDOWN
        && let Ok(key @ (b' ' | b'0'..=b'9' | b'A'..=b'Z')) = u8::try_from(message.wParam)
    {
        let letter = char::from(key.to_ascii_lowercase());
        KEYS.with_borrow_mut(|keys| keys.get_mut(&message.hwnd).map(|keys| keys.push(letter)));
    }
}

fn check(succeeded: BOOL) -> Result<()> {
    ensure!(succeeded != 0, io::Error::last_os_error());
    Ok(())
}
