//! Level, near field, air and Doppler.

use pinna_dsp::{Metres, Params};
use pinna_meters::{
    Bands, db, difference_db, energy, itd_s, pitch_hz, sidebands_db, signals, worst,
};

use crate::support::*;

const NEAR_FIELDS: [&str; 3] =
    ["near_field=interaural", "near_field=parallax", "near_field=diffraction"];
const SPEED_OF_SOUND: f64 = 343.0;

fn away(mut params: Params, metres: f64) -> Params {
    params.distance = Metres(metres as f32);
    params
}

#[test]
fn the_level_follows_its_share_of_the_inverse_law() {
    let mut rig = Rig::ku100();
    for (share, metres) in [(100.0, 0.5), (100.0, 8.0), (50.0, 50.0), (0.0, 0.15), (0.0, 20.0_f64)]
    {
        let params = params(&format!("near_field=off air=off distance_gain={share}"));
        let change = rig.loudness(away(params, metres)) - rig.loudness(params);
        assert!((change + 0.2 * share * metres.log10()).abs() < 0.01, "{change} LU at {metres} m");
    }
}

#[test]
fn no_model_changes_anything_at_the_sets_own_distance() {
    let mut rig = Rig::ku100();
    for (model, mode) in NEAR_FIELDS.into_iter().flat_map(|model| MODES.map(|mode| (model, mode))) {
        let off =
            in_mode(params("near_field=off air=off distance=3.25 azimuth=50 elevation=20"), mode);
        assert!(
            difference_db(&rig.response(off), &rig.response(with(off, &format!("{model} air=on"))))
                < -100.0,
            "{model}"
        );
    }
}

#[test]
fn the_interaural_model_adds_the_difference_of_the_two_paths() {
    let paths = |metres: f64| {
        let (left, ahead) = 50_f64.to_radians().sin_cos();
        [0.0875, -0.0875].map(|ear| (metres * ahead).hypot(metres * left - ear))
    };
    let ([near_left, near_right], [own_left, own_right]) = (paths(0.2), paths(3.25));
    let off = params("near_field=off distance=0.2 azimuth=50 distance_gain=0");
    let (off, on) = (Rig::ku100().spectra(off), Rig::ku100().spectra(with(off, NEAR_FIELDS[0])));
    let left_db = db(on.left.power(200.0, 8000.0) / off.left.power(200.0, 8000.0));
    let right_db = db(on.right.power(200.0, 8000.0) / off.right.power(200.0, 8000.0));
    assert!(
        (left_db - 20.0 * (0.2 / near_left * own_left / 3.25).log10()).abs() < 0.05,
        "{left_db}"
    );
    assert!(
        (right_db - 20.0 * (0.2 / near_right * own_right / 3.25).log10()).abs() < 0.05,
        "{right_db}"
    );
    let expected_s = (near_right - near_left - own_right + own_left) / SPEED_OF_SOUND;
    assert!((itd_s(&on) - itd_s(&off) - expected_s).abs() < 1e-6);
}

#[test]
fn with_parallax_each_ear_reads_its_own_line_of_sight() {
    // From an ear, a source 0.2 m ahead lies 23.6° to the other side. That line meets the set's
    // sphere 22.2° from the front.
    let (mut rig, bands) = (Rig::ku100(), Bands::erb(200.0, 16_000.0));
    let near = rig.spectra(params("near_field=parallax distance=0.2"));
    let far = pinna_dsp::Ears::new(
        rig.spectra(params("near_field=off azimuth=-22.2")).left,
        rig.spectra(params("near_field=off azimuth=22.2")).right,
    );
    for (near, far) in near.zip(far) {
        let differences: Vec<f64> = near
            .levels_db(&bands)
            .iter()
            .zip(far.levels_db(&bands))
            .map(|(near, far)| near - far)
            .collect();
        assert!(
            worst(differences.iter().map(|difference| difference - differences[0])) < 0.15,
            "{differences:?}"
        );
    }
}

#[test]
fn no_ear_gets_more_than_12_db_above_its_level_at_one_metre() {
    let mut rig = Rig::ku100();
    for model in NEAR_FIELDS.into_iter().chain(["near_field=off"]) {
        let mut rises_db = Vec::new();
        for (azimuth, elevation) in everywhere(60).chain([(90.0, 0.0), (0.0, 0.0)]) {
            let params = at(params(model), azimuth, elevation);
            let pink = |spectrum: pinna_meters::Spectrum| {
                db(spectrum
                    .levels_db(&Bands::third_octaves(25.0, 16_000.0))
                    .iter()
                    .map(|level| 10_f64.powf(level / 10.0))
                    .sum())
            };
            let far = rig.spectra(params).map(pink);
            for metres in [0.15, 0.2, 0.3] {
                rises_db.extend(
                    rig.spectra(away(params, metres))
                        .map(pink)
                        .zip(far)
                        .map(|(near, far)| near - far),
                );
            }
        }
        at_most(
            format!("{model}, dB above 1 m"),
            rises_db.into_iter().fold(f64::MIN, f64::max),
            12.0,
        );
    }
}

