//! Where the output goes: into a scratch file, which takes its name only when it is complete.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Component, Path, PathBuf, Prefix};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, bail, ensure};
use tempfile::NamedTempFile;

use super::signals;

/// Dropping it before [`Destination::commit`] leaves everything as it was.
pub(super) struct Destination {
    scratch: NamedTempFile,
    target: Target,
    interrupted: Arc<AtomicBool>,
}

enum Target {
    File(PathBuf),
    /// A pipe or a device, which must be written to and never replaced.
    Stream(PathBuf),
}

impl Destination {
    /// Refuses an `output` that cannot be written, or is one of the `sources` under any name.
    pub(super) fn new<'a>(
        output: &Path,
        mut sources: impl Iterator<Item = &'a Path>,
    ) -> Result<Self> {
        let target = match fs::metadata(output) {
            _ if is_windows_device(output) => Target::Stream(output.to_owned()),
            Ok(existing) if existing.is_dir() => {
                bail!("it is a folder; give the output a file name")
            }
            Ok(existing) if existing.is_file() => {
                let is_output = |source: &Path| {
                    source.is_file() && same_file::is_same_file(source, output).unwrap_or(false)
                };
                ensure!(
                    !sources.any(is_output),
                    "the output would replace an input file; choose another name"
                );
                ensure!(!existing.permissions().readonly(), "the file is read-only");
                // A link keeps pointing at the file that it named.
                Target::File(fs::canonicalize(output)?)
            }
            Ok(_) => Target::Stream(output.to_owned()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Target::File(std::path::absolute(output)?)
            }
            Err(error) => return Err(error.into()),
        };
        // Being stopped must pass through `drop`, or the scratch file would stay behind.
        let interrupted = signals::stop_flag()?;
        let scratch = target.scratch()?;
        #[cfg(unix)]
        signals::delete_on_signal(scratch.path())?;
        Ok(Self { scratch, target, interrupted })
    }

    pub(super) fn file(&self) -> &File {
        self.scratch.as_file()
    }

    /// Fails once the user has asked the program to stop.
    pub(super) fn check_wanted(&self) -> Result<()> {
        ensure!(!self.interrupted.load(Ordering::Relaxed), "interrupted; nothing was written");
        Ok(())
    }

    pub(super) fn commit(mut self) -> Result<()> {
        self.check_wanted()?;
        match &self.target {
            Target::File(path) => {
                if let Ok(existing) = fs::metadata(path) {
                    // Some file systems have no permissions to keep.
                    let _ = self.file().set_permissions(existing.permissions());
                    // The old file must not go before the new one is safe.
                    self.file().sync_all()?;
                }
                self.scratch.persist(path).map_err(|failure| failure.error)?;
            }
            Target::Stream(path) => {
                self.scratch.rewind()?;
                io::copy(self.scratch.as_file_mut(), &mut File::options().write(true).open(path)?)?;
            }
        }
        Ok(())
    }
}

/// Such as `NUL` or `\\.\pipe\name`. Windows gives an error for their metadata, or a file's.
fn is_windows_device(path: &Path) -> bool {
    let Ok(path) = std::path::absolute(path) else { return false };
    let Some(Component::Prefix(prefix)) = path.components().next() else { return false };
    // `\\.\C:\` begins the path of an ordinary file.
    matches!(prefix.kind(), Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":"))
}

impl Target {
    fn scratch(&self) -> Result<NamedTempFile> {
        let Self::File(path) = self else {
            return Ok(NamedTempFile::new()?);
        };
        // Only within one folder is a rename sure to be atomic.
        let folder = path.parent().context("it names no file")?;
        ensure!(folder.is_dir(), "the folder {} does not exist", folder.display());
        // Unlike the default, this gives the permissions of any new file.
        let create = |path: &Path| File::create_new(path);
        let scratch = tempfile::Builder::new().prefix(".pinna-").make_in(folder, create);
        scratch.context("cannot write in its folder")
    }
}
