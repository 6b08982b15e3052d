//! The head whose interaural delays are nearest to a set's: section 4.1 of Jo, Park & Park,
//! "Comparison between a spherical head model and a prolate spheroidal head model used in HRTF
//! customization".
//!
//! They compare group delays with traced rays. We compare the phase delay that the engine renders
//! with the same measure of the exact solution. And we fit one head to serve as both sphere and
//! spheroid, so that one set of dimensions gives back the measured sound with either.

use nalgebra::{DVector, Matrix5, Vector5};
use pinna_hrtf::{Direction, HrirSet, Metres};

use super::rigid::{Head, RADIUS_BASE_CM, RADIUS_PER_DEPTH, RADIUS_PER_WIDTH};
use crate::design::analysis::Analyser;
use crate::params::{HeadShape, Param, Params};

const DIMENSIONS: [Param; 6] = [
    Param::HeadWidth,
    Param::HeadDepth,
    Param::HeadHeight,
    Param::EarDown,
    Param::EarBack,
    Param::HeadTilt,
];
const SHAPES: [HeadShape; 2] = [HeadShape::Sphere, HeadShape::Spheroid];

/// Plenty for five unknowns.
const MOST_FITTED: usize = 256;
/// Dense sets are sampled for the reported error too.
const MOST_COMPARED: usize = 4096;
const MOST_STEPS: usize = 8;
/// Errors beyond this count by their size and not by its square, as in the paper's measure.
const SMALL_ERROR_S: f64 = 20e-6;
/// How far each unknown differs between people: the unit in which the fit moves it.
const SPREAD: Vector5<f64> = Vector5::new(0.6, 1.0, 0.7, 0.5, 8.0);
/// The move that rates of change are taken over, in spreads.
const NUDGE: f64 = 0.02;
/// A step that the rounding of the dimensions would hide, in spreads.
const SMALL_STEP: f64 = 0.03;
/// A move of one spread from the default head must gain this much in mean error. It settles what
/// a set leaves open, such as the height when all its directions are horizontal.
const PRICE_OF_SPREAD_S: f64 = 0.1e-6;

/// The dimensions of the head that an HRTF set was measured on, judged from its delays.
///
/// With these values entered, the sphere and the spheroid both sound like the set itself.
#[derive(Clone, Debug)]
pub struct FittedHead {
    params: Params,
    delays: Delays,
}

impl FittedHead {
    /// Fits a head to `set`. One without any ITD gets the default head.
    pub fn of(set: &HrirSet) -> Self {
        Self { params: fit(set), delays: Delays::of(set, MOST_COMPARED) }
    }

    /// The six head parameters, within their ranges and to the precision of [`Param::format`].
    pub fn values(&self) -> impl Iterator<Item = (Param, f32)> {
        DIMENSIONS.into_iter().map(|param| (param, self.params.get(param)))
    }

    /// The radius of the sphere, which is also the spheroid's short semi-axis.
    pub fn radius(&self) -> Metres {
        Metres((Head::of(&self.params).radius_cm / 100.0) as f32)
    }

    /// The summed size of the errors in ITD as a share of the summed size of the set's ITDs.
    ///
    /// There is none for the measured head, or for a set without any ITD.
    pub fn itd_error(&self, shape: HeadShape) -> Option<f32> {
        (SHAPES.contains(&shape) && !self.delays.are_absent()).then(|| {
            let errors_s = self.delays.errors_s(Head::of(&self.params).shaped(shape));
            (errors_s.lp_norm(1) / self.delays.itds_s.lp_norm(1)) as f32
        })
    }
}

/// Default parameters, but for the dimensions of the head that fits `set`.
pub(super) fn fit(set: &HrirSet) -> Params {
    let delays = Delays::of(set, MOST_FITTED);
    if delays.are_absent() {
        return Params::default();
    }
    let [least, most] = limits();
    let mut best = delays.linearise(Vector5::zeros());
    let mut step = best.step(least, most);
    for _ in 0..MOST_STEPS {
        if step.amax() < SMALL_STEP {
            break;
        }
        let trial = delays.linearise((best.position + step).sup(&least).inf(&most));
        if trial.cost_s < best.cost_s {
            step = trial.step(least, most);
            best = trial;
        } else {
            step /= 3.0;
        }
    }
    to_params(head_at(best.position))
}

/// The cost of a head, and how it changes nearby.
struct Linearised {
    position: Vector5<f64>,
    cost_s: f64,
    slope: Vector5<f64>,
    curvature: Matrix5<f64>,
}

impl Linearised {
    /// The Gauss-Newton step of the unknowns that are not pressed against a limit.
    fn step(&self, least: Vector5<f64>, most: Vector5<f64>) -> Vector5<f64> {
        let is_free = Vector5::from_fn(|i, _| {
            let limit = if self.slope[i] > 0.0 { least[i] } else { most[i] };
            f64::from(self.position[i] != limit)
        });
        let free = Matrix5::from_diagonal(&is_free);
        let curvature = free * self.curvature * free + (Matrix5::identity() - free);
        -curvature.try_inverse().unwrap_or_default() * free * self.slope
    }
}

