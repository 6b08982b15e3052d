use nalgebra::Vector3;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rosc::OscBundle;

use super::super::head::tests::assert_near;
use super::*;

fn message<T: Into<OscType> + Copy>(address: &str, numbers: &[T]) -> OscPacket {
    OscPacket::Message(OscMessage {
        addr: address.to_owned(),
        args: numbers.iter().map(|&number| number.into()).collect(),
    })
}

fn read(packet: &OscPacket) -> Vec<Reading> {
    readings(&rosc::encoder::encode(packet).unwrap(), Sender::AsSent)
}

fn opentrack(numbers: [f64; 6]) -> Vec<u8> {
    numbers.map(f64::to_ne_bytes).concat()
}

/// A head that has turned left, then looked up, then leant to the right, by these degrees.
const POSE: [f32; 3] = [50.0, 25.0, 15.0];

/// Turns about the axes with these indices in a row, each about the axis as it then lies.
fn turns(degrees: [(usize, f32); 3]) -> Rotation {
    let about = |(axis, angle): (usize, f32)| {
        Rotation::from_axis_angle(&Vector3::ith_axis(axis), angle.to_radians())
    };
    let [first, second, third] = degrees.map(about);
    first * second * third
}

/// What each sender puts on the wire for [`POSE`], worked out in the way that its source does.
fn packets() -> Vec<(Sender, &'static str, Vec<u8>)> {
    let [left, up, lean] = POSE;
    let osc = |address, numbers: &[f32]| rosc::encoder::encode(&message(address, numbers)).unwrap();
    // A sensor with x to the right, y ahead and z up, as Apple's and nvsonic's are.
    let sensor = turns([(2, left), (0, up), (1, lean)]);
    let (w, x, y, z) = (sensor.w, sensor.i, sensor.j, sensor.k);
    // Headitude's angles, from the same turn about ahead, left and up.
    let (roll, pitch, yaw) = Rotation::new_normalize(Quaternion::new(w, y, -x, z)).euler_angles();
    let rotator = [yaw, pitch, roll].map(f32::to_degrees);
    // opentrack counts yaw to the right and roll to the left, and gives Qt the opposite roll.
    let (own_yaw, own_roll) = (-left, -lean);
    let qt = turns([(1, own_yaw), (0, up), (2, -own_roll)]);
    let udp = opentrack([2.0, 0.0, -1.0, own_yaw, up, own_roll].map(f64::from));
    vec![
        (Sender::Sparta, "angles", osc("/ypr", &[left, -up, lean])),
        (Sender::Sparta, "quaternion", osc("/quaternion", &[w, y, -x, z])),
        (Sender::Headitude, "angles", osc("/SceneRotator/ypr", &rotator)),
        (Sender::Ohti, "own", osc("/SceneRotator/quaternions", &[w, y, -x, z].map(|q| q / 2.0))),
        (Sender::Ohti, "by the bridge", osc("/SceneRotator/quaternions", &[-w, -y, x, -z])),
        (Sender::Nvsonic, "inversed", osc("/SceneRotator/quaternions", &[w, -y, x, -z])),
        (Sender::Nvsonic, "for SPARTA", osc("/ypr", &[left, -up, lean])),
        (Sender::Nvsonic, "for Mach1", osc("/orientation", &[-left, up, lean])),
        (Sender::Opentrack, "OSC", osc("/bridge/quat", &[qt.w, qt.i, qt.j, qt.k])),
        (Sender::Opentrack, "UDP", udp),
        (Sender::Gyrosc, "radians", osc("/gyrosc/gyro", &[up, lean, left].map(f32::to_radians))),
        (Sender::Mach1, "angles", osc("/orientation", &[-left, up, lean])),
        (Sender::Nxosc, "quaternion", osc("/nxosc/quaternion", &[x, z, -y, w])),
        (Sender::AdmOsc, "angles", osc("/adm/lis/ypr", &[left, up, lean])),
    ]
}

