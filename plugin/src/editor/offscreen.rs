//! The editor without a window, for the benchmark of its frames.

use egui::{Context, Pos2, RawInput, Rect};
use pinna_dsp::Param;

use super::edits::Edits;
use super::view::{self, DEFAULT_SIZE, View};
use crate::mix::{Membership, Mix};

/// One track's editor in a mix of its own.
pub struct Offscreen {
    view: View,
    context: Context,
    tracks: Vec<Membership>,
    frames: u32,
}

impl Offscreen {
    /// A mix of named tracks that are spread around the head, with its tables built.
    pub fn new(tracks: u16) -> Self {
        let (mix, context) = (Mix::new(), Context::default());
        let track = |index: u16| {
            let member = mix.join();
            member.instance.set_label(Some(&format!("Audio {}", index + 1)), None);
            member.instance.edit(Param::Distance, 0.5 + 0.3 * f32::from(index));
            member
        };
        let tracks = Vec::from_iter((0..tracks.max(1)).map(track));
        let home = tracks[0].instance.clone();
        home.builder.show();
        home.builder.refresh();
        view::prepare(&context);
        Self { view: View::new(Edits::new(mix, home), None), context, tracks, frames: 0 }
    }

    /// Shows the list of tracks beside the panner.
    pub fn list_tracks(&mut self) {
        self.view.header.panel = super::header::Panel::Tracks;
    }

    /// Moves the other tracks on, as their hosts' automation would.
    pub fn move_tracks(&mut self) {
        for (index, member) in self.tracks.iter().enumerate().skip(1) {
            member.instance.edit(Param::Azimuth, 137.5 * index as f32 + self.frames as f32);
        }
    }

    /// Does all that a window does for a frame but the graphics driver's part, and returns the
    /// number of meshes.
    pub fn frame(&mut self) -> usize {
        self.frames += 1;
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, DEFAULT_SIZE)),
            time: Some(f64::from(self.frames) / 30.0),
            ..RawInput::default()
        };
        self.view.sees_change();
        let mut output = self.context.run_ui(input, |ui| self.view.show(ui));
        output.textures_delta.clear();
        self.context.tessellate(output.shapes, 1.0).len()
    }
}
