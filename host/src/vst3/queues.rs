//! A block's automation: a queue of points for each parameter, with straight lines between them.

use std::cell::{Cell, RefCell};
use std::ptr;

use pinna_dsp::Param;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

use crate::Change;

pub(super) struct Queues {
    /// For each of `Param::ALL`.
    all: Vec<ComWrapper<Queue>>,
    /// Those that have points.
    used: RefCell<Vec<Param>>,
}

impl Class for Queues {
    type Interfaces = (IParameterChanges,);
}

impl Queues {
    pub(super) fn new() -> Self {
        let all = Param::ALL.iter().map(|_| ComWrapper::new(Queue::default())).collect();
        Self { all, used: RefCell::default() }
    }

    /// `before` gives the parameter's value as the block begins.
    pub(super) fn add(&self, id: u32, frame: i32, change: &Change, before: impl FnOnce() -> f64) {
        let queue = &self.all[change.param as usize];
        let mut points = queue.points.borrow_mut();
        let last = points.last().copied();
        if last.is_none() {
            queue.id.set(id);
            self.used.borrow_mut().push(change.param);
        }
        // A step is a level line up to the frame before.
        if !change.is_ramp && frame - 1 > last.map_or(-1, |(frame, _)| frame) {
            points.push((frame - 1, last.map_or_else(before, |(_, value)| value)));
        }
        points.push((frame, change.normalised()));
    }

    pub(super) fn clear(&self) {
        for param in self.used.borrow_mut().drain(..) {
            self.all[param as usize].points.borrow_mut().clear();
        }
    }
}

impl IParameterChangesTrait for Queues {
    unsafe fn getParameterCount(&self) -> int32 {
        self.used.borrow().len() as int32
    }

    unsafe fn getParameterData(&self, index: int32) -> *mut IParamValueQueue {
        let param = self.used.borrow().get(index as usize).copied();
        param.map_or(ptr::null_mut(), |param| super::lend(&self.all[param as usize]))
    }

    unsafe fn addParameterData(&self, _: *const ParamID, _: *mut int32) -> *mut IParamValueQueue {
        ptr::null_mut()
    }
}

#[derive(Default)]
struct Queue {
    id: Cell<u32>,
    points: RefCell<Vec<(i32, f64)>>,
}

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> ParamID {
        self.id.get()
    }

    unsafe fn getPointCount(&self) -> int32 {
        self.points.borrow().len() as int32
    }

    unsafe fn getPoint(&self, index: int32, frame: *mut int32, value: *mut ParamValue) -> tresult {
        let Some(&point) = self.points.borrow().get(index as usize) else { return kResultFalse };
        // SAFETY: the plugin passes places for the answers.
        unsafe { (*frame, *value) = point };
        kResultOk
    }

    unsafe fn addPoint(&self, _: int32, _: ParamValue, _: *mut int32) -> tresult {
        kNotImplemented
    }
}
