//! Notices what changes without the user's doing, so that the window repaints only then.

use std::mem;
use std::sync::Arc;
use std::time::{Duration, Instant};

use pinna_dsp::{Model, Params};
use pinna_hrtf::{Degrees, Ears};

use super::edits::Edits;
use super::meter::{PeakMeter, Reading};
use crate::bridge::candidate::Candidate;
use crate::instance::{HrtfStatus, Instance, MotionStatus};
use crate::listening::BlindTest;
use crate::mix::Track;
use crate::state::{Headphones, Switches};
use crate::tracking::{self, TrackerSettings, TrackerStatus};

/// All that the editor shows besides its track's parameters.
#[derive(PartialEq)]
pub(super) struct Status {
    pub hrtf: HrtfStatus,
    pub model: Option<SharedModel>,
    pub headphones: Option<Headphones>,
    pub switches: Switches,
    pub motion: MotionStatus,
    pub meters: Ears<Reading>,
    /// Why the sound passes through dry, if it does.
    pub refusal: Option<String>,
    /// Whether only the left input carries anything.
    pub one_sided: bool,

    /// Every instance, this one too.
    pub tracks: Vec<Track>,
    /// The number of the monitor whose ears are heard.
    pub lender: Option<u32>,
    pub audition: Candidate,
    pub test: Option<BlindTest>,
    /// Whether a track has yet to get its engines for that test.
    pub is_preparing: bool,
    pub can_undo_and_redo: [bool; 2],
    pub tracker: TrackerStatus,
    pub tracker_settings: TrackerSettings,
    /// How far the listener has turned to the left, in whole degrees.
    pub yaw: Degrees,
}

impl Status {
    pub(super) fn sources(&self) -> impl Iterator<Item = &Track> {
        self.tracks.iter().filter(|track| track.is_source())
    }

    pub(super) fn monitors(&self) -> impl Iterator<Item = &Track> {
        self.tracks.iter().filter(|track| !track.is_source())
    }

    pub(super) fn is_testing(&self) -> bool {
        self.test.as_ref().is_some_and(|test| !test.is_over())
    }
}

/// Equal only to its own clones.
#[derive(Clone)]
pub(super) struct SharedModel(pub Arc<Model>);

impl PartialEq for SharedModel {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// Runs one track's meters, and compares what there is to show with what there was.
pub(super) struct Watch {
    pub track: Arc<Instance>,
    pub meters: Ears<PeakMeter>,
    last: Option<(Arc<Status>, Params)>,
    /// Whether that has been taken since the last frame.
    is_fresh: bool,
    then: Instant,
}

impl Watch {
    pub(super) fn new(track: Arc<Instance>) -> Self {
        // These are left from the last time that a window was open.
        track.meter.take_peaks();
        Self { track, meters: Ears::default(), last: None, is_fresh: false, then: Instant::now() }
    }

    /// What a frame is to show.
    pub(super) fn status(&mut self, edits: &Edits) -> Arc<Status> {
        match (mem::take(&mut self.is_fresh), &self.last) {
            (true, Some((status, _))) => status.clone(),
            _ => Arc::new(self.look(edits)),
        }
    }

    pub(super) fn look(&self, edits: &Edits) -> Status {
        let (track, mix) = (&self.track, &edits.mix);
        let (tracks, test) = (mix.survey(), mix.listening.test());
        let (headphones, switches) =
            track.project.read(|draft| (draft.saved.headphones.clone(), draft.saved.switches));
        Status {
            hrtf: track.builder.hrtf(),
            model: track.builder.model().map(SharedModel),
            headphones,
            switches,
            motion: track.motion(),
            meters: self.meters.as_ref().map(PeakMeter::reading),
            refusal: track.builder.refusal(),
            one_sided: track.meter.is_one_sided(),
            lender: mix.listening.lender(),
            audition: mix.listening.audition(),
            is_preparing: test.is_some()
                && tracks.iter().any(|it| it.instance.builder.is_building()),
            tracks,
            test,
            can_undo_and_redo: mix.can_undo_and_redo(),
            tracker: tracking::status(),
            tracker_settings: mix.tracker_settings(),
            yaw: Degrees(tracking::angles().yaw.0.round()),
        }
    }

    pub(super) fn advance_meters(&mut self, elapsed: Duration) {
        for (meter, peak) in self.meters.as_mut().zip(self.track.meter.take_peaks()) {
            meter.advance(peak, elapsed);
        }
    }

    /// Whether anything has changed since the last call.
    pub(super) fn sees_change(&mut self, edits: &Edits) -> bool {
        self.advance_meters(self.then.elapsed());
        self.then = Instant::now();
        let now = (Arc::new(self.look(edits)), self.track.params.values());
        let changed = self.last.as_ref() != Some(&now);
        (self.last, self.is_fresh) = (Some(now), changed);
        changed
    }
}
