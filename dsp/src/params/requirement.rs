//! Which parameters are heard only while another has certain values.

use std::fmt;

use super::choices::{HeadShape, Input, Mode, Output};
use super::scale::Choice;
use super::table::{Param, Params};

/// What another parameter must be for one to have any effect.
///
/// It displays as a clause: `Head is Sphere or Spheroid`, `Room is up`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Requirement {
    param: Param,
    /// The indices of the choices that meet it.
    indices: &'static [usize],
}

impl Param {
    /// What this parameter needs of another to have any effect, if it needs anything.
    pub fn requirement(self) -> Option<Requirement> {
        let (param, indices): (_, &[usize]) = match self {
            Self::Width => (Self::Input, &[Input::Stereo as _]),
            Self::EqBands => (Self::Mode, &[Mode::Eq as _]),
            Self::EnhanceAxis => (Self::Enhance, &[]),
            Self::RoomSize | Self::RoomDecay => (Self::Room, &[]),
            Self::HeadWidth | Self::HeadDepth | Self::EarDown | Self::EarBack => {
                (Self::Head, &[HeadShape::Sphere as _, HeadShape::Spheroid as _])
            }
            Self::HeadHeight | Self::HeadTilt => (Self::Head, &[HeadShape::Spheroid as _]),
            Self::SpeakerAngle => (Self::Output, &[Output::Speakers as _]),
            _ => return None,
        };
        Some(Requirement { param, indices })
    }
}

impl Requirement {
    /// The parameter that decides.
    pub fn param(self) -> Param {
        self.param
    }

    /// Its choices that meet the requirement. An amount has none, and must be above zero.
    pub fn choices(self) -> impl Iterator<Item = Choice> {
        self.indices.iter().map(move |&index| self.param.scale().choices()[index])
    }

    fn is_met_by(self, params: &Params) -> bool {
        let value = params.get(self.param);
        match self.indices {
            [] => value > 0.0,
            indices => indices.contains(&(value as usize)),
        }
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let labels: Vec<_> = self.choices().map(|choice| choice.label).collect();
        let state = if labels.is_empty() { "up" } else { &labels.join(" or ") };
        write!(f, "{} is {state}", self.param.name())
    }
}

impl Params {
    /// What keeps `param` from having any effect among these values, if anything does.
    pub fn unmet(&self, param: Param) -> Option<Requirement> {
        param.requirement().filter(|requirement| !requirement.is_met_by(self))
    }
}
