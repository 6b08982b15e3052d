//! What the plugin may ask of the host. VST3 allows all of it on the UI thread only.

use std::ffi::c_void;
use std::sync::Arc;

use parking_lot::Mutex;
use vst3::Steinberg::Linux::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef};

use super::letters_of;
use crate::strict::{Record, Role};
use crate::{Edit, Size};

pub(super) struct Handler {
    record: Arc<Record>,
    timers: Mutex<Vec<ComPtr<ITimerHandler>>>,
}

impl Class for Handler {
    type Interfaces =
        (IHostApplication, IComponentHandler, IComponentHandler2, IPlugFrame, IRunLoop);
}

impl Handler {
    pub(super) fn new(record: Arc<Record>) -> Self {
        Self { record, timers: Mutex::default() }
    }

    /// Fires each, due or not, so that no test has to wait for one.
    pub(super) fn run_timers(&self) {
        let timers = self.timers.lock().clone();
        // SAFETY: we hold a reference to each.
        timers.iter().for_each(|timer| unsafe { timer.onTimer() });
    }

    /// To be called once the plugin has gone.
    pub(super) fn expect_no_timers(&self) {
        if !self.timers.lock().is_empty() {
            self.record.fault("left a timer running".into());
        }
    }

    fn serve(&self, function: &str, action: impl FnOnce(&Record)) -> tresult {
        self.record.expect(Role::Main, function);
        action(&self.record);
        kResultOk
    }
}

pub(super) fn size_of(rect: &ViewRect) -> Size {
    [rect.right.abs_diff(rect.left), rect.bottom.abs_diff(rect.top)]
}

impl IHostApplicationTrait for Handler {
    unsafe fn getName(&self, name: *mut String128) -> tresult {
        // SAFETY: the plugin passes a place for the answer.
        self.serve("getName", |_| unsafe { name.write(letters_of("Pinna's host")) })
    }

    unsafe fn createInstance(&self, _: *mut TUID, _: *mut TUID, _: *mut *mut c_void) -> tresult {
        kNotImplemented
    }
}

/// No edit is handed back to the plugin, which must not depend on that.
impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, id: ParamID) -> tresult {
        self.serve("beginEdit", |record| record.edit(Edit::Begin, id))
    }

    unsafe fn performEdit(&self, id: ParamID, _: ParamValue) -> tresult {
        self.serve("performEdit", |record| record.edit(Edit::Change, id))
    }

    unsafe fn endEdit(&self, id: ParamID) -> tresult {
        self.serve("endEdit", |record| record.edit(Edit::End, id))
    }

    unsafe fn restartComponent(&self, flags: int32) -> tresult {
        self.serve("restartComponent", |record| {
            record.news().has_new_prefetch |=
                flags & RestartFlags_::kPrefetchableSupportChanged != 0;
            if flags & RestartFlags_::kLatencyChanged != 0 {
                record.news().wants_restart = true;
                // A host answers by activating again, and may hold its locks meanwhile.
                if let Some(phase) = record.phase() {
                    record.fault(format!("announced a latency while {phase:?}"));
                }
            }
        })
    }
}

impl IComponentHandler2Trait for Handler {
    unsafe fn setDirty(&self, dirty: TBool) -> tresult {
        self.serve("setDirty", |record| record.news().is_dirty = dirty != 0)
    }

    unsafe fn requestOpenEditor(&self, _: FIDString) -> tresult {
        kNotImplemented
    }

    unsafe fn startGroupEdit(&self) -> tresult {
        kNotImplemented
    }

    unsafe fn finishGroupEdit(&self) -> tresult {
        kNotImplemented
    }
}

impl IPlugFrameTrait for Handler {
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        // SAFETY: the plugin passes its view and the size that it wants.
        self.serve("resizeView", |record| unsafe {
            record.news().wanted_size = size.as_ref().map(size_of);
            ComRef::from_raw(view).map(|view| view.onSize(size));
        })
    }
}

impl IRunLoopTrait for Handler {
    unsafe fn registerEventHandler(&self, _: *mut IEventHandler, _: FileDescriptor) -> tresult {
        kNotImplemented
    }

    unsafe fn unregisterEventHandler(&self, _: *mut IEventHandler) -> tresult {
        kNotImplemented
    }

    unsafe fn registerTimer(&self, timer: *mut ITimerHandler, _: TimerInterval) -> tresult {
        // SAFETY: the plugin passes null or one of its objects.
        let timer = unsafe { ComRef::from_raw(timer) }.map(|timer| timer.to_com_ptr());
        self.serve("registerTimer", |_| self.timers.lock().extend(timer))
    }

    unsafe fn unregisterTimer(&self, timer: *mut ITimerHandler) -> tresult {
        self.serve("unregisterTimer", |_| self.timers.lock().retain(|it| it.as_ptr() != timer))
    }
}
