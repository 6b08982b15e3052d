//! Finds out what a file is, so that a refusal can say it.

use super::container::Container;
use crate::Error;

const HDF5: &[u8] = b"\x89HDF\r\n\x1a\n";

/// How other files start, and what to tell someone who took them for a set.
const IMPOSTORS: [(&[u8], &str); 9] = [
    (
        b"version https://git-lfs",
        "it is a Git LFS pointer; fetch the file itself with `git lfs pull`",
    ),
    (b"/annex/objects/", "it is a git-annex pointer; fetch the file itself with `git annex get`"),
    (b"<", "it is a web page (HTML); download the file itself, not the page that links to it"),
    (b"PK\x03\x04", "it is a ZIP archive; unpack it first"),
    (b"\x1f\x8b", "it is a gzip archive; unpack it first"),
    (b"RIFF", "it is a WAV file; convert the responses to SOFA"),
    (b"MATLAB", "it is a MATLAB file; convert it to SOFA"),
    (b"CDF", "it is classic netCDF, and SOFA is netCDF-4; convert it with `nccopy -k nc4`"),
    (b"\x89HDF", "it is cut off, or was transferred as text; download it again"),
];

/// Refuses what is no HDF5 file.
pub(super) fn check_signature(bytes: &[u8]) -> Result<(), Error> {
    if bytes.is_empty() {
        return Err(Error::NotSofa("it is empty"));
    }
    if bytes.starts_with(HDF5) {
        return Ok(());
    }
    let start = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    if let Some((_, what)) = IMPOSTORS.iter().find(|(mark, _)| start.starts_with(mark)) {
        return Err(Error::NotSofa(what));
    }
    // HDF5 lets a block of anything come first, if its size is a power of two.
    let mut after_a_block = (9..31).filter_map(|power| bytes.get(1 << power..));
    if after_a_block.any(|rest| rest.starts_with(HDF5)) {
        return Ok(());
    }
    Err(Error::NotSofa("it does not start as a netCDF-4 (HDF5) file does"))
}

/// How a file stores its responses.
#[derive(Clone, Copy)]
pub(super) enum Domain {
    Time,
    Frequency,
}

impl Domain {
    pub(super) fn variable(self) -> &'static str {
        match self {
            Self::Time => "Data.IR",
            Self::Frequency => "Data.Real",
        }
    }
}

/// Goes by what the file holds, since the names of conventions have changed and are often wrong.
/// The name decides only where it says that the responses are not those of a head to a source.
pub(super) fn domain(file: &Container) -> Result<Domain, Error> {
    let convention = file.text("SOFAConventions").map(|name| name.to_lowercase());
    let is_named = |word| convention.as_ref().is_some_and(|name| name.contains(word));
    if is_named("headphone") {
        return Err(no_set(file, "the responses of headphones"));
    }
    if is_named("directivity") {
        return Err(no_set(file, "the directivity of a source"));
    }
    for domain in [Domain::Time, Domain::Frequency] {
        if file.variable(domain.variable())?.is_some() {
            return Ok(domain);
        }
    }
    Err(if file.variable("Data.SOS")?.is_some() {
        no_set(file, "filters as second-order sections")
    } else if convention.is_some() {
        no_set(file, "neither impulse responses nor spectra")
    } else {
        Error::NotSofa("it is an HDF5 file of some other kind")
    })
}

/// The error for a sound file with the wrong `contents`.
pub(super) fn no_set(file: &Container, contents: &str) -> Error {
    Error::NoHrtfSet(match file.text("SOFAConventions") {
        Some(convention) => format!("{contents} ({convention})"),
        None => contents.to_owned(),
    })
}
