//! What the editor shows of the sound and of the listener.

use std::net::UdpSocket;
use std::time::Duration;

use egui::ViewportId;
use egui_kittest::kittest::{NodeT, Queryable};
use pinna_dsp::Param;
use pinna_hrtf::Ears;

use super::Rig;
use crate::bridge::candidate::Candidate;
use crate::mix::tests::TRACKER;
use crate::tracking::{self, TrackerStatus};

impl Rig {
    /// The words after a readout's name.
    fn readout(&self, name: &str) -> Vec<String> {
        let text = self.ui.get_by_label_contains(name).accesskit_node().value().unwrap();
        text.rsplit(": ").next().unwrap().split(' ').map(str::to_owned).collect()
    }
}

#[test]
fn the_readouts_give_a_real_heads_differences() {
    let mut rig = Rig::new();
    rig.wait_for_tables();
    for (azimuth, ear) in [(90.0, "L"), (-90.0, "R")] {
        rig.automate(Param::Azimuth, azimuth);
        let (itd, ild) = (rig.readout("Time (ITD)"), rig.readout("Level (ILD)"));
        // Woodworth's formula gives 660 µs at the side, and low frequencies take a little longer.
        assert!((600.0..850.0).contains(&itd[0].parse::<f32>().unwrap()), "{itd:?}");
        assert!((4.0..25.0).contains(&ild[0].parse::<f32>().unwrap()), "{ild:?}");
        assert_eq!((&*itd[2], &*ild[2]), (ear, ear));
    }
}

#[test]
fn the_plot_adds_fir_and_enhancement_when_they_differ_from_what_is_heard() {
    let mut rig = Rig::new();
    rig.wait_for_tables();
    let extras = |rig: &Rig| ["FIR in the plot", "Enhance in the plot"].map(|key| rig.shows(key));
    assert_eq!(extras(&rig), [false, false]);
    rig.automate(Param::Enhance, 50.0);
    assert_eq!(extras(&rig), [false, true]);
    rig.click("Mode: IIR");
    assert_eq!(extras(&rig), [true, true]);
}

#[test]
fn a_clip_light_holds_until_it_is_clicked() {
    let mut rig = Rig::new();
    rig.instance().meter.measure_output(Ears::new(&[1.0], &[-1.01]));
    for _ in 0..3 {
        rig.view.borrow_mut().watch.advance_meters(Duration::from_secs(10));
    }
    rig.settle();
    assert!(rig.shows("R has clipped") && !rig.shows("L has clipped"));
    rig.click("Output meters");
    assert!(!rig.shows("has clipped"));
}

#[test]
fn an_editor_at_rest_asks_for_no_repaint() {
    let mut rig = Rig::new();
    rig.wait_for_tables();
    rig.drag(rig.rect("Source").center(), egui::vec2(50.0, 0.0), 3);
    rig.ui.remove_cursor();
    let delay = |rig: &Rig| rig.ui.output().viewport_output[&ViewportId::ROOT].repaint_delay;
    assert!(delay(&rig) < Duration::MAX, "the trail should be fading");
    rig.pause();
    rig.pause();
    assert_eq!(delay(&rig), Duration::MAX);
}

#[test]
fn a_change_from_elsewhere_wakes_the_window() {
    let _still = TRACKER.read();
    let mut rig = Rig::new();
    rig.wait_for_tables();
    let sees_change = || rig.view.borrow_mut().sees_change();
    assert_eq!([sees_change(), sees_change()], [true, false]);
    rig.plugin.mix.listening.set_audition(Candidate::Pan);
    assert!(sees_change());
}

#[test]
fn a_track_that_stays_mono_gets_a_hint_until_it_is_dismissed() {
    let mut rig = Rig::new();
    let (sound, silence) = (vec![0.1; 24_000], vec![0.0; 24_000]);
    for (right, hinted) in [(&sound, false), (&silence, true)] {
        rig.instance().meter.measure_input(Ears::new(&sound, right));
        rig.settle();
        assert_eq!(rig.shows("may still be mono"), hinted);
    }
    rig.click("Dismiss");
    assert!(!rig.shows("may still be mono"));
}

#[test]
fn a_sample_rate_that_is_not_served_is_named() {
    let mut rig = Rig::new();
    assert!(rig.instance().builder.start(768_000.0).is_none());
    rig.settle();
    assert!(rig.shows("passes the sound through unchanged") && rig.shows("768000 Hz"));
    assert!(rig.instance().builder.start(48_000.0).is_some());
    rig.settle();
    assert!(!rig.shows("passes the sound through"));
}

#[test]
fn the_tracker_reports_a_busy_port_and_then_arriving_data() {
    let _alone = TRACKER.write();
    let mut rig = Rig::new();
    let occupier = UdpSocket::bind("127.0.0.1:0").unwrap();
    let address = occupier.local_addr().unwrap();
    rig.open("Tracking");
    rig.type_into("Port", &address.port().to_string());
    assert_eq!(rig.plugin.mix.tracker_settings().port, address.port());
    rig.click("Flip yaw");
    rig.click("Head tracking");
    rig.wait_until(|_| matches!(tracking::status(), TrackerStatus::Failed(_)));
    assert!(rig.shows("Cannot listen") && rig.shows(&address.port().to_string()));

    drop(occupier);
    rig.wait_until(|_| tracking::status() == TrackerStatus::Waiting);
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    let packet = [&b"/yaw\0\0\0\0,f\0\0"[..], &30.0_f32.to_be_bytes()].concat();
    let yaw_reaches = |rig: &mut Rig, expected: f32| {
        rig.wait_until(|_| {
            sender.send_to(&packet, address).unwrap();
            (tracking::angles().yaw.0 - expected).abs() < 0.5
        });
    };
    yaw_reaches(&mut rig, -30.0);
    assert!(rig.shows("Data is arriving"));
    rig.click("Recentre");
    yaw_reaches(&mut rig, 0.0);
}
