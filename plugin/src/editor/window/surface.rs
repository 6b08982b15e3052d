//! The open window: it takes baseview's events, and draws when there is something new to see.

use std::cell::{Cell, RefCell};
use std::error::Error;
use std::mem;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::{Duration, Instant};

use baseview::dpi::NativeSize;
use baseview::{
    DamageArea, Event, EventStatus, HandlerError, MouseCursor, MouseEvent, TimerHandle,
    WindowContext, WindowEvent, WindowHandler, WindowSize,
};
use egui::{CursorIcon, OutputCommand, Pos2, RawInput, Rect, ViewportCommand, ViewportId, vec2};
use keyboard_types::{Code, KeyState, KeyboardEvent};
use parking_lot::Mutex;

use super::Link;
use super::canvas::Canvas;
use super::input::Input;
use super::keys::Wanted;
use super::system::Native;
use crate::editor::edits::Edits;
use crate::editor::view::{self, MIN_SIZE, View};
use crate::folders;
use crate::instance::Instance;
use crate::listening::Audience;
use crate::mix::Mix;

const TICK: Duration = Duration::from_millis(15);
/// How often the window looks for changes that are not the user's, and whether it can be seen.
const LOOK: Duration = Duration::from_millis(30);
/// A driver that fails may recover, as after a change of screen.
const RETRY: Duration = Duration::from_secs(1);

/// Keeps a fault in the editor from reaching the host.
pub(super) struct Surface {
    /// `None` after a panic. The window then stays as it is, and the sound goes on.
    contents: RefCell<Option<Contents>>,
    /// Set from outside `contents`, since systems report damage in the middle of other events.
    damaged: Cell<bool>,
}

impl Surface {
    pub(super) fn new(
        window: WindowContext,
        instance: Arc<Instance>,
        link: Arc<Mutex<Link>>,
    ) -> Result<Self, HandlerError> {
        let contents =
            panic::catch_unwind(AssertUnwindSafe(|| Contents::new(window, instance, link)));
        let contents = contents.unwrap_or_else(|_| Err("the graphics driver failed".into()));
        let contents = RefCell::new(Some(contents.map_err(HandlerError::from_boxed)?));
        Ok(Self { contents, damaged: Cell::new(true) })
    }

    fn with<T>(&self, action: impl FnOnce(&mut Contents) -> T) -> Option<T> {
        let mut slot = self.contents.try_borrow_mut().ok()?;
        let contents = slot.as_mut()?;
        if self.damaged.take() {
            contents.want_frame();
        }
        // A panic has been logged by the time that it is caught.
        let result = panic::catch_unwind(AssertUnwindSafe(|| action(contents)));
        result.inspect_err(|_| *slot = None).ok()
    }
}

impl WindowHandler for Surface {
    fn draw(&self) -> Result<(), HandlerError> {
        self.with(Contents::draw_if_due);
        Ok(())
    }

    fn damage(&self, _: DamageArea) {
        self.damaged.set(true);
    }

    fn resized(&self, _: WindowSize) -> Result<(), HandlerError> {
        self.damaged.set(true);
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        self.with(|contents| contents.handle(event)).unwrap_or(EventStatus::Ignored)
    }

    fn on_timer(&self, _: &TimerHandle) {
        self.with(Contents::tick);
    }
}

struct Contents {
    view: View,
    egui: egui::Context,
    input: Input,
    canvas: Canvas,
    native: Native,
    window: WindowContext,
    instance: Arc<Instance>,
    link: Arc<Mutex<Link>>,
    /// Present while the window can be seen. A hidden one counts as closed.
    audience: Option<Audience>,
    /// The keys whose presses the editor took, so that the host gets no release without its press.
    keys_down: Vec<Code>,
    cursor: MouseCursor,
    opened: Instant,
    next_look: Instant,
    next_frame: Option<Instant>,
    failing: bool,
    _timer: TimerHandle,
}

impl Contents {
    fn new(
        window: WindowContext,
        instance: Arc<Instance>,
        link: Arc<Mutex<Link>>,
    ) -> Result<Self, Box<dyn Error>> {
        let egui = egui::Context::default();
        view::prepare(&egui);
        let edits = Edits::new(Mix::of_process(), instance.clone());
        Ok(Self {
            view: View::new(edits, folders::data()),
            egui,
            input: Input::default(),
            canvas: Canvas::new(window.gl_context().ok_or("the window has no OpenGL")?)?,
            native: Native::new(&window)?,
            instance,
            link,
            audience: None,
            keys_down: Vec::new(),
            cursor: MouseCursor::Default,
            opened: Instant::now(),
            next_look: Instant::now(),
            next_frame: None,
            failing: false,
            _timer: window.create_timer(TICK)?,
            window,
        })
    }

    fn want_frame(&mut self) {
        self.next_frame = Some(Instant::now());
    }

    fn is_due(&self) -> bool {
        self.audience.is_some() && self.next_frame.is_some_and(|time| time <= Instant::now())
    }

