//! Pinna's binaural engine.
//!
//! A [`Model`] holds the filters that are designed from a set of head-related impulse responses,
//! and an [`Engine`] renders audio through it under the control of [`Params`].
//!
//! One idea runs through both: each direction and ear is a magnitude curve plus a delay. Every
//! feature adds curves or shifts delays, and a [`Mode`] is one way to turn a curve into a filter.

mod design;
mod fast_math;
mod grid;
mod head;
mod orientation;
mod output;
mod parallel;
mod params;
mod render;
mod response;
mod table;
mod timing;

pub use design::model::{Error, Model};
pub use head::{FittedHead, RigidHeadError, rigid_head_level};
pub use orientation::Orientation;
pub use output::{HeadphoneEq, HeadphoneEqError};
pub use params::{
    Choice, EnhanceAxis, EqBands, HeadShape, Input, Mode, NearField, Output, Param, Params,
    ParseError, Reference, Scale, Settings,
};
pub use pinna_hrtf::{Decibels, Degrees, Direction, Ears, Metres};
pub use render::engine::Engine;
pub use render::update::Update;
pub use response::{EqSettings, Response};
