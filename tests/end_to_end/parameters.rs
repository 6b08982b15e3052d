//! The parameters as hosts and the manual show them.

use pinna_dsp::{Param, Scale};
use pinna_host::Format;

use crate::support::{plugin, plugin_in};

/// Projects and automation refer to these. A † marks those that cannot be automated.
const PROMISED: &str = "azimuth elevation distance mode gain bypass input width †reference \
    †eq_bands enhance †enhance_axis clarity near_field distance_gain air doppler †head †head_width \
    †head_depth †head_height †ear_down †ear_back †head_tilt room room_size room_decay †output \
    †speaker_angle coordinates right front up span motion motion_sync motion_time motion_depth \
    motion_phase motion_tilt motion_reverse head_locked binaural †enhance_bass †role print";

/// The number that a host stores in place of an id.
fn number_of(id: &str) -> u32 {
    let step = |hash: u32, byte| hash.wrapping_mul(31).wrapping_add(u32::from(byte));
    id.bytes().fold(0, step) & 0x7fff_ffff
}

#[test]
fn ids_order_and_flags_are_as_promised() {
    let found = plugin().descriptions().unwrap();
    assert_eq!(plugin_in(Format::Vst3).descriptions().unwrap(), found);
    assert_eq!(found.len(), PROMISED.split(' ').count());
    for (found, promised) in found.iter().zip(PROMISED.split(' ')) {
        let id = promised.trim_start_matches('†');
        assert_eq!(found.id, number_of(id), "{id}");
        assert_eq!(found.automatable, id == promised, "{id}");
        assert_eq!(found.is_bypass, id == "bypass", "{id}");
    }
}

#[test]
fn a_new_instance_shows_the_defaults() {
    let mut plugin = plugin();
    for &param in Param::ALL {
        assert_eq!(plugin.text(param).unwrap(), param.format(param.default()));
    }
}

#[test]
fn each_doubling_of_distance_is_the_same_step_of_the_fader() {
    let mut plugin = plugin();
    let mut fader = |text| plugin.parse(Param::Distance, text).unwrap();
    let doubling = 2.0_f64.ln() / (50.0_f64 / 0.15).ln();
    for (near, far) in [("15 cm", "0.3"), ("1 m", "2 m"), ("25", "50")] {
        assert!((fader(far) - fader(near) - doubling).abs() < 1e-6, "{near} to {far}");
    }
}

#[test]
fn a_host_shows_and_takes_values_in_words() {
    let mut plugin = plugin();
    plugin.set(Param::Azimuth, -30.0).unwrap();
    plugin.set(Param::Distance, 2.5).unwrap();
    assert_eq!(plugin.text(Param::Azimuth).unwrap(), "30° R");
    assert_eq!(plugin.text(Param::Distance).unwrap(), "2.50 m");
    for text in ["30 R", "-30", "330", "-30,0°"] {
        let value = plugin.parse(Param::Azimuth, text).unwrap();
        assert!((value - 150.0 / 360.0).abs() < 1e-6, "{text}");
    }
    assert_eq!(plugin.parse(Param::Mode, "EQ").unwrap(), 2.0);
    assert_eq!(plugin.parse(Param::Doppler, "on").unwrap(), 1.0);
    assert!(plugin.parse(Param::Gain, "loud").is_err());
}

#[test]
fn a_controller_starts_at_the_position_and_reaches_all_that_can_move() {
    let pages = plugin().remote_pages().unwrap();
    assert_eq!(pages[0][..3], [Param::Azimuth, Param::Elevation, Param::Distance]);
    for &param in Param::ALL {
        let movable = !param.rebuilds() && param != Param::Bypass;
        assert_eq!(pages.concat().contains(&param), movable, "{param:?}");
    }
}

fn manual_row(param: Param) -> String {
    let choices = param.scale().choices();
    let (min, max) = param.scale().bounds();
    let with_unit = |value| match param.unit() {
        "°" => format!("{value}°"),
        unit => format!("{value} {unit}"),
    };
    let (values, default) = match choices.get(param.default() as usize) {
        Some(default) => {
            let ids: Vec<_> = choices.iter().map(|choice| choice.id).collect();
            (format!("`{}`", ids.join("` `")), format!("`{}`", default.id))
        }
        None => (format!("{min} to {}", with_unit(max)), with_unit(param.default())),
    };
    let scale = match param.scale() {
        Scale::Logarithmic(..) => ", logarithmic",
        _ => "",
    };
    let dagger = if param.rebuilds() { " †" } else { "" };
    let (id, name, help) = (param.id(), param.name(), param.help());
    format!("| `{id}` | {name}{dagger} | {values}{scale} | {default} | {help} |")
}

#[test]
fn the_manual_lists_every_parameter_as_the_code_has_it() {
    let manual = include_str!("../../docs/parameters.md");
    let listed: Vec<_> = manual.lines().filter(|line| line.starts_with("| `")).collect();
    let rows: Vec<_> = Param::ALL.iter().copied().map(manual_row).collect();
    assert!(listed == rows, "docs/parameters.md should have these rows:\n{}", rows.join("\n"));
}
