//! The editor in a host's window.
//!
//! [`Editor`] is the side that the host's UI thread calls. `surface` is the side that baseview
//! calls, on a thread of its own under X11, and it never calls the host.

mod canvas;
mod closing;
mod geometry;
mod input;
mod keys;
mod surface;
#[cfg_attr(target_os = "linux", path = "system/x11.rs")]
#[cfg_attr(target_os = "macos", path = "system/macos.rs")]
#[cfg_attr(windows, path = "system/windows.rs")]
mod system;

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::rc::Rc;
use std::sync::Arc;

use baseview::dpi::NativeSize;
use baseview::gl::GlConfig;
use baseview::{Window, WindowSettings};
use egui::Vec2;
use keyboard_types::{Key, Modifiers};
use parking_lot::Mutex;
use raw_window_handle::WindowHandle;

use self::closing::Wait;
use self::geometry::{Geometry, Screen};
use self::keys::Wanted;
use self::surface::Surface;
use super::view::{DEFAULT_SIZE, MAX_SIZE, MIN_SIZE};
use crate::instance::Instance;

/// A width and a height as hosts give them: in pixels, but in points on macOS.
type Size = [u32; 2];

/// One plugin's editor, open or about to be.
pub(crate) struct Editor {
    instance: Arc<Instance>,
    screen: Screen,
    host_scale: Cell<Option<f32>>,
    /// Until the host sets one or the window opens, the size follows the project.
    size: Cell<Option<Size>>,
    /// Hosts and systems call back while a window changes, so this is never borrowed for long.
    open: RefCell<Option<Rc<Open>>>,
    link: Arc<Mutex<Link>>,
}

/// Its fields are dropped in this order.
struct Open {
    window: Window,
    _wait: Wait,
}

/// What passes between the two sides.
#[derive(Default)]
struct Link {
    /// The host's units to a point.
    scale: f32,
    /// A size in points that the host has yet to be asked for.
    request: Option<Vec2>,
    wanted_keys: Wanted,
    /// Keys that came through the host.
    offered_keys: Vec<(Key, Modifiers)>,
}

impl Editor {
    /// Whether this system can show it. If not, hosts offer their own controls.
    pub(crate) fn is_available() -> bool {
        system::can_show_windows()
    }

    pub(crate) fn new(instance: Arc<Instance>) -> Self {
        Self {
            instance,
            screen: system::screen(),
            host_scale: Cell::new(None),
            size: Cell::new(None),
            open: RefCell::new(None),
            link: Arc::default(),
        }
    }

    /// Shows the editor inside `parent`. A failure is logged.
    ///
    /// # Safety
    /// `parent` is this system's handle of a window that outlives the editor's.
    #[allow(unsafe_code)]
    pub(crate) unsafe fn open(&self, parent: *mut c_void) -> bool {
        let Some(parent) = system::handle(parent).filter(|_| !self.is_open()) else { return false };
        // SAFETY: as the caller promises.
        let parent = unsafe { WindowHandle::borrow_raw(parent) };
        let size = self.size();
        self.size.set(Some(size));
        *self.link.lock() = Link { scale: self.geometry().scale(), ..Link::default() };

        let settings = WindowSettings::new()
            .with_title("Pinna")
            .with_size(NativeSize::new(size[0], size[1]))
            .with_parent(&parent)
            .with_gl_config(GlConfig::default());
        let (instance, link, (tether, wait)) =
            (self.instance.clone(), self.link.clone(), closing::tether());
        let window = Window::create(settings, move |window| {
            tether.tie();
            Surface::new(window, instance, link)
        });
        match window {
            Ok(window) => _ = self.open.replace(Some(Rc::new(Open { window, _wait: wait }))),
            Err(error) => nice_plug::nice_error!("Pinna cannot open its window: {error}"),
        }
        self.set_visible(true)
    }

    pub(crate) fn close(&self) {
        self.open.take();
    }

    pub(crate) fn is_open(&self) -> bool {
        self.open.borrow().is_some()
    }

    pub(crate) fn set_visible(&self, visible: bool) -> bool {
        let change = if visible { Window::show } else { Window::hide };
        self.window().is_some_and(|open| change(&open.window).is_ok())
    }

    pub(crate) fn size(&self) -> Size {
        let saved = || self.geometry().opening_size(saved_size(&self.instance));
        self.size.get().unwrap_or_else(saved)
    }

    /// The nearest size that the editor is laid out for.
    pub(crate) fn nearest_size(&self, size: Size) -> Size {
        self.geometry().nearest_size(size)
    }

    /// Takes any size that a window can have, and saves it in the project.
    pub(crate) fn set_size(&self, size: Size) -> bool {
        if size == self.size() {
            return true;
        }
        if !size.iter().all(|length| (1..=geometry::LONGEST).contains(length)) {
            return false;
        }
        self.size.set(Some(size));
        let points = self.geometry().points(self.nearest_size(size));
        if points != saved_size(&self.instance) {
            self.instance.project.change_editor(|state| state.size = Some(points.into()));
        }
        let resize = |open: Rc<Open>| open.window.resize(NativeSize::new(size[0], size[1])).is_ok();
        self.window().is_none_or(resize)
    }

    /// Takes the host's pixels to a point, unless the system scales windows itself.
    pub(crate) fn set_scale(&self, scale: f32) -> bool {
        if NativeSize::<u32>::IS_LOGICAL || !geometry::SCALES.contains(&scale) {
            return false;
        }
        let before = self.geometry().scale();
        self.host_scale.set(Some(scale));
        let geometry = self.geometry();
        if !self.is_open() {
            self.size.set(None);
        } else if geometry.scale() != before {
            let size = geometry.opening_size(saved_size(&self.instance));
            let mut link = self.link.lock();
            (link.scale, link.request) = (geometry.scale(), Some(geometry.points(size)));
            drop(link);
            self.instance.outbox.ring();
        }
        true
    }

    /// If the editor wants another size, asks the host through `ask`, and takes it if that agrees.
    pub(crate) fn resize_with(&self, ask: impl FnOnce(Size) -> bool) {
        let request = self.link.lock().request.take();
        let size = request.map(|points| self.geometry().size(points));
        if let Some(size) = size.filter(|&size| size != self.size()) {
            let before = self.size();
            // Some hosts set the size before they answer, perhaps to another. Some never do.
            if ask(size) && self.size() == before {
                self.set_size(size);
            }
        }
    }

    /// Takes a key that the host has caught, if the editor has a use for it now.
    pub(crate) fn offer_key(&self, key: Key, modifiers: Modifiers) -> bool {
        let mut link = self.link.lock();
        let taken = self.is_open() && link.wanted_keys.includes(&key, modifiers);
        if taken {
            link.offered_keys.push((key, modifiers));
        }
        taken
    }

    fn window(&self) -> Option<Rc<Open>> {
        self.open.borrow().clone()
    }

    fn geometry(&self) -> Geometry {
        Geometry::new(self.screen, self.host_scale.get())
    }
}

/// The size in points that the project holds, or the nearest that can be used.
pub(super) fn saved_size(instance: &Instance) -> Vec2 {
    let size = instance.project.editor().size;
    size.map_or(DEFAULT_SIZE, |size| Vec2::from(size).clamp(MIN_SIZE, MAX_SIZE))
}
