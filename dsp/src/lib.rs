//! Pinna's binaural engine.
//!
//! A [`Model`] holds the filters that are designed from a set of head-related impulse responses,
//! and an [`Engine`] renders audio through it under the control of [`Params`].
//!
//! One idea runs through both: each direction and ear is a magnitude curve plus a delay. Every
//! feature adds curves or shifts delays, and a [`Mode`] is one way to turn a curve into a filter.
//!
//! `docs/embedding.md` is a guide to using it in a game or an app, with the example `scene`.

mod apo;
mod base;
mod design;
mod model;
mod motion;
mod orientation;
mod params;
mod prepare;
mod render;
mod response;

pub use apo::{HeadphoneEq, HeadphoneEqError};
pub use design::build::Error;
pub use design::head::{FittedHead, RigidHeadError, rigid_head_level};
pub use model::Model;
pub use motion::clock::{Cycles, SongPosition, Transport};
pub use motion::path::{MotionPath, PathError, Waypoint};
pub use motion::position::Position;
pub use motion::trajectory::{MotionData, Trajectory};
pub use orientation::Orientation;
pub use params::{
    Choice, Coordinates, EnhanceAxis, EnhanceBass, EqBands, HeadShape, Input, Mode, Motion,
    MotionSync, NearField, Output, Param, Params, ParseError, Reference, Requirement, Role, Scale,
    Settings,
};
pub use pinna_hrtf::{
    BuiltIn, Decibels, Degrees, Direction, Ears, Error as HrtfError, HrirSet, Measurement, Metres,
    Note,
};
pub use render::blind_switch::BlindSwitch;
pub use render::engine::Engine;
pub use render::update::{InstallError, Update};
pub use response::{EqSettings, Response};

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct EmbeddingGuide;
