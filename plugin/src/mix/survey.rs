//! Every track at a glance, and how each differs from the rest.

use std::sync::Arc;

use pinna_dsp::{Motion, Param, Params, Position, Role};

use crate::instance::{Instance, Label};
use crate::listening::HEAD;
use crate::state::{HrtfChoice, Switches};

/// The mode, the tone and the space.
pub(crate) const SOUND: [Param; 15] = {
    use Param::*;
    [
        Mode,
        Reference,
        EqBands,
        Binaural,
        Enhance,
        EnhanceAxis,
        EnhanceBass,
        Clarity,
        NearField,
        DistanceGain,
        Air,
        Doppler,
        Room,
        RoomSize,
        RoomDecay,
    ]
};

/// Whether the sources of a mix are usually alike in `param`.
pub(crate) fn is_shared(param: Param) -> bool {
    SOUND.contains(&param) || HEAD.contains(&param)
}

#[derive(Clone, PartialEq)]
pub(crate) struct Track {
    pub(crate) instance: Arc<Instance>,
    pub(crate) label: Label,
    pub(crate) values: Params,
    /// Where its motion has brought it.
    pub(crate) position: Position,
    pub(crate) set: HrtfChoice,
    pub(crate) has_eq: bool,
    pub(crate) switches: Switches,
}

impl Track {
    pub(super) fn of(instance: Arc<Instance>) -> Self {
        let values = instance.params.values();
        let (set, has_eq, switches) = instance
            .project
            .read(|it| (it.saved.hrtf.choice(), it.saved.headphones.is_some(), it.saved.switches));
        let position = match values.motion {
            Motion::Off => values.position(),
            _ => instance.motion().position(&values),
        };
        Self { label: instance.label(), instance, values, position, set, has_eq, switches }
    }

    pub(crate) fn is_source(&self) -> bool {
        self.values.role == Role::Source
    }
}

/// Tells how a source departs from what most of them have.
pub(crate) struct Differences<'a> {
    usual: Vec<(Param, f32)>,
    set: Option<&'a HrtfChoice>,
}

impl<'a> Differences<'a> {
    pub(crate) fn among(tracks: &'a [Track]) -> Self {
        let sources = || tracks.iter().filter(|track| track.is_source());
        let sound = |track: &Track| {
            (SOUND.map(|param| track.values.get(param)), HEAD.map(|param| track.values.get(param)))
        };
        // Most tracks are alike, so each kind is looked at once.
        let kinds = counted(sources().map(|track| (sound(track), 1)));
        let usual = |(index, param): (usize, Param)| {
            let values = kinds.iter().filter_map(|((sound, head), count)| {
                Some((rounded(*sound.iter().chain(head).nth(index)?), *count))
            });
            Some((param, commonest(values)?))
        };
        let usual = SOUND.into_iter().chain(HEAD).enumerate().filter_map(usual).collect();
        Self { usual, set: commonest(sources().map(|track| (&track.set, 1))) }
    }

    pub(crate) fn has_other_set(&self, track: &Track) -> bool {
        track.is_source() && self.set != Some(&track.set)
    }

    /// Each parameter that is heard on `track` and has another value, with the usual one.
    pub(crate) fn of(&self, track: &Track) -> Vec<(Param, f32)> {
        let differs = |&(param, usual): &(Param, f32)| {
            let own = track.values.get(param);
            track.is_source()
                && own != usual
                && rounded(own) != usual
                && track.values.unmet(param).is_none()
        };
        self.usual.iter().copied().filter(differs).collect()
    }
}

/// A host's own rounding makes no difference.
fn rounded(value: f32) -> f32 {
    (value * 100.0).round() / 100.0
}

/// Adds up the counts of equal values.
fn counted<T: PartialEq>(values: impl Iterator<Item = (T, usize)>) -> Vec<(T, usize)> {
    let mut counts: Vec<(T, usize)> = Vec::new();
    for (value, more) in values {
        match counts.iter_mut().find(|(other, _)| *other == value) {
            Some((_, count)) => *count += more,
            None => counts.push((value, more)),
        }
    }
    counts
}

/// Of equally common values, the first.
fn commonest<T: PartialEq>(values: impl Iterator<Item = (T, usize)>) -> Option<T> {
    counted(values).into_iter().rev().max_by_key(|&(_, count)| count).map(|(value, _)| value)
}
