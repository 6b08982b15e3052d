//! What baseview does not offer, under X11.

use std::error::Error;
use std::ffi::{c_ulong, c_void};
use std::iter;

use baseview::WindowContext;
use egui::vec2;
use raw_window_handle::{HasWindowHandle, RawWindowHandle, XlibWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, EventMask, KeyPressEvent, MapState, Window,
};
use x11rb::resource_manager;
use x11rb::rust_connection::RustConnection;

use super::geometry::Screen;

pub(super) fn can_show_windows() -> bool {
    true
}

pub(super) fn handle(parent: *mut c_void) -> Option<RawWindowHandle> {
    let window = u32::try_from(parent.addr()).ok().filter(|&window| window != 0)?;
    Some(XlibWindowHandle::new(c_ulong::from(window)).into())
}

pub(super) fn screen() -> Screen {
    let Ok((connection, number)) = x11rb::connect(None) else { return Screen::default() };
    let Some(root) = connection.setup().roots.get(number) else { return Screen::default() };
    let resources = resource_manager::new_from_default(&connection).ok();
    let dpi = resources.and_then(|resources| resources.get_value::<f32>("Xft.dpi", "").ok()?);
    Screen {
        size: vec2(root.width_in_pixels.into(), root.height_in_pixels.into()),
        scale: dpi.map_or(1.0, |dpi| dpi / 96.0),
    }
}

/// The editor's window, seen through a connection of our own.
pub(super) struct Native {
    connection: RustConnection,
    window: Window,
}

impl Native {
    pub(super) fn new(window: &WindowContext) -> Result<Self, Box<dyn Error>> {
        let Ok(RawWindowHandle::Xlib(handle)) = window.window_handle().map(|it| it.as_raw()) else {
            return Err("the window is not an X11 window".into());
        };
        let (connection, window) = (x11rb::connect(None)?.0, handle.window.try_into()?);
        // baseview gives a key's meaning. This gives each event as it came, to be passed on.
        let keys = EventMask::KEY_PRESS | EventMask::KEY_RELEASE;
        let listen = ChangeWindowAttributesAux::new().event_mask(keys);
        connection.change_window_attributes(window, &listen)?.check()?;
        Ok(Self { connection, window })
    }

    /// Whether it and every window around it are shown.
    pub(super) fn is_visible(&self) -> bool {
        let attributes = self.connection.get_window_attributes(self.window).ok();
        let attributes = attributes.and_then(|attributes| attributes.reply().ok());
        attributes.is_some_and(|attributes| attributes.map_state == MapState::VIEWABLE)
    }

    /// To be called for each key event that baseview reports.
    pub(super) fn finish_key(&self, is_press: bool, is_for_host: bool) {
        if let Some(event) = self.last_key(is_press).filter(|_| is_for_host) {
            // It fails only if the host's window has gone.
            let _ = self.send_to_host(event);
        }
    }

    fn last_key(&self, is_press: bool) -> Option<KeyPressEvent> {
        // Once the server has answered, our copy of the event has arrived too.
        self.connection.get_input_focus().ok()?.reply().ok()?;
        let mut events = iter::from_fn(|| self.connection.poll_for_event().ok()?);
        events.find_map(|event| match (event, is_press) {
            (Event::KeyPress(key), true) | (Event::KeyRelease(key), false) => Some(key),
            _ => None,
        })
    }

    /// Sends it where X11 would have if the editor took no keys: to the nearest window around it
    /// that does, or else to whoever made its parent.
    fn send_to_host(&self, event: KeyPressEvent) -> Option<()> {
        let connection = &self.connection;
        let parent_of = |&window: &Window| {
            let tree = connection.query_tree(window).ok()?.reply().ok()?;
            Some(tree.parent).filter(|&parent| parent != tree.root)
        };
        let takes_keys = |&window: &Window| {
            let attributes = connection.get_window_attributes(window).ok();
            let attributes = attributes.and_then(|attributes| attributes.reply().ok());
            attributes.is_some_and(|it| it.all_event_masks.contains(EventMask::KEY_PRESS))
        };
        let parent = parent_of(&self.window)?;
        let (host, mask) = match iter::successors(Some(parent), parent_of).find(takes_keys) {
            Some(listener) => (listener, EventMask::KEY_PRESS),
            None => (parent, EventMask::NO_EVENT),
        };
        let event = KeyPressEvent { event: host, child: x11rb::NONE, ..event };
        connection.send_event(false, host, mask, event).ok()?.check().ok()
    }
}
