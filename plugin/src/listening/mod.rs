//! What the listener hears in place of each track's own settings. None of it is saved by a source.
//!
//! A monitor lends its ears, an audition plays one candidate on every source, and a blind test
//! plays two in turn. A bounce leaves all of it out, except the ears of a monitor that prints.

mod blind_test;
mod ears;

use std::collections::BTreeMap;
use std::sync::Arc;

use parking_lot::Mutex;

pub(crate) use self::blind_test::{BlindTest, Letter, TRIALS};
pub(crate) use self::ears::{HEAD, LentEars, Offer};
use crate::bridge::candidate::Candidate;
use crate::bridge::mix_signals::{MixSignals, Press};

/// No other lock is taken while one of these is held.
pub(crate) struct Listening {
    signals: Arc<MixSignals>,
    /// By the number of the monitor. The first is heard.
    offers: Mutex<BTreeMap<u32, Offer>>,
    comparing: Mutex<Comparing>,
}

#[derive(Default)]
struct Comparing {
    test: Option<BlindTest>,
    tests_begun: u32,
    windows: usize,
}

impl Listening {
    pub(crate) fn new(signals: Arc<MixSignals>) -> Self {
        Self { signals, offers: Mutex::default(), comparing: Mutex::default() }
    }

    /// Sets or withdraws what one monitor lends.
    pub(crate) fn offer(&self, monitor: u32, offer: Option<Offer>) {
        let mut offers = self.offers.lock();
        if offers.get(&monitor) != offer.as_ref() {
            match offer {
                Some(offer) => offers.insert(monitor, offer),
                None => offers.remove(&monitor),
            };
            self.signals.ask_for_builds();
        }
    }

    /// The number of the monitor whose ears are heard.
    pub(crate) fn lender(&self) -> Option<u32> {
        self.offers.lock().keys().next().copied()
    }

    /// What takes the place of a source's own ears in a bounce.
    pub(crate) fn printed_ears(&self) -> Option<LentEars> {
        let offers = self.offers.lock();
        offers.values().next().filter(|offer| offer.prints).map(|offer| offer.ears.clone())
    }

    /// What takes their place in playback, for one candidate.
    pub(crate) fn ears_for(&self, candidate: Candidate) -> Option<LentEars> {
        let lent = self.offers.lock().values().next().map(|offer| offer.ears.clone());
        match candidate {
            Candidate::Head(head) => Some(LentEars::built_in(head, lent)),
            _ => lent,
        }
    }

    pub(crate) fn audition(&self) -> Candidate {
        self.signals.audition()
    }

    /// Makes every source play `candidate`.
    pub(crate) fn set_audition(&self, candidate: Candidate) {
        let before = self.audition();
        self.signals.set_audition(candidate);
        // A build also lets go of the tables that were kept for comparing.
        let has_ended = before != candidate && candidate == Candidate::AsMixed;
        if has_ended || [before, candidate].iter().any(|it| matches!(it, Candidate::Head(_))) {
            self.signals.ask_for_builds();
        }
    }

    pub(crate) fn test(&self) -> Option<BlindTest> {
        self.comparing.lock().test.clone()
    }

    /// The number and the candidates of the test that needs engines.
    pub(crate) fn contest(&self) -> Option<(u32, [Candidate; 2])> {
        let comparing = self.comparing.lock();
        let test = comparing.test.as_ref().filter(|test| !test.is_over())?;
        Some((comparing.tests_begun, test.candidates))
    }

    /// Begins a blind test, or puts the last one away.
    pub(crate) fn set_test(&self, test: Option<BlindTest>) {
        self.set_audition(Candidate::AsMixed);
        let mut comparing = self.comparing.lock();
        comparing.tests_begun += 1;
        comparing.test = test;
        self.publish(&comparing);
    }

    /// Works the test's buttons.
    pub(crate) fn press(&self, button: impl FnOnce(&mut BlindTest)) {
        let mut comparing = self.comparing.lock();
        if let Some(test) = &mut comparing.test {
            button(test);
            self.publish(&comparing);
        }
    }

    fn publish(&self, comparing: &Comparing) {
        let before = self.signals.press();
        let running = comparing.test.as_ref().filter(|test| !test.is_over());
        let press = running.map_or(Press::default(), |test| Press {
            test: comparing.tests_begun,
            count: before.count.wrapping_add(1),
            side: test.side(),
        });
        self.signals.set_press(press);
        if press.test != before.test {
            self.signals.ask_for_builds();
        }
    }
}

/// Held by each window that can be seen. With none, nothing would show that the mix is not as it is
/// set, so the last one to go ends the audition and pauses a blind test.
pub(crate) struct Audience(Arc<Listening>);

impl Audience {
    pub(crate) fn join(listening: Arc<Listening>) -> Self {
        listening.comparing.lock().windows += 1;
        Self(listening)
    }
}

impl Drop for Audience {
    fn drop(&mut self) {
        let mut comparing = self.0.comparing.lock();
        comparing.windows -= 1;
        if comparing.windows == 0 {
            drop(comparing);
            self.0.set_audition(Candidate::AsMixed);
            self.0.press(|test| test.playing = None);
        }
    }
}
