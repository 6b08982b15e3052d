//! Lets the program be stopped without leaving its scratch file behind.

use std::ffi::c_int;
use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::*;

/// The signals that end a program unless it catches them. Rust ignores `SIGPIPE`, and after a
/// fault such as `SIGSEGV` no code can be trusted to run.
#[cfg(unix)]
const ENDING: [c_int; 14] = [
    SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGABRT, SIGALRM, SIGVTALRM, SIGPROF, SIGUSR1, SIGUSR2,
    SIGXCPU, SIGXFSZ, SIGSYS, SIGTRAP,
];
#[cfg(not(unix))]
const ENDING: [c_int; 3] = [SIGINT, SIGTERM, SIGBREAK];

/// A flag that the first signal sets, so that the work can end in order.
pub(super) fn stop_flag() -> io::Result<Arc<AtomicBool>> {
    let flag = Arc::new(AtomicBool::new(false));
    for signal in heeded() {
        signal_hook::flag::register(signal, Arc::clone(&flag))?;
    }
    Ok(flag)
}

/// Deletes a file on any signal, and lets a second one end the program at once. Neither that nor
/// an abort, as when memory runs out, would pass through `drop`.
#[cfg(unix)]
#[allow(unsafe_code)]
pub(super) fn delete_on_signal(path: &std::path::Path) -> io::Result<()> {
    use std::ffi::CString;
    use std::os::unix::ffi::OsStrExt;

    let is_second = Arc::new(AtomicBool::new(false));
    // Past the limit on a file's size, each write raises the signal again and then fails in order.
    for signal in heeded().filter(|&signal| signal != SIGXFSZ) {
        let path = CString::new(path.as_os_str().as_bytes())?;
        // SAFETY: `unlink` may be called in a signal handler, and the handler owns the string.
        unsafe {
            signal_hook::low_level::register(signal, move || _ = libc::unlink(path.as_ptr()))
        }?;
        // Shells report a program that a signal has ended with this status.
        signal_hook::flag::register_conditional_shutdown(
            signal,
            128 + signal,
            Arc::clone(&is_second),
        )?;
        signal_hook::flag::register(signal, Arc::clone(&is_second))?;
    }
    Ok(())
}

/// The signals that are not ignored, as `nohup` has SIGHUP be, nor kept by an emulator for itself.
fn heeded() -> impl Iterator<Item = c_int> {
    let ending = ENDING.into_iter();
    #[cfg(target_os = "linux")]
    let ending = ending.chain([SIGIO, libc::SIGPWR]).chain(libc::SIGRTMIN()..=libc::SIGRTMAX());
    ending.filter(|&signal| !is_ignored(signal))
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) != 0
            || action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_: c_int) -> bool {
    false
}
