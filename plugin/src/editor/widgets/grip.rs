//! The pointer, wheel and keys, read in one way for everything that can be dragged.

use egui::{
    Event, EventFilter, InputState, Key, Modifiers, MouseWheelUnit, Response, Ui, Vec2, vec2,
};

/// The share of a movement that counts while Shift is down.
const FINE: f32 = 0.2;
/// How far a touchpad scrolls for one notch of a wheel.
const POINTS_PER_NOTCH: f32 = 40.0;

/// Keeps a drag alive when the pointer leaves the window, which egui would take for its end.
pub(crate) struct DragOutside;

impl egui::Plugin for DragOutside {
    fn debug_name(&self) -> &'static str {
        "DragOutside"
    }

    fn input_hook(&mut self, context: &egui::Context, input: &mut egui::RawInput) {
        let mut down = context.input(|input| input.pointer.any_down());
        input.events.retain(|event| {
            if let Event::PointerButton { pressed, .. } = event {
                down = *pressed;
            }
            !(down && *event == Event::PointerGone)
        });
    }
}

/// Marks a control that is worked by a [`Grip`].
#[derive(Clone)]
struct Gripped;

/// Whether the control with this id is worked by the arrow keys, and has no use for Enter.
pub(crate) fn is_gripped(context: &egui::Context, id: egui::Id) -> bool {
    context.data(|data| data.get_temp::<Gripped>(id)).is_some()
}

/// What was done to a control in this frame.
pub(crate) struct Grip {
    /// The button is down on it.
    pub held: bool,
    /// How far it was dragged, in points.
    pub drag: Vec2,
    /// Presses of the arrow keys, positive to the right and upward.
    pub keys: Vec2,
    /// Notches of the wheel, positive upward.
    pub wheel: f32,
    pub reset: bool,
}

impl Grip {
    pub(crate) fn read(ui: &Ui, response: &Response) -> Self {
        let held =
            response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_down());
        let drag = pointer_travel(ui, response, held);
        let (hovered, focused) = (response.hovered(), response.has_focus());
        if focused {
            let arrows = EventFilter {
                horizontal_arrows: true,
                vertical_arrows: true,
                ..EventFilter::default()
            };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
            ui.data_mut(|data| data.insert_temp(response.id, Gripped));
        }
        let reset = response.double_clicked() || response.triple_clicked();
        ui.input(|input| Self {
            held,
            drag: drag * gearing(input.modifiers),
            keys: if focused { arrow_keys(input) } else { Vec2::ZERO },
            wheel: if hovered { wheel(input) } else { 0.0 },
            reset,
        })
    }
}

/// Unlike egui's own drag, this has no dead zone and counts the last move before a release.
fn pointer_travel(ui: &Ui, response: &Response, held: bool) -> Vec2 {
    let (pointer, origin) =
        ui.input(|input| (input.pointer.latest_pos(), input.pointer.press_origin()));
    let id = response.id.with("pointer");
    let last = ui.data(|data| data.get_temp::<egui::Pos2>(id));
    let from = last.or(origin.filter(|_| held));
    ui.data_mut(|data| match pointer.or(from).filter(|_| held) {
        Some(position) => drop(data.insert_temp(id, position)),
        None => data.remove::<egui::Pos2>(id),
    });
    from.zip(pointer).map_or(Vec2::ZERO, |(from, to)| to - from)
}

fn gearing(modifiers: Modifiers) -> f32 {
    if modifiers.shift { FINE } else { 1.0 }
}

fn arrow_keys(input: &InputState) -> Vec2 {
    let presses = |key| input.num_presses(key) as f32;
    let right = presses(Key::ArrowRight) - presses(Key::ArrowLeft);
    let up = presses(Key::ArrowUp) - presses(Key::ArrowDown);
    vec2(right, up) * gearing(input.modifiers)
}

fn wheel(input: &InputState) -> f32 {
    let notches = |event: &Event| match *event {
        Event::MouseWheel { unit, delta, modifiers, .. } => {
            let scale = if unit == MouseWheelUnit::Point { POINTS_PER_NOTCH } else { 1.0 };
            // macOS turns the wheel sideways while Shift is down.
            (delta.x + delta.y) / scale * gearing(modifiers)
        }
        _ => 0.0,
    };
    input.events.iter().map(notches).sum()
}
