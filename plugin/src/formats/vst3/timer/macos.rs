//! On macOS, a timer of the main run loop.

use block2::RcBlock;
use objc2::rc::Retained;
use objc2_foundation::{NSRunLoop, NSRunLoopCommonModes, NSTimer};
use vst3::ComRef;
use vst3::Steinberg::FUnknown;

pub(crate) struct Timer(Retained<NSTimer>);

impl Timer {
    pub(crate) fn start(
        _: Option<ComRef<'_, FUnknown>>,
        interval_ms: u32,
        tick: impl Fn() + 'static,
    ) -> Option<Self> {
        let (seconds, block) = (f64::from(interval_ms) / 1e3, RcBlock::new(move |_| tick()));
        // SAFETY: the block is made, run and dropped on the main thread.
        unsafe {
            let timer = NSTimer::timerWithTimeInterval_repeats_block(seconds, true, &block);
            // In the common modes, it also fires during a drag.
            NSRunLoop::mainRunLoop().addTimer_forMode(&timer, NSRunLoopCommonModes);
            Some(Self(timer))
        }
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        self.0.invalidate();
    }
}
