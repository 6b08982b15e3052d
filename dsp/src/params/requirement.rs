//! Which parameters are heard only while another has certain values.

use std::fmt;

use super::choices::{Coordinates, HeadShape, Input, Mode, Motion, MotionSync, Output, Role};
use super::scale::Choice;
use super::table::{Param, Params};

const MOVING: &[usize] = &[
    Motion::Orbit as _,
    Motion::Swing as _,
    Motion::Eight as _,
    Motion::Spiral as _,
    Motion::FlyBy as _,
    Motion::Wander as _,
    Motion::Path as _,
];

/// A monitor ignores all the others.
const ON_A_MONITOR: &[Param] = {
    use Param::*;
    &[
        Gain,
        Bypass,
        Head,
        HeadWidth,
        HeadDepth,
        HeadHeight,
        EarDown,
        EarBack,
        HeadTilt,
        Output,
        SpeakerAngle,
        Role,
        Print,
    ]
};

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
            Self::EnhanceAxis | Self::EnhanceBass => (Self::Enhance, &[]),
            Self::RoomSize | Self::RoomDecay => (Self::Room, &[]),
            Self::HeadWidth | Self::HeadDepth | Self::EarDown | Self::EarBack => {
                (Self::Head, &[HeadShape::Sphere as _, HeadShape::Spheroid as _])
            }
            Self::HeadHeight | Self::HeadTilt => (Self::Head, &[HeadShape::Spheroid as _]),
            Self::SpeakerAngle => (Self::Output, &[Output::Speakers as _]),
            Self::Azimuth | Self::Elevation | Self::Distance => {
                (Self::Coordinates, &[Coordinates::Polar as _])
            }
            Self::Right | Self::Front | Self::Up => {
                (Self::Coordinates, &[Coordinates::Cartesian as _])
            }
            Self::MotionSync | Self::MotionPhase | Self::MotionTilt | Self::MotionReverse => {
                (Self::Motion, MOVING)
            }
            // An orbit's size is the distance.
            Self::MotionDepth => (Self::Motion, MOVING.split_at(1).1),
            Self::MotionTime => (Self::MotionSync, &[MotionSync::Free as _]),
            Self::Print => (Self::Role, &[Role::Monitor as _]),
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
        let state = match &labels[..] {
            [] => "up".to_owned(),
            [others @ .., last] if others.len() > 1 => format!("{} or {last}", others.join(", ")),
            few => few.join(" or "),
        };
        write!(f, "{} is {state}", self.param.name())
    }
}

impl Params {
    /// What keeps `param` from having any effect among these values, if anything does.
    pub fn unmet(&self, param: Param) -> Option<Requirement> {
        if self.role == Role::Monitor && !ON_A_MONITOR.contains(&param) {
            return Some(Requirement { param: Param::Role, indices: &[Role::Source as _] });
        }
        let requirement = param.requirement()?;
        // The deciding parameter may itself be idle.
        self.unmet(requirement.param).or((!requirement.is_met_by(self)).then_some(requirement))
    }
}
