//! The constants and the arithmetic that everything else shares. Nothing here allocates.

pub(crate) mod fast_math;
pub(crate) mod grid;
pub(crate) mod interpolation;
pub(crate) mod lanes;
pub(crate) mod timing;
