//! Rigid models of the head.

pub(crate) mod extrapolation;
mod fit;
mod legendre;
mod level;
mod personalise;
mod radial;
mod rigid;
mod shadow;
pub(crate) mod sphere;
mod spheroid;

pub use self::fit::FittedHead;
pub use self::level::{RigidHeadError, rigid_head_level};
pub(crate) use self::personalise::personalise;
