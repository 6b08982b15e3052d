//! The library inside a bundle, and its factory.

use std::env::consts::ARCH;
use std::ffi::c_void;
use std::path::{Path, PathBuf};
use std::{mem, ptr};

use anyhow::{Context, Result, ensure};
use vst3::ComPtr;
use vst3::Steinberg::Vst::{IComponent, IComponent_iid};
use vst3::Steinberg::{IPluginFactory, IPluginFactoryTrait, PClassInfo};

use super::check;

const ENTRY_AND_EXIT: [&[u8]; 2] = if cfg!(windows) {
    [b"InitDll", b"ExitDll"]
} else if cfg!(target_os = "macos") {
    [b"bundleEntry", b"bundleExit"]
} else {
    [b"ModuleEntry", b"ModuleExit"]
};

pub(crate) struct Module(libloading::Library);

impl Module {
    pub(crate) fn load(path: &Path) -> Result<Self> {
        let file = if path.is_dir() { library_in(path) } else { path.to_owned() };
        // SAFETY: this runs the library's code, which is our own, and ignores the handle that a
        // host would give it.
        unsafe {
            let library = libloading::Library::new(file)?;
            let enter =
                library.get::<extern "system" fn(*mut c_void) -> bool>(ENTRY_AND_EXIT[0])?;
            ensure!(enter(ptr::null_mut()), "the library refused to start");
            Ok(Self(library))
        }
    }

    /// It must not outlive the module.
    pub(super) fn create(&self) -> Result<ComPtr<IComponent>> {
        type GetFactory = extern "system" fn() -> *mut IPluginFactory;
        // SAFETY: the function has this type, each answer has its place, and we own what is made.
        unsafe {
            let factory = self.0.get::<GetFactory>(b"GetPluginFactory")?();
            let factory = ComPtr::from_raw(factory).context("no plugin factory")?;
            let (mut class, mut object) = (mem::zeroed::<PClassInfo>(), ptr::null_mut());
            check(factory.getClassInfo(0, &mut class), "getClassInfo")?;
            let made =
                factory.createInstance(class.cid.as_ptr(), IComponent_iid.as_ptr(), &mut object);
            check(made, "createInstance")?;
            ComPtr::from_raw(object.cast()).context("no plugin")
        }
    }
}

impl Drop for Module {
    fn drop(&mut self) {
        // SAFETY: the function has this type.
        if let Ok(exit) = unsafe { self.0.get::<extern "system" fn() -> bool>(ENTRY_AND_EXIT[1]) } {
            exit();
        }
    }
}

/// Where the VST3 SDK looks.
fn library_in(bundle: &Path) -> PathBuf {
    let (folder, extension) = match ARCH {
        _ if cfg!(target_os = "macos") => ("MacOS".to_owned(), ""),
        "aarch64" if cfg!(windows) => ("arm64-win".to_owned(), "vst3"),
        _ if cfg!(windows) => (format!("{ARCH}-win"), "vst3"),
        _ => (format!("{ARCH}-linux"), "so"),
    };
    let name = bundle.file_name().unwrap_or_default();
    bundle.join("Contents").join(folder).join(name).with_extension(extension)
}
