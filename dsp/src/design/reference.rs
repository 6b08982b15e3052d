//! Takes out what all directions share: the loudspeaker, the microphones, the ear canal and the
//! level. For the frontal references this is eq. 1 of Cheung et al., "Evaluation method of
//! perception-based HRTFs and its usage for spatial sound-image localisation".

use pinna_hrtf::Ears;

use super::curve::{self, BINS, Curve, level_db};
use super::field::Field;
use super::loudness::Loudness;
use crate::base::grid::Node;
use crate::base::interpolation::Between;
use crate::params::Reference;

/// Where the mean response lies this far below its level at 1 kHz, a set holds noise and not sound.
const DEAD_DB: f32 = -35.0;

/// Equalises the reference flat, and returns the curves that it added.
pub(super) fn equalise(field: &mut Field, reference: Reference) -> Ears<Curve> {
    let diffuse = mean(field, Node::all().map(|node| (node, node.area())));
    let flat = match reference {
        Reference::Diffuse => diffuse,
        Reference::Front => mean(field, [(Node::FRONT, 1.0)].into_iter()),
        Reference::Stereo => {
            mean(field, [-6, 6].map(|left| (Node::FRONT.moved(0, left), 0.5)).into_iter())
        }
        Reference::Raw => return Ears::both([0.0; BINS]),
    };
    let mut change = flat.map(|curve| curve.map(|level| -level));
    field.equalise(&change);

    let top = highest_live_bin(&diffuse);
    for curve in field.curves.as_mut().into_iter().flatten().chain(change.as_mut()) {
        let level = curve[top];
        curve[top..].fill(level);
    }
    change
}

/// Makes the front as loud as the dry sound at both ears. Returns the curves that it added.
pub(super) fn trim(field: &mut Field, loudness: &Loudness) -> Ears<Curve> {
    let front = Node::FRONT.index();
    let change = field
        .curves
        .as_ref()
        .map(|curves| [-level_db(loudness.of(&curve::powers(&curves[front]))); BINS]);
    field.equalise(&change);
    change
}

/// Takes the delay between the ears out of the front. The front and both sides must be measured.
pub(super) fn centre(field: &mut Field) {
    // What the two sides share is a mismatch of the microphones: sitting askew changes nothing
    // there. The rest of the front's delay is taken out of the front alone.
    let sideness = |node: Node| node.area() * node.direction().vector()[1].powi(32);
    let shared_s = Node::all().map(|node| sideness(node) * field.itd_s[node.index()]).sum::<f32>()
        / Node::all().map(sideness).sum::<f32>();
    let frontal_s = field.itd_s[Node::FRONT.index()] - shared_s;
    for (node, itd_s) in Node::all().zip(&mut field.itd_s) {
        *itd_s -= shared_s + frontal_s * node.direction().vector()[0].max(0.0).powi(2);
    }
}

/// Each ear's weighted mean power over some nodes.
fn mean(field: &Field, nodes: impl Iterator<Item = (Node, f32)> + Clone) -> Ears<Curve> {
    field.curves.as_ref().map(|curves| {
        let mut sum = [0.0; BINS];
        for (node, weight) in nodes.clone() {
            for (sum, power) in sum.iter_mut().zip(curve::powers(&curves[node.index()])) {
                *sum += weight * power;
            }
        }
        curve::levels_db(sum)
    })
}

fn highest_live_bin(diffuse: &Ears<Curve>) -> usize {
    let middle = Between::on_curve(1000.0).below;
    let is_live =
        |bin: usize| diffuse.as_ref().into_iter().all(|curve| curve[bin] > curve[middle] + DEAD_DB);
    (0..BINS).rfind(|&bin| is_live(bin)).unwrap_or(middle)
}
