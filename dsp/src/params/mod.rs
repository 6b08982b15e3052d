//! Every parameter's id, range, default and wording, declared once for the plugin and the program.

mod choices;
mod requirement;
mod scale;
mod settings;
mod table;
mod text;
mod value;

pub use self::choices::{
    Coordinates, EnhanceAxis, EnhanceBass, EqBands, HeadShape, Input, Mode, Motion, MotionSync,
    NearField, Output, Reference, Role,
};
pub use self::requirement::Requirement;
pub use self::scale::{Choice, Scale};
pub use self::settings::Settings;
pub use self::table::{Param, Params};
pub use self::text::ParseError;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_becomes_a_value_in_range() {
        for &param in Param::ALL {
            let (min, max) = param.scale().bounds();
            for value in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 1e38, -1e38, 99.0, 0.4] {
                let mut params = Params::default();
                params.set(param, value);
                assert!((min..=max).contains(&params.get(param)), "{param:?} from {value}");
            }
        }
    }

    #[test]
    fn only_rebuilding_parameters_reach_the_settings() {
        for &param in Param::ALL {
            let mut params =
                Params { head: HeadShape::Spheroid, output: Output::Speakers, ..Params::default() };
            let before = params.settings();
            let (min, max) = param.scale().bounds();
            params.set(param, if params.get(param) == max { min } else { max });
            assert_eq!(params.settings() != before, param.rebuilds(), "{param:?}");
        }
    }

    #[test]
    fn dimensions_of_an_unused_head_ask_for_no_rebuild() {
        let mut params = Params::default();
        params.set(Param::HeadWidth, 18.0);
        params.set(Param::SpeakerAngle, 15.0);
        assert_eq!(params.settings(), Settings::default());
    }
}
