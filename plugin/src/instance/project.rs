//! What an instance saves besides its parameters, while it is being worked on.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use parking_lot::{Mutex, MutexGuard};

use crate::bridge::outbox::Outbox;
use crate::bridge::signals::Signals;
use crate::state::{EditorState, Saved, SetReference};
use crate::tables::store;

pub(crate) struct Project {
    /// Never held for long, nor while another lock is taken.
    draft: Mutex<Draft>,
    pub(super) signals: Arc<Signals>,
    pub(super) outbox: Arc<Outbox>,
}

#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) saved: Saved,
    /// A SOFA file that the user has chosen. It is saved only once it has loaded.
    pub(crate) request: Option<PathBuf>,
    /// What last went wrong without changing the sound.
    pub(crate) error: Option<String>,
    /// Why the default head plays in place of the saved one.
    pub(crate) missing: Option<String>,
}

impl Project {
    pub(super) fn new(signals: Arc<Signals>, outbox: Arc<Outbox>) -> Self {
        Self { draft: Mutex::default(), signals, outbox }
    }

    pub(crate) fn read<T>(&self, look: impl FnOnce(&Draft) -> T) -> T {
        look(&self.draft.lock())
    }

    /// For what neither the host nor the builder needs to hear of.
    pub(crate) fn lock(&self) -> MutexGuard<'_, Draft> {
        self.draft.lock()
    }

    /// A change that the host is to save.
    pub(crate) fn note(&self, edit: impl FnOnce(&mut Draft)) {
        edit(&mut self.draft.lock());
        self.outbox.mark_dirty();
    }

    /// A change that the builder is to follow as well.
    pub(crate) fn change(&self, edit: impl FnOnce(&mut Draft)) {
        self.note(edit);
        self.signals.ask_for_build();
    }

    pub(crate) fn editor(&self) -> EditorState {
        self.read(|draft| EditorState::read(&draft.saved.editor))
    }

    /// Leaves the project as it is if `edit` changes nothing.
    pub(crate) fn change_editor(&self, edit: impl FnOnce(&mut EditorState)) {
        let before = self.editor();
        let mut state = before.clone();
        edit(&mut state);
        if state != before {
            self.note(|draft| draft.saved.editor = state.write());
        }
    }

    pub(crate) fn save(&self) -> BTreeMap<String, String> {
        self.update_embedding();
        self.read(|draft| draft.saved.clone()).to_fields()
    }

    pub(crate) fn open(&self, fields: &BTreeMap<String, String>) {
        let (saved, error) = Saved::from_fields(fields);
        *self.lock() = Draft { saved, error, ..Draft::default() };
        self.signals.ask_for_build();
    }

    /// Fetches the set's file if the project should hold it and does not yet.
    pub(super) fn update_embedding(&self) {
        let wanted = self.read(|Draft { saved, .. }| {
            (saved.embed && saved.embedded.is_none()).then(|| saved.hrtf.clone())
        });
        let Some(set @ SetReference::File(file)) = &wanted else { return };
        let embedded = store::embed(file);
        let mut draft = self.lock();
        if draft.saved.hrtf == *set {
            match embedded {
                Ok(embedded) => draft.saved.embedded = Some(embedded),
                // That the file is missing has been said already.
                Err(_) if draft.missing.is_some() => {}
                Err(error) => draft.error = Some(error),
            }
        }
    }
}
