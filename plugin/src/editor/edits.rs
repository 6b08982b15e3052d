//! The tracks as the editor changes them.
//!
//! Widgets only say what they hold and set in this frame. Gestures are begun and ended here, so
//! none is left open by a widget that vanishes or a window that closes. All that is changed until the
//! hand lets go is one step of the history.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;
use std::sync::Arc;

use egui::Context;
use pinna_dsp::{Param, Params, Role};

use super::travel;
use crate::bridge::outbox::Edit;
use crate::instance::Instance;
use crate::mix::{Mix, Part, Step, is_shared};

/// Turns of the wheel and key presses this close together are one gesture.
const NUDGE_S: f64 = 0.4;

struct Gesture {
    track: Arc<Instance>,
    held: bool,
    open_until: f64,
}

pub(super) struct Edits {
    pub mix: Arc<Mix>,
    /// The track that the window belongs to.
    pub home: Arc<Instance>,
    /// Whether an edit of what sources share goes to all of them.
    pub all_tracks: bool,
    /// The numbers of the tracks that are dragged together.
    pub selected: BTreeSet<u32>,
    /// The track that is shown.
    track: Arc<Instance>,
    values: Params,
    /// The one to show from the next frame on.
    next: Option<Arc<Instance>>,
    gestures: BTreeMap<(u32, Param), Gesture>,
    step: Step,
    /// Whether anything has been changed in this frame.
    edited: bool,
    /// Whether that was by undo or redo.
    retraced: bool,
    now: f64,
}

/// Frames, and whose controls they show.
impl Edits {
    pub(super) fn new(mix: Arc<Mix>, home: Arc<Instance>) -> Self {
        Self {
            values: home.params.values(),
            track: home.clone(),
            mix,
            home,
            all_tracks: false,
            selected: BTreeSet::new(),
            next: None,
            gestures: BTreeMap::new(),
            step: Step::default(),
            edited: false,
            retraced: false,
            now: 0.0,
        }
    }

    pub(super) fn begin_frame(&mut self, context: &Context) {
        (self.now, self.retraced) = (context.input(|input| input.time), false);
        let wanted = self.next.take().unwrap_or_else(|| self.track.clone());
        let is_there = wanted == self.home || self.mix.members().contains(&wanted);
        self.track = if is_there { wanted } else { self.home.clone() };
        self.values = self.track.params.values();
    }

    /// Ends the gestures that nothing holds any more.
    pub(super) fn end_frame(&mut self, context: &Context) {
        self.gestures.retain(|&(_, param), gesture| {
            let open = mem::take(&mut gesture.held) || self.now < gesture.open_until;
            if !open {
                gesture.track.outbox.post(Edit::End(param));
                context.request_repaint();
            }
            open
        });
        let closings = self.gestures.values().map(|gesture| gesture.open_until);
        if let Some(time) = closings.filter(|&time| time > self.now).reduce(f64::min) {
            context.request_repaint_after_secs((time - self.now) as f32);
        }
        if self.gestures.is_empty() && !context.input(|input| input.pointer.any_down()) {
            self.let_go();
        }
        // Widgets that were drawn before an edit have yet to show it.
        if mem::take(&mut self.edited) || self.next.is_some() {
            context.request_repaint();
        }
    }

    /// Ends every gesture, and the history's step.
    pub(super) fn let_go(&mut self) {
        for ((_, param), gesture) in mem::take(&mut self.gestures) {
            gesture.track.outbox.post(Edit::End(param));
        }
        self.mix.record(mem::take(&mut self.step));
    }

    pub(super) fn track(&self) -> &Arc<Instance> {
        &self.track
    }

    pub(super) fn visit(&mut self, track: &Arc<Instance>) {
        self.next = Some(track.clone());
    }

    pub(super) fn toggle_selected(&mut self, track: &Instance) {
        if !self.selected.remove(&track.number) {
            self.selected.insert(track.number);
        }
        self.edited = true;
    }

