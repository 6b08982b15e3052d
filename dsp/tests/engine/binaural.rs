//! From the whole head down to a plain pan.

use std::f64::consts::FRAC_PI_4;

use pinna_dsp::{Ears, Params};
use pinna_hrtf::BuiltIn;
use pinna_meters::{Bands, Spectrum, db, energy, itd_s, worst};

use crate::support::*;

fn thirds() -> Bands {
    Bands::third_octaves(50.0, 16_000.0)
}

fn mono_db(rig: &mut Rig, params: Params) -> Vec<f64> {
    let Ears { left, right } = rig.response(params);
    let sum: Vec<f32> = left.iter().zip(right).map(|(left, right)| 0.5 * (left + right)).collect();
    Spectrum::of(&sum, rig.rate).levels_db(&thirds())
}

/// From the lowest level to the highest.
fn range_db(levels_db: &[f64]) -> f64 {
    worst(levels_db.iter().flat_map(|a| levels_db.iter().map(move |b| a - b)))
}

#[test]
fn at_zero_it_is_a_plain_pan_that_is_flat_in_mono() {
    let (mut ripples_db, mut itds_us, mut pan_errors) = (Vec::new(), Vec::new(), Vec::new());
    for rate in [44_100.0, RATE, 96_000.0] {
        let mut rig = Rig::new(model(BuiltIn::Ku100, rate, &Params::default()));
        for changes in
            ["", "enhance=100 clarity=40", "distance=0.2", "distance=0.3 near_field=parallax"]
        {
            for ((azimuth, elevation), mode) in everywhere(12).zip(MODES.into_iter().cycle()) {
                let params =
                    in_mode(at(with(params("binaural=0"), changes), azimuth, elevation), mode);
                ripples_db.push(range_db(&mono_db(&mut rig, params)));
                itds_us.push(1e6 * itd_s(&rig.spectra(params)));
                let Ears { left, right } = rig.response(params).map(|ear| energy(&ear).sqrt());
                let leftward = azimuth.to_radians().sin() * elevation.to_radians().cos();
                pan_errors.push(left.atan2(right) - FRAC_PI_4 * (1.0 + leftward));
            }
        }
    }
    at_most("dB of ripple in mono", worst(ripples_db), 0.01);
    at_most("µs of ITD", worst(itds_us), 0.1);
    at_most("radians from the sine law", worst(pan_errors), 1e-3);
}

#[test]
fn every_amount_is_as_loud_as_the_whole_head() {
    for &head in BuiltIn::ALL {
        let mut rig = Rig::new(model(head, RATE, &Params::default()));
        for changes in [
            "",
            "enhance=100",
            "enhance=50",
            "enhance=100 clarity=50",
            "distance=0.2",
            "distance=0.3 near_field=parallax",
        ] {
            let mut steps_lu = Vec::new();
            for ((azimuth, elevation), mode) in everywhere(24).zip(MODES.into_iter().cycle()) {
                let whole = in_mode(at(params(changes), azimuth, elevation), mode);
                let [none, half, all] = ["binaural=0", "binaural=50", ""]
                    .map(|amount| rig.loudness(with(whole, amount)));
                steps_lu.push(range_db(&[none, half, all]));
            }
            at_most(format!("{head:?} {changes}, LU between amounts"), worst(steps_lu), 0.5);
        }
    }
}

#[test]
fn halfway_each_ear_lies_between_the_head_and_the_pan() {
    let (mut rig, bands) = (Rig::ku100(), thirds());
    for mode in MODES {
        let (mut dips_db, mut itd_errors_us) = (Vec::new(), Vec::new());
        for (azimuth, elevation) in everywhere(100) {
            let whole = in_mode(at(Params::default(), azimuth, elevation), mode);
            let [none, half, all] =
                ["binaural=0", "binaural=50", ""].map(|amount| rig.spectra(with(whole, amount)));
            itd_errors_us.push(1e6 * (itd_s(&half) - 0.5 * itd_s(&all)));
            for ((none, half), all) in none.zip(half).zip(all) {
                let [none, half, all] = [none, half, all].map(|ear| ear.levels_db(&bands));
                dips_db
                    .extend((0..half.len()).map(|at| (none[at].min(all[at]) - half[at]).max(0.0)));
            }
        }
        dips_db.sort_by(f64::total_cmp);
        let usual_db = dips_db[dips_db.len() * 99 / 100];
        at_most(format!("{mode:?}, dB below both in 99 % of bands"), usual_db, 1.0);
        at_most(format!("{mode:?}, dB below both at worst"), worst(dips_db), 4.0);
        at_most(format!("{mode:?}, µs from half the ITD"), worst(itd_errors_us), 90.0);
    }
}

#[test]
fn the_response_shows_the_sum_to_mono() {
    let mut rig = Rig::ku100();
    for amount in [100, 50, 25, 10, 5] {
        let params = params(&format!("azimuth=30 binaural={amount}"));
        println!("Binaural {amount} %: {:.1} dB in mono", range_db(&mono_db(&mut rig, params)));
        let Ears { left, right } = rig.spectra(params);
        let response = model(BuiltIn::Ku100, RATE, &params).response(&params);
        let errors_db = left.points().zip(right.points()).skip(10).step_by(50).take(28).map(
            |((hz, left), (_, right))| {
                f64::from(response.mono_level(hz as f32).0) - db(0.25 * (left + right).norm_sqr())
            },
        );
        assert!(worst(errors_db) < 0.1, "{amount}");
    }
}
