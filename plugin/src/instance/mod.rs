//! What the host, the editor, the builder and the audio thread share of one plugin.
//!
//! The audio thread touches only the parameters, [`Signals`], the [`Mailbox`] and the [`Meter`],
//! none of which locks. Nothing that the editor calls waits for a build.

mod build;
mod mailbox;
mod meter;
mod motion;
mod recall;
#[cfg(test)]
mod tests;

use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::Thread;

use parking_lot::Mutex;
use pinna_dsp::{Ears, Model, Param, Position};
use pinna_hrtf::BuiltIn;

pub(crate) use self::mailbox::Collector;
pub(crate) use self::motion::MotionStatus;
use self::{build::Posted, mailbox::Mailbox, meter::Meter};
use crate::outbox::{Edit, Outbox};
use crate::parameters::Parameters;
use crate::registry;
use crate::signals::Signals;
use crate::state::{Files, Headphones, Saved};
use crate::tables::Tables;
use crate::tracking::TrackerSettings;

/// The rate of the tables that an editor shows until the host names one.
const PREVIEW_RATE: f64 = 48_000.0;

/// One plugin's shared side.
pub(crate) struct Instance {
    pub(crate) params: Parameters,
    pub(crate) signals: Arc<Signals>,
    pub(crate) outbox: Outbox,
    pub(crate) meter: Meter,
    /// Counts from 1, to name an instance whose host does not.
    pub(crate) number: u32,
    mailbox: Mailbox,
    /// Never held for long.
    session: Mutex<Session>,
    /// Held throughout a build, and taken before `session`.
    posted: Mutex<Posted>,
}

#[derive(Default)]
struct Session {
    saved: Saved,
    /// What the host last asked for.
    sample_rate: Option<f64>,
    /// Why the sound passes through dry, while it does.
    refusal: Option<String>,
    demand: Demand,
    /// A set that the user has chosen. It is saved only once it has loaded.
    request: Option<HrtfChoice>,
    tables: Option<Tables>,
    error: Option<String>,
    missing: Option<String>,
    name: String,
}

/// Who needs tables. During a host's scan nobody does.
#[derive(Clone, Copy, Default, PartialEq)]
enum Demand {
    #[default]
    Nobody,
    Editor,
    Audio,
}

/// An HRTF set as the user picks it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum HrtfChoice {
    BuiltIn(BuiltIn),
    File(PathBuf),
}

/// What there is to tell the user about the HRTF set.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HrtfStatus {
    /// The set that the project refers to.
    pub(crate) choice: HrtfChoice,
    /// The set that is being read, while the last one plays on.
    pub(crate) loading: Option<HrtfChoice>,
    /// Whether new tables are on their way.
    pub(crate) building: bool,
    /// What last went wrong without changing the sound.
    pub(crate) error: Option<String>,
    /// Why the default plays in place of `choice`.
    pub(crate) missing: Option<String>,
    /// What was repaired in the set that plays.
    pub(crate) notes: Vec<String>,
    /// Whether that set holds the reverberation of a room.
    pub(crate) is_room: bool,
    /// Whether a file is saved inside the project.
    pub(crate) embed: bool,
}

/// Another instance in this process.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Neighbour {
    pub(crate) name: String,
    /// Where its motion has brought it.
    pub(crate) position: Position,
}

impl Instance {
    /// An instance at its defaults, which wakes `worker` when it needs a build.
    pub(crate) fn new(number: u32, worker: Thread, tracker: TrackerSettings) -> Self {
        let signals = Arc::new(Signals::new(worker));
        let mut session = Session::default();
        session.saved.tracker = tracker;
        Self {
            params: Parameters::new(signals.clone()),
            signals,
            outbox: Outbox::default(),
            meter: Meter::default(),
            number,
            mailbox: Mailbox::default(),
            session: Mutex::new(session),
            posted: Mutex::default(),
        }
    }

    /// Changes a parameter for the user. It takes effect whether or not the host hands it back.
    pub(crate) fn edit(&self, param: Param, value: f32) {
        let normalised = self.params.normalise(param, param.sanitise(value));
        self.params.set(param, normalised);
        self.outbox.post(Edit::Set(param, normalised));
        if param.rebuilds() {
            // Some hosts take no notice of a parameter that they cannot automate.
            self.outbox.mark_dirty();
        }
    }

    /// Why the sound passes through dry, if it does.
    pub(crate) fn refusal(&self) -> Option<String> {
        self.session.lock().refusal.clone()
    }

    /// The state of the HRTF set.
    pub(crate) fn hrtf(&self) -> HrtfStatus {
        let building = self.is_building();
        let session = self.session.lock();
        let set = session.tables.as_ref().map(Tables::set);
        let notes = set.iter().flat_map(|set| set.notes());
        HrtfStatus {
            choice: session.saved.hrtf.choice(),
            loading: session.request.clone(),
            building,
            error: session.error.clone(),
            missing: session.missing.clone(),
            notes: notes.map(ToString::to_string).collect(),
            is_room: set.is_some_and(|set| set.is_room()),
            embed: session.saved.embed,
        }
    }

