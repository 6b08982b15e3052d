//! The inner loops, written once for every instruction set, and tested against plain ones.

pub(super) mod convolver;
pub(super) mod delay_line;
pub(super) mod fast_fir;
pub(super) mod fir;
pub(super) mod fractional_delay;
pub(super) mod one_pole;
pub(super) mod resonators;
pub(crate) mod simd;
#[cfg(test)]
pub(super) mod testing;
