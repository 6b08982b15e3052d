//! The command line. Every parameter's flag is made from the engine's own table.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Arg, ArgMatches, Command, value_parser};
use pinna_dsp::{Mode, Param, Params};
use pinna_path::FrameRate;

use crate::note;
use crate::render::Job;
use crate::set::SetName;

const LARGEST_BLOCK: i64 = 1 << 20;
const TEMPOS_BPM: RangeInclusive<f64> = 1.0..=999.0;
const SETS: &str = "ku100|kemar|average|FILE.sofa";

/// What the user asked for.
pub(crate) enum Task {
    Render(Job),
    Inspect(SetName),
    ExportEq(SetName, Params),
}

/// Reads the program's arguments. On a mistake it says how to use them, and exits with status 2.
pub(crate) fn parse() -> Task {
    let matches = command().get_matches();
    let (name, matches) = matches.subcommand().expect("a command is required");
    let file = |id| matches.get_one::<PathBuf>(id).cloned();
    let given = |id| file(id).expect("the argument is required or has a default");
    let set = SetName::from(given("hrtf"));
    match name {
        "render" => Task::Render(Job {
            input: given("in"),
            output: given("out"),
            set,
            path: file("path"),
            tempo_bpm: *matches.get_one("tempo").expect("it has a default"),
            seed: *matches.get_one("seed").expect("it has a default"),
            frame_rate: matches.get_one("fps").copied(),
            headphone_eq: file("headphone-eq"),
            block: *matches.get_one::<u32>("block").expect("it has a default") as usize,
            params: params(matches, None),
        }),
        "inspect" => Task::Inspect(set),
        _ => Task::ExportEq(set, params(matches, Some(Mode::Eq))),
    }
}

