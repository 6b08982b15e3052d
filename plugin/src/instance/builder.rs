//! Brings an instance's tables up to date with its parameters, its project, its sample rate and
//! what the listener has asked to hear.

use std::sync::Arc;

use parking_lot::Mutex;
use pinna_dsp::{BlindSwitch, Engine, Model, MotionData, Params, Role, Update};

use super::project::Project;
use super::set;
use crate::bridge::candidate::Candidate;
use crate::bridge::mailbox::{Mailbox, Rivals, Stage};
use crate::bridge::parameters::Parameters;
use crate::bridge::signals::{Fit, Signals};
use crate::listening::{LentEars, Listening, Offer};
use crate::state::{Headphones, HrtfChoice};
use crate::tables::Tables;

/// The rate of the tables that an editor shows until the host names one.
const PREVIEW_RATE: f64 = 48_000.0;
/// Enough for every built-in head, and the user's own.
const MOST_KEPT: usize = 4;

/// Nothing that the editor calls here waits for a build.
pub(crate) struct Builder {
    pub(crate) mailbox: Mailbox,
    number: u32,
    params: Arc<Parameters>,
    project: Arc<Project>,
    listening: Arc<Listening>,
    /// Held throughout a build, and taken before `state`.
    posted: Mutex<Posted>,
    /// Never held for long, and taken before the project's lock.
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    demand: Demand,
    /// What the host last asked for.
    sample_rate: Option<f64>,
    /// Why the sound passes through dry, while it does.
    refusal: Option<String>,
    own: Option<Tables>,
    /// What plays in their place, and its set.
    lent: Option<(Tables, HrtfChoice)>,
}

/// Who needs tables. During a host's scan nobody does.
#[derive(Clone, Copy, Default, PartialEq)]
enum Demand {
    #[default]
    Nobody,
    Editor,
    Audio,
}

/// What the engine has been sent.
#[derive(Default)]
struct Posted {
    tables: Option<Tables>,
    headphones: Option<Headphones>,
    rivals: Option<Contenders>,
    /// Those that the listener will soon want again, which stay in the cache while they are here.
    kept: Vec<Tables>,
}

/// What a blind test's engines are made of.
#[derive(PartialEq)]
struct Contenders {
    test: u32,
    tables: [Tables; 2],
    headphones: Option<Headphones>,
    motion: Arc<MotionData>,
}

/// What there is to tell the user about the HRTF set.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HrtfStatus {
    /// The set that the project refers to.
    pub(crate) choice: HrtfChoice,
    /// The file that is being read, while the last set plays on.
    pub(crate) loading: Option<HrtfChoice>,
    /// The set that is heard in its place, from a monitor or an audition.
    pub(crate) lent: Option<HrtfChoice>,
    /// Whether new tables are on their way.
    pub(crate) building: bool,
    /// What last went wrong without changing the sound.
    pub(crate) error: Option<String>,
    /// Why the default plays in place of `choice`.
    pub(crate) missing: Option<String>,
    /// What was repaired in the project's set.
    pub(crate) notes: Vec<String>,
    /// Whether that set holds the reverberation of a room.
    pub(crate) is_room: bool,
    /// Whether a file is saved inside the project.
    pub(crate) embed: bool,
}

/// Who needs tables, and how far they have come.
impl Builder {
    pub(super) fn new(
        number: u32,
        params: Arc<Parameters>,
        project: Arc<Project>,
        listening: Arc<Listening>,
    ) -> Self {
        let mailbox = Mailbox::new(project.signals.mix.clone());
        let (posted, state) = Default::default();
        Self { mailbox, number, params, project, listening, posted, state }
    }

    /// Builds what is needed at this rate, and returns an engine that plays it. If there can be none,
    /// [`Self::refusal`] says why.
    pub(crate) fn start(&self, sample_rate: f64) -> Option<Engine> {
        let mut posted = self.posted.lock();
        let mut state = self.state.lock();
        (state.demand, state.sample_rate, state.refusal) = (Demand::Audio, Some(sample_rate), None);
        drop(state);
        self.signals().ask_for_build();
        self.mailbox.clear();
        (posted.headphones, posted.rivals) = (None, None);
        self.post_motion();
        let tables = self.build(&mut posted, false).map_err(|cause| self.refuse(&cause)).ok()?;
        Some(Engine::new(tables.model()))
    }

    /// Builds nothing more until somebody asks again.
    pub(crate) fn stop(&self) {
        let mut state = self.state.lock();
        state.demand = Demand::Nobody;
        self.listening.offer(self.number, None);
    }

