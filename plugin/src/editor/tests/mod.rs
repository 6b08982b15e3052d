//! The editor as a user works it, on a real instance and a host that keeps a log.

mod controls;
mod files;
mod mix;
mod motion;
mod panner;

use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use parking_lot::{Mutex, MutexGuard};
use pinna_dsp::{Param, Params, Settings};
use tempfile::TempDir;

use super::edits::{Edits, Host};
use super::recent::Recent;
use super::view::{self, DEFAULT_SIZE, View};
use super::watch::Watch;
use crate::instance::Instance;
use crate::registry::Membership;
use crate::state::SetReference;
use crate::tables::Tables;
use crate::{audition, errand};

/// While these live, every instance shares them and builds none of its own.
static DEFAULT_TABLES: LazyLock<Tables> = LazyLock::new(|| {
    Tables::recall(&SetReference::default(), None, 48_000.0, &Settings::default()).unwrap()
});

#[derive(Clone, Copy, Debug, PartialEq)]
enum Call {
    Begin(Param),
    Set(Param, f32),
    End(Param),
}

#[derive(Default)]
struct Daw {
    values: Params,
    calls: Vec<Call>,
    touched: Vec<Param>,
}

/// Fails any test in which gestures do not pair up around the edits.
impl Host for Arc<Mutex<Daw>> {
    fn values(&self) -> Params {
        self.lock().values
    }

    fn begin(&self, param: Param) {
        let mut daw = self.lock();
        assert!(!daw.touched.contains(&param), "{param:?} was begun twice");
        daw.touched.push(param);
        daw.calls.push(Call::Begin(param));
    }

    fn set(&self, param: Param, value: f32) {
        let mut daw = self.lock();
        assert!(daw.touched.contains(&param), "{param:?} was set outside a gesture");
        daw.calls.push(Call::Set(param, value));
        daw.values.set(param, value);
    }

    fn end(&self, param: Param) {
        let mut daw = self.lock();
        let index = daw.touched.iter().position(|&touched| touched == param);
        daw.touched.remove(index.expect("a gesture was ended that had not begun"));
        daw.calls.push(Call::End(param));
    }
}

struct Rig {
    ui: Harness<'static>,
    daw: Arc<Mutex<Daw>>,
    watch: Watch,
    folder: TempDir,
    _plugin: Membership,
    /// The audition and the tracker belong to the whole process.
    _turn: MutexGuard<'static, ()>,
}

impl Rig {
    fn new() -> Self {
        LazyLock::force(&DEFAULT_TABLES);
        let turn = audition::TEST_LOCK.lock();
        let (plugin, folder) = (Membership::new(), tempfile::tempdir().unwrap());
        let (watch, daw) = (Watch::new(plugin.instance.clone()), Arc::<Mutex<Daw>>::default());
        let recent = Recent::new(Some(folder.path().join("data")));
        let mut view = View::new(watch.clone(), Edits::new(daw.clone()), recent);
        let ui = harness(move |ui| view.show(ui));
        Self { ui, daw, watch, folder, _plugin: plugin, _turn: turn }
    }

    fn instance(&self) -> &Instance {
        &self.watch.instance
    }

    fn value(&self, param: Param) -> f32 {
        self.daw.lock().values.get(param)
    }

    fn automate(&mut self, param: Param, value: f32) {
        self.daw.lock().values.set(param, value);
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
        self.wait_until(|rig| !rig.instance().is_building());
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

impl Drop for Rig {
    fn drop(&mut self) {
        audition::set(None);
    }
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
