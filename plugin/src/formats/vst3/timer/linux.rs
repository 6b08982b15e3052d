//! Linux has no common main loop, so the host lends its own.

use std::rc::Rc;

use vst3::Steinberg::Linux::{IRunLoop, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait};
use vst3::Steinberg::{FUnknown, kResultOk};
use vst3::{Class, ComPtr, ComRef, ComWrapper};

pub(crate) struct Timer {
    run_loop: ComPtr<IRunLoop>,
    handler: ComPtr<ITimerHandler>,
}

impl Timer {
    pub(crate) fn start(
        host: Option<ComRef<'_, FUnknown>>,
        interval_ms: u32,
        tick: impl Fn() + 'static,
    ) -> Option<Self> {
        let run_loop = host?.cast::<IRunLoop>()?;
        let handler = ComWrapper::new(Handler(Rc::new(tick))).to_com_ptr::<ITimerHandler>()?;
        // SAFETY: the handler lives until it is unregistered.
        let result = unsafe { run_loop.registerTimer(handler.as_ptr(), interval_ms.into()) };
        (result == kResultOk).then(|| Self { run_loop, handler })
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // SAFETY: it was registered with this loop.
        unsafe { self.run_loop.unregisterTimer(self.handler.as_ptr()) };
    }
}

struct Handler(Rc<dyn Fn()>);

impl Class for Handler {
    type Interfaces = (ITimerHandler,);
}

impl ITimerHandlerTrait for Handler {
    unsafe fn onTimer(&self) {
        // The tick may lead the host to drop this timer.
        self.0.clone()();
    }
}
