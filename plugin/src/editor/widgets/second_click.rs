//! Out of habit, people double-click on what one click picks from a menu or a browser.

use egui::{Context, Event, LayerId, Order, Pos2, RawInput};

/// The longest that systems allow by default, and a little travel of the hand.
const DOUBLE_CLICK_S: f64 = 0.5;
const DOUBLE_CLICK_POINTS: f32 = 6.0;

/// Drops the second click of such a pair, which would land on whatever lay beneath.
#[derive(Default)]
pub(crate) struct SecondClick {
    /// The last press on something that floats above the controls.
    first: Option<Press>,
    dropping: bool,
}

struct Press {
    at: Pos2,
    time: f64,
    layer: LayerId,
}

impl SecondClick {
    fn press(&mut self, context: &Context, at: Pos2, time: f64) {
        let layer = context.layer_id_at(at).filter(|layer| layer.order != Order::Background);
        self.dropping = self.first.as_ref().is_some_and(|first| {
            time - first.time < DOUBLE_CLICK_S
                && at.distance(first.at) < DOUBLE_CLICK_POINTS
                && layer != Some(first.layer)
        });
        if !self.dropping {
            self.first = layer.map(|layer| Press { at, time, layer });
        }
    }
}

impl egui::Plugin for SecondClick {
    fn debug_name(&self) -> &'static str {
        "SecondClick"
    }

    fn input_hook(&mut self, context: &Context, input: &mut RawInput) {
        let time = input.time.unwrap_or_else(|| context.input(|input| input.time));
        input.events.retain(|event| {
            let &Event::PointerButton { pos, pressed, .. } = event else { return true };
            if pressed {
                self.press(context, pos, time);
            }
            !self.dropping
        });
    }
}
