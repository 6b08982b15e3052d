//! The parameters as the stages read them: smoothed, and once a block.

use pinna_hrtf::{Degrees, Direction, Metres};

use super::mover::{Aim, Mover};
use super::smoothing::direction::DirectionSmoother;
use super::smoothing::fade::{Fade, Switch};
use super::smoothing::smoother::{CONTROL_S, Smoother};
use super::smoothing::wrap::WrapGuard;
use crate::base::timing::Timing;
use crate::orientation::Orientation;
use crate::params::{Input, Mode, Motion, NearField, Param, Params, Role};

/// With this time constant 90 % of a turn of the head is followed in 20 ms.
const TRACKING_S: f32 = 0.003;
/// An incoming mode's resonators ring in before it is heard.
const MODE_WARM_S: f32 = 0.02;
const MODE_FADE_S: f32 = 0.04;

/// Every continuous control, each on the scale on which it should move evenly.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Smoothed {
    /// What the first source takes from the left and the right input, and the second from the right.
    pub(super) feeds: [f32; 3],
    log_distance: f32,
    distance_gain: f32,
    pub(super) enhance: f32,
    pub(super) clarity: f32,
    pub(super) binaural: f32,
    /// The shares of the near-field cues.
    pub(super) interaural: f32,
    pub(super) parallax: f32,
    pub(super) diffraction: f32,
    pub(super) air: f32,
    pub(super) room: f32,
    /// 1 while the room is on at all.
    pub(super) room_send: f32,
    /// The reciprocal of the room's decay time.
    pub(super) room_damping: f32,
    pub(super) gain: f32,
    pub(super) bypass: f32,
}

const SMOOTHED: usize = size_of::<Smoothed>() / size_of::<f32>();

impl Smoothed {
    fn of(params: &Params, distance: Metres) -> Self {
        Self {
            feeds: match params.input {
                Input::Mono => [0.5, 0.5, 0.0],
                Input::Left => [1.0, 0.0, 0.0],
                Input::Right => [0.0, 1.0, 0.0],
                // So that a width of 0 is the same as mono.
                Input::Stereo => [0.5, 0.0, 0.5],
            },
            log_distance: distance.0.ln(),
            distance_gain: params.distance_gain_percent / 100.0,
            enhance: params.enhance_percent / 100.0,
            clarity: params.clarity_percent / 100.0,
            binaural: params.binaural_percent / 100.0,
            interaural: matches!(params.near_field, NearField::Interaural | NearField::Parallax)
                .into(),
            parallax: (params.near_field == NearField::Parallax).into(),
            diffraction: (params.near_field == NearField::Diffraction).into(),
            air: params.air.into(),
            room: params.room_percent / 100.0,
            room_send: (params.room_percent > 0.0).into(),
            room_damping: params.room_decay_s.recip(),
            gain: params.gain.gain(),
            bypass: params.bypass.into(),
        }
    }
}

/// The state of the controls in the current block.
#[derive(Debug)]
pub(crate) struct Controls {
    /// The targets, unsmoothed.
    pub(super) params: Params,
    /// The azimuth to head for: that of `params`, except while it crosses ±180° the long way.
    azimuth: Degrees,
    /// The position to head for, from the lanes and the motion.
    pub(super) aim: Aim,
    pub(super) mover: Mover,
    /// Whether the targets may differ from those of the last block.
    pub(super) has_new_targets: bool,
    /// Whether the aim may have taken one of a host's steps. Any other step is a motion's own.
    pub(super) is_automated: bool,
    pub(super) smoothed: Smoothed,
    /// Whether `smoothed` or `listener` may have changed since the last block.
    pub(super) has_moved: bool,
    pub(super) distance: Metres,
    /// The gain for that distance, before it is eased off close to the head.
    pub(super) distance_gain: f32,
    pub(super) listener: Orientation,
    pub(super) mode: Switch<Mode>,
    /// The head as it was last set, which a locked source ignores.
    head: Orientation,
    wrap: WrapGuard,
    smoother: Smoother<SMOOTHED>,
    tracking: Smoother<4>,
    next: Next,
}

