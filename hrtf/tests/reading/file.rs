//! A small SOFA file to vary: a toy head, whose responses are one impulse for each ear.

use std::collections::BTreeMap;

use hdf5_writer::{AttributeBuilder, DatasetBuilder, Hdf5Builder, WriteOptions};
use pinna_hrtf::{Degrees, Direction, Ears, HrirSet, Note};

pub(crate) const RATE: f64 = 48_000.0;
pub(crate) const TAPS: usize = 64;
pub(crate) const COUNT: usize = 36;

/// Azimuth, elevation and distance: three rings of twelve.
pub(crate) fn grid() -> Vec<[f64; 3]> {
    let ring = |elevation| (0..12).map(move |step| [30.0 * f64::from(step), elevation, 1.5]);
    [0.0, -30.0, 30.0].into_iter().flat_map(ring).collect()
}

/// When, in samples, and how strongly a source reaches each ear.
pub(crate) fn arrivals([azimuth, elevation, _]: [f64; 3]) -> Ears<(usize, f64)> {
    let left = azimuth.to_radians().sin() * elevation.to_radians().cos();
    Ears::new(left, -left).map(|near| ((20.0 - 15.1 * near).round() as usize, 0.5 + 0.3 * near))
}

pub(crate) fn responses(positions: &[[f64; 3]], taps: usize) -> Vec<f64> {
    let impulse = |(time, gain)| (0..taps).map(move |tap| if tap == time { gain } else { 0.0 });
    positions.iter().flat_map(|&position| arrivals(position)).flat_map(impulse).collect()
}

/// Seeded white noise between -1 and 1.
pub(crate) fn noise() -> impl FnMut() -> f64 {
    let mut state = 1u64;
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state as i64) as f64 / i64::MAX as f64
    }
}

#[derive(Clone, Debug)]
pub(crate) struct File {
    pub(crate) convention: &'static str,
    pub(crate) variables: BTreeMap<&'static str, DatasetBuilder>,
}

impl File {
    pub(crate) fn new() -> Self {
        Self::at(&grid())
    }

    pub(crate) fn at(positions: &[[f64; 3]]) -> Self {
        let file = Self { convention: "SimpleFreeFieldHRIR", variables: BTreeMap::new() };
        file.points("SourcePosition", positions, "spherical", "degree, degree, metre")
            .with("Data.IR", &[positions.len(), 2, TAPS], &responses(positions, TAPS))
            .with("Data.SamplingRate", &[1], &[RATE])
    }

    /// The usual file, with responses of this length that `edit` has changed.
    pub(crate) fn edited(taps: usize, edit: impl FnOnce(&mut [f64])) -> Self {
        let mut samples = responses(&grid(), taps);
        edit(&mut samples);
        Self::new().with("Data.IR", &[COUNT, 2, taps], &samples)
    }

    pub(crate) fn with(self, name: &'static str, shape: &[usize], values: &[f64]) -> Self {
        let shape: Vec<u64> = shape.iter().map(|&size| size as u64).collect();
        self.stored(name, DatasetBuilder::typed_data(name, shape, values).unwrap())
    }

    pub(crate) fn points(
        self,
        name: &'static str,
        points: &[[f64; 3]],
        kind: &str,
        units: &str,
    ) -> Self {
        let variable =
            DatasetBuilder::typed_data(name, [points.len() as u64, 3], points.as_flattened())
                .unwrap()
                .attribute(AttributeBuilder::fixed_string("Type", kind))
                .attribute(AttributeBuilder::fixed_string("Units", units));
        self.stored(name, variable)
    }

    pub(crate) fn stored(mut self, name: &'static str, variable: DatasetBuilder) -> Self {
        self.variables.insert(name, variable);
        self
    }

    pub(crate) fn without(mut self, name: &str) -> Self {
        self.variables.remove(name);
        self
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        let file = Hdf5Builder::new()
            .attribute(AttributeBuilder::fixed_string("SOFAConventions", self.convention));
        let file = self.variables.values().cloned().fold(file, Hdf5Builder::dataset);
        file.into_plan().unwrap().encode(WriteOptions::default()).unwrap()
    }

    #[track_caller]
    pub(crate) fn load(&self) -> HrirSet {
        HrirSet::from_sofa(&self.bytes()).unwrap()
    }

    #[track_caller]
    pub(crate) fn refusal(&self) -> String {
        HrirSet::from_sofa(&self.bytes()).unwrap_err().to_string()
    }
}

/// The notes, less the one about the toy head's open caps.
pub(crate) fn repairs(set: &HrirSet) -> Vec<Note> {
    let notes = set.notes().iter().filter(|note| !matches!(note, Note::Gaps(_)));
    notes.cloned().collect()
}

/// Checks that every direction of the grid is there, with the toy head's time and level differences.
#[track_caller]
pub(crate) fn assert_is_toy_head(set: &HrirSet) {
    assert_eq!(set.measurements().len(), COUNT);
    for position in grid() {
        let direction = Direction::new(Degrees(position[0] as f32), Degrees(position[1] as f32));
        let found = set.measurements().find(|each| each.direction.chord(direction) < 1e-4);
        let found = found.unwrap_or_else(|| panic!("{position:?} is missing"));
        let heard = found.responses.zip(found.delays_s).map(|(response, delay)| {
            let peak = response.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)).unwrap();
            (peak.0 as f64 + f64::from(delay) * RATE, f64::from(*peak.1))
        });
        let Ears { left, right } = arrivals(position);
        let lag = heard.left.0 - heard.right.0 - (left.0 as f64 - right.0 as f64);
        let ratio = (heard.left.1 / heard.right.1) / (left.1 / right.1);
        assert!(lag.abs() < 0.01 && (ratio - 1.0).abs() < 0.05, "{position:?}: {heard:?}");
    }
}
