//! The side of a VST3 plugin that the host's UI thread talks to.

use std::ffi::CStr;
use std::ptr;
use std::sync::atomic::Ordering::Relaxed;

use pinna_dsp::Param;
use vst3::ComRef;
use vst3::Steinberg::Vst::ChannelContext::{IInfoListenerTrait, kChannelColorKey, kChannelNameKey};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use super::component::{Component, forward};
use super::view::View;
use super::{ardour, text_of};
use crate::editor::Editor;

impl IEditControllerTrait for Component {
    unsafe fn getParameterInfo(&self, index: int32, answer: *mut ParameterInfo) -> tresult {
        let param =
            usize::try_from(index).ok().and_then(|index| match self.in_ardour.load(Relaxed) {
                true => ardour::param_at(index),
                false => Param::ALL.get(index).copied(),
            });
        // SAFETY: the host passes a place for the answer.
        param.map_or(kInvalidArgument, |param| unsafe {
            self.inner.getParameterInfo(param as int32, answer)
        })
    }

    unsafe fn setParamNormalized(&self, id: ParamID, value: ParamValue) -> tresult {
        let params = &self.instance.params;
        let Some(param) = params.find(id).filter(|_| value.is_finite()) else {
            return kInvalidArgument;
        };
        let value = value.clamp(0.0, 1.0) as f32;
        if self.instance.outbox.held().contains(param) {
            return kResultOk;
        }
        // Hosts repeat their automation here for display, late. Playing that would pull it back.
        match self.automated.get().contains(param) {
            true => params.record(param, value),
            false => params.set(param, value),
        }
        kResultOk
    }

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        // SAFETY: the host passes null or one of its objects.
        let handler = unsafe { ComRef::from_raw(handler) };
        self.messenger.set_handler(handler.map(|handler| handler.to_com_ptr()));
        if let Some(handler) = handler {
            self.start_rounds(Some(handler.upcast()));
        }
        kResultOk
    }

    unsafe fn createView(&self, name: FIDString) -> *mut IPlugView {
        // SAFETY: both are C strings.
        let is_editor =
            name.is_null() || unsafe { CStr::from_ptr(name) == CStr::from_ptr(ViewType::kEditor) };
        match is_editor && Editor::is_available() {
            true => View::create(self.instance.clone(), self.in_ardour.load(Relaxed)),
            false => ptr::null_mut(),
        }
    }

    forward! { IEditControllerTrait:
        setComponentState(state: *mut IBStream) -> tresult;
        setState(state: *mut IBStream) -> tresult;
        getState(state: *mut IBStream) -> tresult;
        getParameterCount() -> int32;
        getParamStringByValue(id: ParamID, value: ParamValue, answer: *mut String128) -> tresult;
        getParamValueByString(id: ParamID, text: *mut TChar, answer: *mut ParamValue) -> tresult;
        normalizedParamToPlain(id: ParamID, value: ParamValue) -> ParamValue;
        plainParamToNormalized(id: ParamID, value: ParamValue) -> ParamValue;
        getParamNormalized(id: ParamID) -> ParamValue;
    }
}

/// Its presence tells a host that it may offer the parameters that cannot be automated.
impl IEditControllerHostEditingTrait for Component {
    unsafe fn beginEditFromHost(&self, _: ParamID) -> tresult {
        kResultOk
    }

    unsafe fn endEditFromHost(&self, _: ParamID) -> tresult {
        kResultOk
    }
}

impl IInfoListenerTrait for Component {
    unsafe fn setChannelContextInfos(&self, list: *mut IAttributeList) -> tresult {
        let mut name: String128 = [0; 128];
        let (size, mut argb) = (size_of_val(&name) as u32, 0);
        // SAFETY: the host passes null or its list, and `name` has `size` bytes.
        unsafe {
            let Some(list) = ComRef::from_raw(list) else { return kInvalidArgument };
            let has_name = list.getString(kChannelNameKey, name.as_mut_ptr(), size) == kResultOk;
            let has_colour = list.getInt(kChannelColorKey, &mut argb) == kResultOk;
            let [.., red, green, blue] = argb.to_be_bytes();
            let name = has_name.then(|| text_of(&name));
            self.instance.set_label(name.as_deref(), has_colour.then_some([red, green, blue]));
        }
        // Ardour reads the latency before it loads a state, and lends no timer until an editor opens.
        // Telling it during the load would deadlock it on a preset. It names the track afterwards.
        if self.in_ardour.load(Relaxed) {
            self.messenger.announce_latency();
        }
        kResultOk
    }
}
