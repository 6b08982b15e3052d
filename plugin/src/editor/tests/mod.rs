//! The editor as a user works it, on a real instance and a host that keeps a log.

mod churn;
mod comparing;
mod controls;
mod files;
mod monitor;
mod motion;
mod panner;
mod presets;
mod readouts;
mod tracks;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use parking_lot::Mutex;
use pinna_dsp::Param;
use tempfile::TempDir;

use super::edits::Edits;
use super::view::{self, DEFAULT_SIZE, View};
use super::watch::Status;
use crate::bridge::outbox::Edit;
use crate::errand;
use crate::instance::Instance;
use crate::mix::{Membership, Mix};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Call {
    Begin(Param),
    Set(Param, f32),
    End(Param),
}

/// What a host has heard from one track.
#[derive(Default)]
struct Daw {
    calls: Vec<Call>,
    touched: Vec<Param>,
}

impl Daw {
    fn collect(&mut self, track: &Instance) {
        track.outbox.collect_edits(|edit| {
            self.calls.push(match edit {
                Edit::Begin(param) => Call::Begin(param),
                Edit::Set(param, value) => {
                    Call::Set(param, tidy(track.params.denormalise(param, value)))
                }
                Edit::End(param) => Call::End(param),
            });
        });
        self.touched = track.outbox.held().collect();
    }
}

/// Without the dust of the host's scale from 0 to 1.
fn tidy(value: f32) -> f32 {
    (value * 1e3).round() / 1e3
}

struct Rig {
    ui: Harness<'static>,
    view: Rc<RefCell<View>>,
    daw: Arc<Mutex<Daw>>,
    folder: TempDir,
    plugin: Membership,
}

impl Rig {
    fn new() -> Self {
        Self::in_mix(&crate::mix::tests::mix(), tempfile::tempdir().unwrap())
    }

    /// The user's data folder is `data` in `folder`.
    fn in_mix(mix: &Arc<Mix>, folder: TempDir) -> Self {
        let (plugin, daw) = (mix.join(), Arc::<Mutex<Daw>>::default());
        let edits = Edits::new(mix.clone(), plugin.instance.clone());
        let view = Rc::new(RefCell::new(View::new(edits, Some(folder.path().join("data")))));
        let (shown, host, track) = (view.clone(), daw.clone(), plugin.instance.clone());
        let ui = harness(move |ui| {
            shown.borrow_mut().show(ui);
            host.lock().collect(&track);
        });
        Self { ui, view, daw, folder, plugin }
    }

    fn instance(&self) -> &Instance {
        &self.plugin.instance
    }

    fn status(&self) -> Status {
        let view = self.view.borrow();
        view.watch.look(&view.edits)
    }

    /// Another track, with this name and at this azimuth.
    fn add(&mut self, name: &str, azimuth: f32) -> Membership {
        let other = self.plugin.mix.join();
        other.instance.set_label(Some(name), None);
        automate(&other.instance, Param::Azimuth, azimuth);
        self.settle();
        other
    }

    /// Goes to the page of a section.
    fn open(&mut self, section: &str) {
        self.leave_section();
        self.click(&format!("{section} section"));
    }

    fn leave_section(&mut self) {
        if self.shows("All sections") {
            self.click("All sections");
        }
    }

    fn choose(&mut self, menu: &str, item: &str) {
        self.click(menu);
        self.click(item);
    }

    fn at(&self, label: &str) -> Pos2 {
        self.rect(label).center()
    }

    fn value(&self, param: Param) -> f32 {
        tidy(self.instance().params.get(param))
    }

    fn automate(&mut self, param: Param, value: f32) {
        automate(self.instance(), param, value);
        self.settle();
    }

    /// What a parameter's number reads.
    fn shown(&self, param: Param) -> String {
        let label = format!("{} value", param.name());
        self.ui.get_by_label(&label).value().unwrap()
    }

    fn shows(&self, text: &str) -> bool {
        self.ui.query_all_by_label_contains(text).next().is_some()
    }

    fn rect(&self, label: &str) -> Rect {
        self.ui.get_by_label(label).rect()
    }

    fn settle(&mut self) {
        self.ui.step();
        // The browser's answers come from other threads.
        errand::finish_all();
        self.ui.run_steps(2);
    }

    /// Lets a second pass, in three frames.
    fn pause(&mut self) {
        self.ui.input_mut().time = Some(self.ui.ctx.input(|input| input.time) + 1.0);
        self.settle();
    }

    /// Waits for work on another thread.
    fn wait_until(&mut self, done: impl Fn(&Self) -> bool) {
        for _ in 0..6000 {
            if done(self) {
                return self.settle();
            }
            thread::sleep(Duration::from_millis(20));
        }
        panic!("the work never ended");
    }

    fn wait_for_tables(&mut self) {
        self.wait_until(|rig| !rig.plugin.mix.members().iter().any(|it| it.builder.is_building()));
    }

    fn click(&mut self, label: &str) {
        self.pause();
        self.ui.get_by_label(label).click();
        self.settle();
    }

    fn type_into(&mut self, label: &str, text: &str) {
        self.click(label);
        self.ui.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.ui.event(Event::Text(text.to_owned()));
        self.key(Key::Enter);
    }

    fn key(&mut self, key: Key) {
        self.ui.key_press(key);
        self.settle();
    }

    fn hover(&mut self, at: Pos2) {
        self.ui.hover_at(at);
        self.ui.step();
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        self.ui.event(Event::PointerButton { pos, button, pressed, modifiers });
        self.ui.step();
    }

    /// Presses the button and moves the pointer, in `moves` equal parts.
    fn pull(&mut self, from: Pos2, by: Vec2, moves: usize) {
        self.hover(from);
        self.button(from, true);
        for part in 1..=moves {
            self.hover(from + by * part as f32 / moves as f32);
        }
    }

    fn drag(&mut self, from: Pos2, by: Vec2, moves: usize) {
        self.pull(from, by, moves);
        self.button(from + by, false);
        self.settle();
    }

    fn double_click(&mut self, at: Pos2) {
        self.pause();
        self.hover(at);
        for pressed in [true, false, true, false] {
            self.button(at, pressed);
        }
        self.settle();
    }

    fn wheel(&mut self, at: Pos2, notches: f32) {
        self.hover(at);
        self.ui.event(Event::MouseWheel {
            unit: MouseWheelUnit::Line,
            delta: Vec2::Y * notches,
            modifiers: Modifiers::NONE,
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Unknown,
        });
        self.settle();
    }
}

fn automate(track: &Instance, param: Param, value: f32) {
    track.params.set(param, track.params.normalise(param, value));
}

fn harness(show: impl FnMut(&mut egui::Ui) + 'static) -> Harness<'static> {
    Harness::builder()
        .with_size(DEFAULT_SIZE)
        .with_step_dt(0.02)
        .with_context_setup(view::prepare)
        .build_ui(show)
}

#[track_caller]
fn assert_near(actual: f32, expected: f32, tolerance: f32) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected}");
}
