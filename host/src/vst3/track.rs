//! What a host tells a plugin of its track.

use std::ffi::{CStr, c_void};

use vst3::Class;
use vst3::Steinberg::Vst::ChannelContext::kChannelNameKey;
use vst3::Steinberg::Vst::IAttributeList_::AttrID;
use vst3::Steinberg::Vst::{IAttributeList, IAttributeListTrait, String128, TChar};
use vst3::Steinberg::*;

pub(super) struct Track {
    pub name: String128,
}

impl Class for Track {
    type Interfaces = (IAttributeList,);
}

macro_rules! absent {
    ($($method:ident($($type:ty),+);)+) => {$(
        unsafe fn $method(&self, _: AttrID, $(_: $type),+) -> tresult {
            kResultFalse
        }
    )+};
}

impl IAttributeListTrait for Track {
    unsafe fn getString(&self, key: AttrID, answer: *mut TChar, bytes: uint32) -> tresult {
        // SAFETY: both keys are C strings, and the plugin passes room for `bytes`.
        unsafe {
            let is_name = CStr::from_ptr(key) == CStr::from_ptr(kChannelNameKey);
            if !is_name || (bytes as usize) < size_of::<String128>() {
                return kResultFalse;
            }
            answer.cast::<String128>().write(self.name);
        }
        kResultOk
    }

    absent! {
        getInt(*mut int64);
        getFloat(*mut f64);
        getBinary(*mut *const c_void, *mut uint32);
        setInt(int64);
        setFloat(f64);
        setString(*const TChar);
        setBinary(*const c_void, uint32);
    }
}
