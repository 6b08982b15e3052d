//! Tracks come, go, reload and play, while a window edits them all.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::thread;

use egui::vec2;
use egui_kittest::kittest::Queryable;
use parking_lot::Mutex;
use pinna_dsp::{Ears, Param};
use pinna_meters::signals;

use super::Rig;
use crate::mix::tests::Playing;
use crate::mix::{Mix, Part};
use crate::state::Switches;

const BUTTONS: [&str; 18] = [
    "All tracks",
    "Undo",
    "Redo",
    "Mode: IIR",
    "Mode: FIR",
    "Compare",
    "Tracks",
    "Back",
    "Keep",
    "Audition: MIT KEMAR",
    "Audition: Neumann KU 100",
    "Audition: Plain pan",
    "Start the test",
    "Play X",
    "Play B",
    "X is A",
    "Give up",
    "Snapshot: B",
];

type Tracks = Mutex<Vec<Arc<Playing>>>;

/// One deed of the host's main thread.
fn manage(mix: &Arc<Mix>, tracks: &Tracks, random: &mut fastrand::Rng) {
    let some = random.choice(tracks.lock().clone());
    match (random.u8(..6), some) {
        (0 | 1, Some(track)) => tracks.lock().retain(|other| !Arc::ptr_eq(other, &track)),
        (2, Some(track)) => track.member.open(&track.project.save()),
        (3, Some(track)) => track.signals.set_offline(random.bool()),
        _ => {
            let role = f32::from(random.u8(..4) == 0);
            let track =
                Playing::new(mix, &[(Param::Role, role), (Param::Azimuth, 180.0 * random.f32())]);
            Part::Switches(Switches { my_ears: true, ..Switches::default() }).put_in(&track);
            tracks.lock().push(Arc::new(track));
        }
    }
}

#[test]
fn nothing_deadlocks_and_the_audio_thread_never_allocates() {
    let (mut rig, mut random) = (Rig::new(), fastrand::Rng::with_seed(1));
    let (mix, tracks) = (rig.plugin.mix.clone(), Tracks::default());
    let (is_over, deeds, blocks) = (AtomicBool::new(false), AtomicU32::new(0), AtomicU32::new(0));
    // It keeps the monitors' tables in the cache.
    let _monitor = Playing::new(&mix, &[(Param::Role, 1.0)]);
    thread::scope(|scope| {
        let host = scope.spawn(|| {
            let mut random = fastrand::Rng::with_seed(2);
            while deeds.fetch_add(1, Relaxed) < 300 {
                let played = blocks.load(Relaxed);
                manage(&mix, &tracks, &mut random);
                while blocks.load(Relaxed) < played + 2 && !is_over.load(Relaxed) {
                    thread::yield_now();
                }
            }
        });
        let audio = scope.spawn(|| {
            let _ends_all = raise_on_exit(&is_over);
            while !is_over.load(Relaxed) {
                let playing = tracks.lock().clone();
                for track in playing {
                    let sound = track.play(Ears::both(signals::white_noise(0, 960)));
                    assert!(sound.into_iter().flatten().all(f32::is_finite));
                }
                blocks.fetch_add(1, Relaxed);
            }
        });
        let _ends_all = raise_on_exit(&is_over);
        let mut clicks = 0;
        while clicks < 150 || !(host.is_finished() || audio.is_finished()) {
            let rows = rig.ui.query_all_by_label_contains("Track Pinna");
            let buttons = BUTTONS.iter().flat_map(|name| rig.ui.query_all_by_label(name));
            let places =
                Vec::from_iter(buttons.chain(rows.take(2)).map(|node| node.rect().center()));
            rig.drag(random.choice(places).unwrap(), vec2(0.0, 0.0), 1);
            if clicks % 5 == 0 {
                rig.drag(rig.at("Top view") + vec2(-90.0, 0.0), vec2(10.0, 20.0), 2);
            }
            rig.pause();
            clicks += 1;
        }
    });
    let gone = Vec::from_iter(tracks.lock().drain(..).map(|track| Arc::downgrade(&**track)));
    rig.settle();
    rig.wait_for_tables();
    rig.wait_until(|_| gone.iter().all(|track| track.strong_count() == 0));
    assert_eq!(mix.members().len(), 2);
}

/// Sets `flag` when it is dropped, so that a failure on one thread ends the others.
fn raise_on_exit(flag: &AtomicBool) -> impl Drop {
    struct Guard<'a>(&'a AtomicBool);
    impl Drop for Guard<'_> {
        fn drop(&mut self) {
            self.0.store(true, Relaxed);
        }
    }
    Guard(flag)
}
