//! A saved state, as VST3 reads and writes it.

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::slice;

use vst3::Class;
use vst3::Steinberg::*;

pub(super) struct Stream(RefCell<Cursor<Vec<u8>>>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl Stream {
    pub(super) fn new(bytes: &[u8]) -> Self {
        Self(RefCell::new(Cursor::new(bytes.to_vec())))
    }

    pub(super) fn take_bytes(&self) -> Vec<u8> {
        self.0.take().into_inner()
    }
}

/// # Safety
/// `to` is null or can be written to.
unsafe fn answer<T>(to: *mut T, result: io::Result<T>) -> tresult {
    let Ok(value) = result else { return kResultFalse };
    // SAFETY: as the caller promises.
    if let Some(to) = unsafe { to.as_mut() } {
        *to = value;
    }
    kResultOk
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, size: int32, done: *mut int32) -> tresult {
        let mut bytes = vec![0; size.max(0) as usize];
        let count = self.0.borrow_mut().read(&mut bytes).unwrap_or(0);
        // SAFETY: the plugin passes room for `size` bytes, and null or a place for the count.
        unsafe {
            buffer.cast::<u8>().copy_from_nonoverlapping(bytes.as_ptr(), count);
            answer(done, Ok(count as int32))
        }
    }

    unsafe fn write(&self, buffer: *mut c_void, size: int32, done: *mut int32) -> tresult {
        // SAFETY: the plugin passes `size` bytes, and null or a place for the count.
        unsafe {
            let bytes = slice::from_raw_parts(buffer.cast(), size.max(0) as usize);
            answer(done, self.0.borrow_mut().write(bytes).map(|count| count as int32))
        }
    }

    unsafe fn seek(&self, offset: int64, mode: int32, place: *mut int64) -> tresult {
        let origins =
            [SeekFrom::Start(offset as u64), SeekFrom::Current(offset), SeekFrom::End(offset)];
        let Some(&to) = origins.get(mode as usize) else { return kInvalidArgument };
        // SAFETY: the plugin passes null or a place for the answer.
        unsafe { answer(place, self.0.borrow_mut().seek(to).map(|place| place as int64)) }
    }

    unsafe fn tell(&self, place: *mut int64) -> tresult {
        // SAFETY: the plugin passes null or a place for the answer.
        unsafe { answer(place, Ok(self.0.borrow().position() as int64)) }
    }
}
