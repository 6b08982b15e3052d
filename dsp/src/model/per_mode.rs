//! One value for each mode.

use std::ops::{Index, IndexMut};

use crate::params::Mode;

/// A new [`Mode`] does not compile until it has a field here, and then until everything that makes
/// one of these has filled it.
#[derive(Debug)]
pub(crate) struct PerMode<T> {
    pub(crate) fir: T,
    pub(crate) iir: T,
    pub(crate) eq: T,
}

impl<T> PerMode<T> {
    pub(crate) fn from_fn(mut value: impl FnMut(Mode) -> T) -> Self {
        Self { fir: value(Mode::Fir), iir: value(Mode::Iir), eq: value(Mode::Eq) }
    }

    pub(crate) fn zip_with<U, V>(
        self,
        other: PerMode<U>,
        combine: impl Fn(T, U) -> V,
    ) -> PerMode<V> {
        PerMode {
            fir: combine(self.fir, other.fir),
            iir: combine(self.iir, other.iir),
            eq: combine(self.eq, other.eq),
        }
    }
}

impl<T> Index<Mode> for PerMode<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, mode: Mode) -> &T {
        match mode {
            Mode::Fir => &self.fir,
            Mode::Iir => &self.iir,
            Mode::Eq => &self.eq,
        }
    }
}

impl<T> IndexMut<Mode> for PerMode<T> {
    #[inline(always)]
    fn index_mut(&mut self, mode: Mode) -> &mut T {
        match mode {
            Mode::Fir => &mut self.fir,
            Mode::Iir => &mut self.iir,
            Mode::Eq => &mut self.eq,
        }
    }
}
