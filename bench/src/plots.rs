//! The plots that compare the modes: response, error and cost.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use pinna_dsp::{Degrees, Direction, Ears, Engine, Mode, Model, Params, Reference};
use pinna_hrtf::{BuiltIn, HrirSet};
use pinna_meters::accuracy::Errors;
use pinna_meters::{Bands, Spectrum, signals};
use plotters::coord::Shift;
use plotters::prelude::*;

use crate::RATE;
use crate::peers::Peers;
use crate::pinna::Bundles;
use crate::speed::{CASES, race_peers};

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
pub(crate) const MODES: [(Mode, &str, RGBColor); 3] = [
    (Mode::Fir, "FIR", RGBColor(0, 114, 178)),
    (Mode::Iir, "IIR", RGBColor(230, 159, 0)),
    (Mode::Eq, "EQ", RGBColor(0, 158, 115)),
];
const PURPLE: RGBColor = RGBColor(204, 121, 167);
pub(crate) const GREY: RGBColor = RGBColor(185, 185, 185);
pub(crate) const FONT: (&str, u32) = ("sans-serif", 16);

pub(crate) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

struct Line {
    name: &'static str,
    style: ShapeStyle,
    points: Vec<(f64, f64)>,
}

pub(crate) fn draw(bundles: &Bundles) -> Result<()> {
    let ku100 = BuiltIn::Ku100.load()?;
    on_page("modes-response", 380, |page| response(page, &ku100))?;
    on_page("modes-error", 380, |page| error(page, &ku100))?;
    on_page("modes-cost", 300, |page| cost(page, bundles))
}

pub(crate) fn on_page(
    name: &str,
    height: u32,
    draw: impl FnOnce(&Area) -> Result<()>,
) -> Result<()> {
    let path: PathBuf =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../docs/images/{name}.svg"));
    let page = SVGBackend::new(&path, (900, height)).into_drawing_area();
    page.fill(&WHITE)?;
    draw(&page)?;
    page.present().with_context(|| format!("cannot write {}", path.display()))
}

/// An engine's impulse response in a mode and direction, at the distance of the KU 100's measurement.
fn rendered(
    engine: &mut Engine,
    set: &HrirSet,
    mode: Mode,
    direction: Direction,
) -> Ears<Vec<f32>> {
    let mut params = Params::default();
    (params.mode, params.distance, params.distance_gain_percent) = (mode, set.distance(), 0.0);
    (params.azimuth, params.elevation) = (direction.azimuth(), direction.elevation());
    let mut samples = Ears::both(signals::impulse(2048));
    engine.reset();
    engine.set_params(&params);
    engine.process(samples.as_mut().map(Vec::as_mut_slice));
    samples
}

fn response(page: &Area, set: &HrirSet) -> Result<()> {
    let mut raw = Params::default();
    raw.reference = Reference::Raw;
    let mut engine = Engine::new(Arc::new(Model::new(set, RATE, &raw.settings())?));
    let wanted = Direction::new(Degrees(45.0), Degrees(0.0));
    let measurement = set
        .measurements()
        .min_by(|a, b| a.direction.chord(wanted).total_cmp(&b.direction.chord(wanted)))
        .context("an empty set")?;

    let bands =
        Bands((0..=320).map(|step| 200.0 * 100_f64.powf(f64::from(step) / 320.0)).collect());
    let levels = |samples: &[f32]| Spectrum::of(samples, RATE).levels_db(&bands);
    let mut curves = Ears::both(Vec::new());
    for (mode, name, colour) in MODES {
        let samples = rendered(&mut engine, set, mode, measurement.direction);
        curves
            .as_mut()
            .zip(samples)
            .map(|(curves, samples)| curves.push((name, colour.stroke_width(2), levels(&samples))));
    }
    let ears =
        curves.zip(measurement.responses).zip(Ears::new("Near ear, 45° to the side", "Far ear"));
    for (((mut curves, measured), title), area) in ears.into_iter().zip(page.split_evenly((1, 2))) {
        // The engine sets its own level, so the measurement is moved to meet it.
        let measured = levels(measured);
        let shift_db = crate::contender::median(
            curves[0].2.iter().zip(&measured).map(|(rendered, measured)| rendered - measured),
        );
        curves.insert(
            0,
            (
                "measured",
                GREY.stroke_width(6),
                measured.iter().map(|level| level + shift_db).collect(),
            ),
        );
        let lines = curves.into_iter().map(|(name, style, levels)| Line {
            name,
            style,
            points: bands.centres_hz().into_iter().zip(levels).collect(),
        });
        over_frequency(&area, title, -40.0..15.0, SeriesLabelPosition::LowerLeft, lines)?;
    }
    Ok(())
}

