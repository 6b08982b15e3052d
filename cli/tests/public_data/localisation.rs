//! What a model of localisation predicts for 78 people's ears.

use std::sync::Arc;

use pinna_dsp::{Direction, Ears, Engine, EnhanceAxis, EnhanceBass, Model, Params};
use pinna_hrtf::BuiltIn;
use pinna_meters::localisation::{Errors, Levels, colouring_db};
use pinna_meters::{Spectrum, signals};

use crate::data;
use crate::listening::RATE;

fn listeners() -> Option<Vec<Levels>> {
    Some(Levels::read_listeners(&data("listeners.npy")?).unwrap())
}

/// Quadrant errors, reversals, polar error and the colouring ahead.
fn figures(listeners: &[Levels], head: BuiltIn, mut params: Params) -> [f64; 4] {
    let model = Model::new(&head.load().unwrap(), RATE, &params.settings()).unwrap();
    let mut engine = Engine::new(Arc::new(model));
    let mut render = |direction: Direction| {
        (params.azimuth, params.elevation) = (direction.azimuth(), direction.elevation());
        let mut samples = Ears::both(signals::impulse(1024));
        engine.reset();
        engine.set_params(&params);
        engine.process(samples.as_mut().map(Vec::as_mut_slice));
        samples.map(|samples| Spectrum::of(&samples, RATE))
    };
    let played = Levels::of(&mut render);
    let errors = Errors::predict(listeners.iter().map(|own| (&played, own)));
    let ahead_db = colouring_db(&render(Direction::FRONT));
    let figures = [errors.quadrant, errors.reversals, errors.polar, ahead_db];
    println!("{head:?}: {figures:.2?}");
    figures
}

/// The expected figures are those of a separate working of the paper in NumPy.
#[test]
fn the_model_agrees_with_another_working() {
    let Some(listeners) = listeners() else { return };
    let own = Errors::predict(listeners.iter().zip(&listeners));
    assert!((own.quadrant - 12.3).abs() < 0.06 && (own.reversals - 16.5).abs() < 0.06, "{own:?}");
    let mut clear = Params::default();
    clear.clarity_percent = 100.0;
    for (params, expected) in [(Params::default(), [28.0, 39.3]), (clear, [34.8, 46.8])] {
        let found = figures(&listeners, BuiltIn::Ku100, params);
        assert!(expected.iter().zip(found).all(|(a, b)| (a - b).abs() < 0.2), "{found:?}");
    }
}

#[test]
fn the_enhanced_average_head_keeps_front_and_back_apart() {
    let Some(listeners) = listeners() else { return };
    let mut params = Params::default();
    params.enhance_percent = 100.0;
    (params.enhance_axis, params.enhance_bass) = (EnhanceAxis::Both, EnhanceBass::Kept);
    let found = figures(&listeners, BuiltIn::Average, params);
    assert!(found.iter().zip([18.0, 26.0, 37.5, 4.9]).all(|(&it, most)| it <= most), "{found:?}");
}
