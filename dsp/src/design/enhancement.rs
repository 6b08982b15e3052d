//! Koo & Cha, "HRTF Enhancement Algorithm for Stereo Sound Systems".
//!
//! Each ear's response is weighted by how much more it excites the cochlea than the response from
//! the direction that it is confused with (eq. 1-4), and the front is lifted below 5 kHz (eq. 5).
//!
//! A source must be able to move through the result, so we depart from the paper in three ways. Its
//! steps from band to band and at 30° and 60° are smoothed. The group closes up toward the poles,
//! where its neighbours would depend on an azimuth that has no meaning. And the loudness
//! is restored, with one gain for both ears.

use super::bands::{Band, BandMean};
use super::curve::{self, BINS, Curve, Powers, frequency_hz, level_db};
use super::field::Field;
use super::loudness::Loudness;
use crate::base::fast_math::{dot, to_levels_db};
use crate::base::grid::Node;
use crate::base::interpolation::{Between, smooth_step};
use crate::params::{EnhanceAxis, EqBands};

/// The neighbours of a group lie 10° above and below.
const GROUP_STEPS: i32 = 2;

/// The field with the paper's full weighting.
pub(super) fn enhanced(field: &Field, axis: EnhanceAxis, loudness: &Loudness) -> Field {
    let bands = Band::all(EqBands::Bark);
    let centres_hz: Vec<f32> = bands.iter().map(|band| band.centre_hz()).collect();
    let places = Between::for_bins(&centres_hz);
    let below_5_khz: Curve =
        std::array::from_fn(|bin| 1.0 - smooth_step(frequency_hz(bin), 4500.0, 5500.0));
    let powers = field.powers();
    let excitations = powers.as_ref().map(|powers| excitations_db(powers, &bands));

    let mut result = field.clone();
    for node in Node::all() {
        let lift_db = if axis == EnhanceAxis::UpDown { 0.0 } else { frontal_lift_db(node) };
        let mut curves = result.curves.as_mut().map(|curves| &mut curves[node.index()]);
        for (curve, excitations) in curves.as_mut().zip(excitations.as_ref()) {
            let weights = weights_db(excitations, node, axis);
            curve::add(curve, &places.map(|place| place.read(&weights)));
            curve::add(curve, &below_5_khz.map(|share| share * lift_db));
        }
        let before = loudness.of_both(powers.as_ref().map(|powers| &powers[node.index()]));
        let after = loudness.of_both(curves.as_ref().map(|curve| curve::powers(curve)).as_ref());
        for curve in curves {
            curve::add(curve, &[level_db(before / after); BINS]);
        }
    }
    result
}

/// Eq. 1, on the grouped responses: each node's excitation in each band.
fn excitations_db(powers: &[Powers], bands: &[Band]) -> Vec<Vec<f32>> {
    let means: Vec<BandMean> = bands.iter().copied().map(BandMean::new).collect();
    let energies: Vec<Vec<f32>> = powers
        .iter()
        .map(|powers| {
            bands.iter().zip(&means).map(|(band, mean)| mean.of(powers) * band.width_hz()).collect()
        })
        .collect();
    let spreading: Vec<Vec<f32>> = (0..bands.len())
        .map(|to| {
            (0..bands.len())
                .map(|from| curve::power(spreading_db(to as f32 - from as f32)))
                .collect()
        })
        .collect();

    let excitation = |node: Node| {
        let [below, own, above] =
            [-GROUP_STEPS, 0, GROUP_STEPS].map(|up| &energies[node.moved(up, 0).index()]);
        let openness = 1.0 - smooth_step(node.elevation().0.abs(), 70.0, 90.0);
        let grouped: Vec<f32> = (0..bands.len())
            .map(|band| own[band] + openness * (below[band] + above[band]))
            .collect();
        let mut excitations: Vec<f32> =
            spreading.iter().map(|shares| dot(shares, &grouped)).collect();
        to_levels_db(&mut excitations);
        excitations
    };
    Node::all().map(excitation).collect()
}

/// Eq. 2: how much a band excites one that lies so many Bark higher.
fn spreading_db(bark: f32) -> f32 {
    15.81 + 7.5 * (bark + 0.474) - 17.5 * (bark + 0.474).hypot(1.0)
}

/// Eq. 3. The square root of a ratio of powers, as a gain, has the same level as the ratio.
fn weights_db(excitations: &[Vec<f32>], node: Node, axis: EnhanceAxis) -> Vec<f32> {
    let rivals: &[Node] = match axis {
        EnhanceAxis::FrontBack => &[node.mirrored_front_back()],
        EnhanceAxis::UpDown => &[node.mirrored_up_down()],
        EnhanceAxis::Both => &[node.mirrored_front_back(), node.mirrored_up_down()],
    };
    let own = &excitations[node.index()];
    let over_rivals =
        |band: usize| rivals.iter().map(move |rival| own[band] - excitations[rival.index()][band]);
    (0..own.len()).map(|band| over_rivals(band).sum()).collect()
}

/// The τ of eq. 5.
fn frontal_lift_db(node: Node) -> f32 {
    let from_front = node.direction().vector()[0].clamp(-1.0, 1.0).acos().to_degrees();
    3.0 - smooth_step(from_front, 25.0, 45.0) - 2.0 * smooth_step(from_front, 55.0, 75.0)
}
