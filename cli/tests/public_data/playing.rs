//! Every set through the real engine: as loud as the built-in one, the right way round, with no holes.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use pinna_dsp::Mode;
use pinna_hrtf::{BuiltIn, HrirSet};
use pinna_meters::signals::pink_noise;
use pinna_meters::{Spectrum, db, energy, itd_s, lufs};

use crate::listening::{Listener, RATE, both_db, loudness_pulse};
use crate::{data, set};

const FRONT: [f32; 2] = [0.0, 0.0];
const SECOND: usize = RATE as usize;
const ANY_HEAD_US: RangeInclusive<f64> = 500.0..=950.0;

static NOISE: LazyLock<Vec<f32>> = LazyLock::new(|| pink_noise(3.0, RATE));
static BUILT_IN_LUFS: LazyLock<f64> =
    LazyLock::new(|| front_lufs(&mut Listener::new(&BuiltIn::Ku100.load().unwrap())));

macro_rules! sets {
    ($($module:ident: $name:literal, $itd_us:expr;)+) => {$(
        mod $module {
            use super::*;

            #[test]
            fn is_as_loud_as_the_built_in_set_and_plays_everywhere() {
                check($name, $itd_us);
            }
        }
    )+};
}

sets! {
    room: "3dti_brir_small", None;
    ari: "ari_dtf_nh2", Some(ANY_HEAD_US);
    cipic_with_delays: "cipic_003_delay", Some(600.0..=800.0);
    cipic_mirrored: "cipic_008_old", Some(ANY_HEAD_US);
    fabian: "fabian_pyfar", Some(ANY_HEAD_US);
    ircam_with_delays: "3dti_irc1008_48k", Some(600.0..=800.0);
    listen: "listen_1002", Some(ANY_HEAD_US);
    four_responses: "mesh2hrtf_hrir_4pt", Some(ANY_HEAD_US);
    six_responses: "mesh2hrtf_hrir_6pt", Some(ANY_HEAD_US);
    four_spectra: "mesh2hrtf_hrtf_4pt", Some(ANY_HEAD_US);
    sonicom: "sonicom_example1", Some(ANY_HEAD_US);
    ku100: "thk_L2702", Some(ANY_HEAD_US);
    ku100_at_25_cm: "thk_nf_circ360_025", Some(ANY_HEAD_US);
    ku100_at_100_cm: "thk_nf_circ360_100", Some(ANY_HEAD_US);
    ku100_at_150_cm: "thk_nf_circ360_150", Some(ANY_HEAD_US);
    ku100_sparse: "thk_sparse_L14", Some(ANY_HEAD_US);
}

fn check(name: &str, itd_us: Option<RangeInclusive<f64>>) {
    let Some(set) = set(name) else { return };
    let mut listener = Listener::new(&set);
    assert_as_loud_as_built_in(&mut listener);
    assert_no_hole(&mut listener);
    if !set.is_room() {
        assert_no_jump(&mut listener);
    }
    if let Some(itd_us) = itd_us {
        assert_sides(&mut listener, &itd_us);
    }
}

fn assert_as_loud_as_built_in(listener: &mut Listener) {
    let excess = front_lufs(listener) - *BUILT_IN_LUFS;
    assert!(excess.abs() <= 1.0, "{excess:+.2} LU in front");
}

fn front_lufs(listener: &mut Listener) -> f64 {
    lufs(&listener.hear(&NOISE, FRONT, NOISE.len()), RATE)
}

/// No direction is much louder or quieter than the front, or than its neighbour.
fn assert_no_hole(listener: &mut Listener) {
    let pulse = loudness_pulse(256);
    let mut level = |position| both_db(&listener.hear(&pulse, position, 512), 0);
    let front = level(FRONT);
    for elevation in (-90..=90).step_by(15) {
        let ring: Vec<_> =
            (0..=36).map(|step| level([10.0 * step as f32, elevation as f32]) - front).collect();
        assert!(ring.iter().all(|db| db.abs() < 12.0), "at {elevation}°: {ring:.1?}");
        assert!(
            ring.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 4.0),
            "at {elevation}°: {ring:.1?}"
        );
    }
}

/// A sine that spirals from pole to pole stays a sine: each sample follows from the two before it.
fn assert_no_jump(listener: &mut Listener) {
    const BLOCK: usize = 480;
    const BLOCKS: usize = 400;
    let step = TAU * 500.0 / RATE;
    let block: Vec<_> = (0..BLOCK).map(|frame| (step * frame as f64).sin() as f32).collect();
    let mut heard =
        listener.hear(&block.repeat(10), [0.0, -90.0], 10 * BLOCK).left.split_off(9 * BLOCK);
    for index in 0..=BLOCKS {
        let share = index as f32 / BLOCKS as f32;
        heard.extend(listener.hear_next(&block, [1440.0 * share, 180.0 * share - 90.0]).left);
    }
    let factor = 2.0 * step.cos() as f32;
    let worst = heard.windows(3).map(|y| (y[0] - factor * y[1] + y[2]).abs()).fold(0.0, f32::max);
    assert!(worst < 1e-3, "a step of {worst} in a sine of about 1");
}

#[test]
fn partial_faulty_and_loudspeaker_sets_have_the_ku100s_delay_at_its_sides() {
    for name in [
        "left_half_ring",
        "front_patch",
        "mesh_ir_wrapped",
        "radians",
        "multispeaker_7",
        "multispeaker_1_turning",
        "mimo_1_turning",
    ] {
        let Some(file) = data(&format!("field/{name}.sofa")) else { return };
        assert_sides(&mut Listener::new(&HrirSet::open(file).unwrap()), &(700.0..=812.0));
    }
}

fn assert_sides(listener: &mut Listener, itd_us: &RangeInclusive<f64>) {
    for side in [1.0, -1.0] {
        let ears = listener.hear(&[0.5], [90.0 * side as f32, 0.0], 1024);
        let lead_us = side * 1e6 * itd_s(&ears.as_ref().map(|ear| Spectrum::of(ear, RATE)));
        assert!(itd_us.contains(&lead_us), "{lead_us:.0} µs on side {side}");
        assert!(side * db(energy(&ears.left) / energy(&ears.right)) > 3.0, "side {side}");
    }
}

/// This set is no head: it is silent but for a patch in front, whose level swings by 80 dB.
#[test]
fn a_set_that_is_mostly_silent_still_plays_at_the_usual_level() {
    let Some(set) = set("berta_resampled") else {
        return;
    };
    assert_as_loud_as_built_in(&mut Listener::new(&set));
}

#[test]
fn a_room_set_keeps_its_tail_in_fir_mode_only() {
    let Some(set) = set("3dti_brir_small") else {
        return;
    };
    let front = set.measurements().next().unwrap().responses.map(<[f32]>::to_vec);
    let measured_db = both_db(&front, set.sample_rate() as usize / 10) - both_db(&front, 0);
    let mut listener = Listener::new(&set);
    let mut late_db = |mode| {
        listener.params.mode = mode;
        let ears = listener.hear(&[0.5], FRONT, SECOND);
        both_db(&ears, SECOND / 10) - both_db(&ears, 0)
    };
    let played_db = late_db(Mode::Fir);
    assert!(
        (played_db - measured_db).abs() < 6.0,
        "{played_db:.1} dB after 0.1 s, measured {measured_db:.1} dB"
    );
    assert!(late_db(Mode::Iir) < -60.0 && late_db(Mode::Eq) < -60.0);
}
