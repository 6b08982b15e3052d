//! Hands an engine the updates that have been posted for it.

use pinna_dsp::{Engine, Update};

use crate::bridge::mailbox::{Mailbox, Retired, STAGES};

#[derive(Default)]
pub(super) struct Collector {
    /// Updates for stages that are still fading to an earlier one.
    waiting: [Option<Update>; STAGES],
    /// The mailbox's count of posts when it was last emptied.
    seen: u32,
}

impl Collector {
    /// Returns whether any of the engine's parts may have changed.
    #[inline]
    pub(super) fn collect(&mut self, mailbox: &Mailbox, engine: &mut Engine) -> bool {
        let mut changed = false;
        while let Some(update) = engine.take_retired() {
            mailbox.retire(Retired::Update(update));
            changed = true;
        }
        let posts = mailbox.posts();
        if posts != self.seen || self.is_waiting() {
            self.seen = posts;
            self.install(mailbox, engine);
            changed = true;
        }
        changed
    }

    /// Whether the engine has refused an update for now.
    pub(super) fn is_waiting(&self) -> bool {
        self.waiting.iter().any(Option::is_some)
    }

    #[cold]
    fn install(&mut self, mailbox: &Mailbox, engine: &mut Engine) {
        for (waiting, posted) in self.waiting.iter_mut().zip(mailbox.take_updates()) {
            if let Some(overtaken) = posted.and_then(|newer| waiting.replace(newer)) {
                mailbox.retire(Retired::Update(overtaken));
            }
            *waiting = waiting.take().and_then(|update| engine.install(update).err());
        }
    }
}
