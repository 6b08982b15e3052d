//! The host's window under X11.

use std::ffi::c_void;
use std::{iter, ptr};

use anyhow::{Context, Result};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ConfigureWindowAux, ConnectionExt, CreateWindowAux, EventMask, WindowClass,
};
use x11rb::rust_connection::RustConnection;

use super::Size;

/// A bare window at the screen's top left, which listens for keys.
pub struct Window {
    connection: RustConnection,
    id: u32,
}

impl Window {
    pub(crate) fn new([width, height]: Size) -> Result<Self> {
        let (connection, screen) = x11rb::connect(None)?;
        let (id, root) = (connection.generate_id()?, connection.setup().roots[screen].root);
        let (width, height) = (width.try_into()?, height.try_into()?);
        let style = CreateWindowAux::new().background_pixel(0).event_mask(EventMask::KEY_PRESS);
        let class = WindowClass::INPUT_OUTPUT;
        connection.create_window(0, id, root, 0, 0, width, height, 0, class, 0, &style)?.check()?;
        let window = Self { connection, id };
        window.set_visible(true)?;
        Ok(window)
    }

    pub(crate) fn handle(&self) -> *mut c_void {
        ptr::without_provenance_mut(self.id as usize)
    }

    pub(crate) fn resize(&self, [width, height]: Size) -> Result<()> {
        self.configure(&ConfigureWindowAux::new().width(width).height(height))
    }

    /// Puts its top left corner at this pixel of the screen.
    pub fn move_to(&self, [x, y]: [i32; 2]) -> Result<()> {
        self.configure(&ConfigureWindowAux::new().x(x).y(y))
    }

    /// Shows or hides it without a word to the plugin, as Ardour does.
    pub fn set_visible(&self, visible: bool) -> Result<()> {
        match visible {
            true => self.connection.map_window(self.id)?.check()?,
            false => self.connection.unmap_window(self.id)?.check()?,
        }
        Ok(())
    }

    /// The system's number for the editor's own window.
    pub fn editor(&self) -> Result<usize> {
        let children = self.connection.query_tree(self.id)?.reply()?.children;
        Ok(*children.first().context("the editor has no window")? as usize)
    }

    /// The size of the editor's own window, as the system has it.
    pub fn editor_size(&self) -> Result<Size> {
        let geometry = self.connection.get_geometry(self.editor()? as u32)?.reply()?;
        Ok([geometry.width.into(), geometry.height.into()])
    }

    /// The letters, digits and spaces whose keys have reached the host since the last call.
    pub fn take_keys(&self) -> Result<String> {
        let mut keys = String::new();
        for event in iter::from_fn(|| self.connection.poll_for_event().transpose()) {
            if let Event::KeyPress(press) = event? {
                let symbols =
                    self.connection.get_keyboard_mapping(press.detail, 1)?.reply()?.keysyms;
                keys.extend(symbols.first().and_then(|&it| u8::try_from(it).ok()).map(char::from));
            }
        }
        Ok(keys)
    }

    fn configure(&self, change: &ConfigureWindowAux) -> Result<()> {
        Ok(self.connection.configure_window(self.id, change)?.check()?)
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        // Closing the connection would do it too, but only some time later.
        let _ = self.connection.destroy_window(self.id).map(|request| request.check());
    }
}

/// X11 needs nothing before the first editor.
pub(crate) fn prepare() {}

/// X11 has no loop that a plugin shares with its host.
pub(crate) fn run_events() {}