    fn tick(&mut self) {
        if self.next_look <= Instant::now() {
            self.next_look = Instant::now() + LOOK;
            self.look();
        }
        let offered = mem::take(&mut self.link.lock().offered_keys);
        for (key, modifiers) in offered {
            self.input.key(&key, modifiers);
            self.want_frame();
        }
        if cfg!(target_os = "linux") {
            // baseview's own frames never start if it asks for the first before X11 shows the window.
            self.draw_if_due();
        } else if self.is_due() {
            self.window.request_redraw();
        }
    }

    fn look(&mut self) {
        if !self.native.is_visible() {
            self.audience = None;
            self.link.lock().wanted_keys = Wanted::Nothing;
            self.view.edits.let_go();
        } else if self.view.sees_change() || self.audience.is_none() {
            self.audience
                .get_or_insert_with(|| Audience::join(self.view.edits.mix.listening.clone()));
            self.want_frame();
        }
    }

    fn handle(&mut self, event: Event) -> EventStatus {
        match event {
            Event::Mouse(event) => {
                if matches!(event, MouseEvent::ButtonPressed { .. }) && !self.window.has_focus() {
                    // Without the keyboard, the mouse still works.
                    let _ = self.window.focus();
                }
                self.input.mouse(&event, self.pixels_per_point());
            }
            Event::Keyboard(event) => return self.handle_key(&event),
            Event::Window(WindowEvent::Focused) => {
                self.input.push(egui::Event::WindowFocused(true))
            }
            Event::Window(WindowEvent::Unfocused) => {
                self.input.push(egui::Event::WindowFocused(false));
            }
            _ => return EventStatus::Ignored,
        }
        self.want_frame();
        EventStatus::Captured
    }

    fn handle_key(&mut self, event: &KeyboardEvent) -> EventStatus {
        // A click just before may have given a text field the keyboard.
        self.draw_if_due();
        let is_press = event.state == KeyState::Down;
        let was_taken = self.keys_down.contains(&event.code);
        self.keys_down.retain(|&code| code != event.code);
        let taken = match is_press {
            true => self.link.lock().wanted_keys.includes(&event.key, event.modifiers),
            false => was_taken,
        };
        self.input.hold(event.modifiers);
        if taken && is_press {
            self.keys_down.push(event.code);
            self.input.key(&event.key, event.modifiers);
            self.want_frame();
        }
        self.native.finish_key(is_press, !taken);
        if taken { EventStatus::Captured } else { EventStatus::Ignored }
    }

    /// In a window that the host has made too small, everything is drawn smaller.
    fn pixels_per_point(&self) -> f32 {
        let WindowSize { physical, scale_factor, .. } = self.window.size();
        let backing = if NativeSize::<u32>::IS_LOGICAL { scale_factor as f32 } else { 1.0 };
        let pixels = vec2(physical.width as f32, physical.height as f32);
        (self.link.lock().scale * backing).min((pixels / MIN_SIZE).min_elem()).max(0.1)
    }

    fn draw_if_due(&mut self) {
        if !self.is_due() {
            return;
        }
        let (size, scale) = (self.window.size().physical, self.pixels_per_point());
        let points = vec2(size.width as f32, size.height as f32) / scale;
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, points)),
            time: Some(self.opened.elapsed().as_secs_f64()),
            max_texture_side: Some(self.canvas.longest_texture()),
            events: self.input.take(),
            ..RawInput::default()
        };
        input.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(scale);
        let mut output = self.egui.run_ui(input, |ui| self.view.show(ui));
        self.obey(&mut output);
        if self.input.has_more() {
            self.want_frame();
        }

        let shapes = self.egui.tessellate(output.shapes, scale);
        let painted = self.canvas.paint(size.into(), scale, &shapes, output.textures_delta);
        if let Err(error) = &painted {
            self.next_frame = Some(Instant::now() + RETRY);
            if !self.failing {
                nice_plug::nice_warn!("Pinna cannot draw its window: {error}");
            }
        }
        self.failing = painted.is_err();
    }

    /// Does what a frame asks for besides its picture.
    fn obey(&mut self, output: &mut egui::FullOutput) {
        self.link.lock().wanted_keys = Wanted::of(&self.egui);
        let viewport = output.viewport_output.get(&ViewportId::ROOT);
        self.next_frame = viewport.and_then(|it| Instant::now().checked_add(it.repaint_delay));
        for command in viewport.iter().flat_map(|viewport| &viewport.commands) {
            if let &ViewportCommand::InnerSize(points) = command {
                self.link.lock().request = Some(points);
                self.instance.outbox.ring();
            }
        }
        for command in output.platform_output.commands.drain(..) {
            if let OutputCommand::CopyText(text) = command {
                self.input.copy(text);
            }
        }
        let cursor = match output.platform_output.cursor_icon {
            CursorIcon::Grab | CursorIcon::PointingHand => MouseCursor::Hand,
            CursorIcon::ResizeNwSe => MouseCursor::NwseResize,
            CursorIcon::Text => MouseCursor::Text,
            _ => MouseCursor::Default,
        };
        if mem::replace(&mut self.cursor, cursor) != cursor {
            // A theme may lack it.
            let _ = self.window.set_mouse_cursor(cursor);
        }
    }
}
