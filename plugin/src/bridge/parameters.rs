//! The host's parameters, made from the engine's table.
//!
//! nice-plug has no logarithmic range, so such a parameter holds the logarithm of its value. That
//! is also what a project stores. Everything outside this file sees the engine's units.

use std::collections::BTreeMap;
use std::sync::Arc;

use nice_plug::params::{InternalParamMut as _, Param as _};
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{
    BoolParam, FloatParam, FloatRange, IntParam, IntRange, ParamPtr, RemoteControlsPage,
};
use pinna_dsp::{Param, Params, Role, Scale};

use super::param_set::ParamSet;
use super::signals::Signals;

/// Every parameter, as it is shown and saved. Nothing here locks, and only `new` allocates.
pub(crate) struct Parameters {
    /// In the order of [`Param::ALL`], like `host_ids`.
    controls: Box<[Control]>,
    host_ids: Box<[u32]>,
    signals: Arc<Signals>,
}

enum Control {
    Number(FloatParam),
    Choice(IntParam),
    Switch(BoolParam),
}

/// Evaluates `$body` with `$inner` bound to the nice-plug parameter, whichever type it has.
macro_rules! with_inner {
    ($control:expr, $inner:ident => $body:expr) => {
        match $control {
            Control::Number($inner) => $body,
            Control::Choice($inner) => $body,
            Control::Switch($inner) => $body,
        }
    };
}

impl Parameters {
    /// The defaults. Every later change is announced on `signals`.
    pub(crate) fn new(signals: Arc<Signals>) -> Self {
        let all = || Param::ALL.iter().copied();
        Self {
            controls: all().map(Control::new).collect(),
            host_ids: all().map(host_id).collect(),
            signals,
        }
    }

    /// The parameter that a host knows by this number.
    pub(crate) fn find(&self, host_id: u32) -> Option<Param> {
        Some(Param::ALL[self.host_ids.iter().position(|&id| id == host_id)?])
    }

    /// One parameter's value, with the host's modulation.
    #[inline]
    pub(crate) fn get(&self, param: Param) -> f32 {
        match self.control(param) {
            Control::Number(number) => from_held(param, number.value()),
            Control::Choice(choice) => choice.value() as f32,
            Control::Switch(switch) => switch.value().into(),
        }
    }

    pub(crate) fn role(&self) -> Role {
        Role::ALL[self.get(Param::Role) as usize]
    }

    /// All the values.
    pub(crate) fn values(&self) -> Params {
        Params::from_fn(|param| self.get(param))
    }

    /// A value on the host's scale from 0 to 1.
    pub(crate) fn normalise(&self, param: Param, value: f32) -> f32 {
        match self.control(param) {
            Control::Number(number) => number.preview_normalized(to_held(param, value)),
            Control::Choice(choice) => choice.preview_normalized(value as i32),
            Control::Switch(switch) => switch.preview_normalized(value != 0.0),
        }
    }

    /// The inverse of [`Self::normalise`].
    pub(crate) fn denormalise(&self, param: Param, normalised: f32) -> f32 {
        match self.control(param) {
            Control::Number(number) => from_held(param, number.preview_plain(normalised)),
            Control::Choice(choice) => choice.preview_plain(normalised) as f32,
            Control::Switch(switch) => switch.preview_plain(normalised).into(),
        }
    }

    /// Changes a parameter, to be heard from the next block on.
    pub(crate) fn set(&self, param: Param, normalised: f32) {
        self.record(param, normalised);
        self.signals.changed.add(ParamSet::of(param));
    }

    /// Shows and saves a value that reaches the audio thread as automation.
    pub(crate) fn record(&self, param: Param, normalised: f32) {
        // SAFETY: this only stores to atomics. It is marked to keep it for wrappers, as this is.
        #[allow(unsafe_code)]
        let changed = with_inner!(self.control(param), inner => unsafe {
            inner._internal_set_normalized_value(normalised)
        });
        // These decide whether, and when, a monitor's ears are heard on every source.
        let lends_ears =
            || matches!(param, Param::Bypass | Param::Print) && self.role() == Role::Monitor;
        if changed && (param.rebuilds() || lends_ears()) {
            self.signals.ask_for_build();
        }
    }

    /// Sets what the host adds to the normalised value without saving it.
    pub(crate) fn modulate(&self, param: Param, offset: f32) {
        // SAFETY: as in `record`.
        #[allow(unsafe_code)]
        let _changed = with_inner!(self.control(param), inner => unsafe {
            inner._internal_modulate_value(offset)
        });
    }