/// What has been set since the last block began.
#[derive(Debug, Default)]
struct Next {
    params: Option<Params>,
    /// An azimuth and an elevation that are newer than those.
    angles: Option<[Degrees; 2]>,
    listener: Option<Orientation>,
}

impl Controls {
    pub(crate) fn new(timing: Timing) -> Self {
        let params = Params::default();
        let smoothed = Smoothed::of(&params, params.distance);
        Self {
            params,
            azimuth: params.azimuth,
            aim: params.position().sight().into(),
            mover: Mover::new(timing),
            has_new_targets: true,
            is_automated: false,
            smoothed,
            has_moved: true,
            distance: params.distance,
            distance_gain: 1.0,
            listener: Orientation::default(),
            mode: Switch::new(params.mode, Fade::new(timing, MODE_WARM_S, MODE_FADE_S)),
            head: Orientation::default(),
            wrap: WrapGuard::new(timing),
            smoother: Smoother::new(timing, CONTROL_S, bytemuck::cast(smoothed)),
            tracking: Smoother::new(
                timing,
                TRACKING_S,
                Orientation::default().quaternion_near([0.0; 4]),
            ),
            next: Next::default(),
        }
    }

    #[inline]
    pub(crate) fn set_params(&mut self, params: &Params) {
        (self.next.params, self.next.angles) = (Some(*params), None);
    }

    #[inline]
    pub(super) fn set_angles(&mut self, angles: [Degrees; 2]) {
        self.next.angles = Some(angles);
    }

    #[inline]
    pub(super) fn set_listener(&mut self, listener: Orientation) {
        self.next.listener = Some(listener);
    }

    /// The parameters that were last set.
    pub(super) fn newest_params(&self) -> &Params {
        self.next.params.as_ref().unwrap_or(&self.params)
    }

    /// Takes what has been set as the targets of the block that begins, sounding or not.
    #[inline(always)]
    pub(crate) fn latch(&mut self) {
        self.is_automated = false;
        let Next { params, angles, listener } = &self.next;
        let is_set = params.is_some() || angles.is_some() || listener.is_some();
        let is_placed_anew = is_set || self.wrap.is_reckoning();
        self.has_new_targets = is_placed_anew || self.is_in_motion();
        if is_placed_anew {
            self.mover.forget_params();
        }
        if let Some(params) = self.next.params.take() {
            self.take_params(params);
        }
        if let Some(angles) = self.next.angles.take() {
            self.take_angles(angles);
        }
        if let Some(head) = self.next.listener.take() {
            self.head = head;
            self.follow_head();
        }
        self.mover.latch();
        self.azimuth = self.wrap.tick(self.params.azimuth);
    }

    /// Forgets how the source was moving. Silence does not, as a source travels on through it.
    pub(super) fn reset(&mut self) {
        self.wrap.reset();
        self.mover.reset();
    }

    #[inline(always)]
    fn take_angles(&mut self, [azimuth, elevation]: [Degrees; 2]) {
        self.params.azimuth = Degrees(Param::Azimuth.sanitise(azimuth.0));
        self.params.elevation = Degrees(Param::Elevation.sanitise(elevation.0));
    }

    #[inline(always)]
    fn take_params(&mut self, params: Params) {
        self.take_angles([params.azimuth, params.elevation]);
        // Most often nothing else is automated.
        if params != self.params {
            let course = |of: &Params| (of.motion, of.motion_sync, of.motion_reverse);
            self.is_automated = course(&params) == course(&self.params);
            self.params = params.sanitised();
            if params.role == Role::Monitor {
                // These run outside the voices.
                (self.params.room_percent, self.params.doppler) = (0.0, false);
            }
            self.smoother.set_target(self.levels_at(self.aim.distance));
            self.follow_head();
        }
    }

