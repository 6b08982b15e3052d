//! Each mode against the measured KU 100, in all of its 2702 directions.

use pinna_dsp::{Mode, Params};
use pinna_hrtf::BuiltIn;
use pinna_meters::accuracy::Errors;
use pinna_meters::{Bands, itd_s, worst};

use crate::support::*;

fn errors(params: Params, bands: &Bands) -> Errors {
    let mut rig = Rig::new(model(BuiltIn::Ku100, RATE, &params));
    let params = with(params, "distance=3.25");
    Errors::of(set(BuiltIn::Ku100), bands, RATE, |direction| {
        rig.response(toward(params, direction))
    })
}

#[test]
fn fir_follows_the_measured_head() {
    let errors = errors(params("mode=fir"), &Bands::erb(200.0, 16_000.0));
    at_most("FIR, dB in ERB bands", errors.level_db(..), 0.5);
    at_most("FIR, µs of ITD", errors.itd_us(), 4.0);
}

#[test]
fn iir_follows_the_measured_head() {
    let errors = errors(params("mode=iir"), &Bands::erb(200.0, 16_000.0));
    at_most("IIR, dB in ERB bands below 9 kHz", errors.level_db(..9000.0), 0.7);
    at_most("IIR, dB in ERB bands above 9 kHz", errors.level_db(9000.0..), 1.2);
    at_most("IIR, µs of ITD", errors.itd_us(), 5.0);
}

#[test]
fn eq_meets_the_band_levels_of_the_measured_head() {
    for (bands, limit_db) in [("third-octave", 0.45), ("bark", 0.8), ("erb", 0.45)] {
        let errors = errors(
            params(&format!("mode=eq eq_bands={bands}")),
            &Bands::third_octaves(200.0, 16_000.0),
        );
        at_most(
            format!("EQ with {bands} bands, dB in third octaves"),
            errors.level_db(..),
            limit_db,
        );
        at_most(format!("EQ with {bands} bands, µs of ITD"), errors.itd_us(), 4.0);
    }
}

#[test]
fn the_front_reference_is_flat_in_front() {
    let params = params("reference=front");
    for (&head, mode) in BuiltIn::ALL.iter().flat_map(|head| MODES.map(|mode| (head, mode))) {
        let spectra = Rig::new(model(head, RATE, &params)).spectra(in_mode(params, mode));
        let levels = spectra
            .into_iter()
            .flat_map(|spectrum| spectrum.levels_db(&Bands::third_octaves(25.0, 16_000.0)));
        at_most(format!("{head:?} {mode:?}, dB from flat"), worst(levels), 0.09);
    }
}

#[test]
fn the_peak_of_the_front_reference_throws_no_mode_off() {
    let (front, bands) = (params("reference=front"), Bands::third_octaves(200.0, 16_000.0));
    for &head in BuiltIn::ALL {
        let mut rig = Rig::new(model(head, RATE, &front));
        let (mut errors_db, mut steps_lu) = (Vec::new(), Vec::new());
        for (azimuth, elevation) in everywhere(60) {
            let [fir, iir, eq] = MODES.map(|mode| at(in_mode(front, mode), azimuth, elevation));
            for (fir, eq) in rig.spectra(fir).zip(rig.spectra(eq)) {
                errors_db.extend(
                    fir.levels_db(&bands).iter().zip(eq.levels_db(&bands)).map(|(a, b)| a - b),
                );
            }
            let [fir, iir, eq] = [fir, iir, eq].map(|params| rig.loudness(params));
            steps_lu.extend([fir - iir, fir - eq, iir - eq]);
        }
        at_most(
            format!("{head:?} front, dB RMS from FIR to EQ"),
            pinna_meters::rms(errors_db),
            0.3,
        );
        at_most(format!("{head:?} front, LU between modes"), worst(steps_lu), 0.4);
    }
}