fn error(page: &Area, set: &HrirSet) -> Result<()> {
    let settings = Params::default().settings();
    let (usual, unsplit) = (
        Arc::new(Model::new(set, RATE, &settings)?),
        Arc::new(Model::with_unsplit_iir(set, RATE, &settings)?),
    );
    let entries = MODES
        .map(|mode| (mode, &usual))
        .into_iter()
        .chain([((Mode::Iir, "IIR, unsplit", PURPLE), &unsplit)]);
    println!(
        "\n| dB RMS | ERB bands | below 9 kHz | above | third octaves | ITD, µs |\n|---|---|---|---|---|---|"
    );
    let lines = entries.map(|((mode, name, colour), model)| {
        let mut engine = Engine::new(model.clone());
        let [erb, thirds] = [Bands::erb(200.0, 16_000.0), Bands::third_octaves(200.0, 16_000.0)]
            .map(|bands| {
                Errors::of(set, &bands, RATE, |direction| {
                    rendered(&mut engine, set, mode, direction)
                })
            });
        let (all, below, above) =
            (erb.level_db(..), erb.level_db(..9000.0), erb.level_db(9000.0..));
        println!(
            "| {name} | {all:.2} | {below:.2} | {above:.2} | {:.2} | {:.1} |",
            thirds.level_db(..),
            erb.itd_us()
        );
        Line { name, style: colour.stroke_width(2), points: erb.by_band().collect() }
    });
    over_frequency(
        page,
        "RMS error in ERB bands, over 2702 directions of the KU 100",
        0.0..3.0,
        SeriesLabelPosition::UpperLeft,
        lines,
    )
}

fn over_frequency(
    area: &Area,
    title: &str,
    range_db: Range<f64>,
    legend: SeriesLabelPosition,
    lines: impl Iterator<Item = Line>,
) -> Result<()> {
    let marks = vec![200.0, 500.0, 1000.0, 2000.0, 5000.0, 10_000.0, 20_000.0];
    let mut chart = ChartBuilder::on(area)
        .caption(title, FONT)
        .margin(14)
        .x_label_area_size(40)
        .y_label_area_size(52)
        .build_cartesian_2d((200.0..20_000.0).log_scale().with_key_points(marks), range_db)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(FONT)
        .x_label_formatter(&|hz| (hz / 1000.0).to_string())
        .x_desc("kHz")
        .y_desc("dB")
        .draw()?;
    for Line { name, style, points } in lines {
        let series = chart.draw_series(LineSeries::new(points, style))?;
        series.label(name).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    chart
        .configure_series_labels()
        .position(legend)
        .label_font(FONT)
        .background_style(WHITE)
        .draw()?;
    Ok(())
}

fn cost(page: &Area, bundles: &Bundles) -> Result<()> {
    let peers = Peers::load()?;
    for (case, area) in CASES.into_iter().zip(page.split_evenly((1, CASES.len()))) {
        let times = race_peers(bundles, &peers, case)?;
        let title = format!(
            "{}, blocks of {}",
            if case.is_moving { "Moving" } else { "Still" },
            case.block
        );
        let mut chart = ChartBuilder::on(&area)
            .caption(title, FONT)
            .margin(14)
            .build_cartesian_2d(0.0..4.0, -0.12..1.15)?;
        let bars =
            [("sofar", GREY)].into_iter().chain(MODES.map(|(_, name, colour)| (name, colour)));
        for (left, ((name, colour), (_, own))) in (0..).map(f64::from).zip(bars.zip(&times)) {
            let share = own.over(&times[0].1);
            chart.draw_series([Rectangle::new(
                [(left + 0.1, 0.0), (left + 0.9, share)],
                colour.filled(),
            )])?;
            chart.draw_series([
                Text::new(name.to_owned(), (left + 0.18, -0.03), FONT),
                Text::new(format!("{share:.2}"), (left + 0.18, share + 0.09), FONT),
            ])?;
        }
    }
    Ok(())
}
