//! The parts of a running engine that can be replaced.

use super::playback::Route;
use super::renderer::Renderer;
use super::stages::equaliser::Equaliser;

/// A part on its way into an [`Engine`](crate::Engine), or a replaced one on its way out.
#[derive(Debug)]
pub struct Update(pub(crate) Part);

#[derive(Debug)]
pub(crate) enum Part {
    Model(Box<Renderer>, Box<Route>),
    Headphones(Box<Equaliser>),
}