    /// Asks for tables for an editor, if the host has not asked for any.
    pub(crate) fn show(&self) {
        let mut state = self.state.lock();
        if state.demand == Demand::Nobody {
            state.demand = Demand::Editor;
            self.signals().ask_for_build();
        }
    }

    /// Posts the tables that are wanted now. If another thread is building, it waits for that first.
    pub(crate) fn refresh(&self) {
        let mut posted = self.posted.lock();
        self.mailbox.free_retired();
        if self.is_building() {
            if let Err(error) = self.build(&mut posted, true) {
                self.project.lock().error = Some(error);
            }
            self.project.update_embedding();
        }
    }

    /// Returns when the tables, the latency and the tail are those of the next block.
    pub(crate) fn catch_up(&self) {
        if self.is_playing() {
            self.signals().ask_for_build();
            self.refresh();
        }
    }

    /// Whether the host has the instance active.
    pub(crate) fn is_playing(&self) -> bool {
        self.state.lock().demand == Demand::Audio
    }

    /// Whether tables are wanted that are not ready.
    pub(crate) fn is_building(&self) -> bool {
        self.signals().is_stale() && self.state.lock().demand != Demand::Nobody
    }

    /// Why the sound passes through dry, if it does.
    pub(crate) fn refusal(&self) -> Option<String> {
        self.state.lock().refusal.clone()
    }

    /// The newest model that is heard.
    pub(crate) fn model(&self) -> Option<Arc<Model>> {
        let state = self.state.lock();
        state.lent.as_ref().map(|(tables, _)| tables).or(state.own.as_ref()).map(Tables::model)
    }

    pub(crate) fn hrtf(&self) -> HrtfStatus {
        let building = self.is_building();
        let state = self.state.lock();
        let set = state.own.as_ref().map(Tables::set);
        self.project.read(|draft| HrtfStatus {
            choice: draft.saved.hrtf.choice(),
            loading: draft.request.clone().map(HrtfChoice::File),
            lent: state.lent.as_ref().map(|(_, set)| set.clone()),
            building,
            error: draft.error.clone(),
            missing: draft.missing.clone(),
            notes: set.iter().flat_map(|set| set.notes()).map(ToString::to_string).collect(),
            is_room: set.is_some_and(|set| set.is_room()),
            embed: draft.saved.embed,
        })
    }

    pub(crate) fn post_motion(&self) {
        // A drag posts far more often than the builder comes round.
        self.mailbox.free_retired();
        let state = self.state.lock();
        if let Some(sample_rate) = state.sample_rate {
            self.mailbox.post(Stage::Motion, self.motion(sample_rate));
        }
        if self.signals().mix.press().test != 0 {
            self.signals().ask_for_build();
        }
    }
}

/// One build.
impl Builder {
    fn signals(&self) -> &Signals {
        &self.project.signals
    }

    /// Returns the tables that are to be heard, and posts them too if there is an engine.
    fn build(&self, posted: &mut Posted, has_engine: bool) -> Result<Tables, String> {
        let wanted = self.signals().begin_build();
        let rate = self.state.lock().sample_rate.unwrap_or(PREVIEW_RATE);
        let values = self.params.values();
        let (lent, fit) = self.lent_ears(&values);
        let built = set::load(&self.project, rate, &values.settings()).and_then(|own| {
            let heard = through(lent.as_ref(), &own, &values)?;
            if has_engine && posted.tables.as_ref() != Some(&heard) {
                self.mailbox.post(Stage::Model, Update::model(heard.model()));
            }
            self.post_headphones(posted, &values, rate);
            self.post_rivals(posted, &own, &values)?;
            self.take_note(posted, own, &heard, lent);
            self.lend_ears(&values);
            self.report_ahead(&heard, &values);
            Ok(heard)
        });
        self.signals().serve(wanted, fit);
        built
    }

    /// The ears that are heard in place of the instance's own, and for how long that holds.
    fn lent_ears(&self, values: &Params) -> (Option<LentEars>, Fit) {
        if values.role == Role::Monitor {
            return (None, Fit::Always);
        }
        let live = self.listening.ears_for(self.listening.audition());
        match self.listening.printed_ears() {
            printed if printed == live => (live, Fit::Always),
            printed if self.signals().is_offline() => (printed, Fit::Offline),
            _ => (live, Fit::Live),
        }
    }

