//! Loads a project's own HRTF set, and notes in the project how that went.

use std::path::PathBuf;

use pinna_dsp::Settings;

use super::project::Project;
use crate::state::SetReference;
use crate::tables::Tables;

/// The tables of the file that has just been chosen, or else of the set that is saved.
pub(super) fn load(project: &Project, rate: f64, settings: &Settings) -> Result<Tables, String> {
    let request = project.read(|draft| draft.request.clone());
    match request.and_then(|path| load_chosen(project, path, rate, settings)) {
        Some(tables) => Ok(tables),
        None => load_saved(project, rate, settings),
    }
}

/// Makes the user's choice the project's set, unless it fails or they have since chosen again.
fn load_chosen(project: &Project, path: PathBuf, rate: f64, settings: &Settings) -> Option<Tables> {
    let loaded = Tables::choose(&path, rate, settings);
    let mut draft = project.lock();
    draft.request.take_if(|request| *request == path)?;
    let chosen = loaded.map_err(|error| draft.error = Some(error)).ok()?;
    draft.saved.refer_to(chosen.reference);
    (draft.error, draft.missing) = (chosen.warning, None);
    drop(draft);
    project.outbox.mark_dirty();
    // A set that one instance has located is there for all the others that miss it.
    project.signals.mix.ask_for_builds();
    Some(chosen.tables)
}

/// The tables of the project's set, or with a warning those of the default.
fn load_saved(project: &Project, rate: f64, settings: &Settings) -> Result<Tables, String> {
    let (set, embedded) =
        project.read(|draft| (draft.saved.hrtf.clone(), draft.saved.embedded.clone()));
    let (tables, missing) = match Tables::recall(&set, embedded.as_ref(), rate, settings) {
        Ok(tables) => (tables, None),
        Err(cause) => {
            let tables = Tables::recall(&SetReference::default(), None, rate, settings)?;
            (tables, Some(format!("{cause}. The default head plays in its place.")))
        }
    };
    let before = std::mem::replace(&mut project.lock().missing, missing.clone());
    if let Some(warning) = missing.as_ref().filter(|_| missing != before) {
        // The editor may be closed.
        nice_plug::nice_warn!("{warning}");
    }
    Ok(tables)
}
