//! An hour of audio with everything changing at random.

use fastrand::Rng;
use pinna_dsp::Param;
use pinna_host::{Change, Plugin};
use serde_json::json;

use crate::project::{Project, UserFile};
use crate::support::*;

const MINUTES: usize = 60;
const SECOND: usize = RATE as usize;

/// Fixes glibc's threshold, which otherwise grows, and lets other threads' heaps keep free pages
/// that `malloc_trim` does not reach.
fn keep_heaps_short() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code)]
    // SAFETY: It takes no pointer, and this test runs alone and has started no thread yet.
    unsafe {
        libc::mallopt(libc::M_TRIM_THRESHOLD, 128 * 1024);
    }
}

/// The memory that this process uses, where Linux tells.
fn used_mb() -> Option<f64> {
    // The free pages that glibc keeps for later come and go by tens of MB, and would hide a leak.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code)]
    // SAFETY: It takes no pointer, and gives back only pages that hold nothing.
    unsafe {
        libc::malloc_trim(0);
    }
    pinna_meters::resident_mb()
}

/// Opens one project, so that every weighing is of the same tables, with no build under way.
fn settle(plugin: &mut Plugin) {
    plugin.load(&Project::format_1().bytes()).unwrap();
    plugin.set_offline(true).unwrap();
    play(plugin, &noise(SECOND), MAX_BLOCK, &[]);
}

/// One of the sets, with or without a headphone EQ, and any value for every parameter.
fn any_project(random: &mut Rng, file: &UserFile) -> (Project, Vec<Change>) {
    let sets = [
        json!({ "built_in": "ku100" }),
        json!({ "built_in": "kemar" }),
        file.project().field("hrtf"),
    ];
    let headphones = [json!(null), Project::format_1().field("headphones")];
    let project = Project::empty()
        .with("hrtf", random.choice(&sets).unwrap())
        .with("headphones", random.choice(&headphones).unwrap());
    let set = |&param: &Param| Change::new(0, param, random_value(random, param));
    (project, Param::ALL.iter().map(set).collect())
}

#[test]
#[ignore = "takes a few minutes, and must run alone to weigh the process"]
fn an_hour_of_random_changes_stays_finite_and_its_memory_flat() {
    keep_heaps_short();
    let live = Vec::from_iter(Param::ALL.iter().copied().filter(|param| !param.rebuilds()));
    let (input, file, mut random) = (noise(SECOND), UserFile::new(), Rng::with_seed(4));
    let mut plugin = active(&[]);
    let mut memory = Vec::new();
    for minute in 0..MINUTES {
        let (project, mut changes) = any_project(&mut random, &file);
        plugin.load(&project.bytes()).unwrap();
        // Live minutes have their tables built in the background, and the others wait for them.
        plugin.set_offline(minute % 4 == 0).unwrap();
        for _ in 0..60 {
            changes.extend((0..SECOND).step_by(2399).map(|frame| {
                let param = *random.choice(&live).unwrap();
                Change::new(frame, param, random_value(&mut random, param))
            }));
            let output = play(
                &mut plugin,
                &input,
                random.choice([64, 441, 512, MAX_BLOCK]).unwrap(),
                &changes,
            );
            assert!(is_finite(&output), "in minute {minute}");
            changes.clear();
        }
        if minute % 10 == 9 {
            settle(&mut plugin);
            memory.extend(used_mb());
        }
    }
    if let [_, second, .., last] = memory[..] {
        println!("resident after each ten minutes: {memory:.1?} MB");
        assert!(last < second + 30.0);
    }
}
