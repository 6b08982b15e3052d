//! The packets that head trackers send, each brought to Pinna's axes and signs.
//!
//! All of the senders turn by yaw first, then pitch, then roll, so their angles differ only in sign.

use nalgebra::Quaternion;
use rosc::{OscMessage, OscPacket, OscType};

use super::head::{Rotation, degrees_of};
use super::sender::Sender;

/// Yaw, pitch and roll in degrees, as far as one message gives them.
pub(super) type Reading = [Option<f32>; 3];

/// The readings in a packet, in order. What is malformed or not from `sender` has none.
pub(super) fn readings(packet: &[u8], sender: Sender) -> Vec<Reading> {
    match (rosc::decoder::decode_udp(packet), sender) {
        (Ok((_, osc)), _) => from_osc(&osc, sender),
        (Err(_), Sender::AsSent) => Vec::from_iter(opentrack_angles(packet).map(angles)),
        (Err(_), Sender::Automatic | Sender::Opentrack) => Vec::from_iter(
            opentrack_angles(packet).map(|[right, up, lean_left]| angles([-right, up, -lean_left])),
        ),
        (Err(_), _) => Vec::new(),
    }
}

fn from_osc(packet: &OscPacket, sender: Sender) -> Vec<Reading> {
    match packet {
        OscPacket::Message(message) => Vec::from_iter(from_message(message, sender)),
        OscPacket::Bundle(bundle) => {
            bundle.content.iter().flat_map(|packet| from_osc(packet, sender)).collect()
        }
    }
}

fn from_message(message: &OscMessage, sender: Sender) -> Option<Reading> {
    use Sender::*;

    let numbers: Vec<f32> = message.args.iter().map(number).collect::<Option<_>>()?;
    let address = message.addr.as_str();
    match (sender, address, numbers.as_slice()) {
        // Qt's axes: y is up, and the angles about x and z are the pitch and the roll.
        (Automatic | Opentrack | AsSent, "/bridge/quat", &[w, x, y, z]) => turn(w, [z, -x, -y]),
        // x is right, y up and z back.
        (Automatic | Nxosc, "/nxosc/quaternion", &[x, y, z, w]) => turn(w, [-z, -x, y]),
        (Automatic | Gyrosc, "/gyrosc/gyro", &[pitch, roll, yaw]) => {
            Some(angles([yaw, pitch, roll].map(f32::to_degrees)))
        }
        (Automatic | Mach1 | Nvsonic, "/orientation", &[right, pitch, roll]) => {
            Some(angles([-right, pitch, roll]))
        }
        (Automatic | AdmOsc, "/adm/lis/ypr", &[yaw, pitch, roll]) => {
            Some(angles([yaw, pitch, roll]))
        }
        (Automatic | Sparta | Headitude | Ohti | Nvsonic | AsSent, _, numbers) => {
            for_rotator(address.strip_prefix("/SceneRotator").unwrap_or(address), numbers, sender)
        }
        _ => None,
    }
}

/// A message for one of SPARTA's or IEM's rotators. Their angles are right-handed about ahead, left
/// and up, so a positive pitch lowers the nose.
fn for_rotator(address: &str, numbers: &[f32], sender: Sender) -> Option<Reading> {
    let lift = if sender == Sender::AsSent { 1.0 } else { -1.0 };
    match (address, numbers) {
        ("/ypr", &[yaw, pitch, roll]) => Some(angles([yaw, lift * pitch, roll])),
        ("/yaw", &[yaw]) => Some([Some(yaw), None, None]),
        ("/pitch", &[pitch]) => Some([None, Some(lift * pitch), None]),
        ("/roll", &[roll]) => Some([None, None, Some(roll)]),
        ("/quaternions" | "/quaternion", &[w, x, y, z]) => {
            // nvsonic's bridge sends the scene's turn, which undoes the head's.
            turn(if sender == Sender::Nvsonic { -w } else { w }, [x, y, z])
        }
        _ => None,
    }
}

fn angles(degrees: [f32; 3]) -> Reading {
    degrees.map(Some)
}

/// A quaternion of any length.
fn turn(w: f32, [ahead, left, up]: [f32; 3]) -> Option<Reading> {
    let rotation = Rotation::try_new(Quaternion::new(w, ahead, left, up), 1e-6)?;
    Some(angles(degrees_of(rotation)))
}

fn number(argument: &OscType) -> Option<f32> {
    let number = match *argument {
        OscType::Float(number) => number,
        OscType::Double(number) => number as f32,
        OscType::Int(number) => number as f32,
        OscType::Long(number) => number as f32,
        _ => return None,
    };
    // Some trackers count whole turns, but none this many. NaN fails too.
    (number.abs() < 1e6).then_some(number)
}

/// Six native doubles: a position in centimetres, which we do not use, then the angles.
fn opentrack_angles(packet: &[u8]) -> Option<[f32; 3]> {
    let (&[x, y, z, yaw, pitch, roll], []) = packet.as_chunks() else {
        return None;
    };
    let numbers = [x, y, z, yaw, pitch, roll].map(f64::from_ne_bytes);
    // The packet has no header. Other bytes read as doubles nearly always have absurd exponents.
    let plausible = |number: &f64| *number == 0.0 || (1e-30..1e4).contains(&number.abs());
    let [.., yaw, pitch, roll] = numbers.map(|number| number as f32);
    numbers.iter().all(plausible).then_some([yaw, pitch, roll])
}

#[cfg(test)]
mod tests;
