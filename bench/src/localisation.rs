//! The table and the plot of what a model of localisation predicts for each head, mode and amount.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use pinna_dsp::{BuiltIn, Direction, Ears, Engine, EnhanceAxis, EnhanceBass, Model, Param, Params};
use pinna_meters::localisation::{Errors, Levels, colouring_db};
use pinna_meters::{Spectrum, signals};
use plotters::prelude::*;

use crate::RATE;
use crate::plots::{Area, FONT, GREY, MODES, on_page};

const AMOUNTS: [f32; 5] = [0.0, 25.0, 50.0, 75.0, 100.0];
/// Beside the checkout, where the tests look for it too.
const LISTENERS: &str = "../../shared/data/listeners.npy";
const HEADINGS: &str = "quadrant errors | reversals | polar error | colouring ahead |";

/// The errors, and the colouring ahead in dB.
type Figures = (Errors, f64);

pub(crate) fn draw() -> Result<()> {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(LISTENERS);
    if !file.exists() {
        println!("Skipped the predictions of localisation: there is no {}.", file.display());
        return Ok(());
    }
    let listeners = Levels::read_listeners(&file)?;
    let own = Errors::predict(listeners.iter().zip(&listeners));
    println!("\nWith their own ears: {own:.1?}");
    let mut params = Params::default();
    (params.enhance_axis, params.enhance_bass) = (EnhanceAxis::Both, EnhanceBass::Kept);

    println!("\nFIR / IIR / EQ:\n| head | Enhance | {HEADINGS}\n|---|--:|---|---|---|---|");
    on_page("front-and-back", 380, |page| {
        for (&head, area) in BuiltIn::ALL.iter().zip(page.split_evenly((1, BuiltIn::ALL.len()))) {
            let mut engine = engine(head, &params)?;
            let figures = AMOUNTS.map(|amount| {
                let by_mode = MODES.map(|(mode, ..)| {
                    (params.mode, params.enhance_percent) = (mode, amount);
                    predict(&mut engine, params, &listeners)
                });
                println!("| `{}` | {amount} % | {}", head.id(), cells(&by_mode));
                by_mode
            });
            plot(&area, head, &figures, own)?;
        }
        Ok(())
    })?;

    println!("\n| from Surest Front | {HEADINGS}\n|---|---|---|---|---|");
    params.mode = MODES[0].0;
    for (param, value) in [
        (Param::EnhanceBass, f32::from(EnhanceBass::Paper as u8)),
        (Param::EnhanceAxis, f32::from(EnhanceAxis::FrontBack as u8)),
        (Param::Clarity, 50.0),
        (Param::Clarity, 100.0),
        (Param::Binaural, 50.0),
        (Param::Binaural, 0.0),
    ] {
        let mut changed = params;
        changed.set(param, value);
        let figures = predict(&mut engine(BuiltIn::Average, &changed)?, changed, &listeners);
        println!("| {} {} | {}", param.name(), param.format(value), cells(&[figures]));
    }
    Ok(())
}

fn engine(head: BuiltIn, params: &Params) -> Result<Engine> {
    Ok(Engine::new(Arc::new(Model::new(&head.load()?, RATE, &params.settings())?)))
}

fn predict(engine: &mut Engine, mut params: Params, listeners: &[Levels]) -> Figures {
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
    (errors, colouring_db(&render(Direction::FRONT)))
}

fn cells(figures: &[Figures]) -> String {
    let cell = |unit: &str, value: fn(&Figures) -> f64| {
        let values: Vec<_> = figures.iter().map(|each| format!("{:.1}", value(each))).collect();
        format!("{}{unit} |", values.join(" / "))
    };
    [
        cell(" %", |each| each.0.quadrant),
        cell(" %", |each| each.0.reversals),
        cell("°", |each| each.0.polar),
        cell(" dB", |each| each.1),
    ]
    .join(" ")
}

fn plot(area: &Area, head: BuiltIn, figures: &[[Figures; 3]], own: Errors) -> Result<()> {
    let mut chart = ChartBuilder::on(area)
        .caption(head.id(), FONT)
        .margin(14)
        .x_label_area_size(44)
        .y_label_area_size(48)
        .build_cartesian_2d(0.0..100.0, 0.0..50.0)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(FONT)
        .x_labels(3)
        .y_labels(6)
        .x_label_formatter(&f64::to_string)
        .y_label_formatter(&f64::to_string)
        .x_desc("Enhance, %")
        .y_desc("predicted reversals, %")
        .draw()?;
    let modes = MODES.into_iter().enumerate().map(|(index, (_, name, colour))| {
        (name, colour, figures.iter().map(|by_mode| by_mode[index].0.reversals).collect())
    });
    for (name, colour, values) in
        modes.chain([("own ears", GREY, vec![own.reversals; figures.len()])])
    {
        let (style, points) =
            (colour.stroke_width(2), AMOUNTS.map(f64::from).into_iter().zip(values));
        let series = chart.draw_series(LineSeries::new(points, style))?;
        series.label(name).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    if head == BuiltIn::default() {
        let mut legend = chart.configure_series_labels();
        legend.position(SeriesLabelPosition::LowerLeft).label_font(FONT).draw()?;
    }
    Ok(())
}
