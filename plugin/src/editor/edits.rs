//! The parameters as the editor shows and changes them.
//!
//! Widgets only say what they hold and set in this frame. Gestures are begun and ended here, so
//! none is left open by a widget that vanishes or a window that closes.

use std::collections::BTreeMap;
use std::mem;
use std::sync::Arc;

use egui::Context;
use pinna_dsp::{Param, Params};

use crate::instance::Instance;
use crate::outbox::Edit;

/// Turns of the wheel and key presses this close together are one gesture.
const NUDGE_S: f64 = 0.4;

/// Where parameters live.
pub(super) trait Host: Send {
    fn values(&self) -> Params;
    fn begin(&self, param: Param);
    fn set(&self, param: Param, value: f32);
    fn end(&self, param: Param);
}

impl Host for Arc<Instance> {
    fn values(&self) -> Params {
        self.params.values()
    }

    fn begin(&self, param: Param) {
        self.outbox.post(Edit::Begin(param));
    }

    fn set(&self, param: Param, value: f32) {
        self.edit(param, value);
    }

    fn end(&self, param: Param) {
        self.outbox.post(Edit::End(param));
    }
}

#[derive(Default)]
struct Gesture {
    held: bool,
    open_until: f64,
}

pub(super) struct Edits {
    host: Box<dyn Host>,
    values: Params,
    gestures: BTreeMap<Param, Gesture>,
    /// Whether anything has been set in this frame.
    edited: bool,
    now: f64,
}

impl Edits {
    pub(super) fn new(host: impl Host + 'static) -> Self {
        Self {
            values: host.values(),
            host: Box::new(host),
            gestures: BTreeMap::new(),
            edited: false,
            now: 0.0,
        }
    }

    pub(super) fn begin_frame(&mut self, context: &Context) {
        self.now = context.input(|input| input.time);
        self.values = self.host.values();
    }

    /// Ends the gestures that nothing holds any more.
    pub(super) fn end_frame(&mut self, context: &Context) {
        self.gestures.retain(|&param, gesture| {
            let open = mem::take(&mut gesture.held) || self.now < gesture.open_until;
            if !open {
                self.host.end(param);
                context.request_repaint();
            }
            open
        });
        let closings = self.gestures.values().map(|gesture| gesture.open_until);
        for time in closings.filter(|&time| time > self.now) {
            context.request_repaint_after_secs((time - self.now) as f32);
        }
        // Widgets that were drawn before an edit have yet to show it.
        if mem::take(&mut self.edited) {
            context.request_repaint();
        }
    }

    /// Ends every gesture.
    pub(super) fn let_go(&mut self) {
        for param in mem::take(&mut self.gestures).into_keys() {
            self.host.end(param);
        }
    }

    pub(super) fn values(&self) -> &Params {
        &self.values
    }

    pub(super) fn get(&self, param: Param) -> f32 {
        self.values.get(param)
    }

    /// Keeps a gesture open through this frame, as a finger on a fader does.
    pub(super) fn hold(&mut self, param: Param) {
        self.gesture(param).held = true;
    }

    pub(super) fn set(&mut self, param: Param, value: f32) {
        let value = param.sanitise(value);
        if value == self.get(param) {
            return;
        }
        self.edited = true;
        self.values.set(param, value);
        self.gesture(param);
        self.host.set(param, value);
    }

    pub(super) fn reset(&mut self, param: Param) {
        self.set(param, param.default());
    }

    /// Moves a parameter by steps of the wheel or the arrow keys.
    pub(super) fn nudge(&mut self, param: Param, steps: f32) {
        if steps != 0.0 {
            self.linger(param);
            self.set(param, super::travel::step(param, self.get(param), steps));
        }
    }

    /// Keeps a gesture open for as long as the next step of the wheel may take.
    pub(super) fn linger(&mut self, param: Param) {
        self.gesture(param).open_until = self.now + NUDGE_S;
    }

    fn gesture(&mut self, param: Param) -> &mut Gesture {
        self.gestures.entry(param).or_insert_with(|| {
            self.host.begin(param);
            Gesture::default()
        })
    }
}

impl Drop for Edits {
    fn drop(&mut self) {
        self.let_go();
    }
}