    /// Puts a parameter on the next knob of a hardware controller's page.
    pub(crate) fn add_to_page(&self, page: &mut impl RemoteControlsPage, param: Param) {
        with_inner!(self.control(param), inner => page.add_param(inner));
    }

    /// How nice-plug refers to a parameter.
    pub(crate) fn pointer(&self, param: Param) -> ParamPtr {
        with_inner!(self.control(param), inner => inner.as_ptr())
    }

    fn control(&self, param: Param) -> &Control {
        &self.controls[param as usize]
    }
}

/// The number by which nice-plug describes a parameter to hosts, and projects refer to it.
pub(crate) fn host_id(param: Param) -> u32 {
    let step = |hash: u32, byte| hash.wrapping_mul(31).wrapping_add(u32::from(byte));
    param.id().bytes().fold(0, step) & 0x7fff_ffff
}

impl Control {
    fn new(param: Param) -> Self {
        let (name, default) = (param.name(), param.default());
        let (min, max) = param.scale().bounds();
        let parse = move |text: &str| param.parse(text).ok();
        let control = match param.scale() {
            Scale::Linear(..) | Scale::Logarithmic(..) => {
                let [min, max, default] = [min, max, default].map(|value| to_held(param, value));
                let number = FloatParam::new(name, default, FloatRange::Linear { min, max })
                    .with_value_to_string(Arc::new(move |held| {
                        param.format(from_held(param, held))
                    }))
                    .with_string_to_value(Arc::new(move |text| Some(to_held(param, parse(text)?))));
                Self::Number(number)
            }
            Scale::Choice(_) => {
                let (min, max) = (min as i32, max as i32);
                let choice = IntParam::new(name, default as i32, IntRange::Linear { min, max })
                    .with_value_to_string(Arc::new(move |index| param.format(index as f32)))
                    .with_string_to_value(Arc::new(move |text| Some(parse(text)? as i32)));
                Self::Choice(choice)
            }
            Scale::Switch => {
                let switch = BoolParam::new(name, default != 0.0)
                    .with_value_to_string(Arc::new(move |on| param.format(on.into())))
                    .with_string_to_value(Arc::new(move |text| Some(parse(text)? != 0.0)));
                Self::Switch(switch)
            }
        };
        match control {
            Self::Switch(switch) if param == Param::Bypass => Self::Switch(switch.make_bypass()),
            Self::Switch(switch) if param.rebuilds() => Self::Switch(switch.non_automatable()),
            Self::Number(number) if param.rebuilds() => Self::Number(number.non_automatable()),
            Self::Choice(choice) if param.rebuilds() => Self::Choice(choice.non_automatable()),
            control => control,
        }
    }
}

fn to_held(param: Param, value: f32) -> f32 {
    match param.scale() {
        Scale::Logarithmic(..) => value.log2(),
        _ => value,
    }
}

#[inline]
fn from_held(param: Param, held: f32) -> f32 {
    match param.scale() {
        Scale::Logarithmic(..) => held.exp2(),
        // A host's 0..1 does not hit round values exactly, and near misses would share no tables.
        _ if param.rebuilds() => (held * 1e3).round() / 1e3,
        _ => held,
    }
}

/// Leaves in `saved` a value in range for every parameter and nothing else, since nice-plug checks
/// none of it. What is absent takes its default, so that a state sounds the same wherever it lands.
pub(crate) fn sanitise(saved: &mut BTreeMap<String, ParamValue>) {
    let entry = |&param: &Param| (param.id().to_owned(), in_range(param, saved.get(param.id())));
    *saved = Param::ALL.iter().map(entry).collect();
}

fn in_range(param: Param, saved: Option<&ParamValue>) -> ParamValue {
    let held = match saved {
        Some(&ParamValue::F32(number)) if number.is_finite() => number,
        Some(&ParamValue::I32(index)) => index as f32,
        Some(&ParamValue::Bool(on)) => on.into(),
        _ => to_held(param, param.default()),
    };
    match param.scale() {
        Scale::Linear(..) => ParamValue::F32(param.sanitise(held)),
        // A trip through the engine's units would change the last bit of a good value.
        Scale::Logarithmic(min, max) => {
            let (min, max) = (min.log2(), max.log2());
            // The top of a host's scale gives this sum, which may round upward.
            ParamValue::F32(held.clamp(min, max.max(min + (max - min))))
        }
        Scale::Choice(_) => ParamValue::I32(param.sanitise(held) as i32),
        Scale::Switch => ParamValue::Bool(param.sanitise(held) != 0.0),
    }
}
