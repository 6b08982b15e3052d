//! Enhancement and clarity.

use pinna_dsp::{Degrees, Direction, Ears, Params};
use pinna_hrtf::BuiltIn;
use pinna_meters::{Bands, Spectrum, db, itd_s, rms, worst};

use crate::support::*;

const BARK_EDGES_HZ: [f64; 25] = [
    20.0, 100.0, 200.0, 300.0, 400.0, 510.0, 630.0, 770.0, 920.0, 1080.0, 1270.0, 1480.0, 1720.0,
    2000.0, 2320.0, 2700.0, 3150.0, 3700.0, 4400.0, 5300.0, 6400.0, 7700.0, 9500.0, 12_000.0,
    15_500.0,
];

/// Eq. 1 and 2 of Koo & Cha, worked plainly on KEMAR's measured responses, as the paper does.
fn excitation(azimuth: f32, elevation: f32) -> Ears<Vec<f64>> {
    let kemar = set(BuiltIn::Kemar);
    let group = [-10.0, 0.0, 10.0].map(|up| {
        let direction = Direction::new(Degrees(azimuth), Degrees(elevation + up));
        let measurement = kemar
            .measurements()
            .find(|measurement| measurement.direction.chord(direction) < 1e-3)
            .unwrap();
        measurement.responses.map(|samples| Spectrum::of(samples, kemar.sample_rate()))
    });
    Ears::new(group.each_ref().map(|ears| &ears.left), group.each_ref().map(|ears| &ears.right))
        .map(|group| {
            let energy = |edges: &[f64]| {
                group.iter().map(|spectrum| spectrum.power(edges[0], edges[1])).sum::<f64>()
                    * (edges[1] - edges[0])
            };
            let energies: Vec<f64> = BARK_EDGES_HZ.windows(2).map(energy).collect();
            let spread = |to: usize, from: usize| {
                let x = to as f64 - from as f64 + 0.474;
                energies[from] * 10_f64.powf((15.81 + 7.5 * x - 17.5 * (1.0 + x * x).sqrt()) / 10.0)
            };
            (0..24).map(|to| (0..24).map(|from| spread(to, from)).sum()).collect()
        })
}

#[test]
fn the_rendered_enhancement_follows_the_papers_equations() {
    let bands = Bands(BARK_EDGES_HZ.to_vec());
    for (axis, place, rival, lift_db) in [
        ("front-back", (20.0, 0.0), (160.0, 0.0), 3.0),
        ("front-back", (50.0, 0.0), (130.0, 0.0), 2.0),
        ("front-back", (-150.0, 10.0), (-30.0, 10.0), 0.0),
        ("up-down", (30.0, 10.0), (30.0, -10.0), 0.0),
    ] {
        let plain = at(
            params(&format!("reference=raw enhance_axis={axis}")),
            f64::from(place.0),
            f64::from(place.1),
        );
        let mut rig = Rig::new(model(BuiltIn::Kemar, RATE, &plain));
        for plain in MODES.map(|mode| in_mode(plain, mode)) {
            let rendered = rig.spectra(with(plain, "enhance=100")).zip(rig.spectra(plain));
            let mut errors_db = Vec::new();
            for ((enhanced, plain), (own, rival)) in
                rendered.zip(excitation(place.0, place.1).zip(excitation(rival.0, rival.1)))
            {
                let (enhanced, plain) = (enhanced.levels_db(&bands), plain.levels_db(&bands));
                // Eq. 3 to 5, from 200 Hz up.
                let expected_db = |band: usize| {
                    db(own[band] / rival[band]) + if band <= 18 { lift_db } else { 0.0 }
                };
                errors_db
                    .extend((2..24).map(|band| enhanced[band] - plain[band] - expected_db(band)));
            }
            // One gain for both ears restores the loudness.
            let gain_db = errors_db.iter().sum::<f64>() / errors_db.len() as f64;
            at_most(
                format!("{:?} {axis} at {place:?}, dB RMS", plain.mode),
                rms(errors_db.iter().map(|error| error - gain_db)),
                1.0,
            );
        }
    }
}

/// The mean distance between the spectral shapes of mirrored directions: dB RMS in ERB bands.
fn mirror_distance_db(params: Params, mirror: fn(f64, f64) -> (f64, f64)) -> f64 {
    let (mut rig, bands) =
        (Rig::new(model(BuiltIn::Ku100, RATE, &params)), Bands::erb(200.0, 16_000.0));
    let distances = everywhere(100).map(|(azimuth, elevation)| {
        let (other_azimuth, other_elevation) = mirror(azimuth, elevation);
        let pair = rig.spectra(at(params, azimuth, elevation)).zip(rig.spectra(at(
            params,
            other_azimuth,
            other_elevation,
        )));
        let differences: Vec<f64> = pair
            .into_iter()
            .flat_map(|(a, b)| a.levels_db(&bands).into_iter().zip(b.levels_db(&bands)))
            .map(|(a, b)| a - b)
            .collect();
        let mean = differences.iter().sum::<f64>() / differences.len() as f64;
        rms(differences.iter().map(|difference| difference - mean))
    });
    distances.sum::<f64>() / 100.0
}

