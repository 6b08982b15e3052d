//! Two loudspeakers, heard through the measured KU 100.

use pinna_dsp::{Degrees, Ears, Params, Update};
use pinna_hrtf::BuiltIn;
use pinna_meters::loudspeakers::{at_the_ears, ild_error_db, ilds_db};
use pinna_meters::{db, difference_db, rms, sidebands_db, signals, worst};
use realfft::RealFftPlanner;
use realfft::num_complex::Complex64;

use crate::support::*;

fn speakers() -> Rig {
    Rig::new(model(BuiltIn::Ku100, RATE, &params("output=speakers")))
}

/// What the canceller makes of a click in its left input alone.
///
/// The engine's own filters are divided out, in the sum and in the difference of the channels,
/// which a symmetric canceller keeps apart.
fn left_click(head: BuiltIn, rate: f64, changes: &str) -> Ears<Vec<Complex64>> {
    let settings = with(params("output=speakers"), changes);
    let [cancelled, plain] = [settings, with(settings, "output=headphones")].map(|settings| {
        let Ears { left, right } =
            Rig::new(model(head, rate, &settings)).spectra(params("azimuth=90 distance=0.3"));
        Vec::from_iter(left.points().zip(right.points()).map(|((_, l), (_, r))| [l + r, l - r]))
    });
    let feeds = cancelled.iter().zip(plain).map(|(cancelled, plain)| {
        let [sum, difference] = [0, 1].map(|part| cancelled[part] / plain[part]);
        ((sum + difference) / 2.0, (sum - difference) / 2.0)
    });
    let (left, right) = feeds.unzip();
    Ears::new(left, right)
}

#[test]
fn nothing_is_boosted_more_than_12_db_and_bass_is_plain_stereo() {
    for (head, rate, changes) in [
        (BuiltIn::Ku100, RATE, ""),
        (BuiltIn::Ku100, RATE, "speaker_angle=10"),
        (BuiltIn::Kemar, 44_100.0, "speaker_angle=45"),
        (BuiltIn::Ku100, 8000.0, "speaker_angle=17"),
    ] {
        let Ears { left, right } = left_click(head, rate, changes);
        let bin_hz = rate / 2.0 / (left.len() - 1) as f64;
        let below = |hz: f64| left.iter().zip(&right).take((hz / bin_hz) as usize + 1);
        let gains = below(0.45 * rate).flat_map(|(own, other)| [own + other, own - other]);
        let name = format!("{head:?} {changes}");
        at_most(format!("{name}, boost, dB"), db(worst(gains.map(|gain| gain.norm_sqr()))), 12.0);
        at_most(
            format!("{name}, level below 100 Hz, dB"),
            worst(below(100.0).map(|(own, _)| db(own.norm_sqr()))),
            0.15,
        );
        at_most(
            format!("{name}, crosstalk below 100 Hz, dB"),
            db(worst(below(100.0).map(|(_, other)| other.norm_sqr()))),
            -28.0,
        );
    }
}

#[test]
fn the_ears_stay_separated_while_the_head_turns() {
    let cancelled = left_click(BuiltIn::Ku100, RATE, "").map(|mut spectrum| {
        let fft = RealFftPlanner::new().plan_fft_inverse(2 * (spectrum.len() - 1));
        let mut samples = fft.make_output_vec();
        fft.process(&mut spectrum, &mut samples).unwrap();
        Vec::from_iter(samples.into_iter().map(|sample| sample as f32))
    });
    let plain = Ears::new(vec![1.0], vec![0.0]);
    for (name, feeds, turn, [least_mean_db, least_db]) in [
        ("plain stereo", &plain, 0.0, [5.0, 0.0]),
        ("facing ahead", &cancelled, 0.0, [30.0, 16.0]),
        ("turned 5°", &cancelled, 5.0, [22.0, 12.0]),
        ("turned 10°", &cancelled, 10.0, [16.0, 6.0]),
    ] {
        let mut bands_db = Vec::new();
        for turn in [turn, -turn].map(Degrees) {
            let hear = |feeds: &Sound| at_the_ears(set(BuiltIn::Ku100), feeds, turn);
            bands_db.extend(ilds_db(&hear(feeds)));
            bands_db.extend(ilds_db(&hear(&feeds.clone().swapped()).swapped()));
        }
        let mean_db = bands_db.iter().sum::<f64>() / bands_db.len() as f64;
        let worst_db = bands_db.into_iter().fold(f64::MAX, f64::min);
        println!("separation, {name}: {mean_db:.1} dB, and {worst_db:.1} dB in the worst band");
        assert!(mean_db > least_mean_db && worst_db > least_db);
    }
}

