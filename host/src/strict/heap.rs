//! Counts each thread's uses of the heap, a plugin's included.
//!
//! A plugin has a Rust allocator of its own, but that calls C's. With glibc, a program's `malloc`
//! takes the place of the library's for all that it loads. Elsewhere nothing is counted.

use std::cell::Cell;

thread_local! {
    static USES: Cell<u64> = const { Cell::new(0) };
}

/// How often this thread has allocated or freed.
pub(super) fn uses() -> u64 {
    USES.get()
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
mod glibc {
    use std::ffi::{c_int, c_void};

    use super::USES;

    const ENOMEM: c_int = 12;

    unsafe extern "C" {
        safe fn __libc_malloc(size: usize) -> *mut c_void;
        safe fn __libc_calloc(count: usize, size: usize) -> *mut c_void;
        safe fn __libc_memalign(alignment: usize, size: usize) -> *mut c_void;
        fn __libc_realloc(block: *mut c_void, size: usize) -> *mut c_void;
        fn __libc_free(block: *mut c_void);
    }

    fn counted<T>(result: T) -> T {
        USES.set(USES.get() + 1);
        result
    }

    #[unsafe(no_mangle)]
    extern "C" fn malloc(size: usize) -> *mut c_void {
        counted(__libc_malloc(size))
    }

    #[unsafe(no_mangle)]
    extern "C" fn calloc(count: usize, size: usize) -> *mut c_void {
        counted(__libc_calloc(count, size))
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn posix_memalign(to: *mut *mut c_void, align: usize, size: usize) -> c_int {
        let block = counted(__libc_memalign(align, size));
        if block.is_null() {
            return ENOMEM;
        }
        // SAFETY: the caller passes a place for the answer.
        unsafe { to.write(block) };
        0
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn realloc(block: *mut c_void, size: usize) -> *mut c_void {
        // SAFETY: the call is passed on as it came.
        counted(unsafe { __libc_realloc(block, size) })
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn free(block: *mut c_void) {
        // SAFETY: the call is passed on as it came.
        unsafe { __libc_free(counted(block)) }
    }
}
