//! The song that the host plays, as it tells a plugin of it.

use pinna_dsp::{SongPosition, Transport};

/// A transport that moves on with each block.
#[derive(Clone, Copy)]
pub(crate) struct Song {
    pub transport: Transport,
    pub sample_rate: f64,
}

impl Song {
    pub(crate) fn pass(&mut self, frames: usize) {
        let Transport { tempo_bpm, beats_per_bar, position: Some(position) } = &mut self.transport
        else {
            return;
        };
        let seconds = frames as f64 / self.sample_rate;
        position.seconds += seconds;
        position.beats += seconds * *tempo_bpm / 60.0;
        let bars = ((position.beats - position.bar_start_beats) / *beats_per_bar).floor();
        position.bar_start_beats += bars * *beats_per_bar;
    }

    /// A host that is stopped still tells where it stands.
    pub(crate) fn position(self) -> SongPosition {
        self.transport.position.unwrap_or_default()
    }

    /// The time signature, counted in eighths.
    pub(crate) fn metre(self) -> [u16; 2] {
        [(2.0 * self.transport.beats_per_bar) as u16, 8]
    }
}