    fn take_note(&self, posted: &mut Posted, own: Tables, heard: &Tables, lent: Option<LentEars>) {
        let lent = lent.map(|ears| (heard.clone(), ears.set.choice()));
        let mut state = self.state.lock();
        let is_comparing = self.listening.audition() != Candidate::AsMixed;
        let will_return =
            state.own.as_ref() == Some(&own) && (is_comparing || self.signals().is_offline());
        // The old tables are freed after the lock is released.
        let _old = (state.own.replace(own), std::mem::replace(&mut state.lent, lent));
        drop(state);
        let left = posted.tables.replace(heard.clone());
        match left.filter(|_| will_return) {
            Some(left) => {
                posted.kept.retain(|kept| *kept != left);
                posted.kept.insert(0, left);
                posted.kept.truncate(MOST_KEPT);
            }
            None => posted.kept.clear(),
        }
    }

    fn lend_ears(&self, values: &Params) {
        // Under this lock, so that `stop` has the last word.
        let state = self.state.lock();
        let may_lend =
            state.demand == Demand::Audio && values.role == Role::Monitor && !values.bypass;
        let offer = self.project.read(|draft| {
            let lends = may_lend && draft.saved.switches.my_ears && draft.missing.is_none();
            lends.then(|| Offer::new(values, &draft.saved))
        });
        self.listening.offer(self.number, offer);
    }

    fn post_headphones(&self, posted: &mut Posted, values: &Params, rate: f64) {
        let (headphones, switches) =
            self.project.read(|draft| (draft.saved.headphones.clone(), draft.saved.switches));
        let is_monitor = values.role == Role::Monitor;
        self.signals().set_mono_check(is_monitor && switches.mono_check);
        let headphones = headphones.filter(|_| !(is_monitor && switches.eq_off));
        if headphones != posted.headphones {
            self.mailbox.post(Stage::Headphones, equaliser(headphones.as_ref(), rate));
            posted.headphones = headphones;
        }
    }

    fn post_rivals(
        &self,
        posted: &mut Posted,
        own: &Tables,
        values: &Params,
    ) -> Result<(), String> {
        let takes_part = values.role == Role::Source && self.is_playing();
        let Some((test, candidates)) = self.listening.contest().filter(|_| takes_part) else {
            self.mailbox.post_rivals(None);
            posted.rivals = None;
            return Ok(());
        };
        let [a, b] =
            candidates.map(|it| through(self.listening.ears_for(it).as_ref(), own, values));
        let tables = [a?, b?];
        let (headphones, motion) =
            (posted.headphones.clone(), self.project.read(|draft| draft.saved.motion.0.clone()));
        let wanted = Some(Contenders { test, tables: tables.clone(), headphones, motion });
        if wanted != posted.rivals {
            let engines = tables.map(|tables| {
                let mut engine = Engine::new(tables.model());
                let rate = engine.sample_rate();
                for update in [equaliser(posted.headphones.as_ref(), rate), self.motion(rate)] {
                    // A new engine takes any part at once.
                    drop((engine.install(update), engine.take_retired()));
                }
                engine
            });
            let switch = BlindSwitch::new(engines);
            self.mailbox.post_rivals(Some(Rivals { test, candidates, switch }));
            posted.rivals = wanted;
        }
        Ok(())
    }

    fn motion(&self, rate: f64) -> Update {
        Update::motion(self.project.read(|draft| MotionData::clone(&draft.saved.motion.0)), rate)
    }

    /// A host may ask for the latency and the tail before it sends another block.
    fn report_ahead(&self, tables: &Tables, values: &Params) {
        if self.is_playing() {
            let mut engine = Engine::new(tables.model());
            engine.set_params(values);
            self.signals().set_tail(engine.tail());
            if self.signals().set_latency(engine.latency()) {
                self.project.outbox.ring();
            }
        }
    }

    fn refuse(&self, cause: &str) {
        let refusal = format!("Pinna passes the sound through unchanged, because {cause}.");
        nice_plug::nice_warn!("{refusal}");
        let mut state = self.state.lock();
        // An editor still has tables to show, at its own rate.
        (state.demand, state.sample_rate, state.refusal) = (Demand::Nobody, None, Some(refusal));
        self.signals().set_latency(0);
        self.signals().set_tail(0);
    }
}

/// The tables for a source's `values` through `lent` ears, or else its `own`.
fn through(lent: Option<&LentEars>, own: &Tables, values: &Params) -> Result<Tables, String> {
    let Some(ears) = lent else { return Ok(own.clone()) };
    let (rate, settings) = (own.model().sample_rate(), ears.fitted(*values).settings());
    Tables::recall(&ears.set, ears.embedded.as_ref(), rate, &settings)
}

fn equaliser(headphones: Option<&Headphones>, rate: f64) -> Update {
    Update::headphones(headphones.and_then(Headphones::eq).as_ref(), rate)
}
