//! The time and memory that it takes to add an instance.

use std::time::Instant;

use anyhow::Result;
use pinna_dsp::{Ears, Param};
use pinna_host::Library;
use pinna_meters::resident_mb;

use crate::contender::median;
use crate::{RATE, pinna};

const BLOCK: usize = 64;

/// A scan, the first instance and further ones, each until its first block has been rendered.
pub(crate) fn start(name: &str, library: &Library) -> Result<()> {
    const FURTHER: usize = 64;
    let milliseconds_since = |start: Instant| 1e3 * start.elapsed().as_secs_f64();
    let start = Instant::now();
    library.instantiate()?.descriptions()?;
    println!("\n{name}: a scan takes {:.1} ms.", milliseconds_since(start));

    let mut plugins = Vec::new();
    let mut add = || -> Result<f64> {
        let start = Instant::now();
        let mut plugin = pinna::instance(library, &[], RATE, BLOCK)?;
        plugin.process(Ears::new(&mut [0.1; BLOCK], &mut [0.1; BLOCK]), &[])?;
        plugins.push(plugin);
        Ok(milliseconds_since(start))
    };
    let empty = resident_mb();
    println!("The first instance is ready in {:.0} ms{}.", add()?, growth(empty, 1));
    // Memory that the first one freed is used again, and would make the next ones look free.
    (0..FURTHER).try_for_each(|_| add().map(drop))?;
    let before = resident_mb();
    let times = (0..FURTHER).map(|_| add()).collect::<Result<Vec<_>>>()?;
    println!("A further one is ready in {:.2} ms{}.", median(times), growth(before, FURTHER));

    let start = Instant::now();
    pinna::instance(library, &[(Param::Head, "spheroid")], RATE, BLOCK)?;
    println!("The tables of a new head take {:.0} ms.", milliseconds_since(start));
    Ok(())
}

fn growth(before_mb: Option<f64>, instances: usize) -> String {
    let each = |(before, after): (f64, f64)| {
        format!(" and takes {:.2} MB", (after - before) / instances as f64)
    };
    before_mb.zip(resident_mb()).map(each).unwrap_or_default()
}
