//! The editor as a VST3 view. The host calls all of it on its UI thread.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::ptr;
use std::rc::Rc;
use std::sync::Arc;

use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::timer::Timer;
use super::{keys, messenger, verdict};
use crate::editor::Editor;
use crate::instance::Instance;

const PLATFORM: FIDString = if cfg!(windows) {
    kPlatformTypeHWND
} else if cfg!(target_os = "macos") {
    kPlatformTypeNSView
} else {
    kPlatformTypeX11EmbedWindowID
};

/// A drag reaches the host about once a frame.
const ROUND_MS: u32 = 15;

pub(super) struct View {
    /// Present while the view is attached.
    timer: RefCell<Option<Timer>>,
    shared: Rc<Shared>,
    in_ardour: bool,
}

/// What the view shares with its timer.
struct Shared {
    editor: Editor,
    frame: RefCell<Option<ComPtr<IPlugFrame>>>,
    /// The view as the host knows it. Holding a reference would keep it alive for ever.
    view: Cell<*mut IPlugView>,
    least_size: Cell<LeastSize>,
}

/// Ardour on Linux takes a view's first size for its least. It learns another only from a view
/// that asks for a size while claiming that it cannot be resized.
#[derive(Clone, Copy, PartialEq)]
enum LeastSize {
    Known,
    Untold,
    Telling,
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

impl View {
    pub(super) fn create(instance: Arc<Instance>, in_ardour: bool) -> *mut IPlugView {
        let shared = Rc::new(Shared {
            editor: Editor::new(instance),
            frame: RefCell::new(None),
            view: Cell::new(ptr::null_mut()),
            least_size: Cell::new(LeastSize::Known),
        });
        let view = Self { timer: RefCell::new(None), shared: shared.clone(), in_ardour };
        let view = ComWrapper::new(view).to_com_ptr::<IPlugView>();
        shared.view.set(view.map_or(ptr::null_mut(), ComPtr::into_raw));
        shared.view.get()
    }

    /// Hosts give the frame before the parent or after it.
    fn start_rounds(&self) {
        let (frame, shared) = (self.shared.frame.borrow().clone(), self.shared.clone());
        let host = frame.as_ref().map(|frame| frame.as_com_ref().upcast());
        self.timer.replace(Timer::start(host, ROUND_MS, move || shared.round()));
    }
}

impl Shared {
    fn round(&self) {
        if self.least_size.get() == LeastSize::Untold {
            self.least_size.set(LeastSize::Telling);
            self.ask_for(self.editor.nearest_size([0, 0]));
            self.least_size.set(LeastSize::Known);
        }
        self.editor.resize_with(|size| self.ask_for(size));
        messenger::deliver_all();
    }

    fn ask_for(&self, size: [u32; 2]) -> bool {
        let frame = self.frame.borrow().clone();
        // SAFETY: the view is alive for as long as its timer runs.
        frame.is_some_and(|frame| unsafe {
            frame.resizeView(self.view.get(), &mut rect_of(size)) == kResultOk
        })
    }
}

fn rect_of([width, height]: [u32; 2]) -> ViewRect {
    ViewRect { left: 0, top: 0, right: width as i32, bottom: height as i32 }
}

fn size_of(rect: &ViewRect) -> [u32; 2] {
    [rect.right.abs_diff(rect.left), rect.bottom.abs_diff(rect.top)]
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, kind: FIDString) -> tresult {
        // SAFETY: both are C strings.
        verdict(!kind.is_null() && unsafe { CStr::from_ptr(kind) == CStr::from_ptr(PLATFORM) })
    }

    unsafe fn attached(&self, parent: *mut c_void, kind: FIDString) -> tresult {
        // SAFETY: the host passes a C string, and a window of that kind that outlives the view.
        let opened = unsafe {
            self.isPlatformTypeSupported(kind) == kResultTrue && self.shared.editor.open(parent)
        };
        if opened {
            if self.in_ardour && cfg!(target_os = "linux") {
                self.shared.least_size.set(LeastSize::Untold);
            }
            self.start_rounds();
        }
        verdict(opened)
    }

    unsafe fn removed(&self) -> tresult {
        self.shared.editor.close();
        // Closing has ended any gesture, and there may be no further round.
        messenger::deliver_all();
        self.timer.take();
        kResultOk
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        self.timer.take();
        // SAFETY: the host passes null or one of its objects.
        let frame = unsafe { ComRef::from_raw(frame) };
        self.shared.frame.replace(frame.map(|frame| frame.to_com_ptr()));
        if self.shared.editor.is_open() {
            self.start_rounds();
        }
        kResultOk
    }

    unsafe fn getSize(&self, answer: *mut ViewRect) -> tresult {
        // SAFETY: the host passes a place for the answer.
        let Some(answer) = (unsafe { answer.as_mut() }) else { return kInvalidArgument };
        *answer = rect_of(self.shared.editor.size());
        kResultOk
    }

    unsafe fn onSize(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the host passes null or the new size.
        let Some(rect) = (unsafe { rect.as_ref() }) else { return kInvalidArgument };
        let is_pretence = self.shared.least_size.get() == LeastSize::Telling;
        verdict(is_pretence || self.shared.editor.set_size(size_of(rect)))
    }

    unsafe fn canResize(&self) -> tresult {
        verdict(self.shared.least_size.get() != LeastSize::Telling)
    }

    unsafe fn checkSizeConstraint(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the host passes null or the size that it proposes.
        let Some(rect) = (unsafe { rect.as_mut() }) else { return kInvalidArgument };
        let nearest = rect_of(self.shared.editor.nearest_size(size_of(rect)));
        rect.right = rect.left.saturating_add(nearest.right);
        rect.bottom = rect.top.saturating_add(nearest.bottom);
        kResultOk
    }

    unsafe fn onKeyDown(&self, letter: char16, code: int16, modifiers: int16) -> tresult {
        let press = |key| self.shared.editor.offer_key(key, keys::modifiers(modifiers));
        verdict(keys::key(letter, code).is_some_and(press))
    }

    unsafe fn onKeyUp(&self, _: char16, _: int16, _: int16) -> tresult {
        kResultFalse
    }

    unsafe fn onWheel(&self, _: f32) -> tresult {
        kResultFalse
    }

    unsafe fn onFocus(&self, _: TBool) -> tresult {
        kResultOk
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        verdict(self.shared.editor.set_scale(scale))
    }
}
