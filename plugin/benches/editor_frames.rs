//! Times the editor's frames in a mix of 128 tracks against one of a single track.
//!
//! It is a program and no `[[bench]]`, so that it is built with the bundles' own libraries.

use std::hint::black_box;
use std::time::Instant;

use pinna_plugin::Offscreen;

const FRAMES: usize = 2000;

fn main() {
    println!("\nAn editor's frame, without the graphics driver's part (median µs):");
    for (panel, lists) in [("the sound's panel", false), ("the list of tracks", true)] {
        let mut editors = [1, 128].map(Offscreen::new);
        editors.iter_mut().filter(|_| lists).for_each(Offscreen::list_tracks);
        let mut times = [const { Vec::new() }; 2];
        // In turns, so that both meet the same machine.
        for _ in 0..FRAMES {
            for (editor, times) in editors.iter_mut().zip(&mut times) {
                editor.move_tracks();
                let start = Instant::now();
                black_box(editor.frame());
                times.push(start.elapsed());
            }
        }
        let [one, many] =
            times.map(|mut times| times.select_nth_unstable(FRAMES / 2).1.as_secs_f64() * 1e6);
        println!(
            "  {panel}: {one:.0} with one track, {many:.0} with 128 moving, {:.2} times",
            many / one
        );
    }
}