/// A sample of a set's interaural delays.
#[derive(Clone, Debug)]
struct Delays {
    distance: Metres,
    directions: Vec<Direction>,
    itds_s: DVector<f64>,
}

impl Delays {
    fn of(set: &HrirSet, most: usize) -> Self {
        let measurements: Vec<_> = set.measurements().collect();
        let count = measurements.len().min(most);
        // One from each equal run of the file, at a place that keeps step with no grid.
        let chosen = (0..count).map(|run| {
            let [start, end] = [run, run + 1].map(|run| run * measurements.len() / count);
            let place = (run as f64 * std::f64::consts::GOLDEN_RATIO).fract();
            &measurements[start + (place * (end - start) as f64) as usize]
        });
        let analyser = Analyser::new(set);
        let itds_s = chosen.clone().map(|each| f64::from(analyser.analyse(each).1));
        Self {
            distance: set.distance(),
            directions: chosen.map(|each| each.direction).collect(),
            itds_s: DVector::from_iterator(count, itds_s),
        }
    }

    /// As in a set that has only the median plane, or the same response at both ears.
    fn are_absent(&self) -> bool {
        self.itds_s.amax() < SMALL_ERROR_S
    }

    fn errors_s(&self, head: Head) -> DVector<f64> {
        DVector::from(head.itds_s(self.distance, &self.directions)) - &self.itds_s
    }

    fn linearise(&self, position: Vector5<f64>) -> Linearised {
        let mut cost = Linearised {
            position,
            cost_s: PRICE_OF_SPREAD_S * position.norm_squared(),
            slope: 2.0 * PRICE_OF_SPREAD_S * position,
            curvature: 2.0 * PRICE_OF_SPREAD_S * Matrix5::identity(),
        };
        let share = ((SHAPES.len() * self.directions.len()) as f64).recip();
        for shape in SHAPES {
            let head = head_at(position).shaped(shape);
            let errors_s = self.errors_s(head);
            let nudged_s: [_; 5] = std::array::from_fn(|unknown| {
                let nudged = head_at(position + Vector5::ith(unknown, NUDGE)).shaped(shape);
                if nudged == head { errors_s.clone() } else { self.errors_s(nudged) }
            });
            for (row, &error_s) in errors_s.iter().enumerate() {
                let rate =
                    Vector5::from_fn(|unknown, _| (nudged_s[unknown][row] - error_s) / NUDGE);
                let size_s = error_s.hypot(SMALL_ERROR_S);
                cost.cost_s += share * size_s;
                cost.slope += rate * (share * error_s / size_s);
                cost.curvature += rate * rate.transpose() * (share / size_s);
            }
        }
        cost
    }
}

fn unknowns(params: &Params) -> Vector5<f64> {
    let head = Head::of(params);
    Vector5::new(
        head.radius_cm,
        head.half_height_cm,
        head.ear_down_cm,
        head.ear_back_cm,
        head.tilt_degrees,
    )
}

/// The head that lies `position` spreads from the default one.
fn head_at(position: Vector5<f64>) -> Head {
    let values = unknowns(&Params::default()) + position.component_mul(&SPREAD);
    let [radius_cm, half_height_cm, ear_down_cm, ear_back_cm, tilt_degrees] = values.into();
    Head { radius_cm, half_height_cm, ear_down_cm, ear_back_cm, tilt_degrees }
}

/// The least and the greatest position that the parameters can express.
fn limits() -> [Vector5<f64>; 2] {
    [f32::MIN, f32::MAX].map(|extreme| {
        let mut params = Params::default();
        for param in DIMENSIONS {
            params.set(param, extreme);
        }
        (unknowns(&params) - unknowns(&Params::default())).component_div(&SPREAD)
    })
}

/// Width and depth act only through the radius, so they get the default head's proportions.
fn to_params(head: Head) -> Params {
    let mut params = Params::default();
    let scale = (head.radius_cm - RADIUS_BASE_CM) / (Head::of(&params).radius_cm - RADIUS_BASE_CM);
    let mut enter = |param, value: f64| {
        params.set(param, ((value * 10.0).round() / 10.0 + 0.0) as f32);
        f64::from(params.get(param))
    };
    let depth_cm = enter(Param::HeadDepth, scale * f64::from(Param::HeadDepth.default()));
    let from_width_cm = head.radius_cm - RADIUS_BASE_CM - RADIUS_PER_DEPTH * depth_cm;
    enter(Param::HeadWidth, from_width_cm / RADIUS_PER_WIDTH);
    enter(Param::HeadHeight, 2.0 * head.half_height_cm);
    enter(Param::EarDown, head.ear_down_cm);
    enter(Param::EarBack, head.ear_back_cm);
    enter(Param::HeadTilt, head.tilt_degrees.round());
    params
}