#[test]
fn easing_the_gain_keeps_the_level_difference() {
    let ild_db = |changes: &str| {
        let spectra = Rig::ku100().spectra(with(params("azimuth=90 distance=0.15"), changes));
        db(spectra.left.power(200.0, 500.0) / spectra.right.power(200.0, 500.0))
    };
    assert!((ild_db("distance_gain=100") - ild_db("distance_gain=0")).abs() < 0.01);
    assert!(ild_db("") > ild_db("near_field=off") + 12.0);
}

#[test]
fn air_absorbs_as_iso_9613_says() {
    let table = [
        (1000.0, 4.66),
        (2000.0, 9.89),
        (4000.0, 29.7),
        (8000.0, 105.0),
        (10_000.0, 159.0),
        (12_000.0, 220.0),
    ];
    for rate in [44_100.0, RATE, 96_000.0] {
        let mut rig = Rig::new(model(pinna_hrtf::BuiltIn::Ku100, rate, &Params::default()));
        let errors_db = [2.0, 12.0, 50.0_f64].into_iter().flat_map(|metres| {
            let (on, off) = (
                rig.spectra(away(params("air=on"), metres)).left,
                rig.spectra(away(params("air=off"), metres)).left,
            );
            table.map(|(hz, db_per_km)| {
                db(on.power(hz - 20.0, hz + 20.0) / off.power(hz - 20.0, hz + 20.0))
                    + db_per_km * (metres - 3.25).max(0.0) / 1000.0
            })
        });
        at_most(format!("air at {rate} Hz, worst dB"), worst(errors_db), 0.07);
    }
}

#[test]
fn doppler_switched_on_far_away_leaves_no_gap_and_no_click() {
    let far = params("distance=50 distance_gain=0 air=off");
    let sound = Rig::ku100().play(&signals::sine(1000.0, 1.0, RATE), 64, |seconds| {
        with(far, if seconds < 0.4 { "doppler=off" } else { "doppler=on" })
    });
    at_most(
        "Doppler switched on, dB beyond ±300 Hz",
        sidebands_db(span(&sound, 0.2, 0.9), 1000.0, 300.0, RATE),
        -79.0,
    );
    let level = |start_s: f64| energy(span(&sound, start_s, start_s + 0.05).left);
    assert!((8..19).all(|step| level(0.05 * f64::from(step)) > 0.2 * level(0.3)));
}

#[test]
fn doppler_gives_the_pitch_of_a_moving_source() {
    let (mut rig, tone) = (Rig::ku100(), signals::sine(1000.0, 1.0, RATE));
    let errors =
        [(10.0, 512), (-10.0, 512), (40.0, 64), (-40.0, 2048_usize)].map(|(speed, block)| {
            let flight = |changes: &'static str| {
                move |seconds: f64| away(params(changes), 25.0 + speed * (seconds - 0.5))
            };
            assert!(
                (pitch_hz(
                    span(&rig.play(&tone, block, flight("doppler=off")), 0.5, 1.0).left,
                    RATE
                ) - 1000.0)
                    .abs()
                    < 0.1
            );
            let heard_hz =
                pitch_hz(span(&rig.play(&tone, block, flight("doppler=on")), 0.5, 1.0).left, RATE);
            100.0 * (heard_hz / (1000.0 * SPEED_OF_SOUND / (SPEED_OF_SOUND + speed)) - 1.0)
        });
    at_most("Doppler, worst % of pitch", worst(errors), 0.025);
}

#[test]
fn a_jump_in_distance_does_not_screech() {
    let (mut rig, tone) = (Rig::ku100(), signals::sine(1000.0, 1.0, RATE));
    for (from, to) in [(1.0, 50.0), (50.0, 1.0), (2.0, 4.0), (2.0, 2.9)] {
        let sound = rig.play(&tone, 64, |seconds| {
            away(params("doppler=on distance_gain=0"), if seconds < 0.55 { from } else { to })
        });
        at_most(
            format!("{from} m to {to} m, dB beyond ±100 Hz"),
            sidebands_db(span(&sound, 0.2, 1.0), 1000.0, 100.0, RATE),
            -69.0,
        );
    }
}

#[test]
fn flying_in_and_past_the_ear_is_as_smooth_as_an_orbit() {
    let mut rig = Rig::ku100();
    for (changes, limits_db) in [
        ("near_field=interaural", [-85.0, -58.0]),
        ("near_field=parallax", [-84.0, -54.0]),
        ("mode=fir", [-87.0, -60.0]),
        ("mode=iir", [-87.0, -60.0]),
        ("mode=eq", [-87.0, -62.0]),
    ] {
        let inward = |seconds: f64| {
            away(with(params("azimuth=70"), changes), 20.0 * (0.15_f64 / 20.0).powf(seconds / 2.5))
        };
        // At its closest, 0.15 m from the centre, it turns at 360° a second.
        let past = |seconds: f64| {
            let ahead = 0.94 * (2.5 - seconds);
            away(at(params(changes), 0.15_f64.atan2(ahead).to_degrees(), 0.0), ahead.hypot(0.15))
        };
        for (hz, limit_db) in [1000.0, 8000.0].into_iter().zip(limits_db) {
            let levels = [512, 64].map(|block| {
                [rig.artefacts_db(hz, block, inward), rig.artefacts_db(hz, block, past)]
            });
            at_most(
                format!("{changes}, dB of artefacts at {hz} Hz"),
                levels.into_iter().flatten().fold(f64::MIN, f64::max),
                limit_db,
            );
        }
    }
}
