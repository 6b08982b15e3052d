//! What a bundle holds on each system, and under which names.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::Products;
use crate::workspace::copy_into;

/// The CLAP's own id. On macOS each bundle adds its format, since no two may share an identifier.
const IDENTIFIER: &str = "audio.pinna.panner";

/// A system and a processor, by the names in [`std::env::consts`].
#[derive(Clone, Copy)]
pub(super) struct Platform {
    pub os: &'static str,
    pub arch: &'static str,
}

impl Platform {
    /// Where in a bundle the VST3 SDK looks for the library.
    fn vst3_library(self) -> String {
        match (self.os, self.arch) {
            ("macos", _) => "Contents/MacOS/Pinna".to_owned(),
            ("windows", "aarch64") => "Contents/arm64-win/Pinna.vst3".to_owned(),
            ("windows", "arm64ec") => "Contents/arm64ec-win/Pinna.vst3".to_owned(),
            ("windows", arch) => format!("Contents/{arch}-win/Pinna.vst3"),
            // Here it goes by `uname -m`.
            (_, "x86") => "Contents/i686-linux/Pinna.so".to_owned(),
            (_, arch) => format!("Contents/{arch}-linux/Pinna.so"),
        }
    }
}

/// Makes both bundles from the one library, and the notices that `products` already has.
pub(super) fn fill(products: &Products, library: &Path, platform: Platform) -> Result<()> {
    let fill_folder = |bundle: &Path| {
        copy_into(&products.notices, &bundle.join("Contents/Resources"))?;
        copy(library, &bundle.join(platform.vst3_library()))
    };
    fill_folder(&products.vst3)?;
    if platform.os != "macos" {
        // The CLAP is a single file, and the notices lie beside it.
        return copy(library, &products.clap);
    }
    fill_folder(&products.clap)?;
    for (bundle, format) in [(&products.clap, "clap"), (&products.vst3, "vst3")] {
        fs::write(bundle.join("Contents/Info.plist"), property_list(format))?;
        fs::write(bundle.join("Contents/PkgInfo"), "BNDL????")?;
    }
    Ok(())
}

fn copy(library: &Path, to: &Path) -> Result<()> {
    to.parent().map(fs::create_dir_all).transpose()?;
    fs::copy(library, to).with_context(|| format!("cannot copy {}", library.display()))?;
    Ok(())
}

fn property_list(format: &str) -> String {
    // Apple allows three numbers, and nothing after them.
    let version = env!("CARGO_PKG_VERSION").split(['-', '+']).next().unwrap_or_default();
    let entries = [
        ("CFBundleExecutable", "Pinna"),
        ("CFBundleIdentifier", &format!("{IDENTIFIER}.{format}")),
        ("CFBundleInfoDictionaryVersion", "6.0"),
        ("CFBundleName", "Pinna"),
        ("CFBundlePackageType", "BNDL"),
        ("CFBundleShortVersionString", version),
        ("CFBundleVersion", version),
    ];
    let entries = entries.map(|(key, value)| format!("<key>{key}</key><string>{value}</string>"));
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
{}
</dict>
</plist>
"#,
        entries.join("\n")
    )
}

#[cfg(test)]
mod tests {
    use tempfile::TempDir;

    use super::*;

    fn filled(os: &'static str, arch: &'static str) -> TempDir {
        let folder = tempfile::tempdir().unwrap();
        let (products, library) = (Products::in_folder(folder.path()), folder.path().join("lib"));
        fs::write(&library, "code").unwrap();
        fs::write(&products.notices, "notices").unwrap();
        fill(&products, &library, Platform { os, arch }).unwrap();
        folder
    }

    fn read(folder: &TempDir, path: &str) -> String {
        fs::read_to_string(folder.path().join(path)).expect(path)
    }

    /// The folders are those of the SDK's `module_win32.cpp` and `module_linux.cpp`.
    #[test]
    fn the_library_lies_where_hosts_look() {
        for (os, arch, clap, vst3) in [
            ("linux", "x86_64", "Pinna.clap", "x86_64-linux/Pinna.so"),
            ("linux", "aarch64", "Pinna.clap", "aarch64-linux/Pinna.so"),
            ("windows", "x86_64", "Pinna.clap", "x86_64-win/Pinna.vst3"),
            ("windows", "aarch64", "Pinna.clap", "arm64-win/Pinna.vst3"),
            ("macos", "aarch64", "Pinna.clap/Contents/MacOS/Pinna", "MacOS/Pinna"),
        ] {
            let folder = filled(os, arch);
            assert_eq!(read(&folder, clap), "code");
            assert_eq!(read(&folder, &format!("Pinna.vst3/Contents/{vst3}")), "code");
            assert_eq!(read(&folder, "Pinna.vst3/Contents/Resources/Pinna-NOTICES.txt"), "notices");
        }
    }

    #[test]
    fn each_macos_bundle_has_an_identifier_of_its_own_and_pinnas_version() {
        let folder = filled("macos", "aarch64");
        for format in ["clap", "vst3"] {
            let list = read(&folder, &format!("Pinna.{format}/Contents/Info.plist"));
            let value = |key: &str| {
                let (_, rest) = list.split_once(&format!("<key>{key}</key><string>")).expect(key);
                rest.split('<').next().unwrap()
            };
            assert_eq!(value("CFBundleIdentifier"), format!("audio.pinna.panner.{format}"));
            assert_eq!(value("CFBundleVersion").split('.').count(), 3);
            assert!(env!("CARGO_PKG_VERSION").starts_with(value("CFBundleVersion")));
        }
    }
}