#[test]
fn enhancement_widens_the_distance_between_mirrored_directions() {
    let front_back: fn(f64, f64) -> (f64, f64) = |azimuth, elevation| (180.0 - azimuth, elevation);
    let up_down: fn(f64, f64) -> (f64, f64) = |azimuth, elevation| (azimuth, -elevation);
    for (axis, mirror) in
        [("front-back", front_back), ("up-down", up_down), ("both", front_back), ("both", up_down)]
    {
        for plain in MODES.map(|mode| in_mode(params(&format!("enhance_axis={axis}")), mode)) {
            let [before, after] = [plain, with(plain, "enhance=100")]
                .map(|params| mirror_distance_db(params, mirror));
            println!("{:?} {axis}: {before:.1} dB becomes {after:.1} dB", plain.mode);
            assert!(after > 1.8 * before);
        }
    }
}

#[test]
fn with_the_bass_kept_front_and_back_have_the_same_and_the_loudness_stays() {
    let kept = params("enhance_axis=both enhance_bass=kept");
    for &head in BuiltIn::ALL {
        let mut rig = Rig::new(model(head, RATE, &kept));
        let (mut steps_db, mut steps_lu) = (Vec::new(), Vec::new());
        for (azimuth, mode) in [0.0, 30.0].into_iter().flat_map(|at| MODES.map(|mode| (at, mode))) {
            let plain = [azimuth, 180.0 - azimuth].map(|it| at(in_mode(kept, mode), it, 0.0));
            let [front, back] = plain.map(|plain| {
                let enhanced = with(plain, "enhance=100");
                steps_lu.push(rig.loudness(enhanced) - rig.loudness(plain));
                db(rig.spectra(enhanced).into_iter().map(|ear| ear.power(40.0, 160.0)).sum())
            });
            steps_db.push(front - back);
        }
        at_most(format!("{head:?}, dB of bass from front to back"), worst(steps_db), 1.5);
        at_most(format!("{head:?}, LU from enhancement with the bass kept"), worst(steps_lu), 0.3);
    }
}

#[test]
fn the_average_head_is_its_own_mirror_image() {
    let bands = Bands::third_octaves(25.0, 16_000.0);
    let surest = params("enhance=100 enhance_axis=both enhance_bass=kept");
    for (name, params) in [("plain", Params::default()), ("enhanced", surest)] {
        let mut rig = Rig::new(model(BuiltIn::Average, RATE, &params));
        let mut worst_db = |places: &[(f64, f64)]| {
            let mut differences_db = Vec::new();
            for (&(azimuth, elevation), mode) in
                places.iter().flat_map(|at| MODES.map(|mode| (at, mode)))
            {
                let [own, mirrored] = [azimuth, -azimuth]
                    .map(|azimuth| rig.spectra(at(in_mode(params, mode), azimuth, elevation)));
                let [left, right] = [own.left, mirrored.right].map(|ear| ear.levels_db(&bands));
                differences_db.extend(left.iter().zip(right).map(|(left, right)| left - right));
            }
            worst(differences_db)
        };
        at_most(format!("{name}, dB between the ears ahead"), worst_db(&[(0.0, 0.0)]), 0.05);
        let elsewhere: Vec<_> = everywhere(20).collect();
        at_most(format!("{name}, dB from the mirror image"), worst_db(&elsewhere), 0.3);
    }
}

#[test]
fn clarity_flattens_the_summed_power_and_keeps_the_differences() {
    let bands = Bands::third_octaves(100.0, 16_000.0);
    for (&head, mode) in BuiltIn::ALL.iter().flat_map(|head| MODES.map(|mode| (head, mode))) {
        let mut rig = Rig::new(model(head, RATE, &Params::default()));
        let (mut ripples_db, mut ilds_db, mut itds_us) = (Vec::new(), Vec::new(), Vec::new());
        for (azimuth, elevation) in everywhere(200) {
            let params = at(in_mode(Params::default(), mode), azimuth, elevation);
            let (plain, clear) = (rig.spectra(params), rig.spectra(with(params, "clarity=100")));
            itds_us.push(1e6 * (itd_s(&clear) - itd_s(&plain)));
            let mut sums_db = Vec::new();
            for edges in bands.0.windows(2) {
                let [plain, clear] = [&plain, &clear]
                    .map(|ears| ears.as_ref().map(|spectrum| spectrum.power(edges[0], edges[1])));
                sums_db.push(db(clear.left + clear.right));
                ilds_db.push(db(clear.left / clear.right) - db(plain.left / plain.right));
            }
            let mean_db = sums_db.iter().sum::<f64>() / sums_db.len() as f64;
            ripples_db.extend(sums_db.iter().map(|sum_db| sum_db - mean_db));
        }
        at_most(format!("{head:?} {mode:?}, worst dB from flat"), worst(ripples_db), 1.5);
        at_most(format!("{head:?} {mode:?}, dB RMS of ILD"), rms(ilds_db), 0.5);
        at_most(format!("{head:?} {mode:?}, µs RMS of ITD"), rms(itds_us), 5.0);
    }
}
