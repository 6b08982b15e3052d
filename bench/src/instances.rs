//! The cost of many instances.

use std::time::Instant;

use anyhow::Result;
use pinna_dsp::{Ears, Param};
use pinna_host::Library;
use pinna_meters::resident_mb;

use crate::contender::{Case, Contender, TURN_FRAMES, median, race_for};
use crate::{RATE, pinna};

const BLOCK: usize = 64;

/// A scan, the first instance and further ones, each until its first block has been rendered.
pub(crate) fn start(library: &Library) -> Result<()> {
    const FURTHER: usize = 64;
    let milliseconds_since = |start: Instant| 1e3 * start.elapsed().as_secs_f64();
    let start = Instant::now();
    library.instantiate()?.descriptions()?;
    println!("\nA scan takes {:.1} ms.", milliseconds_since(start));

    let mut plugins = Vec::new();
    let mut add = || -> Result<f64> {
        let start = Instant::now();
        let mut plugin = pinna::instance(library, &[], BLOCK)?;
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
    pinna::instance(library, &[(Param::Head, "spheroid")], BLOCK)?;
    println!("The tables of a new head take {:.0} ms.", milliseconds_since(start));
    Ok(())
}

fn growth(before_mb: Option<f64>, instances: usize) -> String {
    let each = |(before, after): (f64, f64)| {
        format!(" and takes {:.2} MB", (after - before) / instances as f64)
    };
    before_mb.zip(resident_mb()).map(each).unwrap_or_default()
}

/// Instances that all move, each in its own place, run one after another for each block.
pub(crate) fn scaling(library: &Library) -> Result<()> {
    const COUNTS: [usize; 3] = [1, 16, 256];
    let mut mixes =
        COUNTS.into_iter().map(|count| mix(library, count)).collect::<Result<Vec<_>>>()?;
    let times = race_for(15, &mut mixes, BLOCK)?;
    println!(
        "\n| moving instances, block {BLOCK} | ns a frame each | against one alone | would fill a core |\n|---|---|---|---|"
    );
    for (count, own) in COUNTS.into_iter().zip(&times) {
        let (each_ns, growth) =
            (own.ns_per_frame() / count as f64, own.over(&times[0]) / count as f64);
        println!("| {count} | {each_ns:.1} | {growth:.2} | {:.0} |", 1e9 / RATE / each_ns);
    }
    Ok(())
}

fn mix(library: &Library, count: usize) -> Result<Contender> {
    const BLOCKS: usize = TURN_FRAMES / BLOCK;
    let track = |index: usize| {
        let elevation =
            (2.0 * (index as f32 + 0.5) / count as f32 - 1.0).asin().to_degrees().to_string();
        pinna::contender(
            library,
            &[(Param::Elevation, &elevation)],
            Case { block: BLOCK, is_moving: true },
        )
    };
    let mut tracks = (0..count).map(track).collect::<Result<Vec<_>>>()?;
    // Each is the golden angle further round its turn than the one before.
    let ahead = BLOCKS * 382 / 1000;
    Ok(Box::new(move |block, input| {
        tracks
            .iter_mut()
            .enumerate()
            .try_for_each(|(index, track)| track((block + index * ahead) % BLOCKS, input))
    }))
}
