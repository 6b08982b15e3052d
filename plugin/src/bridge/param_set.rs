//! Sets of parameters, as one bit each.

use std::ops::{BitAnd, BitOr, Sub};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};

use pinna_dsp::Param;

const _: () = assert!(Param::ALL.len() <= u64::BITS as usize);

/// Some parameters. As an iterator, it gives them in the order of [`Param::ALL`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ParamSet(u64);

impl ParamSet {
    pub(crate) const ALL: Self = Self(u64::MAX >> (u64::BITS as usize - Param::ALL.len()));

    pub(crate) const fn of(param: Param) -> Self {
        Self(1 << param as u32)
    }

    pub(crate) const fn of_all(params: &[Param]) -> Self {
        match params {
            [] => Self(0),
            [first, rest @ ..] => Self(Self::of(*first).0 | Self::of_all(rest).0),
        }
    }

    pub(crate) fn insert(&mut self, param: Param) {
        *self = *self | Self::of(param);
    }

    pub(crate) fn contains(self, param: Param) -> bool {
        !(self & Self::of(param)).is_empty()
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }
}

impl Iterator for ParamSet {
    type Item = Param;

    fn next(&mut self) -> Option<Param> {
        let param = *Param::ALL.get(self.0.trailing_zeros() as usize)?;
        *self = *self - Self::of(param);
        Some(param)
    }
}

impl BitOr for ParamSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for ParamSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for ParamSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// A [`ParamSet`] that threads share without a lock.
#[derive(Default)]
pub(crate) struct SharedParamSet(AtomicU64);

impl SharedParamSet {
    pub(crate) fn get(&self) -> ParamSet {
        ParamSet(self.0.load(Acquire))
    }

    pub(crate) fn set(&self, params: ParamSet) {
        self.0.store(params.0, Release);
    }

    pub(crate) fn add(&self, params: ParamSet) {
        self.0.fetch_or(params.0, AcqRel);
    }

    pub(crate) fn remove(&self, params: ParamSet) {
        self.0.fetch_and(!params.0, AcqRel);
    }

    /// Empties the set, and returns what was in it.
    pub(crate) fn take(&self) -> ParamSet {
        // Looking is much cheaper than swapping.
        match self.0.load(Relaxed) {
            0 => ParamSet(0),
            _ => ParamSet(self.0.swap(0, Acquire)),
        }
    }
}
