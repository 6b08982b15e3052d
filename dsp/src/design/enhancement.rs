//! Koo & Cha, "HRTF Enhancement Algorithm for Stereo Sound Systems".
//!
//! Each ear's response is weighted by how much more it excites the cochlea than the response from
//! the direction that it is confused with (eq. 1-4), and the front is lifted below 5 kHz (eq. 5).
//!
//! A source must be able to move through the result, so we depart from the paper in three ways. Its
//! steps from band to band and at 30° and 60° are smoothed. The group closes up toward the poles,
//! where its neighbours would depend on an azimuth that has no meaning. And the loudness
//! is restored, with one gain for both ears.
//!
//! That gain takes 6 dB off the bass in front. To keep the bass, it fades out there with the rest.

use pinna_hrtf::Ears;

use super::bands::{Band, BandMean};
use super::curve::{self, Curve, Powers, frequency_hz, level_db};
use super::field::Field;
use super::loudness::Loudness;
use crate::base::fast_math::{dot, to_levels_db};
use crate::base::grid::Node;
use crate::base::interpolation::{Between, smooth_step};
use crate::params::{EnhanceAxis, EnhanceBass, EqBands};

/// The neighbours of a group lie 10° above and below.
const GROUP_STEPS: i32 = 2;
/// With the bass kept, the enhancement fades in between these frequencies.
const BASS_FADE_HZ: (f32, f32) = (250.0, 600.0);

/// The field with the paper's full weighting.
pub(super) fn enhanced(
    field: &Field,
    axis: EnhanceAxis,
    bass: EnhanceBass,
    loudness: &Loudness,
) -> Field {
    let bands = Band::all(EqBands::Bark);
    let centres_hz: Vec<f32> = bands.iter().map(|band| band.centre_hz()).collect();
    let places = Between::for_bins(&centres_hz);
    let below_5_khz: Curve =
        std::array::from_fn(|bin| 1.0 - smooth_step(frequency_hz(bin), 4500.0, 5500.0));
    let shares: Curve = std::array::from_fn(|bin| match bass {
        EnhanceBass::Paper => 1.0,
        EnhanceBass::Kept => smooth_step(frequency_hz(bin), BASS_FADE_HZ.0, BASS_FADE_HZ.1),
    });
    let powers = field.powers();
    let excitations = powers.as_ref().map(|powers| excitations_db(powers, &bands));

    let mut result = field.clone();
    for node in Node::all() {
        let lift_db = if axis == EnhanceAxis::UpDown { 0.0 } else { frontal_lift_db(node) };
        let mut curves = result.curves.as_mut().map(|curves| &mut curves[node.index()]);
        for (curve, excitations) in curves.as_mut().zip(excitations.as_ref()) {
            let weights = weights_db(excitations, node, axis);
            for (bin, level_db) in curve.iter_mut().enumerate() {
                *level_db +=
                    shares[bin] * (places[bin].read(&weights) + below_5_khz[bin] * lift_db);
            }
        }
        let before = loudness.of_both(powers.as_ref().map(|powers| &powers[node.index()]));
        restore(curves, before, &shares, loudness);
    }
    result
}

/// Brings the loudness to `wanted`, with one gain of which each bin gets its share.
fn restore(mut curves: Ears<&mut Curve>, wanted: f32, shares: &Curve, loudness: &Loudness) {
    /// Of Newton's method. With equal shares the first is exact.
    const MOST_STEPS: usize = 4;
    const TOLERANCE_DB: f32 = 0.01;
    for _ in 0..MOST_STEPS {
        let Ears { left, right } = curves.as_ref().map(|curve| curve::powers(curve));
        let powers: Powers = std::array::from_fn(|bin| 0.5 * (left[bin] + right[bin]));
        let heard = loudness.of(&powers);
        let slope = loudness.of(&std::array::from_fn(|bin| shares[bin] * powers[bin])) / heard;
        let gain_db = level_db(wanted / heard) / slope;
        for curve in curves.as_mut() {
            curve::add(curve, &shares.map(|share| share * gain_db));
        }
        if slope == 1.0 || gain_db.abs() < TOLERANCE_DB {
            break;
        }
    }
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
