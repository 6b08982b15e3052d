//! Rigid models of the head.

mod fit;
mod legendre;
mod level;
mod personalise;
mod radial;
mod rigid;
pub(crate) mod sphere;
mod spheroid;

pub use self::fit::FittedHead;
pub use self::level::{RigidHeadError, rigid_head_level};
pub(crate) use self::personalise::personalise;
