//! Brings an instance's tables up to date with its parameters, its set and its sample rate.

use std::sync::{Arc, Weak};

use pinna_dsp::{Engine, Model, Settings, Update};

use super::mailbox::Stage;
use super::{Demand, HrtfChoice, Instance, PREVIEW_RATE, Session};
use crate::registry;
use crate::state::{Headphones, SetReference};
use crate::tables::Tables;

/// What the engine has been sent.
#[derive(Default)]
pub(super) struct Posted {
    model: Weak<Model>,
    headphones: Option<Headphones>,
}

impl Instance {
    /// Builds what is needed at this rate, and returns an engine that plays it. If there can be none,
    /// [`Self::refusal`] says why.
    pub(crate) fn start(&self, sample_rate: f64) -> Option<Engine> {
        let mut posted = self.posted.lock();
        self.change(|session| {
            session.sample_rate = Some(sample_rate);
            session.refusal = None;
            session.demand = Demand::Audio;
        });
        let wanted = self.signals.wanted();
        let model = self.build_model(sample_rate).map_err(|cause| self.refuse(&cause)).ok()?;

        self.mailbox.clear();
        self.post_motion(&self.session.lock());
        *posted = Posted { model: Arc::downgrade(&model), headphones: None };
        self.post_headphones(&mut posted, sample_rate);
        self.report_ahead();
        self.signals.serve(wanted);
        Some(Engine::new(model))
    }

    /// Builds nothing more until somebody asks again.
    pub(crate) fn stop(&self) {
        self.session.lock().demand = Demand::Nobody;
    }

    fn refuse(&self, cause: &str) {
        let refusal = format!("Pinna passes the sound through unchanged, because {cause}.");
        nice_plug::nice_warn!("{refusal}");
        let mut session = self.session.lock();
        session.refusal = Some(refusal);
        // An editor still has tables to show, at its own rate.
        (session.sample_rate, session.demand) = (None, Demand::Nobody);
        self.signals.set_latency(0);
        self.signals.set_tail(0);
    }

    /// Posts the tables that are wanted now. If another thread is building, it waits for that first.
    pub(crate) fn refresh(&self) {
        let mut posted = self.posted.lock();
        self.mailbox.free_retired();
        let wanted = self.signals.wanted();
        if !self.is_building() {
            return;
        }
        let sample_rate = self.session.lock().sample_rate.unwrap_or(PREVIEW_RATE);
        match self.build_model(sample_rate) {
            Ok(model) if Arc::as_ptr(&model) == posted.model.as_ptr() => {}
            Ok(model) => {
                posted.model = Arc::downgrade(&model);
                self.mailbox.post(Stage::Model, Update::model(model));
            }
            Err(error) => self.session.lock().error = Some(error),
        }
        self.post_headphones(&mut posted, sample_rate);
        self.report_ahead();
        self.signals.serve(wanted);
        self.update_embedding();
    }

    /// Returns when the tables, the latency and the tail are those of the next block.
    pub(crate) fn catch_up(&self) {
        if self.session.lock().demand == Demand::Audio {
            self.signals.ask_for_build();
            self.refresh();
        }
    }

    /// A host may ask for the latency and the tail before it sends another block.
    fn report_ahead(&self) {
        let model = match &*self.session.lock() {
            Session { demand: Demand::Audio, tables: Some(tables), .. } => tables.model(),
            _ => return,
        };
        let mut engine = Engine::new(model);
        engine.set_params(&self.params.values());
        self.signals.set_tail(engine.tail());
        if self.signals.set_latency(engine.latency()) {
            self.outbox.ring();
        }
    }

    fn build_model(&self, sample_rate: f64) -> Result<Arc<Model>, String> {
        let settings = self.params.values().settings();
        let request = self.session.lock().request.clone();
        let chosen = request.and_then(|request| self.load_chosen(request, sample_rate, &settings));
        let tables = match chosen {
            Some(tables) => {
                retry_missing_sets();
                tables
            }
            None => self.load_saved(sample_rate, &settings)?,
        };
        let model = tables.model();
        // The old tables are freed after the lock is released.
        let _old = self.session.lock().tables.replace(tables);
        Ok(model)
    }

    /// Makes the user's choice the project's set, unless it fails or they have since chosen again.
    fn load_chosen(&self, choice: HrtfChoice, rate: f64, settings: &Settings) -> Option<Tables> {
        let loaded = Tables::choose(&choice, rate, settings);
        let mut session = self.session.lock();
        session.request.take_if(|request| *request == choice)?;
        match loaded {
            Ok(chosen) => {
                session.saved.refer_to(chosen.reference);
                session.error = chosen.warning;
                session.missing = None;
                self.outbox.mark_dirty();
                Some(chosen.tables)
            }
            Err(error) => {
                session.error = Some(error);
                None
            }
        }
    }

    /// The tables of the project's set, or with a warning those of the default.
    fn load_saved(&self, rate: f64, settings: &Settings) -> Result<Tables, String> {
        let (reference, embedded) = {
            let saved = &self.session.lock().saved;
            (saved.hrtf.clone(), saved.embedded.clone())
        };
        let (tables, missing) = match Tables::recall(&reference, embedded.as_ref(), rate, settings)
        {
            Ok(tables) => (tables, None),
            Err(cause) => {
                let tables = Tables::recall(&SetReference::default(), None, rate, settings)?;
                let warning = format!("{cause}. The default head plays in its place.");
                (tables, Some(warning))
            }
        };
        let mut session = self.session.lock();
        if let Some(warning) = missing.as_ref().filter(|_| missing != session.missing) {
            // The editor may be closed.
            nice_plug::nice_warn!("{warning}");
        }
        session.missing = missing;
        Ok(tables)
    }

    fn post_headphones(&self, posted: &mut Posted, sample_rate: f64) {
        let headphones = self.session.lock().saved.headphones.clone();
        if headphones != posted.headphones {
            let eq = headphones.as_ref().and_then(Headphones::eq);
            let update = Update::headphones(eq.as_ref(), sample_rate);
            self.mailbox.post(Stage::Headphones, update);
            posted.headphones = headphones;
        }
    }
}

/// A set that one instance has located is there for all the others that miss it.
fn retry_missing_sets() {
    for member in registry::members() {
        if member.session.lock().missing.is_some() {
            member.signals.ask_for_build();
        }
    }
}