    /// Has `edit` work on one track alone.
    pub(super) fn on<T>(&mut self, track: &Arc<Instance>, edit: impl FnOnce(&mut Self) -> T) -> T {
        let all_tracks = mem::take(&mut self.all_tracks);
        let shown = (*track != self.track).then(|| {
            let values = mem::replace(&mut self.values, track.params.values());
            (mem::replace(&mut self.track, track.clone()), values)
        });
        let result = edit(self);
        if let Some(shown) = shown {
            (self.track, self.values) = shown;
        }
        self.all_tracks = all_tracks;
        result
    }

    /// The tracks that get an edit, of something that sources share or do not.
    pub(super) fn reach(&self, is_shared: bool) -> Vec<Arc<Instance>> {
        match is_shared && self.all_tracks && self.values.role == Role::Source {
            true => self.mix.sources(),
            false => vec![self.track.clone()],
        }
    }

    pub(super) fn is_holding(&self) -> bool {
        !self.gestures.is_empty()
    }

    pub(super) fn has_edited(&self) -> bool {
        self.edited
    }

    pub(super) fn has_retraced(&self) -> bool {
        self.retraced
    }
}

/// Values.
impl Edits {
    pub(super) fn values(&self) -> &Params {
        &self.values
    }

    /// Those values as an audition leaves them.
    pub(super) fn heard(&self) -> Params {
        self.mix.listening.audition().applied_to(self.values)
    }

    pub(super) fn get(&self, param: Param) -> f32 {
        self.values.get(param)
    }

    pub(super) fn set(&mut self, param: Param, value: f32) {
        let (value, before) = (param.sanitise(value), self.get(param));
        self.values.set(param, value);
        for track in self.reach(is_shared(param)) {
            let before = if track == self.track { before } else { track.params.get(param) };
            if value != before {
                self.gesture(&track, param);
                self.step.edit(&track, Part::Param(param, value));
                self.edited = true;
            }
        }
    }

    pub(super) fn change(&mut self, part: Part) {
        if let Part::Param(param, value) = part {
            return self.set(param, value);
        }
        let is_tracker = matches!(part, Part::Tracker(_));
        let tracks = match is_tracker {
            true => self.mix.members(),
            false => self.reach(matches!(part, Part::Set(_) | Part::Embed(_))),
        };
        tracks.iter().for_each(|track| self.step.edit(track, part.clone()));
        if is_tracker {
            self.mix.retune_tracker();
        }
        self.edited = true;
    }

    pub(super) fn reset(&mut self, param: Param) {
        self.set(param, param.default());
    }

    /// Moves a parameter by steps of the wheel or the arrow keys.
    pub(super) fn nudge(&mut self, param: Param, steps: f32) {
        if steps != 0.0 {
            self.linger(param);
            self.set(param, travel::step(param, self.get(param), steps));
        }
    }

    /// Keeps a gesture open through this frame, as a finger on a fader does.
    pub(super) fn hold(&mut self, param: Param) {
        for track in self.reach(is_shared(param)) {
            self.gesture(&track, param).held = true;
        }
    }

    /// Keeps a gesture open for as long as the next step of the wheel may take.
    pub(super) fn linger(&mut self, param: Param) {
        for track in self.reach(is_shared(param)) {
            self.gesture(&track, param).open_until = self.now + NUDGE_S;
        }
    }

    /// Goes a step back in the history, or forward.
    pub(super) fn retrace(&mut self, step: fn(&Mix)) {
        self.let_go();
        step(&self.mix);
        self.values = self.track.params.values();
        (self.edited, self.retraced) = (true, true);
    }

    fn gesture(&mut self, track: &Arc<Instance>, param: Param) -> &mut Gesture {
        self.gestures.entry((track.number, param)).or_insert_with(|| {
            track.outbox.post(Edit::Begin(param));
            Gesture { track: track.clone(), held: false, open_until: 0.0 }
        })
    }
}

impl Drop for Edits {
    fn drop(&mut self) {
        self.let_go();
    }
}