#[test]
fn every_senders_bytes_give_the_pose_that_they_were_made_from() {
    for (sender, form, packet) in packets() {
        let is_known_by_address = sender != Sender::Nvsonic;
        for choice in [Some(sender), is_known_by_address.then_some(Sender::Automatic)] {
            let Some(choice) = choice else { continue };
            let heard = readings(&packet, choice)[0].map(Option::unwrap);
            println!("{sender:?}, {form}, heard by {choice:?}: {heard:?}");
            assert_near(heard.into(), POSE);
        }
    }
}

#[test]
fn a_chosen_sender_is_not_disturbed_by_the_others() {
    for (sender, form, packet) in packets() {
        let is_heard = !readings(&packet, Sender::Gyrosc).is_empty();
        assert_eq!(is_heard, sender == Sender::Gyrosc, "{sender:?}, {form}");
    }
}

#[test]
fn as_sent_every_spelling_of_three_angles_keeps_its_signs() {
    let expected = [[Some(30.0), Some(-10.0), Some(5.0)]];
    assert_eq!(read(&message("/ypr", &[30.0_f32, -10.0, 5.0])), expected);
    assert_eq!(read(&message("/SceneRotator/ypr", &[30, -10, 5])), expected);
    assert_eq!(readings(&opentrack([1.0, 0.0, -3.0, 30.0, -10.0, 5.0]), Sender::AsSent), expected);
}

#[test]
fn a_bundle_of_single_angles_is_read_in_order() {
    let content = vec![message("/roll", &[3]), message("/yaw", &[1]), message("/pitch", &[2])];
    let timetag = (0, 1).into();
    assert_eq!(
        read(&OscPacket::Bundle(OscBundle { timetag, content })),
        [[None, None, Some(3.0)], [Some(1.0), None, None], [None, Some(2.0), None]]
    );
}

#[test]
fn quaternions_of_any_length_turn_about_ahead_left_and_up() {
    let (sin, cos) = 20.0_f32.to_radians().sin_cos();
    for (address, quaternion, expected) in [
        ("/SceneRotator/quaternions", [cos, 0.0, 0.0, sin], [40.0, 0.0, 0.0]),
        ("/quaternion", [cos, 0.0, sin, 0.0], [0.0, -40.0, 0.0]),
        ("/quaternion", [-9.0 * cos, -9.0 * sin, 0.0, 0.0], [0.0, 0.0, 40.0]),
    ] {
        let reading = read(&message(address, &quaternion))[0];
        assert_near(reading.map(Option::unwrap).into(), expected);
    }
}

#[test]
fn malformed_and_foreign_packets_are_ignored() {
    for packet in [
        message("/ypr", &[1.0_f32, 2.0]),
        message("/ypr", &[f32::NAN, 0.0, 0.0]),
        message("/yaw", &["left"]),
        message("/bridge/quat", &[0, 0, 0, 0]),
        message("/StereoEncoder/roll", &[10]),
    ] {
        assert!(read(&packet).is_empty(), "{packet:?}");
    }
    for bytes in [&[][..], b"/ypr\0\0\0\0,fff\0\0\0\0\x41", &[b'x'; 48], &[0; 47]] {
        assert!(readings(bytes, Sender::Automatic).is_empty(), "{bytes:?}");
    }
    assert!(
        readings(&opentrack([0.0, 0.0, 0.0, f64::INFINITY, 0.0, 0.0]), Sender::Automatic)
            .is_empty()
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_packet_gives_finite_angles_or_none(
        damage in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 0..6),
        length in 0..100_usize,
    ) {
        let content = vec![message("/ypr", &[1.0_f32; 3]), message("/bridge/quat", &[0.5_f32; 4])];
        let bundle = OscPacket::Bundle(OscBundle { timetag: (0, 1).into(), content });
        let mut bytes = rosc::encoder::encode(&bundle).unwrap();
        for (index, byte) in damage {
            *index.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(length);
        let readings = readings(&bytes, Sender::Automatic);
        prop_assert!(readings.into_iter().flatten().flatten().all(f32::is_finite));
    }
}
