//! The plugin's editor, in a window of the host's.

use anyhow::{Context, Result};

use crate::{Plugin, Size, Window};

impl Plugin {
    /// Shows the editor in a new window, at `scale` pixels to a point. Some hosts name none.
    pub fn open_editor(&mut self, scale: impl Into<Option<f64>>) -> Result<()> {
        self.close_editor()?;
        crate::window::prepare();
        self.on_main(|it| it.create_editor(scale.into()))?;
        let window = Window::new(self.editor_size()?)?;
        let attached = self.on_main(|it| it.attach_editor(&window));
        self.window = Some(window);
        attached
    }

    /// The window around the editor.
    pub fn window(&self) -> Result<&Window> {
        self.window.as_ref().context("the editor is not open")
    }

    /// Destroys the editor, and then its window.
    pub fn close_editor(&mut self) -> Result<()> {
        match self.window.take() {
            Some(_window) => self.on_main(|it| it.destroy_editor()),
            None => Ok(()),
        }
    }

    /// Destroys the window under the editor first, as careless hosts do.
    pub fn close_window_and_then_editor(&mut self) -> Result<()> {
        self.window.take().context("the editor is not open")?;
        self.idle()?;
        self.on_main(|it| it.destroy_editor())
    }

    /// The size that the plugin says its open editor has.
    pub fn editor_size(&mut self) -> Result<Size> {
        self.on_main(|it| it.editor_size())
    }

    /// Drags the edge of the host's window, as far toward `size` as the editor lets it go.
    pub fn resize_editor(&mut self, size: Size) -> Result<()> {
        let size = self.on_main(|it| it.resize_editor(size))?;
        self.window()?.resize(size)
    }

    /// Gives the window any size that the editor has asked for.
    pub(crate) fn follow_editor(&mut self) -> Result<()> {
        let size = self.record.news().wanted_size.take();
        self.window.as_ref().zip(size).map_or(Ok(()), |(window, size)| window.resize(size))
    }
}
