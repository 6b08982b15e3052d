//! How the sound of a loudspeaker reaches the two ears.
//!
//! The listener is not the dummy and will not share its asymmetries, so both sides are averaged.

use std::f32::consts::TAU;

use pinna_hrtf::{Decibels, Degrees, Direction, Ears, HrirSet, Measurement};
use realfft::num_complex::Complex32;

use crate::base::grid::{COLUMNS, Node, STEP};
use crate::base::interpolation::{Between, smooth_step};
use crate::design::analysis::{Analyser, DirectSound};
use crate::design::curve::Curve;
use crate::design::field::Field;

/// A measurement counts less and less from 10° to 30° away from the loudspeaker. These are chords.
const NEARBY: (f32, f32) = (0.17, 0.52);
/// A measured phase holds best at its own angle, so the paths are taken up to this much nearer to
/// it. That changes the delay between the ears by less than heads differ.
const LEEWAY: Degrees = Degrees(1.5);

/// The paths from one loudspeaker to the near and to the far ear.
pub(super) struct Paths<'a> {
    near: Curve,
    far: Curve,
    lag_s: f32,
    nearby: Ears<NearestMeasurement<'a>>,
}

impl<'a> Paths<'a> {
    /// The levels and the delay are the listener's, from `field`. A delay is not exact enough to
    /// cancel with at some kilohertz, so the rest of the phase comes from `set`.
    pub(super) fn new(field: &Field, set: &'a HrirSet, angle: Degrees) -> Self {
        let nearby = Ears::new(angle.0, -angle.0)
            .map(|azimuth| NearestMeasurement::nearest(set, Degrees(azimuth)));
        let measured = (nearby.left.lateral().0 - nearby.right.lateral().0) / 2.0;
        let angle = measured.clamp(angle.0 - LEEWAY.0, angle.0 + LEEWAY.0);
        let place = Between::new(angle / STEP.0, COLUMNS as usize);
        let [inner, outer] = [0, 1].map(|step| (place.below + step) as i32);
        let mean = |value: &dyn Fn(usize, usize) -> f32| {
            let at = |column: i32| {
                let [left, right] =
                    [column, -column].map(|left| Node::FRONT.moved(0, left).index());
                value(left, right) / 2.0
            };
            at(inner) + (at(outer) - at(inner)) * place.fraction
        };
        let Ears { left, right } = &field.curves;
        Self {
            near: std::array::from_fn(|bin| mean(&|l, r| left[l][bin] + right[r][bin])),
            far: std::array::from_fn(|bin| mean(&|l, r| right[l][bin] + left[r][bin])),
            lag_s: mean(&|l, r| field.itd_s[l] - field.itd_s[r]),
            nearby,
        }
    }

    /// The near and the far path at one frequency, with the near one's phase taken from both.
    pub(super) fn at(&self, hz: f32) -> [Complex32; 2] {
        let gain = |curve: &Curve| Decibels(Between::on_curve(hz).read(curve)).gain();
        let Ears { left, right } = &self.nearby;
        let excess = (left.excess_lag(hz) + right.excess_lag(hz).conj()).arg();
        let far = Complex32::from_polar(gain(&self.far), -TAU * hz * self.lag_s - excess);
        [gain(&self.near).into(), far]
    }
}

/// The measurement that is nearest to a loudspeaker.
struct NearestMeasurement<'a> {
    measurement: Measurement<'a>,
    direct: DirectSound,
    sample_rate: f32,
    /// The delay between the ears that is held in the responses themselves.
    itd_s: f32,
    trust: f32,
}

impl<'a> NearestMeasurement<'a> {
    fn nearest(set: &'a HrirSet, azimuth: Degrees) -> Self {
        let speaker = Direction::new(azimuth, Degrees(0.0));
        let gap = |measurement: &Measurement| measurement.direction.chord(speaker);
        let nearest = set.measurements().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        let measurement =
            Measurement { delays_s: Ears::default(), ..nearest.expect("a set is never empty") };
        Self {
            measurement,
            direct: DirectSound::of(&measurement, set),
            sample_rate: set.sample_rate() as f32,
            itd_s: Analyser::new(set).analyse(&measurement).1,
            trust: smooth_step(gap(&measurement), NEARBY.1, NEARBY.0),
        }
    }

    /// Its angle to the left of the median plane.
    fn lateral(&self) -> Degrees {
        let [x, y, z] = self.measurement.direction.vector();
        Degrees(y.atan2(x.hypot(z)).to_degrees())
    }

    /// A unit number whose angle is the phase by which the right ear lags, beyond its delay.
    fn excess_lag(&self, hz: f32) -> Complex32 {
        let Ears { left, right } =
            self.measurement.responses.map(|response| self.spectrum(response, hz));
        let excess = left * right.conj() * Complex32::cis(-TAU * hz * self.itd_s);
        Complex32::cis(self.trust * excess.arg())
    }

    fn spectrum(&self, response: &[f32], hz: f32) -> Complex32 {
        let shares = (0..).map(|frame| (frame as f32, self.direct.share(frame)));
        let terms = shares.take_while(|&(_, share)| share > 0.0).zip(response);
        terms
            .map(|((frame, share), sample)| {
                Complex32::from_polar(share * sample, -TAU * hz * frame / self.sample_rate)
            })
            .sum()
    }
}
