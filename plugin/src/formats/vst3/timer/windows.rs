//! On Windows, a timer of the calling thread's message loop.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ptr;
use std::rc::Rc;

use vst3::ComRef;
use vst3::Steinberg::FUnknown;
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::UI::WindowsAndMessaging::{KillTimer, SetTimer};

thread_local! {
    static TICKS: RefCell<BTreeMap<usize, Rc<dyn Fn()>>> = const { RefCell::new(BTreeMap::new()) };
}

pub(crate) struct Timer {
    id: usize,
}

impl Timer {
    pub(crate) fn start(
        _: Option<ComRef<'_, FUnknown>>,
        interval_ms: u32,
        tick: impl Fn() + 'static,
    ) -> Option<Self> {
        // SAFETY: `fire` has the signature of a timer's procedure.
        let id = unsafe { SetTimer(ptr::null_mut(), 0, interval_ms, Some(fire)) };
        (id != 0).then(|| {
            TICKS.with_borrow_mut(|ticks| ticks.insert(id, Rc::new(tick)));
            Self { id }
        })
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // SAFETY: it takes only numbers.
        unsafe { KillTimer(ptr::null_mut(), self.id) };
        // A host may drop a plugin while its thread ends.
        let _ = TICKS.try_with(|ticks| ticks.borrow_mut().remove(&self.id));
    }
}

extern "system" fn fire(_: HWND, _message: u32, id: usize, _time: u32) {
    if let Some(tick) = TICKS.with_borrow(|ticks| ticks.get(&id).cloned()) {
        tick();
    }
}