#[test]
fn the_ears_get_the_ild_of_headphones() {
    for mode in MODES {
        let mut rigs = [speakers(), Rig::ku100()];
        let errors_db = (0..24)
            .map(|step| (15.0 * f64::from(step), 0.0))
            .chain(everywhere(12))
            .map(|(azimuth, elevation)| {
                let place = at(in_mode(Params::default(), mode), azimuth, elevation);
                let [feeds, headphones] = rigs.each_mut().map(|rig| rig.response(place));
                ild_error_db(set(BuiltIn::Ku100), &feeds, &headphones)
            });
        let errors_db = Vec::from_iter(errors_db);
        at_most(
            format!("{mode:?}, ILD error in all directions, dB RMS"),
            rms(errors_db.clone()),
            1.7,
        );
        at_most(format!("{mode:?}, in the worst direction"), worst(errors_db), 3.5);
    }
}

#[test]
fn switching_to_speakers_and_back_does_not_click() {
    for changes in ["azimuth=40", "azimuth=-100 room=50", "bypass=on"] {
        let outputs = ["output=headphones", "output=speakers"]
            .map(|output| model(BuiltIn::Ku100, RATE, &params(output)));
        let mut updates = Vec::from(outputs.map(Update::model));
        let tone = Ears::both(signals::sine(1000.0, 1.2, RATE));
        let sound = Rig::ku100().play_stereo(tone, 37, |engine, seconds| {
            engine.set_params(&params(changes));
            if seconds > 1.0 - 0.15 * updates.len() as f64
                && let Some(update) = updates.pop()
            {
                engine.take_retired();
                engine.install(update).unwrap();
            }
        });
        at_most(
            format!("{changes}, dB beyond ±300 Hz"),
            sidebands_db(span(&sound, 0.5, 1.2), 1000.0, 300.0, RATE),
            -82.0,
        );
    }
}

#[test]
fn the_reported_latency_is_that_of_the_sound_and_of_the_bypass() {
    let mut rig = Rig::ku100();
    let dry_latency = rig.engine.latency();
    rig.engine
        .install(Update::model(model(BuiltIn::Ku100, RATE, &params("output=speakers"))))
        .unwrap();
    let latency = rig.engine.latency();
    assert_eq!(latency, dry_latency + 384);

    let front = rig.response(Params::default()).left;
    let peak = (0..front.len()).max_by(|&a, &b| front[a].total_cmp(&front[b])).unwrap();
    assert!(peak.abs_diff(latency) <= 1, "{peak} for {latency}");
    let late = [vec![0.0; latency], signals::impulse(front.len() - latency)].concat();
    assert_eq!(rig.response(params("bypass=on")), Ears::both(late));
}

#[test]
fn speakers_sound_the_same_at_any_block_size_and_end_within_their_tail() {
    let (mut rig, place) = (speakers(), params("azimuth=50"));
    let noise = [signals::white_noise(0, 2400), vec![0.0; 7200]].concat();
    let whole = rig.still(&noise, place);
    for block in [1, 37, 512] {
        assert!(difference_db(&whole, &rig.play(&noise, block, |_| place)) < -120.0);
    }
    let end = 2400 + rig.engine.tail();
    assert!(worst(whole.left[end - 32..].iter().map(|&sample| sample.into())) < 1e-6);
}

#[test]
fn a_centred_source_is_about_as_loud_as_on_headphones() {
    let change = speakers().loudness(Params::default()) - Rig::ku100().loudness(Params::default());
    at_most("louder by, LU", change.abs(), 2.2);
}
