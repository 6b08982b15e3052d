//! What is read from each file, and what the user is told of it.

use std::fs;
use std::process::Command;

use pinna_hrtf::{BuiltIn, HrirSet, Note};
use pinna_meters::difference_db;

use crate::{data, set};

/// Whether two sets have the same samples in the same directions, taking every `step`th of the second.
fn holds_every(step: usize, set: &HrirSet, whole: &HrirSet) -> bool {
    let mut pairs = set.measurements().zip(whole.measurements().step_by(step));
    set.measurements().len() == whole.measurements().len().div_ceil(step)
        && pairs.all(|(ours, theirs)| {
            ours.responses == theirs.responses && ours.direction.chord(theirs.direction) < 1e-5
        })
}

fn pinna_inspect(name: &str) -> Option<(Option<i32>, String)> {
    let file = data(&format!("sofa/{name}.sofa"))?;
    let output =
        Command::new(env!("CARGO_BIN_EXE_pinna")).arg("inspect").arg(file).output().unwrap();
    Some((
        output.status.code(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    ))
}

#[test]
fn the_built_in_ku100_is_the_original_but_for_its_faded_ends() {
    let Some(original) = set("thk_L2702") else {
        return;
    };
    let built_in = BuiltIn::Ku100.load().unwrap();
    assert_eq!(built_in.measurements().len(), original.measurements().len());
    for (ours, theirs) in built_in.measurements().zip(original.measurements()) {
        let [a, b] = [ours, theirs].map(|each| each.responses.map(<[f32]>::to_vec));
        assert!(ours.direction.chord(theirs.direction) < 1e-5);
        assert!(difference_db(&a, &b) < -25.0, "{:?}", ours.direction);
    }
    assert_eq!(built_in.distance(), original.distance());
}

#[test]
fn every_writer_gives_the_same_samples() {
    let Some(folder) = data("sofa-rewritten") else {
        return;
    };
    let whole = BuiltIn::Ku100.load().unwrap();
    let files: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 8);
    for file in files {
        assert!(holds_every(4, &HrirSet::open(&file).unwrap(), &whole), "{file:?}");
    }
}

#[test]
fn receivers_labelled_the_wrong_way_round_change_nothing() {
    for name in ["thk_nf_circ360_025", "thk_sparse_L14", "listen_1002", "cipic_003_delay"] {
        let Some(set) = set(name) else { return };
        assert!(set.notes().contains(&Note::EarsMislabelled), "{name}: {set:?}");
    }
}

#[test]
fn only_faulty_sets_fail_the_check_against_physics() {
    let Some(folder) = data("sofa") else { return };
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let Ok(set) = HrirSet::open(&file) else { continue };
        let is_alarm = |note: &Note| {
            matches!(
                note,
                Note::StrayTiming(_)
                    | Note::UnlikelyHead(_)
                    | Note::OnsetsWrapped(_)
                    | Note::SideMirrored(_)
            )
        };
        // Around the horizon this one is noise in the bass, which gives some directions the delay of
        // the other side.
        let is_faulty = file.ends_with("ari_dtf_nh2.sofa");
        assert_eq!(set.notes().iter().any(is_alarm), is_faulty, "{file:?}: {set:?}");
    }
}

#[test]
fn inspect_reports_repairs_and_refusals() {
    for (name, status, words) in [
        ("cipic_008_old", 0, "mirrored"),
        ("mesh2hrtf_hrir_4pt", 0, "bandwidth is only 6.0 kHz"),
        ("mesh2hrtf_hrtf_4pt", 0, "bandwidth is only 6.0 kHz"),
        ("berta_resampled", 0, "with a silent ear"),
        ("3dti_brir_small", 0, "room responses"),
        ("headphone_HpIRs", 1, "headphones (SimpleHeadphoneIR)"),
        ("brt_nearfield_sos", 1, "second-order sections (SimpleFreeFieldHRSOS)"),
    ] {
        let Some((code, text)) = pinna_inspect(name) else {
            return;
        };
        assert!(code == Some(status) && text.contains(words), "{name}: {text}");
    }
}

#[test]
fn render_says_when_a_mode_drops_a_rooms_tail() {
    let Some(room) = data("sofa/3dti_brir_small.sofa") else {
        return;
    };
    let folder = tempfile::tempdir().unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_pinna"))
        .args(["render", "tests/program/fixtures/tone.flac", "--mode", "iir", "--hrtf"])
        .args([room, folder.path().join("out.wav")])
        .output()
        .unwrap();
    let notes = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success() && notes.contains("this mode drops their tails"), "{notes}");
}