    /// Loads a set in the background, and fades to it if that succeeds.
    pub(crate) fn choose_hrtf(&self, choice: HrtfChoice) {
        self.show();
        self.change(|session| {
            session.request = Some(choice);
            session.error = None;
        });
    }

    /// Sets whether the set's file is saved inside the project.
    pub(crate) fn set_embed(&self, embed: bool) {
        self.change_project(|session| session.saved.embed = embed);
    }

    /// Forgets [`HrtfStatus::error`].
    pub(crate) fn dismiss_error(&self) {
        self.session.lock().error = None;
    }

    /// The newest tables. If the host has not asked for any, this does.
    pub(crate) fn model(&self) -> Option<Arc<Model>> {
        self.show();
        self.session.lock().tables.as_ref().map(Tables::model)
    }

    /// The headphone EQ, if there is one.
    pub(crate) fn headphones(&self) -> Option<Headphones> {
        self.session.lock().saved.headphones.clone()
    }

    /// Reads a headphone EQ into the project, and gives its notes. On failure the last one stays.
    pub(crate) fn import_headphones(&self, path: &Path) -> Result<Vec<String>, String> {
        let (headphones, notes) = Headphones::import(path)?;
        self.change_project(|session| session.saved.headphones = Some(headphones));
        Ok(notes)
    }

    /// Removes the headphone EQ.
    pub(crate) fn clear_headphones(&self) {
        self.change_project(|session| session.saved.headphones = None);
    }

    /// The HRTF set and the headphone EQ, for a snapshot.
    pub(crate) fn files(&self) -> Files {
        self.session.lock().saved.files()
    }

    /// Goes back to what [`Self::files`] gave, as opening a project would.
    pub(crate) fn restore_files(&self, files: Files) {
        self.change_project(|session| {
            session.request = None;
            session.saved.restore(files);
        });
    }

    /// The settings of the tracker that is being followed, or else this instance's own.
    pub(crate) fn tracker_settings(&self) -> TrackerSettings {
        registry::tracker().unwrap_or_else(|| self.saved_tracker())
    }

    /// Changes the tracker settings of every instance.
    pub(crate) fn set_tracker_settings(&self, settings: TrackerSettings) {
        for member in registry::members() {
            if mem::replace(&mut member.session.lock().saved.tracker, settings) != settings {
                member.outbox.mark_dirty();
            }
        }
        registry::retune_tracker();
    }

    /// The tracker settings that this instance saves.
    pub(crate) fn saved_tracker(&self) -> TrackerSettings {
        self.session.lock().saved.tracker
    }

    /// The greatest magnitude of each output since the last call.
    pub(crate) fn take_peaks(&self) -> Ears<f32> {
        self.meter.take_peaks()
    }

    /// Sets the name under which other instances show this one.
    pub(crate) fn set_name(&self, name: &str) {
        name.trim().clone_into(&mut self.session.lock().name);
    }

    /// All the other instances.
    pub(crate) fn neighbours(&self) -> Vec<Neighbour> {
        let members = registry::members();
        let others = members.iter().filter(|other| other.number != self.number);
        others.map(|other| other.as_neighbour()).collect()
    }

    /// Whatever the editor last stored, now or in the project.
    pub(crate) fn editor_state(&self) -> String {
        self.session.lock().saved.editor.clone()
    }

    /// Stores text for the editor in the project.
    pub(crate) fn set_editor_state(&self, state: String) {
        self.session.lock().saved.editor = state;
        self.outbox.mark_dirty();
    }

    /// Whether tables are wanted that are not ready.
    pub(crate) fn is_building(&self) -> bool {
        self.signals.is_stale() && self.session.lock().demand != Demand::Nobody
    }

    fn as_neighbour(&self) -> Neighbour {
        let name = match self.session.lock().name.as_str() {
            "" => format!("Pinna {}", self.number),
            name => name.to_owned(),
        };
        Neighbour { name, position: self.motion().position(&self.params.values()) }
    }

    fn show(&self) {
        let mut session = self.session.lock();
        if session.demand == Demand::Nobody {
            session.demand = Demand::Editor;
            self.signals.ask_for_build();
        }
    }

    /// As [`Self::change`], for what the project saves.
    fn change_project(&self, edit: impl FnOnce(&mut Session)) {
        self.change(edit);
        self.outbox.mark_dirty();
    }

    /// Edits the session, and has the builder follow.
    fn change(&self, edit: impl FnOnce(&mut Session)) {
        edit(&mut self.session.lock());
        self.signals.ask_for_build();
    }
}
