//! Head tracking over loopback, on ports that each test picks for itself.

use std::net::{SocketAddr, UdpSocket};

use pinna_dsp::Param;
use pinna_host::{Format, Plugin};
use serde_json::{Value, json};

use crate::project::Project;
use crate::support::*;

/// A tracker, and instances that no other test's tracker can reach.
struct Studio {
    isolated: Isolated,
    sender: UdpSocket,
    address: SocketAddr,
}

impl Studio {
    fn new() -> Self {
        Self::in_format(Format::Clap)
    }

    fn in_format(format: Format) -> Self {
        let bind = || UdpSocket::bind("127.0.0.1:0").unwrap();
        Self {
            isolated: Isolated::in_format(format),
            sender: bind(),
            address: bind().local_addr().unwrap(),
        }
    }

    /// A track with its source straight ahead.
    fn track(&self, mut tracker: Value) -> Plugin {
        tracker["port"] = self.address.port().into();
        let mut plugin = self.isolated.library.instantiate().unwrap();
        plugin.activate(RATE, BLOCK).unwrap();
        let project = Project::empty().with("tracker", &tracker).0.to_string();
        plugin.load(&plugin.format().wrap_state(project.as_bytes())).unwrap();
        plugin
    }

    fn send(&self, packet: &[u8]) {
        self.sender.send_to(packet, self.address).unwrap();
    }

    /// Sends yaw, pitch and roll until `plugin` sounds like a source at `position`.
    fn turn(&self, plugin: &mut Plugin, angles: [f32; 3], position: &[(Param, f32)]) {
        let packet =
            [&b"/ypr\0\0\0\0,fff\0\0\0\0"[..], &angles.map(f32::to_be_bytes).concat()].concat();
        let settled = |signal: Signal| signal.map(|mut ear| ear.split_off(MAX_BLOCK / 2));
        let expected = settled(Scene::new(position).listen());
        wait_until("the source follows the head", || {
            self.send(&packet);
            difference_db(&settled(listen(plugin)), &expected) < -60.0
        });
    }

    fn port_is_free(&self) -> bool {
        UdpSocket::bind(self.address).is_ok()
    }
}

const RIGHT: [(Param, f32); 1] = [(Param::Azimuth, -90.0)];

#[test]
fn the_source_stays_in_the_room_as_the_head_turns_nods_and_leans() {
    let studio = Studio::new();
    let mut plugin = studio.track(json!({ "enabled": true }));
    studio.turn(&mut plugin, [90.0, 0.0, 0.0], &RIGHT);
    studio.turn(&mut plugin, [0.0, 45.0, 0.0], &[(Param::Elevation, -45.0)]);
    // With the right ear down, what lies to the left is below the left ear.
    plugin.set(Param::Azimuth, 90.0).unwrap();
    studio.turn(
        &mut plugin,
        [0.0, 0.0, 45.0],
        &[(Param::Azimuth, 90.0), (Param::Elevation, -45.0)],
    );
}

#[test]
fn a_flip_reverses_its_axis() {
    let studio = Studio::new();
    let mut plugin = studio.track(json!({ "enabled": true, "flip_yaw": true }));
    studio.turn(&mut plugin, [-90.0, 0.0, 0.0], &RIGHT);
}

#[test]
fn a_project_that_names_no_sender_keeps_its_signs_and_a_new_one_has_spartas() {
    for (tracker, elevation) in [
        (json!({ "enabled": true }), -45.0),
        (json!({ "enabled": true, "sender": "automatic" }), 45.0),
    ] {
        let studio = Studio::new();
        studio.turn(&mut studio.track(tracker), [0.0, 45.0, 0.0], &[(Param::Elevation, elevation)]);
    }
}

#[test]
fn a_head_locked_track_stays_ahead_while_another_follows() {
    let studio = Studio::new();
    let [mut locked, mut free] = [(); 2].map(|()| studio.track(json!({ "enabled": true })));
    locked.set(Param::HeadLocked, 1.0).unwrap();
    studio.turn(&mut free, [90.0, 0.0, 0.0], &RIGHT);
    assert_same(&listen(&mut locked), &Scene::new(&[]).listen());
}

#[test]
fn a_vst3_asks_not_to_be_computed_ahead_while_any_track_has_tracking_on() {
    let studio = Studio::in_format(Format::Vst3);
    let mut plugin = studio.track(json!({}));
    assert!(plugin.may_run_ahead().unwrap());
    let mut answer_after_notice = || {
        wait_until("the host is told", || {
            plugin.idle().unwrap();
            plugin.take_run_ahead_notice()
        });
        plugin.may_run_ahead().unwrap()
    };
    let tracking = studio.track(json!({ "enabled": true }));
    assert!(!answer_after_notice());
    drop(tracking);
    assert!(answer_after_notice());
}

#[test]
fn thirty_tracks_follow_one_tracker_and_write_no_automation() {
    let studio = Studio::new();
    let mut tracks: Vec<_> =
        (0..30).map(|n| studio.track(json!({ "enabled": n % 2 == 0 }))).collect();
    let saved: Vec<_> = tracks.iter_mut().map(|track| track.save().unwrap()).collect();
    let expected = Scene::new(&RIGHT).listen();
    studio.turn(&mut tracks[0], [90.0, 0.0, 0.0], &RIGHT);
    for (track, saved) in tracks.iter_mut().zip(saved) {
        wait_until("the track follows", || {
            studio.send(b"/yaw\0\0\0\0,i\0\0\0\0\0\x5a");
            track.reset();
            difference_db(&listen(track), &expected) < -60.0
        });
        assert_eq!(track.save().unwrap(), saved);
    }
}

#[test]
fn malformed_packets_do_not_stop_the_listener() {
    let studio = Studio::new();
    let mut plugin = studio.track(json!({ "enabled": true }));
    for packet in [&b""[..], b"/ypr", b"#bundle\0", &[0xff; 48], &[b'/'; 4000]] {
        studio.send(packet);
    }
    studio.turn(&mut plugin, [90.0, 0.0, 0.0], &RIGHT);
}

#[test]
fn a_bounce_ignores_the_tracker_from_its_first_sample() {
    let studio = Studio::new();
    let expected = Scene::new(&[]).listen();
    let mut plugin = studio.track(json!({ "enabled": true }));
    studio.turn(&mut plugin, [90.0, 0.0, 0.0], &RIGHT);
    plugin.set_offline(true).unwrap();
    assert_same(&listen(&mut plugin), &expected);
    plugin.set_offline(false).unwrap();
    studio.turn(&mut plugin, [90.0, 0.0, 0.0], &RIGHT);
}

#[test]
fn when_the_tracker_stops_the_source_returns() {
    let studio = Studio::new();
    let mut plugin = studio.track(json!({ "enabled": true }));
    studio.turn(&mut plugin, [90.0, 0.0, 0.0], &RIGHT);
    wait_until_it_sounds_like(&mut plugin, &Scene::new(&[]));
}

#[test]
fn the_port_is_open_only_while_a_track_has_tracking_on() {
    let studio = Studio::new();
    let _off = studio.track(json!({}));
    assert!(studio.port_is_free());
    let on = studio.track(json!({ "enabled": true }));
    assert!(!studio.port_is_free());
    drop(on);
    assert!(studio.port_is_free());
}
