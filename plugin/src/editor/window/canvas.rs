//! Puts egui's frames on the screen, with OpenGL.

#![allow(unsafe_code)]

use std::error::Error;
use std::sync::Arc;

use baseview::gl::GlContext;
use egui::{ClippedPrimitive, TexturesDelta};
use egui_glow::{Painter, glow};

type Failure = Box<dyn Error>;

pub(super) struct Canvas {
    context: GlContext,
    painter: Painter,
    /// Changes to the textures wait here until a frame succeeds.
    textures: TexturesDelta,
}

impl Canvas {
    pub(super) fn new(context: GlContext) -> Result<Self, Failure> {
        let painter = with_current(&context, || {
            // SAFETY: the context is current, and these are its functions.
            let functions = unsafe {
                glow::Context::from_loader_function_cstr(|name| context.get_proc_address(name))
            };
            Ok(Painter::new(Arc::new(functions), "", None, true)?)
        })?;
        Ok(Self { context, painter, textures: TexturesDelta::default() })
    }

    pub(super) fn longest_texture(&self) -> usize {
        self.painter.max_texture_side()
    }

    pub(super) fn paint(
        &mut self,
        pixels: [u32; 2],
        pixels_per_point: f32,
        shapes: &[ClippedPrimitive],
        textures: TexturesDelta,
    ) -> Result<(), Failure> {
        self.textures.append(textures);
        with_current(&self.context, || {
            self.painter.clear(pixels, [0.0, 0.0, 0.0, 1.0]);
            let textures = &mut self.textures;
            self.painter.paint_and_update_textures(pixels, pixels_per_point, shapes, textures);
            Ok(self.context.swap_buffers()?)
        })
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        self.textures.clear();
        // If the window has gone, what the painter holds goes with the context.
        let _ = with_current(&self.context, || {
            self.painter.destroy();
            Ok(())
        });
    }
}

/// The host and other plugins may draw on the same thread, so the context is current only briefly.
fn with_current<T>(
    context: &GlContext,
    action: impl FnOnce() -> Result<T, Failure>,
) -> Result<T, Failure> {
    // SAFETY: a context stays on its window's thread.
    unsafe { context.make_current() }?;
    let result = action();
    // SAFETY: likewise.
    unsafe { context.make_not_current() }?;
    result
}
