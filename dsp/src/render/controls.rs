//! The parameters as the stages read them: smoothed, and once a block.

use pinna_hrtf::{Degrees, Metres};

use super::smoothing::fade::{Fade, Switch};
use super::smoothing::smoother::{CONTROL_S, Smoother};
use super::smoothing::wrap::WrapGuard;
use crate::base::timing::Timing;
use crate::orientation::Orientation;
use crate::params::{Input, Mode, NearField, Param, Params};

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
    fn of(params: &Params) -> Self {
        Self {
            feeds: match params.input {
                Input::Mono => [0.5, 0.5, 0.0],
                Input::Left => [1.0, 0.0, 0.0],
                Input::Right => [0.0, 1.0, 0.0],
                // So that a width of 0 is the same as mono.
                Input::Stereo => [0.5, 0.0, 0.5],
            },
            log_distance: params.distance.0.ln(),
            distance_gain: params.distance_gain_percent / 100.0,
            enhance: params.enhance_percent / 100.0,
            clarity: params.clarity_percent / 100.0,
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
    pub(super) azimuth: Degrees,
    /// Whether the targets may differ from those of the last block.
    pub(super) has_new_targets: bool,
    pub(super) smoothed: Smoothed,
    /// Whether `smoothed` or `listener` may have changed since the last block.
    pub(super) has_moved: bool,
    pub(super) distance: Metres,
    /// The gain for that distance, before it is eased off close to the head.
    pub(super) distance_gain: f32,
    pub(super) listener: Orientation,
    pub(super) mode: Switch<Mode>,
    wrap: WrapGuard,
    smoother: Smoother<SMOOTHED>,
    tracking: Smoother<4>,
    next: Next,
}

/// What has been set since the last block began.
#[derive(Debug, Default)]
struct Next {
    params: Option<Params>,
    listener: Option<Orientation>,
}

impl Controls {
    pub(crate) fn new(timing: Timing) -> Self {
        let params = Params::default();
        let smoothed = Smoothed::of(&params);
        Self {
            params,
            azimuth: params.azimuth,
            has_new_targets: true,
            smoothed,
            has_moved: true,
            distance: params.distance,
            distance_gain: 1.0,
            listener: Orientation::default(),
            mode: Switch::new(params.mode, Fade::new(timing, MODE_WARM_S, MODE_FADE_S)),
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
        self.next.params = Some(*params);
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
        self.has_new_targets =
            self.next.params.is_some() || self.next.listener.is_some() || self.wrap.is_reckoning();
        if let Some(params) = self.next.params.take() {
            self.take_params(params);
        }
        if let Some(listener) = self.next.listener.take() {
            self.tracking.set_target(listener.quaternion_near(self.tracking.target()));
        }
        self.azimuth = self.wrap.tick(self.params.azimuth);
    }

    /// Forgets how the source was moving. Silence does not, as a source travels on through it.
    pub(super) fn reset(&mut self) {
        self.wrap.reset();
    }

    #[inline(always)]
    fn take_params(&mut self, params: Params) {
        self.params.azimuth = Degrees(Param::Azimuth.sanitise(params.azimuth.0));
        self.params.elevation = Degrees(Param::Elevation.sanitise(params.elevation.0));
        // Most often nothing else is automated.
        if params != self.params {
            self.params = params.sanitised();
            self.smoother.set_target(bytemuck::cast(Smoothed::of(&self.params)));
        }
    }

    #[inline(always)]
    pub(crate) fn tick(&mut self, is_fresh: bool) {
        if is_fresh {
            self.smoother.jump_to(self.smoother.target());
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
            has_new_targets: _,
        } = self;
        !has_moved && mode.is_at(params.mode)
    }
}
