//! One track's part in a blind test: it takes in the rival engines, and follows the buttons.

use crate::bridge::mailbox::{Mailbox, Retired, Rivals};
use crate::bridge::mix_signals::Press;

#[derive(Default)]
pub(super) struct Contest {
    pub(super) rivals: Option<Box<Rivals>>,
    /// Newer ones, which wait until those have given the sound back.
    next: Option<Box<Rivals>>,
    followed: Press,
}

impl Contest {
    /// Returns whether there are new engines, which have yet to be told anything.
    #[inline]
    pub(super) fn follow(&mut self, mailbox: &Mailbox, press: Press) -> bool {
        (press.test != 0 || self.rivals.is_some()) && self.follow_test(mailbox, press)
    }

    #[cold]
    fn follow_test(&mut self, mailbox: &Mailbox, press: Press) -> bool {
        if let Some(overtaken) = mailbox.take_rivals().and_then(|newer| self.next.replace(newer)) {
            mailbox.retire(Retired::Rivals(overtaken));
        }
        if let Some(rivals) = &mut self.rivals {
            let is_current = rivals.test == press.test && self.next.is_none();
            let wanted = if is_current { press } else { Press::default() };
            if wanted != self.followed && wanted.side.or(self.followed.side).is_some() {
                rivals.switch.switch_to(wanted.side.map(usize::from));
            }
            self.followed = wanted;
            match self.rivals.take_if(|rivals| !is_current && rivals.switch.is_idle()) {
                Some(rivals) => mailbox.retire(Retired::Rivals(rivals)),
                None => return false,
            }
        }
        self.rivals = self.next.take();
        self.rivals.is_some()
    }
}
