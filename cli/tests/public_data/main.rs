//! Tests against public measurements, which are not part of the project.
//!
//! They are looked for in `../shared/data` beside the checkout. Without that folder each test says
//! that it was skipped, and passes.

mod field;
mod fitting;
mod listening;
mod localisation;
mod playing;
mod reading;
mod speakers;
mod truth;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::thread;

/// A file or folder of the public data, or `None` if there is no such data here.
fn data(name: &str) -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    if !folder.is_dir() {
        // Unlike `eprintln!`, this is shown for a test that passes.
        let test = thread::current();
        let _ =
            writeln!(io::stderr(), "skipped {}: no public data", test.name().unwrap_or("a test"));
        return None;
    }
    Some(folder.join(name))
}

/// The set `sofa/NAME.sofa`, or `None` if there is no public data here.
fn set(name: &str) -> Option<pinna_hrtf::HrirSet> {
    let path = data(&format!("sofa/{name}.sofa"))?;
    Some(pinna_hrtf::HrirSet::open(path).unwrap_or_else(|error| panic!("{name}: {error}")))
}