fn command() -> Command {
    let inspect = Command::new("inspect")
        .about("Show what an HRTF set holds, what was repaired, and its fitted head")
        .arg(file("hrtf", SETS, "A built-in head or a SOFA file").required(true));
    let export_eq = Command::new("export-eq")
        .about("Print a position's band gains and two delays as CSV, for a desk's EQ and delay")
        .arg(hrtf())
        .args(parameters());
    Command::new("pinna")
        .about("Places sound around the head, for headphones")
        .version(env!("CARGO_PKG_VERSION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .args_override_self(true)
        .subcommands([render(), inspect, export_eq])
}

fn render() -> Command {
    let block = Arg::new("block")
        .long("block")
        .value_name("FRAMES")
        .help("Frames given to the engine at a time; the sound does not depend on it")
        .value_parser(value_parser!(u32).range(1..=LARGEST_BLOCK))
        .default_value("512");
    let tempo = Arg::new("tempo")
        .long("tempo")
        .value_name("BPM")
        .help("The tempo that a motion follows, in 4/4 from the start of the audio")
        .value_parser(tempo_bpm)
        .default_value("120");
    let seed = Arg::new("seed")
        .long("seed")
        .value_name("NUMBER")
        .help("Picks the route of --motion wander")
        .value_parser(value_parser!(u32))
        .default_value("0");
    let fps = Arg::new("fps")
        .long("fps")
        .value_name("RATE")
        .help("The rate of a path's frames or timecode, such as 25, 23.976 or 29.97df")
        .value_parser(str::parse::<FrameRate>);
    Command::new("render")
        .about("Render an audio file binaurally, with the plugin's own engine")
        .arg(
            file("in", "IN", "Mono or stereo WAV, AIFF, CAF, FLAC, M4A, Ogg, Opus or MP3")
                .required(true),
        )
        .arg(file("out", "OUT", "Stereo 32-bit float WAV, at the input's rate").required(true))
        .arg(hrtf())
        .arg(
            file(
                "path",
                "FILE.csv",
                "Movement: the columns time and any of azimuth, elevation, distance, or of x, y, z",
            )
            .long("path"),
        )
        .args([fps, tempo, seed])
        .arg(
            file(
                "headphone-eq",
                "FILE.txt",
                "A parametric EQ from AutoEq, Equalizer APO, Peace or REW",
            )
            .long("headphone-eq"),
        )
        .arg(block)
        .args(parameters())
}

fn tempo_bpm(text: &str) -> Result<f64, String> {
    let bpm = pinna_text::number(text.to_lowercase().trim_end_matches("bpm").trim());
    bpm.filter(|bpm| TEMPOS_BPM.contains(bpm)).ok_or_else(|| {
        format!("give {} to {} beats a minute", TEMPOS_BPM.start(), TEMPOS_BPM.end())
    })
}

fn file(id: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    Arg::new(id).value_name(value_name).help(help).value_parser(value_parser!(PathBuf))
}

fn hrtf() -> Arg {
    file("hrtf", SETS, "A built-in head or a SOFA file").long("hrtf").default_value("ku100")
}

fn parameters() -> impl Iterator<Item = Arg> {
    Param::ALL.iter().map(|&param| {
        let default = spell(param, param.default());
        Arg::new(param.id())
            .long(flag(param))
            .value_name("VALUE")
            .help(format!("{} [takes {}; default: {default}]", param.help(), param.accepted()))
            .help_heading("Parameters")
            .allow_hyphen_values(true)
            .value_parser(move |text: &str| param.parse(text))
    })
}

/// `mode` is the one that the command uses whatever the flags say.
fn params(matches: &ArgMatches, mode: Option<Mode>) -> Params {
    let mut params = Params::default();
    for (param, value) in given_values(matches) {
        params.set(param, value);
    }
    params.mode = mode.unwrap_or(params.mode);
    note_idle_flags(matches, &params);
    params
}

fn given_values(matches: &ArgMatches) -> impl Iterator<Item = (Param, f32)> {
    Param::ALL.iter().filter_map(|&param| Some((param, *matches.get_one(param.id())?)))
}

/// Points out each flag that was given, and that `params` leave without any effect.
fn note_idle_flags(matches: &ArgMatches, params: &Params) {
    for (param, _) in given_values(matches) {
        if param == Param::Print {
            note("--print", "It has no effect here: the program always prints.");
        } else if let Some(requirement) = params.unmet(param) {
            let ids: Vec<_> = requirement.choices().map(|choice| choice.id).collect();
            let values = if ids.is_empty() { "above 0" } else { &ids.join(" or ") };
            note(
                format_args!("--{}", flag(param)),
                format_args!("It has no effect without --{} {values}.", flag(requirement.param())),
            );
        }
    }
}

/// A parameter's flag, without its leading dashes.
pub(crate) fn flag(param: Param) -> String {
    param.id().replace('_', "-")
}

/// A value as it is typed after its flag.
pub(crate) fn spell(param: Param, value: f32) -> String {
    match param.scale().choices().get(value as usize) {
        Some(choice) => choice.id.to_owned(),
        None => (value + 0.0).to_string(),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    const MANUAL: &str = include_str!("../../docs/cli.md");

    #[test]
    fn the_manual_has_every_command_and_flag_and_no_others() {
        let command = command();
        let flags =
            command.get_subcommands().flat_map(Command::get_arguments).filter_map(Arg::get_long);
        let flags: BTreeSet<_> = flags.chain(["help", "version"]).collect();
        let words = MANUAL.split(|letter: char| !letter.is_ascii_alphabetic() && letter != '-');
        let documented = words.filter_map(|word| word.strip_prefix("--"));
        assert_eq!(
            flags,
            documented.filter(|flag| flag.starts_with(char::is_alphabetic)).collect()
        );
        for name in command.get_subcommands().map(Command::get_name) {
            assert!(MANUAL.contains(&format!("## `pinna {name}`")), "{name}");
        }
    }

    #[test]
    fn the_manual_gives_every_parameter_its_values_and_default() {
        for &param in Param::ALL {
            let row = format!(
                "| `--{}` | {} | {} |",
                flag(param),
                param.accepted(),
                spell(param, param.default())
            );
            assert!(MANUAL.contains(&row), "docs/cli.md lacks the row\n{row}");
        }
    }
}
