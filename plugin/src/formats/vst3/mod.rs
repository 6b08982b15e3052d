//! The VST3 entry points and their factory.

#![allow(non_snake_case)]

mod ardour;
mod component;
mod context;
mod controller;
mod keys;
mod messenger;
mod ramps;
mod timer;
mod view;

use std::ffi::c_void;
use std::ptr;

use nice_plug::wrapper::vst3::PluginInfo;
use parking_lot::Mutex;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use self::component::Component;
use super::description::Pinna;

#[unsafe(no_mangle)]
extern "system" fn GetPluginFactory() -> *mut IPluginFactory {
    let info = PluginInfo::for_plugin::<Pinna>();
    let factory = ComWrapper::new(Factory { info, context: Mutex::new(None) });
    let interface = factory.to_com_ptr::<IPluginFactory>();
    interface.map_or(ptr::null_mut(), |interface| interface.into_raw())
}

// Two of the three systems also pass a handle to the library, which C allows us to ignore.
#[cfg_attr(target_os = "macos", unsafe(export_name = "bundleEntry"))]
#[cfg_attr(windows, unsafe(export_name = "InitDll"))]
#[cfg_attr(not(any(windows, target_os = "macos")), unsafe(export_name = "ModuleEntry"))]
extern "system" fn enter() -> bool {
    nice_plug::wrapper::setup_logger::<Pinna>();
    true
}

#[cfg_attr(target_os = "macos", unsafe(export_name = "bundleExit"))]
#[cfg_attr(windows, unsafe(export_name = "ExitDll"))]
#[cfg_attr(not(any(windows, target_os = "macos")), unsafe(export_name = "ModuleExit"))]
extern "system" fn exit() -> bool {
    true
}

/// VST3's answer to a question.
fn verdict(yes: bool) -> tresult {
    if yes { kResultTrue } else { kResultFalse }
}

/// The text in one of VST3's fixed strings.
fn text_of(letters: &Vst::String128) -> String {
    let length = letters.iter().position(|&letter| letter == 0).unwrap_or(letters.len());
    String::from_utf16_lossy(&letters[..length])
}

struct Factory {
    info: PluginInfo,
    /// On Linux, this may be where a host offers its run loop.
    context: Mutex<Option<ComPtr<FUnknown>>>,
}

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

/// Answers the host's question about class number `index`, of which there is one.
///
/// # Safety
/// `answer` is null or can be written to.
unsafe fn describe<T>(index: int32, answer: *mut T, description: T) -> tresult {
    if index != 0 || answer.is_null() {
        return kInvalidArgument;
    }
    // SAFETY: it is not null.
    unsafe { answer.write(description) };
    kResultOk
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        // SAFETY: the host passes a place for the answer.
        unsafe { describe(0, info, self.info.create_factory_info()) }
    }

    unsafe fn countClasses(&self) -> int32 {
        1
    }

    unsafe fn getClassInfo(&self, index: int32, info: *mut PClassInfo) -> tresult {
        // SAFETY: the host passes a place for the answer.
        unsafe { describe(index, info, self.info.create_class_info()) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        object: *mut *mut c_void,
    ) -> tresult {
        // SAFETY: a class id is 16 bytes.
        let class = unsafe { class.cast::<[u8; 16]>().as_ref() };
        if class != Some(self.info.cid) || interface.is_null() || object.is_null() {
            return kInvalidArgument;
        }
        let component = ComWrapper::new(Component::new(self.context.lock().clone()));
        let Some(unknown) = component.as_com_ref::<FUnknown>() else {
            return kNoInterface;
        };
        let unknown = unknown.as_ptr();
        // SAFETY: `component` is alive, and on success the host holds a reference of its own.
        unsafe { ((*(*unknown).vtbl).queryInterface)(unknown, interface.cast(), object) }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, info: *mut PClassInfo2) -> tresult {
        // SAFETY: the host passes a place for the answer.
        unsafe { describe(index, info, self.info.create_class_info_2()) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, info: *mut PClassInfoW) -> tresult {
        // SAFETY: the host passes a place for the answer.
        unsafe { describe(index, info, self.info.create_class_info_unicode()) }
    }

    unsafe fn setHostContext(&self, context: *mut FUnknown) -> tresult {
        // SAFETY: the host passes null or one of its objects.
        *self.context.lock() = unsafe { ComRef::from_raw(context) }.map(|it| it.to_com_ptr());
        kResultOk
    }
}
