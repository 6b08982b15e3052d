//! Saves an instance into the host's project, and brings it back.

use std::collections::BTreeMap;

use nice_plug::prelude::{ParamPtr, Params};
use pinna_dsp::Param;

use super::Instance;
use crate::param_set::ParamSet;
use crate::registry;
use crate::state::{Saved, SetReference};
use crate::tables::store;

// SAFETY: the pointers are into a boxed slice that lives as long as `self` and is never replaced.
#[allow(unsafe_code)]
unsafe impl Params for Instance {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |&param: &Param| (param.id().into(), self.params.pointer(param), String::new());
        Param::ALL.iter().map(entry).collect()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        self.update_embedding();
        let saved = self.session.lock().saved.clone();
        saved.to_fields()
    }

    /// nice-plug calls this after it has set the parameters.
    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        let (saved, damage) = Saved::from_fields(fields);
        self.change(|session| {
            session.saved = saved;
            session.request = None;
            session.error = damage;
            session.missing = None;
            self.post_motion(session);
        });
        self.signals.changed.add(ParamSet::ALL);
        registry::retune_tracker();
        // The host may play as soon as this returns, and need not say that it is bouncing.
        self.catch_up();
    }
}

impl Instance {
    /// Fetches the set's file if the project should hold it and does not yet.
    pub(super) fn update_embedding(&self) {
        let saved = self.session.lock().saved.clone();
        let (SetReference::File(file), true, None) = (&saved.hrtf, saved.embed, &saved.embedded)
        else {
            return;
        };
        let embedded = store::embed(file);
        let mut session = self.session.lock();
        if session.saved.hrtf == saved.hrtf {
            match embedded {
                Ok(embedded) => session.saved.embedded = Some(embedded),
                // That the file is missing has been said already.
                Err(_) if session.missing.is_some() => {}
                Err(error) => session.error = Some(error),
            }
        }
    }
}
