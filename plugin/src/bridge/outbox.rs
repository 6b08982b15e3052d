//! What the host has yet to be told. Any thread posts, and the one that the format names collects.
//!
//! It holds flags and each parameter's last value, not a list, so it cannot fill up however long a
//! host takes to collect, and a gesture always gets its end.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32};

use parking_lot::Mutex;
use pinna_dsp::Param;

use super::param_set::{ParamSet, SharedParamSet};

/// One step of a gesture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Edit {
    Begin(Param),
    /// With the value from 0 to 1.
    Set(Param, f32),
    End(Param),
}

/// Asks for a visit from the host's UI thread.
type Bell = Box<dyn Fn() + Send>;

pub(crate) struct Outbox {
    /// The parameters that the user has hold of.
    touched: SharedParamSet,
    /// Those that the host believes the user has hold of.
    announced: SharedParamSet,
    moved: SharedParamSet,
    /// The bits of an `f32` for each parameter.
    values: [AtomicU32; Param::ALL.len()],
    dirty: AtomicBool,
    bell: Mutex<Option<Bell>>,
}

impl Default for Outbox {
    fn default() -> Self {
        Self {
            touched: SharedParamSet::default(),
            announced: SharedParamSet::default(),
            moved: SharedParamSet::default(),
            values: [const { AtomicU32::new(0) }; Param::ALL.len()],
            dirty: AtomicBool::new(false),
            bell: Mutex::new(None),
        }
    }
}

/// The posting side, which is not for the audio thread.
impl Outbox {
    pub(crate) fn post(&self, edit: Edit) {
        match edit {
            Edit::Begin(param) => self.touched.add(ParamSet::of(param)),
            Edit::Set(param, value) => {
                self.values[param as usize].store(value.to_bits(), Relaxed);
                self.moved.add(ParamSet::of(param));
            }
            Edit::End(param) => self.touched.remove(ParamSet::of(param)),
        }
        self.ring();
    }

    /// Notes that the project would now be saved differently.
    pub(crate) fn mark_dirty(&self) {
        self.dirty.store(true, Release);
        self.ring();
    }

    /// Has the UI thread look for news.
    pub(crate) fn ring(&self) {
        if let Some(bell) = &*self.bell.lock() {
            bell();
        }
    }

    /// Once this returns, the last bell rings no more.
    pub(crate) fn set_bell(&self, bell: Option<Bell>) {
        *self.bell.lock() = bell;
    }
}

/// The collecting side, which neither locks nor allocates.
impl Outbox {
    /// The parameters in a gesture. The host's values for them are late echoes, or automation that
    /// the user is overriding.
    pub(crate) fn held(&self) -> ParamSet {
        self.touched.get() | self.announced.get()
    }

    pub(crate) fn has_edits(&self) -> bool {
        !self.moved.get().is_empty() || self.touched.get() != self.announced.get()
    }

    /// Hands over what has happened since the last call, in whole gestures. One thread at a time.
    pub(crate) fn collect_edits(&self, mut tell: impl FnMut(Edit)) {
        // In this order, a gesture that is seen to have ended has its last value among those moved.
        let touched = self.touched.get();
        let moved = self.moved.take();
        let announced = self.announced.get();
        let open = announced | touched | moved;
        self.announced.set(open);

        (open - announced).map(Edit::Begin).for_each(&mut tell);
        let value = |param: Param| f32::from_bits(self.values[param as usize].load(Relaxed));
        moved.map(|param| Edit::Set(param, value(param))).for_each(&mut tell);
        (open - touched).map(Edit::End).for_each(&mut tell);
        self.announced.set(touched);
    }

    pub(crate) fn take_dirty(&self) -> bool {
        self.dirty.swap(false, Acquire)
    }
}

#[cfg(test)]
mod tests {
    use Edit::{Begin, End, Set};
    use Param::{Azimuth, Gain};

    use super::*;

    fn collect_after(outbox: &Outbox, posted: &[Edit]) -> Vec<Edit> {
        posted.iter().for_each(|&edit| outbox.post(edit));
        let mut told = Vec::new();
        outbox.collect_edits(|edit| told.push(edit));
        told
    }

    #[test]
    fn a_gesture_is_held_until_the_host_has_heard_its_end() {
        let outbox = Outbox::default();
        assert_eq!(collect_after(&outbox, &[Begin(Gain)]), [Begin(Gain)]);
        assert_eq!(collect_after(&outbox, &[Set(Gain, 0.5)]), [Set(Gain, 0.5)]);
        assert!(!outbox.has_edits());
        outbox.post(End(Gain));
        assert!(outbox.has_edits() && outbox.held().contains(Gain));
        assert_eq!(collect_after(&outbox, &[]), [End(Gain)]);
        assert!(outbox.held().is_empty());
    }

    #[test]
    fn a_slow_host_gets_whole_gestures_with_the_last_values() {
        let outbox = Outbox::default();
        let click = |step: u16| [Begin(Gain), Set(Gain, f32::from(step) / 5e3), End(Gain)];
        let mut posted: Vec<_> = (1..=5000).flat_map(click).collect();
        posted.extend([Begin(Azimuth), Set(Azimuth, 0.25)]);
        assert_eq!(
            collect_after(&outbox, &posted),
            [Begin(Azimuth), Begin(Gain), Set(Azimuth, 0.25), Set(Gain, 1.0), End(Gain)]
        );
    }
}
