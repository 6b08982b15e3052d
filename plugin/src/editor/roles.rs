//! What goes with a change of role: a new monitor starts with the user's listening set-up, and what
//! is then changed in a monitor's window becomes that set-up.

use std::path::PathBuf;
use std::sync::Arc;

use pinna_dsp::Role;

use super::edits::Edits;
use super::watch::Status;
use crate::instance::Instance;
use crate::presets::SetUp;

pub(super) struct Roles {
    data: Option<PathBuf>,
    /// The monitor that is shown, and its set-up before the user's last edits.
    before: Option<(Arc<Instance>, SetUp)>,
    /// Whether it has been edited since.
    is_touched: bool,
}

impl Roles {
    pub(super) fn new(data: Option<PathBuf>) -> Self {
        Self { data, before: None, is_touched: false }
    }

    /// Call it at the end of a frame that began with this `role`.
    pub(super) fn follow(&mut self, edits: &mut Edits, role: Role, status: &Status) {
        let track = edits.track().clone();
        let Some(data) = self.data.as_ref().filter(|_| edits.values().role == Role::Monitor) else {
            self.before = None;
            return;
        };
        let mut outcome = Ok(());
        if role == Role::Source && edits.has_edited() && !edits.has_retraced() {
            outcome = SetUp::load(data)
                .map(|set_up| {
                    set_up.into_iter().flat_map(SetUp::edits).for_each(|it| edits.change(it))
                })
                .map_err(|cause| format!("Your listening set-up could not be read. {cause}"));
        }
        self.is_touched |= edits.has_edited();
        let is_settled =
            !edits.has_edited() && !edits.is_holding() && status.hrtf.loading.is_none();
        let before = self.before.as_ref().filter(|(monitor, _)| *monitor == track);
        if is_settled || before.is_none() {
            let now = SetUp::of(&track);
            // A project that is only opened, or whose Print is switched, leaves the user's set-up alone.
            if let Some((_, before)) = before.filter(|(_, it)| self.is_touched && *it != now) {
                outcome = now
                    .save_changes(before, data)
                    .map_err(|cause| format!("Your listening set-up was not kept. {cause}"));
            }
            (self.before, self.is_touched) = (Some((track.clone(), now)), false);
        }
        if let Err(error) = outcome {
            track.project.lock().error = Some(error);
        }
    }
}
