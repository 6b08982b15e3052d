//! No saved state, however damaged, crashes the host or makes audio that is not a number.
//!
//! None of these states can switch the tracker on, so no port is opened.

use std::cell::RefCell;

use fastrand::Rng;
use pinna_dsp::Param;
use pinna_host::{Format, Plugin};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{RngSeed, TestRunner};
use serde_json::{Value, json};

use crate::project::{FORMAT_1, Project, UserFile};
use crate::support::*;

/// Runs `test` on seeded cases, all on one plugin of each format.
fn for_all<S: Strategy>(
    cases: u32,
    plugin: impl Fn(Format) -> Plugin,
    strategy: S,
    test: impl Fn(&mut Plugin, S::Value),
) {
    for format in Format::ALL {
        let plugin = RefCell::new(plugin(format));
        let mut runner = TestRunner::new(ProptestConfig {
            cases,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        });
        let run = |value| {
            test(&mut plugin.borrow_mut(), value);
            Ok(())
        };
        runner.run(&strategy, run).unwrap();
    }
}

fn playing(format: Format) -> Plugin {
    active_in(format, &[])
}

fn assert_saves_what_it_loads(first: &mut Plugin) {
    let saved = first.save().unwrap();
    let mut second = plugin_in(first.format());
    second.load(&saved).unwrap();
    assert!(second.save().unwrap() == saved, "{}", String::from_utf8_lossy(&saved));
}

fn any_value() -> impl Strategy<Value = Value> {
    prop_oneof![
        (-400.0..400.0).prop_map(|number: f64| json!({ "f32": number })),
        select(&[1e39, -1e39, 3e38, 1e-45, 0.0][..]).prop_map(|number| json!({ "f32": number })),
        select(&[i32::MIN, -1, 1, 99, i32::MAX][..]).prop_map(|index| json!({ "i32": index })),
        any::<bool>().prop_map(|on| json!({ "bool": on })),
        "[a-z]{0,4}".prop_map(|text| json!({ "string": text })),
    ]
}

/// A state with any values at all for some of `params`.
fn any_values(params: Vec<Param>) -> impl Strategy<Value = Project> {
    let ids = select(params).prop_map(Param::id);
    prop::collection::btree_map(ids, any_value(), 0..20)
        .prop_map(|params| Project(json!({ "params": params, "fields": {} })))
}

#[test]
fn empty_cut_and_foreign_states_are_refused_and_change_nothing() {
    for format in Format::ALL {
        let mut plugin = active_in(format, &[(Param::Azimuth, 40.0)]);
        let before = plugin.save().unwrap();
        let whole = Project::format_1().bytes_for(format);
        let cuts = (0..whole.len()).step_by(13).map(|length| whole[..length].to_vec());
        let foreign = [&b"[]"[..], b"{}", b"<html>", &[0xff; 99], &[b'['; 9999]];
        let foreign = foreign.map(|text| format.wrap_state(text));
        for state in cuts.chain(foreign).chain([vec![0xff; 64]]) {
            assert!(plugin.load(&state).is_err(), "{format:?}: {state:?}");
        }
        assert_eq!(plugin.save().unwrap(), before);
        assert_same(&listen(&mut plugin), &Scene::new(&[(Param::Azimuth, 40.0)]).listen());
    }
}

#[test]
fn values_out_of_range_become_the_nearest_and_nonsense_becomes_the_default() {
    let params = json!({
        "azimuth": { "f32": 330.0 }, "elevation": { "f32": 1e39 }, "distance": { "f32": -99.0 },
        "mode": { "i32": 99 }, "gain": { "f32": 1e30 }, "air": { "string": "x" },
    });
    let mut plugin = Project(json!({ "params": params, "fields": {} })).open();
    let expected =
        [(Param::Azimuth, -30.0), (Param::Distance, 0.15), (Param::Mode, 2.0), (Param::Gain, 12.0)];
    assert_same(&listen(&mut plugin), &Scene::new(&expected).listen());
}

#[test]
fn any_values_give_finite_sound() {
    let live = Param::ALL.iter().copied().filter(|param| !param.rebuilds());
    // Each case with new settings takes a build, so there are few of those.
    for (cases, params) in [(100, live.collect()), (4, Param::ALL.to_vec())] {
        for_all(cases, playing, any_values(params), |plugin, project| {
            plugin.load(&project.bytes_for(plugin.format())).unwrap();
            assert!(is_finite(&listen(plugin)));
        });
    }
}

#[test]
fn save_load_save_is_byte_identical_after_any_values() {
    for_all(200, plugin_in, any_values(Param::ALL.to_vec()), |plugin, project| {
        plugin.load(&project.bytes_for(plugin.format())).unwrap();
        assert_saves_what_it_loads(plugin);
    });
}

#[test]
fn save_load_save_is_byte_identical_after_any_turns_of_the_knobs() {
    for_all(200, plugin_in, any::<u64>(), |plugin, seed| {
        let mut random = Rng::with_seed(seed);
        for &param in Param::ALL {
            let (min, max) = param.scale().bounds();
            let values = [min, max, random_value(&mut random, param)];
            plugin.set(param, random.choice(values).unwrap()).unwrap();
        }
        assert_saves_what_it_loads(plugin);
    });
}

#[test]
fn a_state_with_damaged_bytes_is_refused_or_saves_again() {
    let damage = prop::collection::vec((any::<Index>(), 32..127_u8), 1..4);
    for_all(500, plugin_in, damage, |plugin, damage| {
        let mut json = FORMAT_1.as_bytes().to_vec();
        for (index, byte) in damage {
            *index.get_mut(&mut json) = byte;
        }
        let _ = plugin.load(&plugin.format().wrap_state(&json));
        assert_saves_what_it_loads(plugin);
    });
}

#[test]
fn any_text_in_the_fields_leaves_the_default_sound() {
    let keys =
        ["format", "hrtf", "hrtf_file", "embed", "headphones", "tracker", "motion", "editor"];
    let texts = prop_oneof![
        ".{0,12}",
        Just(r#"{"file":{"path":"x","size":1,"sha256":"../../x"}}"#.to_owned()),
        Just(r#"{"name":"x","filters":"Filter 1: ON PK Fc nan Hz"}"#.to_owned()),
        Just(r#"{"port":99999}"#.to_owned()),
        Just(r#"{"seed":1,"closed":true,"points":[[0,1,0],[1e39,0,0]],"times":[0]}"#.to_owned()),
    ];
    let fields = prop::collection::btree_map(select(keys.to_vec()), texts, 1..5);
    let expected = Scene::new(&[]).listen();
    for_all(100, playing, fields, |plugin, fields| {
        let project = Project(json!({ "params": {}, "fields": fields }));
        plugin.load(&project.bytes_for(plugin.format())).unwrap();
        plugin.reset();
        assert_same(&listen(plugin), &expected);
        assert_saves_what_it_loads(plugin);
    });
}

#[test]
fn a_damaged_embedded_file_is_replaced_from_the_original() {
    let file = UserFile::new();
    let mut project = file.project().with("embed", &json!(true));
    project.0["fields"]["hrtf_file"] = "SERG".into();
    let mut plugin = project.open();
    assert_same(&listen(&mut plugin), &Scene::new(&[]).on(pinna_hrtf::BuiltIn::Kemar).listen());
    assert!(Project::saved_by(&mut plugin).embedded() == Some(file.content));
}
