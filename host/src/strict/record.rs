//! All that one plugin has told the host, and its faults in the telling.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::{Context, Result, bail};
use parking_lot::{Mutex, MutexGuard};
use pinna_dsp::Param;

use super::{Role, heap};
use crate::{Description, Edit, Size};

/// A call of the host's during which the plugin may do more than usual, or less.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Phase {
    Activating,
    Loading,
}

/// What the host has yet to act on.
#[derive(Default)]
pub(crate) struct News {
    pub edits: Vec<Edit>,
    pub is_dirty: bool,
    pub has_new_tail: bool,
    pub has_new_prefetch: bool,
    pub wants_callback: bool,
    pub wants_restart: bool,
    pub wanted_size: Option<Size>,
}

#[derive(Default)]
pub(crate) struct Record {
    news: Mutex<News>,
    /// The first since the last verdict.
    fault: Mutex<Option<String>>,
    /// Spares each block the lock.
    has_fault: AtomicBool,
    phase: Mutex<Option<Phase>>,
    /// The parameters in a gesture.
    held: Mutex<Vec<Param>>,
    /// For each of `Param::ALL`. An older build lacks the newer ones.
    ids: OnceLock<Vec<Option<u32>>>,
    watches_heap: bool,
    offline: AtomicBool,
}

impl Record {
    pub(crate) fn new(watches_heap: bool) -> Self {
        Self { watches_heap, ..Self::default() }
    }

    pub(crate) fn learn_ids(&self, descriptions: &[Description]) {
        let id = |param: &Param| Some(descriptions.iter().find(|it| it.name == param.name())?.id);
        self.ids.get_or_init(|| Param::ALL.iter().map(id).collect());
    }

    pub(crate) fn id(&self, param: Param) -> Result<u32> {
        let id = self.ids.get().and_then(|ids| ids[param as usize]);
        id.with_context(|| format!("no parameter {}", param.name()))
    }

    pub(crate) fn param(&self, id: u32) -> Option<Param> {
        Some(Param::ALL[self.ids.get()?.iter().position(|&ours| ours == Some(id))?])
    }

    pub(crate) fn news(&self) -> MutexGuard<'_, News> {
        self.news.lock()
    }

    /// Takes one step of a gesture.
    pub(crate) fn edit(&self, step: fn(Param) -> Edit, id: u32) {
        let Some(edit) = self.param(id).map(step) else {
            return self.fault(format!("edited {id}, which is no parameter"));
        };
        let mut held = self.held.lock();
        match (edit, held.contains(&edit.param())) {
            (Edit::Begin(param), false) => held.push(param),
            (Edit::Change(_), true) => {}
            (Edit::End(param), true) => held.retain(|&other| other != param),
            _ => self.fault(format!("sent {edit:?} out of turn")),
        }
        self.news().edits.push(edit);
    }

    pub(crate) fn during<T>(&self, phase: Phase, call: impl FnOnce() -> T) -> T {
        *self.phase.lock() = Some(phase);
        let result = call();
        *self.phase.lock() = None;
        result
    }

    pub(crate) fn phase(&self) -> Option<Phase> {
        *self.phase.lock()
    }

    pub(crate) fn set_offline(&self, offline: bool) {
        self.offline.store(offline, Relaxed);
    }

    /// Calls the plugin as its audio thread. In a bounce nobody is listening, so it may allocate.
    pub(crate) fn on_audio<T>(&self, call: impl FnOnce() -> T) -> T {
        let before = heap::uses();
        let result = super::act_as(Role::Audio, call);
        let uses = heap::uses() - before;
        if uses > 0 && self.watches_heap && !self.offline.load(Relaxed) {
            self.fault(format!("used the heap {uses} times on the audio thread"));
        }
        result
    }

    /// To be called from each function that the plugin may call on one thread only.
    pub(crate) fn expect(&self, role: Role, function: &str) {
        if super::role() != Some(role) {
            self.fault(format!("called {function} from outside the {role:?} thread"));
        }
    }

    pub(crate) fn fault(&self, deed: String) {
        self.fault.lock().get_or_insert(deed);
        self.has_fault.store(true, Relaxed);
    }

    /// Fails once for the faults so far.
    pub(crate) fn verdict(&self) -> Result<()> {
        if self.has_fault.load(Relaxed)
            && self.has_fault.swap(false, Relaxed)
            && let Some(deed) = self.fault.lock().take()
        {
            bail!("the plugin {deed}");
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::thread;

    use super::*;
    use crate::strict::act_as;

    fn complaint(record: &Record) -> String {
        record.verdict().unwrap_err().to_string()
    }

    #[test]
    fn a_call_from_the_audio_thread_or_the_plugins_own_is_a_fault() {
        let record = Record::default();
        let call = || record.expect(Role::Main, "beginEdit");
        act_as(Role::Main, call);
        assert!(record.verdict().is_ok());
        record.on_audio(call);
        assert!(complaint(&record).contains("beginEdit from outside the Main thread"));
        act_as(Role::Main, || thread::scope(|scope| drop(scope.spawn(call))));
        assert!(complaint(&record).contains("beginEdit from outside the Main thread"));
    }

    #[test]
    fn a_change_outside_a_gesture_is_a_fault() {
        let record = Record::default();
        let name = Param::Gain.name().to_owned();
        record.learn_ids(&[Description { id: 7, name, automatable: true, is_bypass: false }]);
        for step in [Edit::Begin, Edit::Change, Edit::End] {
            record.edit(step, 7);
        }
        assert!(record.verdict().is_ok());
        record.edit(Edit::Change, 7);
        assert!(complaint(&record).contains("out of turn"));
    }

    #[test]
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    fn the_heap_is_for_a_bounce_only_even_when_another_library_uses_it() {
        let record = Record::new(true);
        // The C library allocates the answer itself.
        let allocate = || drop(std::fs::canonicalize("/"));
        let before = heap::uses();
        allocate();
        assert!(heap::uses() - before >= 4);
        record.on_audio(allocate);
        assert!(complaint(&record).contains("used the heap"));
        record.set_offline(true);
        record.on_audio(allocate);
        assert!(record.verdict().is_ok());
    }
}
