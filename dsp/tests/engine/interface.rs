//! What the engine tells the program around it.

use std::fmt::Debug;

use pinna_dsp::{InstallError, Param, Params, Update};
use pinna_hrtf::BuiltIn;

use crate::support::*;

#[test]
fn a_refused_update_is_either_early_or_for_another_rate() {
    let mut rig = Rig::ku100();
    let other = model(BuiltIn::Ku100, 44_100.0, &Params::default());
    for update in [Update::model(other), Update::headphones(None, 44_100.0)] {
        let update = rig.engine.install(update).unwrap_err();
        let refusal = InstallError::SampleRate { expected: RATE, actual: 44_100.0 };
        assert_eq!(rig.engine.check_install(&update), Err(refusal));
    }

    rig.engine.install(Update::headphones(None, RATE)).unwrap();
    let early = rig.engine.install(Update::headphones(None, RATE)).unwrap_err();
    assert_eq!(rig.engine.check_install(&early), Err(InstallError::Busy));
    assert!(rig.engine.take_retired().is_some());
    assert_eq!(rig.engine.check_install(&early), Ok(()));
}

#[test]
fn what_holds_tables_is_debugged_in_a_line() {
    let model = model(BuiltIn::Ku100, RATE, &Params::default());
    let response = model.response(&Params::default());
    let (engine, update) = (Rig::ku100().engine, Update::model(model.clone()));
    for text in [&model as &dyn Debug, &response, &engine, &update].map(|item| format!("{item:?}"))
    {
        assert!(text.len() < 100, "{text}");
    }
}

#[test]
fn a_parameter_is_idle_exactly_while_its_requirement_is_unmet() {
    let response = |params: Params| Rig::new(model(BuiltIn::Kemar, RATE, &params)).response(params);
    let idle = params("azimuth=50 elevation=30 motion_phase=20");
    // Only the plugin knows of bounces, and so of Print.
    for &param in Param::ALL.iter().filter(|&&param| param != Param::Print) {
        let Some(requirement) = idle.unmet(param) else { continue };
        let mut heard = idle;
        while let Some(requirement) = heard.unmet(param) {
            let (decider, last) = (requirement.param(), requirement.choices().last());
            let value = last.map(|choice| decider.parse(choice.id).unwrap());
            heard.set(decider, value.unwrap_or(decider.scale().bounds().1));
        }
        for (before, is_heard) in [(idle, false), (heard, true)] {
            let mut after = before;
            after.set(param, param.scale().bounds().1);
            assert_eq!(response(before) != response(after), is_heard, "{param:?}, {requirement}");
        }
    }
}
