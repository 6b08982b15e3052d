//! A user's hand and eye on Windows.

#![allow(unsafe_code)]

use std::collections::HashSet;
use std::fs::File;
use std::path::Path;
use std::{io, ptr, slice};

use anyhow::{Result, bail, ensure};
use windows_sys::Win32::Foundation::{HWND, POINT, RECT};
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::System::LibraryLoader::{GetModuleHandleA, GetProcAddress};
use windows_sys::Win32::UI::HiDpi::GetDpiForWindow;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GetClientRect, SetCursorPos, USER_DEFAULT_SCREEN_DPI,
};
use windows_sys::core::s;

pub(crate) fn point_at(window: usize, [x, y]: [i32; 2]) -> Result<()> {
    let mut point = POINT { x, y };
    // SAFETY: `point` is the place for the answer.
    check(unsafe {
        ClientToScreen(window as HWND, &mut point) != 0 && SetCursorPos(point.x, point.y) != 0
    })
}

pub(crate) fn button(down: bool) -> Result<()> {
    let change = if down { MOUSEEVENTF_LEFTDOWN } else { MOUSEEVENTF_LEFTUP };
    let mi = MOUSEINPUT { dwFlags: change, ..Default::default() };
    send(INPUT { r#type: INPUT_MOUSE, Anonymous: INPUT_0 { mi } })
}

pub(crate) fn click() -> Result<()> {
    button(true).and_then(|()| button(false))
}

/// Takes X11's names, such as `ctrl+s`.
pub(crate) fn press(keys: &str) -> Result<()> {
    let keys = keys.split('+').map(virtual_key).collect::<Result<Vec<_>>>()?;
    keys.iter().try_for_each(|&key| send_key(key, 0))?;
    keys.iter().rev().try_for_each(|&key| send_key(key, KEYEVENTF_KEYUP))
}

/// Whether the window shows more than a blank.
pub(crate) fn sees_picture(window: usize) -> Result<bool> {
    if is_wine() {
        // Nothing can be seen there, so this only makes sure that the window has had its turn to paint.
        let (all, now) = (ptr::null_mut(), RDW_INVALIDATE | RDW_UPDATENOW);
        // SAFETY: it takes any handle, and null for the whole window.
        return Ok(unsafe { RedrawWindow(window as HWND, ptr::null(), all, now) } != 0);
    }
    Ok(HashSet::<_>::from_iter(Picture::of(window)?.pixels).len() > 100)
}

pub(crate) fn photograph(window: usize, path: &Path) -> Result<()> {
    ensure!(!is_wine(), "under Wine, only an X11 program can see the editor");
    let Picture { width, height, pixels } = Picture::of(window)?;
    let mut encoder = png::Encoder::new(File::create(path)?, width.try_into()?, height.try_into()?);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.as_flattened())?;
    Ok(writer.finish()?)
}

/// The pixels to a point that the user has chosen for the window's screen.
pub(crate) fn system_scale(window: usize) -> f64 {
    // SAFETY: it takes any handle.
    f64::from(unsafe { GetDpiForWindow(window as HWND) }) / f64::from(USER_DEFAULT_SCREEN_DPI)
}

/// Wine 8 leaves what OpenGL draws in a child window off the screen.
fn is_wine() -> bool {
    // SAFETY: both names are C strings, and every process has this library.
    unsafe { GetProcAddress(GetModuleHandleA(s!("ntdll.dll")), s!("wine_get_version")).is_some() }
}

fn virtual_key(name: &str) -> Result<VIRTUAL_KEY> {
    Ok(match name.as_bytes() {
        b"ctrl" => VK_CONTROL,
        b"Escape" => VK_ESCAPE,
        b"Return" => VK_RETURN,
        b"space" => VK_SPACE,
        [key @ (b'0'..=b'9' | b'a'..=b'z')] => key.to_ascii_uppercase().into(),
        _ => bail!("there is no key {name}"),
    })
}

fn send_key(key: VIRTUAL_KEY, flags: KEYBD_EVENT_FLAGS) -> Result<()> {
    // SAFETY: it takes only numbers.
    let scan_code = unsafe { MapVirtualKeyW(key.into(), MAPVK_VK_TO_VSC) }.try_into()?;
    let ki = KEYBDINPUT { wVk: key, wScan: scan_code, dwFlags: flags, ..Default::default() };
    send(INPUT { r#type: INPUT_KEYBOARD, Anonymous: INPUT_0 { ki } })
}

fn send(input: INPUT) -> Result<()> {
    // SAFETY: the list has one entry, of the size that is given.
    check(unsafe { SendInput(1, &input, size_of::<INPUT>() as i32) } == 1)
}

/// What the screen shows of a window.
struct Picture {
    width: i32,
    height: i32,
    /// Red, green and blue, row by row from the top.
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    fn of(window: usize) -> Result<Self> {
        let (window, mut area, mut corner) = (window as HWND, RECT::default(), POINT::default());
        // SAFETY: each answer has its place.
        check(unsafe {
            GetClientRect(window, &mut area) != 0 && ClientToScreen(window, &mut corner) != 0
        })?;
        let (width, height) = (area.right, area.bottom);
        let header = BITMAPINFOHEADER {
            biSize: size_of::<BITMAPINFOHEADER>() as u32,
            biWidth: width,
            // Negative, for rows from the top.
            biHeight: -height,
            biPlanes: 1,
            biBitCount: 32,
            ..Default::default()
        };
        let format = BITMAPINFO { bmiHeader: header, ..Default::default() };
        let (none, mut bits) = (ptr::null_mut(), ptr::null_mut());
        // SAFETY: the bitmap has four bytes a pixel, and is read before it is deleted.
        let pixels = unsafe {
            let screen = GetDC(none);
            let memory = CreateCompatibleDC(screen);
            let bitmap = CreateDIBSection(screen, &format, DIB_RGB_COLORS, &mut bits, none, 0);
            SelectObject(memory, bitmap);
            let copied = !bitmap.is_null()
                && BitBlt(memory, 0, 0, width, height, screen, corner.x, corner.y, SRCCOPY) != 0
                && GdiFlush() != 0;
            let pixels = check(copied).map(|()| {
                let quads =
                    slice::from_raw_parts(bits.cast::<RGBQUAD>(), (width * height) as usize);
                quads.iter().map(|quad| [quad.rgbRed, quad.rgbGreen, quad.rgbBlue]).collect()
            });
            DeleteDC(memory);
            DeleteObject(bitmap);
            ReleaseDC(none, screen);
            pixels
        };
        Ok(Self { width, height, pixels: pixels? })
    }
}

fn check(succeeded: bool) -> Result<()> {
    ensure!(succeeded, io::Error::last_os_error());
    Ok(())
}
