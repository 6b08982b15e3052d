//! How each ear's sound changes as a source comes close: Kim, "Modeling of Distance Localization by
//! Using an Extended Auditory Parallax Model", and the rigid sphere.
//!
//! A set already holds the differences at its own distance, so only the change from there is
//! tabulated. The paper's eq. 3-6 are planar and singular at 90°; we use vectors. Its third cue,
//! parallax, is a change of direction and is applied where the filters are read.

use std::f64::consts::TAU;

use pinna_hrtf::Metres;
use realfft::num_complex::{Complex32, Complex64};

use super::analysis::{ITD_BAND_HZ, phase_lead_s};
use super::head::sphere::SphereResponse;
use crate::base::timing::SPEED_OF_SOUND;
use crate::model::near_field::{
    ANGLES, EarShelf, FAR_STEPS, NEAR_STEPS, NearFieldTables, ShelfTable,
};
use crate::params::Param;

/// The average adult head, whose ears lie this far to either side of its centre.
pub(crate) const HEAD_RADIUS: Metres = Metres(0.0875);
/// The sphere's change is one level for long waves and another for short ones, which a shelf at
/// this frequency joins.
pub(super) const SHELF_HZ: f64 = 2000.0;

/// The step in angle at which the source is straight ahead.
const FRONT: usize = ANGLES / 2;

impl EarShelf {
    fn over(self, other: Self) -> Self {
        Self {
            bass_gain: self.bass_gain / other.bass_gain,
            treble_gain: self.treble_gain / other.treble_gain,
            ..self
        }
    }
}

impl ShelfTable {
    fn new(own_distance: Metres, row: impl Fn(Metres) -> [EarShelf; ANGLES]) -> Self {
        let own_closeness = own_distance.0.recip();
        let closest = Param::Distance.scale().bounds().0.recip().max(own_closeness + 1.0);
        let (far, near) =
            (FAR_STEPS as f32 / own_closeness, NEAR_STEPS as f32 / (closest - own_closeness));
        let at_one_metre = row(Metres(1.0))[FRONT];
        let row = |step: usize| {
            let steps = step as f32 - FAR_STEPS as f32;
            let closeness = own_closeness + steps / if steps < 0.0 { far } else { near };
            let changes = row(Metres(closeness.max(1e-3).recip()));
            // The front at 1 m is what level and tone are judged by. So on the way from the set's
            // distance to there it stays as it is, and both ears lose what it would have gained.
            let front = match (closeness - own_closeness) / (1.0 - own_closeness) {
                0.0..=1.0 => changes[FRONT],
                1.0.. => at_one_metre,
                _ => EarShelf::NONE,
            };
            changes.map(|change| change.over(front))
        };
        Self {
            own_closeness,
            steps_per_closeness: (far, near),
            rows: (0..=FAR_STEPS + NEAR_STEPS).map(row).collect(),
        }
    }
}

impl NearFieldTables {
    pub(super) fn new(radius: Metres, own_distance: Metres, sample_rate: f64) -> Self {
        // A set that claims to have been measured inside this head is taken as just outside it.
        let own_distance = Metres(own_distance.0.max(1.25 * radius.0));
        let sphere = Sphere::new(radius, sample_rate);
        let own = sphere.pressures(own_distance);
        Self {
            radius,
            own_distance,
            shelf_pole: sphere.shelf_pole,
            interaural: ShelfTable::new(own_distance, |distance| {
                cosines().map(|cosine| free_paths(radius, [own_distance, distance], cosine))
            }),
            diffraction: ShelfTable::new(own_distance, |distance| {
                let pressures = sphere.pressures(distance);
                std::array::from_fn(|angle| sphere.change(&own[angle], &pressures[angle]))
            }),
        }
    }
}

fn cosines() -> [f64; ANGLES] {
    std::array::from_fn(|step| step as f64 / (ANGLES / 2) as f64 - 1.0)
}