#[test]
fn the_stereo_reference_is_flat_for_a_pair_of_speakers() {
    let params = params("reference=stereo near_field=off");
    let mut rig = Rig::new(model(BuiltIn::Ku100, RATE, &params));
    let speakers = [30.0, -30.0].map(|azimuth| rig.spectra(at(params, azimuth, 0.0)).left);
    let levels: Vec<f64> = Bands::third_octaves(100.0, 16_000.0)
        .0
        .windows(2)
        .map(|edges| {
            pinna_meters::db(speakers.iter().map(|speaker| speaker.power(edges[0], edges[1])).sum())
        })
        .collect();
    at_most("dB from flat", worst(levels.iter().map(|level| level - levels[10])), 0.03);
}

#[test]
fn the_raw_reference_keeps_the_ear_canal() {
    let params = params("reference=raw");
    let left = Rig::new(model(BuiltIn::Kemar, RATE, &params)).spectra(params).left;
    assert!(pinna_meters::db(left.power(2200.0, 2800.0) / left.power(400.0, 600.0)) > 12.0);
}

#[test]
fn all_rates_sound_alike() {
    let (mut usual, bands) = (Rig::ku100(), Bands::third_octaves(100.0, 16_000.0));
    for rate in [44_100.0, 96_000.0, 192_000.0] {
        let mut other = Rig::new(model(BuiltIn::Ku100, rate, &Params::default()));
        for mode in MODES {
            let (mut levels_db, mut itds_us) = (Vec::new(), Vec::new());
            for (azimuth, elevation) in everywhere(40) {
                let params = at(in_mode(Params::default(), mode), azimuth, elevation);
                let (a, b) = (usual.spectra(params), other.spectra(params));
                itds_us.push(1e6 * (itd_s(&a) - itd_s(&b)));
                for (a, b) in a.zip(b) {
                    levels_db.extend(
                        a.levels_db(&bands).iter().zip(b.levels_db(&bands)).map(|(a, b)| a - b),
                    );
                }
            }
            // The recursive modes are fitted anew at each rate, so their small errors differ.
            let (measure, level_db, limit_db) = if mode == Mode::Fir {
                ("worst", worst(levels_db), 0.2)
            } else {
                ("RMS", pinna_meters::rms(levels_db), 0.1)
            };
            at_most(format!("{mode:?} at {rate} Hz, {measure} dB from 48 kHz"), level_db, limit_db);
            at_most(format!("{mode:?} at {rate} Hz, worst µs from 48 kHz"), worst(itds_us), 0.9);
        }
    }
}

#[test]
fn exported_eq_settings_are_the_band_levels_of_the_relative_response() {
    let params = params("reference=front azimuth=90 near_field=off");
    let settings = model(BuiltIn::Kemar, RATE, &params).eq_settings(&params);
    let kemar = set(BuiltIn::Kemar);
    let spectra = |azimuth: f32| {
        let direction =
            pinna_dsp::Direction::new(pinna_dsp::Degrees(azimuth), pinna_dsp::Degrees(0.0));
        let measurement = kemar
            .measurements()
            .find(|measurement| measurement.direction.chord(direction) < 1e-3)
            .unwrap();
        measurement
            .responses
            .map(|samples| pinna_meters::Spectrum::of(samples, kemar.sample_rate()))
    };
    let (front, side) = (spectra(0.0).right, spectra(90.0).right);
    let errors_db = settings.bands.iter().filter(|(hz, _)| (240.0..13_000.0).contains(hz)).map(
        |&(hz, gains)| {
            // Eq. 1 and 2 of Cheung et al.
            let inside = side
                .points()
                .zip(front.points())
                .filter(|((at, _), _)| (at / f64::from(hz)).log10().abs() < 0.05);
            let level =
                pinna_meters::rms(inside.map(|((_, side), (_, front))| (side / front).norm()));
            f64::from(gains.right.0) - 20.0 * level.log10()
        },
    );
    at_most("exported gains, dB RMS", pinna_meters::rms(errors_db), 0.8);
    assert_eq!((settings.bands.len(), settings.delays_s.left), (31, 0.0));
    assert!((550e-6..750e-6).contains(&settings.delays_s.right), "{:?}", settings.delays_s);
}
