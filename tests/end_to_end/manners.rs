//! What the plugin tells its host and when, in both formats. The host fails any call that follows
//! a fault.

use pinna_dsp::Param;
use pinna_host::Format;

use crate::project::Project;
use crate::support::*;

#[test]
fn a_first_activation_asks_for_no_restart_and_changes_no_project() {
    for format in Format::ALL {
        let mut plugin = Project::format_1().open_in(plugin_in(format));
        listen(&mut plugin);
        assert_eq!(plugin.latency().unwrap(), Scene::new(&[]).engine().latency());
        assert_eq!((plugin.restarts(), plugin.is_dirty()), (0, false), "{format:?}");
        plugin.remove().unwrap();
    }
}

#[test]
fn the_latency_of_speakers_comes_with_one_restart() {
    let speakers = Scene::new(&[(Param::Output, 1.0)]);
    // On macOS a VST3's timer runs on the process's first thread, which no test has.
    let formats = if cfg!(target_os = "macos") { &[Format::Clap][..] } else { &Format::ALL };
    for &format in formats {
        let isolated = Isolated::in_format(format);
        let mut plugin = Project::empty().open_in(isolated.library.instantiate().unwrap());
        assert_ne!(plugin.latency().unwrap(), speakers.engine().latency());
        plugin.set(Param::Output, 1.0).unwrap();
        wait_until("the plugin asks for a restart", || {
            plugin.idle().unwrap();
            plugin.restarts() > 0
        });
        assert_same(&listen(&mut plugin), &speakers.listen());
        assert_eq!(plugin.latency().unwrap(), speakers.engine().latency());
        assert_eq!(plugin.restarts(), 1, "{format:?}");
    }
}

#[test]
fn a_clap_announces_a_longer_tail() {
    let mut plugin = active(&[]);
    listen(&mut plugin);
    let dry = plugin.tail().unwrap();
    assert!(!plugin.take_tail_notice());
    plugin.set(Param::Room, 50.0).unwrap();
    listen(&mut plugin);
    assert!(plugin.take_tail_notice() && plugin.tail().unwrap() > dry);
}

#[test]
fn a_value_with_no_block_after_it_is_saved() {
    for format in Format::ALL {
        let mut plugin = active_in(format, &[]);
        for azimuth in [45.0, -90.0] {
            listen(&mut plugin);
            plugin.set(Param::Azimuth, azimuth).unwrap();
            assert_eq!(Project::saved_by(&mut plugin).0["params"]["azimuth"]["f32"], azimuth);
        }
    }
}

#[test]
fn at_a_rate_out_of_range_the_sound_stays_dry_and_a_good_one_then_works() {
    for format in Format::ALL {
        let mut plugin = plugin_in(format);
        for rate in [1234.57, 768_000.0] {
            plugin.activate(rate, BLOCK).unwrap();
            assert!(listen(&mut plugin) == noise(MAX_BLOCK), "{format:?} at {rate} Hz");
            assert_eq!(plugin.latency().unwrap(), 0);
        }
        plugin.activate(RATE, BLOCK).unwrap();
        assert_same(&listen(&mut plugin), &Scene::new(&[]).listen());
    }
}
