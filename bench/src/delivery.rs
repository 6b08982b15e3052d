//! What the same movement costs as a host delivers it in different ways.
//!
//! The host's own work is in every figure: it copies the input, and lists the events.

use anyhow::Result;
use pinna_dsp::Param;
use pinna_host::Library;

use crate::RATE;
use crate::contender::{Case, Contender, START, TURN_FRAMES};
use crate::pinna::{self, Bundles, Circle, Settings, Track};
use crate::speed::SOUNDS;
use crate::table;

const LONG_BLOCK: usize = 512;

type Entries = Vec<(String, Contender)>;

/// Short blocks, each with an event.
pub(crate) fn blocks(bundles: &Bundles) -> Result<()> {
    print("against blocks of 64", bundles, &SOUNDS, |library, settings| {
        let entry = |block| {
            let contender = pinna::contender(library, settings, Case { block, is_moving: true })?;
            Ok((format!("blocks of {block}"), contender))
        };
        [64, 32, 16, 24, 1].into_iter().map(entry).collect()
    })
}

/// Dense automation, and the built-in orbit at the same speed with none.
pub(crate) fn events(bundles: &Bundles) -> Result<()> {
    let turn_s = (TURN_FRAMES as f64 / RATE).to_string();
    let orbit =
        [(Param::Motion, "orbit"), (Param::MotionSync, "free"), (Param::MotionTime, &turn_s)];
    print("against an event in 64 frames", bundles, &SOUNDS[..2], |library, settings| {
        let automated = |spacing| -> Result<Contender> {
            let track = Track::new(library, settings, RATE, LONG_BLOCK)?;
            Ok(track.circling(Circle { start: START, spacing }, RATE).into_contender())
        };
        let moved = Track::new(library, &[settings, &orbit].concat(), RATE, LONG_BLOCK)?;
        Ok(vec![
            ("an event in 64 frames".to_owned(), automated(64)?),
            ("an event in 512".to_owned(), automated(LONG_BLOCK)?),
            ("an event on every frame".to_owned(), automated(1)?),
            ("built-in motion".to_owned(), moved.into_contender()),
        ])
    })
}

/// A race for each sound in each format.
fn print(
    title: &str,
    bundles: &Bundles,
    sounds: &[(&str, Settings)],
    entries: impl Fn(&Library, Settings) -> Result<Entries>,
) -> Result<()> {
    let mut columns = Vec::new();
    for (format, library) in bundles.both() {
        for (name, settings) in sounds {
            // A multiple of every block here.
            let column = table::column(entries(library, settings)?, 3 * LONG_BLOCK)?;
            columns.push((format!("{format} {name}"), column));
        }
    }
    table::print(title, columns);
    Ok(())
}