/// Eq. 7-9: the change in the straight path to an ear, against the path to the head's centre.
fn free_paths(radius: Metres, from_to: [Metres; 2], cosine: f64) -> EarShelf {
    let radius = f64::from(radius.0);
    let [(from, from_path), (to, to_path)] = from_to.map(|distance| {
        let distance = f64::from(distance.0);
        (
            distance,
            (distance * distance + radius * radius - 2.0 * distance * radius * cosine).sqrt(),
        )
    });
    let gain = (to / to_path * from_path / from) as f32;
    let delay_s = ((to_path - to - from_path + from) / SPEED_OF_SOUND) as f32;
    EarShelf { bass_gain: gain, treble_gain: gain, delay_s }
}

/// The pressure at two frequencies in each octave from 125 Hz to 8 kHz.
type Pressures = [Complex32; 14];

struct Sphere {
    radius: Metres,
    shelf_pole: f32,
    frequencies_hz: [f32; 14],
    low_pass: Pressures,
}

impl Sphere {
    fn new(radius: Metres, sample_rate: f64) -> Self {
        let pole = (-TAU * SHELF_HZ / sample_rate).exp() as f32;
        let frequencies_hz = std::array::from_fn(|step| 125.0 * 2_f32.powf(step as f32 / 2.0));
        let delay = |hz: f32| Complex32::cis((-TAU * f64::from(hz) / sample_rate) as f32);
        let low_pass = frequencies_hz.map(|hz| (1.0 - pole) / (1.0 - pole * delay(hz)));
        Self { radius, shelf_pole: pole, frequencies_hz, low_pass }
    }

    fn pressures(&self, distance: Metres) -> [Pressures; ANGLES] {
        let responses =
            self.frequencies_hz.map(|hz| SphereResponse::new(self.radius, distance, hz.into()));
        let narrowed = |value: Complex64| Complex32::new(value.re as f32, value.im as f32);
        cosines().map(|cosine| responses.each_ref().map(|response| narrowed(response.at(cosine))))
    }

    /// The shelf and delay that come nearest to the ratio of two sets of pressures.
    fn change(&self, from: &Pressures, to: &Pressures) -> EarShelf {
        // Octaves rather than single frequencies, since the shadow's notches move with the distance.
        let octaves: [(f32, f32); 7] = std::array::from_fn(|octave| {
            let power = |pressures: &Pressures| {
                pressures[2 * octave].norm_sqr() + pressures[2 * octave + 1].norm_sqr()
            };
            let in_bass = 1.0
                / (1.0
                    + self.frequencies_hz[2 * octave] * self.frequencies_hz[2 * octave + 1]
                        / (SHELF_HZ * SHELF_HZ) as f32);
            (in_bass, 0.5 * (power(to) / power(from)).ln())
        });
        let (treble, slope) = straight_line(&octaves);
        let shelf =
            EarShelf { bass_gain: (treble + slope).exp(), treble_gain: treble.exp(), delay_s: 0.0 };

        let (direct, low_passed) = shelf.shelf_gains(self.shelf_pole);
        let remainder = (0..from.len()).map(|index| {
            (
                self.frequencies_hz[index],
                to[index] / from[index] / (direct + low_passed * self.low_pass[index]),
            )
        });
        EarShelf {
            delay_s: -phase_lead_s(remainder.filter(|(hz, _)| ITD_BAND_HZ.contains(hz))),
            ..shelf
        }
    }
}

/// The intercept and slope of the least-squares line.
fn straight_line(points: &[(f32, f32)]) -> (f32, f32) {
    let mean = |term: fn(f32, f32) -> f32| {
        points.iter().map(|&(x, y)| term(x, y)).sum::<f32>() / points.len() as f32
    };
    let (x, y) = (mean(|x, _| x), mean(|_, y| y));
    let slope = (mean(|x, y| x * y) - x * y) / (mean(|x, _| x * x) - x * x);
    (y - slope * x, slope)
}
