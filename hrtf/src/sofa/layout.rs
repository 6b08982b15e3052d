//! How the responses are laid out: by measurement, ear and, in a room with loudspeakers, emitter.

use super::container::{Container, Variable};
use super::identify::no_set;
use crate::{Error, limits};

/// The sizes of the data. Each emitter in each measurement is one source.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) measurements: usize,
    pub(super) emitters: usize,
    /// The number of taps or frequencies.
    pub(super) length: usize,
    order: Order,
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    NoEmitters,
    /// Measurement, ear, emitter, sample: `MultiSpeakerBRIR`.
    EmittersThird,
    /// Measurement, ear, sample, emitter: `SingleRoomMIMOSRIR` and the other conventions of SOFA 2.
    EmittersLast,
}

impl Layout {
    /// Refuses data that is not two-eared, or is past the limits.
    pub(super) fn of(file: &Container, data: &Variable) -> Result<Self, Error> {
        let (measurements, emitters, length, order) = match *data.shape() {
            [count, 2, length] => (count, 1, length, Order::NoEmitters),
            [count, 2, third, last] => match emitter_order(file, third, last)? {
                Order::EmittersThird => (count, third, last, Order::EmittersThird),
                order => (count, last, third, order),
            },
            [_, 1, _] | [_, 1, _, _] => return Err(no_set(file, "responses at only one receiver")),
            [_, receivers, _] | [_, receivers, _, _] => {
                return Err(no_set(file, &format!("responses at {receivers} receivers")));
            }
            ref shape => return Err(no_set(file, &format!("data of the shape {shape:?}"))),
        };
        limits::check_size(measurements.saturating_mul(emitters), length)?;
        let [measurements, emitters, length] =
            [measurements, emitters, length].map(|size| size as usize);
        Ok(Self { measurements, emitters, length, order })
    }

    pub(super) fn sources(self) -> usize {
        self.measurements * self.emitters
    }

    /// The measurement and the emitter of each source.
    pub(super) fn indices(self) -> impl Iterator<Item = (usize, usize)> + Clone {
        (0..self.sources()).map(move |source| (source / self.emitters, source % self.emitters))
    }

    pub(super) fn has_emitters(self) -> bool {
        self.order != Order::NoEmitters
    }

    /// The values of `data`: for each source, the left ear's and then the right ear's.
    pub(super) fn read(self, data: &Variable) -> Result<Vec<f64>, Error> {
        let Self { emitters, length, .. } = self;
        let mut values = data.samples()?;
        if emitters == 1 {
            return Ok(values);
        }
        let (emitter_step, sample_step) =
            if self.order == Order::EmittersThird { (length, 1) } else { (1, emitters) };
        for measurement in values.chunks_exact_mut(2 * emitters * length) {
            let stored = measurement.to_vec();
            for (index, response) in measurement.chunks_exact_mut(length).enumerate() {
                let (emitter, ear) = (index / 2, index % 2);
                let from = &stored[ear * emitters * length + emitter * emitter_step..];
                for (value, stored) in response.iter_mut().zip(from.iter().step_by(sample_step)) {
                    *value = *stored;
                }
            }
        }
        Ok(values)
    }
}

/// The emitters' axis is the one that is as long as their list of positions.
fn emitter_order(file: &Container, third: u64, last: u64) -> Result<Order, Error> {
    let positions = file.variable("EmitterPosition")?;
    let kind = positions.as_ref().and_then(|positions| positions.text("Type"));
    if kind.is_some_and(|kind| kind.contains("harmonic")) && last > 1 {
        return Err(no_set(file, "spherical harmonics"));
    }
    let placed = positions.and_then(|positions| positions.shape().first().copied());
    if last == 1 || placed == Some(last) {
        Ok(Order::EmittersLast)
    } else if third == 1 || placed == Some(third) {
        Ok(Order::EmittersThird)
    } else {
        Err(no_set(file, "several emitters, and no EmitterPosition for each"))
    }
}