    #[inline(always)]
    fn levels_at(&self, distance: Metres) -> [f32; SMOOTHED] {
        bytemuck::cast(Smoothed::of(&self.params, distance))
    }

    #[inline(always)]
    fn follow_head(&mut self) {
        let head = if self.params.head_locked { Orientation::default() } else { self.head };
        self.tracking.set_target(head.quaternion_near(self.tracking.target()));
    }

    #[inline(always)]
    fn is_in_motion(&self) -> bool {
        self.params.motion != Motion::Off
    }

    /// The targets, with the azimuth that is to be believed.
    #[inline(always)]
    fn placed(&self) -> Params {
        Params { azimuth: self.azimuth, ..self.params }
    }

    #[inline(always)]
    fn take_aim(&mut self) {
        let aim = match self.is_in_motion() {
            true => self.mover.aim(&self.placed()),
            false => self.placed().position().sight().into(),
        };
        if aim.distance != self.aim.distance {
            self.smoother.set_target(self.levels_at(aim.distance));
        }
        self.aim = aim;
    }

    /// Where a source in motion is as this block begins. What starts now starts there, and under way.
    pub(super) fn origin(&self) -> Option<Aim> {
        self.is_in_motion().then(|| self.mover.origin(&self.placed()))
    }

    /// Has `smoother` head for the source, or for a place `offset` to the left of it.
    #[inline(always)]
    pub(super) fn steer(&self, smoother: &mut DirectionSmoother, offset: Degrees, is_fresh: bool) {
        if self.has_new_targets || is_fresh {
            smoother.set_target(turned(self.aim.direction, offset), is_fresh);
        }
        if is_fresh && let Some(origin) = self.origin() {
            smoother.trail_from(turned(origin.direction, offset));
        }
    }

    #[inline(always)]
    pub(crate) fn tick(&mut self, is_fresh: bool) {
        if self.has_new_targets || is_fresh {
            self.take_aim();
        }
        if is_fresh {
            self.smoother.jump_to(self.smoother.target());
            if let Some(origin) = self.origin() {
                self.smoother.trail_from(self.levels_at(origin.distance));
            }
            self.tracking.jump_to(self.tracking.target());
        }
        self.mode.tick(self.params.mode, is_fresh);

        let (controls_moved, head_moved) =
            (self.smoother.tick() | is_fresh, self.tracking.tick() | is_fresh);
        if controls_moved {
            self.smoothed = bytemuck::cast(self.smoother.value());
            self.distance = Metres(self.smoothed.log_distance.exp());
            self.distance_gain = (-self.smoothed.log_distance * self.smoothed.distance_gain).exp();
        }
        if head_moved {
            self.listener =
                Orientation::from_quaternion(self.tracking.value()).unwrap_or(self.listener);
        }
        self.has_moved = controls_moved | head_moved;
    }

    #[inline(always)]
    pub(super) fn is_at_rest(&self) -> bool {
        let Self {
            params,
            has_moved,
            mode,
            // These show in `has_moved`.
            smoother: _,
            tracking: _,
            smoothed: _,
            distance: _,
            distance_gain: _,
            listener: _,
            // These belong to `latch`, which is never skipped.
            next: _,
            wrap: _,
            azimuth: _,
            head: _,
            mover: _,
            has_new_targets: _,
            is_automated: _,
            // This changes only with new targets.
            aim: _,
        } = self;
        !has_moved && mode.is_at(params.mode)
    }
}

#[inline(always)]
fn turned(direction: Direction, leftward: Degrees) -> Direction {
    if leftward.0 == 0.0 {
        return direction;
    }
    let ([x, y, z], (sin, cos)) = (direction.vector(), leftward.radians().sin_cos());
    Direction::of([cos * x - sin * y, sin * x + cos * y, z]).unwrap_or(direction)
}
