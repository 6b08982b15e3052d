//! Gives a measured head the listener's dimensions.
//!
//! A rigid model has no pinnae, neck or torso, so it never replaces the measurement. What is added
//! is the difference between two models: the listener's, and the one fitted to the set.

use pinna_hrtf::{Direction, HrirSet};

use super::fit::fit;
use super::rigid::Head;
use super::shadow::{HIGHEST_HZ, STEP_HZ, smooth_powers, solved_frequencies_hz};
use crate::base::grid::Node;
use crate::base::interpolation::{Between, smooth_step};
use crate::design::curve::{self, Curve};
use crate::design::field::Field;
use crate::design::parallel;
use crate::params::{HeadShape, Settings};

/// The change in level fades out between these frequencies. Above them the pinna shapes the sound.
const FADE_HZ: (f32, f32) = (3750.0, HIGHEST_HZ);
/// A model's notches are deeper than a real head's, so taking one out must not leave a peak.
const MOST_CHANGE_DB: f32 = 9.0;

/// Changes the delays and the shadow in `field`, which was made from `set`, to those of the head
/// in `settings`. Returns that head's radius over the radius of the measured one.
pub(crate) fn personalise(field: &mut Field, settings: &Settings, set: &HrirSet) -> f32 {
    let params = settings.params();
    if params.head == HeadShape::Measured {
        return 1.0;
    }
    let heads = [params, &fit(set)].map(|dimensions| Head::of(dimensions).shaped(params.head));
    let directions: Vec<Direction> = Node::all().map(Node::direction).collect();

    let itds_s = |head: Head| head.itds_s(set.distance(), &directions);
    let (listener_s, fitted_s) = parallel::join(|| itds_s(heads[0]), || itds_s(heads[1]));
    for (node, itd_s) in field.itd_s.iter_mut().enumerate() {
        *itd_s += (listener_s[node] - fitted_s[node]) as f32;
    }

    let frequencies_hz = solved_frequencies_hz();
    let powers = |head: Head| -> Vec<_> {
        let solution = head.solve(set.distance(), &frequencies_hz);
        directions.iter().map(|&direction| smooth_powers(&solution, direction)).collect()
    };
    let (listener, fitted) = parallel::join(|| powers(heads[0]), || powers(heads[1]));
    for (node, (listener, fitted)) in listener.into_iter().zip(fitted).enumerate() {
        for (curves, (listener, fitted)) in field.curves.as_mut().zip(listener.zip(fitted)) {
            add_ratio(&mut curves[node], &listener, &fitted);
        }
    }
    (heads[0].radius_cm / heads[1].radius_cm) as f32
}

fn add_ratio(curve: &mut Curve, wanted: &[f32], present: &[f32]) {
    let change_db: Vec<f32> = (wanted.iter().zip(present))
        .map(|(wanted, present)| curve::level_db(wanted / present))
        .map(|change_db| MOST_CHANGE_DB * (change_db / MOST_CHANGE_DB).tanh())
        .collect();
    let bins = (0..).map(curve::frequency_hz).zip(curve);
    for (hz, level_db) in bins.take_while(|(hz, _)| *hz < FADE_HZ.1) {
        let place = Between::new(hz / STEP_HZ - 1.0, change_db.len());
        *level_db += place.read(&change_db) * smooth_step(hz, FADE_HZ.1, FADE_HZ.0);
    }
}
