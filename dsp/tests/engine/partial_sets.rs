//! Sets that cover a part of the sphere, cut here from the KU 100, which is then the truth.

use std::sync::Arc;

use pinna_dsp::{Degrees, Direction, Model, Params};
use pinna_hrtf::{BuiltIn, HrirSet, Measurement};
use pinna_meters::{Spectrum, db, energy, itd_s, worst};

use crate::support::*;

/// The measurement that is nearest to an azimuth and an elevation.
fn nearest((azimuth, elevation): (i16, i16)) -> Measurement<'static> {
    let direction = Direction::new(Degrees(azimuth.into()), Degrees(elevation.into()));
    let distance = |each: &Measurement| each.direction.chord(direction);
    set(BuiltIn::Ku100).measurements().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap()
}

fn patch(azimuths: impl IntoIterator<Item = i16>, elevations: &[i16]) -> Vec<Measurement<'static>> {
    let column = |azimuth| elevations.iter().map(move |&elevation| nearest((azimuth, elevation)));
    azimuths.into_iter().flat_map(column).collect()
}

fn rig(measurements: &[Measurement]) -> Rig {
    let distance = set(BuiltIn::Ku100).distance();
    let part = HrirSet::new(RATE, distance, measurements.iter().copied()).unwrap();
    Rig::new(Arc::new(Model::new(&part, RATE, &Params::default().settings()).unwrap()))
}

/// The most by which the rendered ITD differs from that of the `truth`, in microseconds.
fn itd_error_us(rig: &mut Rig, truth: &[Measurement]) -> f64 {
    worst(truth.iter().map(|each| {
        let heard = rig.spectra(toward(params("near_field=off"), each.direction));
        1e6 * (itd_s(&heard) - itd_s(&each.responses.map(|ear| Spectrum::of(ear, RATE))))
    }))
}

#[test]
fn measured_directions_keep_their_delays_and_the_rest_follow_the_head() {
    let everywhere = patch((0..360).step_by(15), &[-30, 0, 45]);
    for (name, part) in [
        ("left half ring", patch((0..=180).step_by(15), &[0])),
        ("right front quarter", patch((-90..=0).step_by(15), &[0, 30])),
        ("front patch", patch((-45..=45).step_by(15), &[-30, -15, 0, 15, 30])),
        ("lopsided arc", patch((-60..=90).step_by(30), &[0])),
        ("rear half", patch((90..=270).step_by(30), &[-30, 0, 30])),
        ("stereo pair", patch([-30, 30], &[0])),
    ] {
        let mut rig = rig(&part);
        at_most(format!("{name}, measured, µs"), itd_error_us(&mut rig, &part), 40.0);
        at_most(format!("{name}, elsewhere, µs"), itd_error_us(&mut rig, &everywhere), 130.0);
    }
}

#[test]
fn the_shadow_deepens_beyond_the_last_measurement() {
    let mut rig = rig(&patch((-30..=30).step_by(15), &[-15, 0, 15]));
    let mut ild_db = |azimuth| {
        let ears = rig.response(at(params("near_field=off"), azimuth, 0.0));
        db(energy(&ears.left) / energy(&ears.right))
    };
    let [edge, beyond, behind] = [30.0, 65.0, 180.0].map(&mut ild_db);
    assert!(beyond > edge + 1.0 && behind.abs() < 1.0, "{edge}, {beyond}, {behind} dB");
}
