//! The cost of one instance: beside its peers, beside another build, and with each feature.

use anyhow::Result;
use pinna_dsp::Param;
use pinna_host::Library;

use crate::contender::{Case, race};
use crate::peers::Peers;
use crate::pinna::{self, Bundles, Settings};
use crate::table::{self, Column};

pub(crate) const CASES: [Case; 4] = [
    Case { block: 512, is_moving: true },
    Case { block: 64, is_moving: true },
    Case { block: 512, is_moving: false },
    Case { block: 64, is_moving: false },
];

pub(crate) const SOUNDS: [(&str, Settings); 4] = [
    ("FIR", &[(Param::Mode, "fir")]),
    ("IIR", &[(Param::Mode, "iir")]),
    ("EQ", &[(Param::Mode, "eq")]),
    ("FIR with Room at 40 %", &[(Param::Room, "40")]),
];

/// `sofar` comes first, then the [`SOUNDS`] in each format, and then the other peers.
pub(crate) fn race_peers(bundles: &Bundles, peers: &Peers, case: Case) -> Result<Column> {
    let mut entries = peers.contenders(case)?;
    let others = entries.split_off(1);
    for (format, library) in bundles.both() {
        for (name, settings) in SOUNDS {
            entries.push((format!("{format} {name}"), pinna::contender(library, settings, case)?));
        }
    }
    entries.extend(others);
    table::column(entries, case.block)
}

pub(crate) fn beside_peers(bundles: &Bundles) -> Result<()> {
    let peers = Peers::load()?;
    print_cases("share of sofar's time", |case| race_peers(bundles, &peers, case))
}

pub(crate) fn beside_build(bundles: &Bundles, other: &Bundles) -> Result<()> {
    table::print_header("share of the other build's time", &CASES.map(|case| case.to_string()));
    for ((format, ours), (_, theirs)) in bundles.both().into_iter().zip(other.both()) {
        for (name, settings) in SOUNDS {
            print!("| {format} {name} |");
            for case in CASES {
                let contender = |library| pinna::contender(library, settings, case);
                let times = race(&mut [contender(ours)?, contender(theirs)?], case.block)?;
                print!(" {:.2} |", times[0].over(&times[1]));
            }
            println!();
        }
    }
    Ok(())
}

pub(crate) fn features(library: &Library) -> Result<()> {
    const FEATURES: [(&str, Settings); 7] = [
        ("defaults", &[]),
        ("stereo input", &[(Param::Input, "stereo")]),
        ("enhance and clarity at 50 %", &[(Param::Enhance, "50"), (Param::Clarity, "50")]),
        ("parallax", &[(Param::NearField, "parallax")]),
        ("air and Doppler at 20 m", &[(Param::Distance, "20"), (Param::Doppler, "on")]),
        ("speakers", &[(Param::Output, "speakers")]),
        ("binaural at 50 %", &[(Param::Binaural, "50")]),
    ];
    print_cases("share of the defaults' time", |case| {
        let mut entries = Vec::new();
        for (name, settings) in FEATURES {
            entries.push((name.to_owned(), pinna::contender(library, settings, case)?));
        }
        let silent = pinna::muted(pinna::contender(library, &[], case)?, case.block);
        entries.push(("silence".to_owned(), silent));
        table::column(entries, case.block)
    })
}

fn print_cases(title: &str, column: impl Fn(Case) -> Result<Column>) -> Result<()> {
    let columns = CASES.into_iter().map(|case| Ok((case.to_string(), column(case)?)));
    table::print(title, columns.collect::<Result<_>>()?);
    Ok(())
}
