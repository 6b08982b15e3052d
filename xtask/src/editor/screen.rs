//! An open editor, and the host's main loop while a hand works it.

use std::path::Path;
use std::thread;
use std::time::Duration;

use anyhow::{Result, bail};
use pinna_host::{Edit, Plugin, Size};

use super::hand;

const PAUSE: Duration = Duration::from_millis(50);
/// Software rendering on a busy machine can take many seconds for its first frame.
const PATIENCE_PAUSES: usize = 1200;

/// A plugin whose editor is open.
pub(super) struct Open<'a> {
    pub plugin: &'a mut Plugin,
    /// All that the editor has told the host.
    pub edits: Vec<Edit>,
    window: usize,
}

impl<'a> Open<'a> {
    /// Returns once the editor has painted itself.
    pub(super) fn new(plugin: &'a mut Plugin, scale: impl Into<Option<f64>>) -> Result<Self> {
        plugin.open_editor(scale)?;
        let mut open = Self { window: plugin.window()?.editor()?, plugin, edits: Vec::new() };
        open.wait("the first frame", |open| hand::sees_picture(open.window))?;
        Ok(open)
    }

    /// Runs the host's main loop until `done` holds.
    pub(super) fn wait(
        &mut self,
        what: &str,
        mut done: impl FnMut(&mut Self) -> Result<bool>,
    ) -> Result<()> {
        for _ in 0..PATIENCE_PAUSES {
            self.pause()?;
            if done(self)? {
                return Ok(());
            }
        }
        bail!("waited in vain for {what}")
    }

    pub(super) fn pause(&mut self) -> Result<()> {
        thread::sleep(PAUSE);
        self.plugin.idle()?;
        self.edits.extend(self.plugin.take_edits());
        Ok(())
    }

    /// Moves the pointer to a pixel of the window.
    pub(super) fn point_at(&mut self, place: [i32; 2]) -> Result<()> {
        hand::point_at(self.window, place)?;
        self.pause()
    }

    pub(super) fn button(&mut self, down: bool) -> Result<()> {
        hand::button(down)?;
        self.pause()
    }

    pub(super) fn click(&mut self, at: [i32; 2]) -> Result<()> {
        self.point_at(at)?;
        hand::click()?;
        self.pause()
    }

    /// Presses each of `keys` in turn: a letter, `space`, `Return`, or `ctrl+` and a letter.
    pub(super) fn press(&mut self, keys: &[&str]) -> Result<()> {
        keys.iter().try_for_each(|key| hand::press(key).and_then(|()| self.pause()))
    }

    /// The window's size as the system has it.
    pub(super) fn size(&self) -> Result<Size> {
        self.plugin.window()?.editor_size()
    }

    pub(super) fn system_scale(&self) -> f64 {
        hand::system_scale(self.window)
    }

    pub(super) fn photograph(&self, path: &Path) -> Result<()> {
        hand::photograph(self.window, path)
    }
}

impl Drop for Open<'_> {
    fn drop(&mut self) {
        // A check that cares closes the editor itself.
        let _ = self.plugin.close_editor();
    }
}

/// White noise at about -12 dBFS, the same on every call.
pub(super) fn noise(frames: usize) -> Vec<f32> {
    let next = |state: &u32| Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
    let sample = |state: u32| 0.25 * state.cast_signed() as f32 / i32::MAX as f32;
    std::iter::successors(Some(1), next).map(sample).take(frames).collect()
}
