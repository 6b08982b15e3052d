//! Where listeners would hear a sound, by Baumgartner, Majdak and Laback, "Modeling sound-source
//! localization in sagittal planes for human listeners" (JASA 136, 2014), eq. 2-8.
//!
//! A listener compares the rising slopes of what reaches each ear with those that their own ears
//! give from every polar angle, and answers with the angles that are most alike. We depart from the
//! paper in giving everybody one sensitivity, and in taking the band levels from the spectrum.

use std::path::Path;
use std::{array, fs, io};

use pinna_hrtf::{Degrees, Direction, Ears};

use crate::{Spectrum, db, rms};

/// The sagittal planes, positive to the left.
const LATERAL_DEGREES: [f64; 3] = [-20.0, 0.0, 20.0];
/// The polar angles of the sounds, in steps of 5°: from 30° below the front to 30° below the back.
const TARGETS: usize = 49;
/// Those of the answers, all the way round from straight down.
const ANSWERS: usize = 72;
/// One ERB apart, from 700 Hz to 18 kHz.
const BANDS: usize = 28;

/// Γ and S of eq. 4: how sharply, and at what difference in dB, likeness falls off.
const SELECTIVITY: f32 = 6.0;
const SENSITIVITY: f32 = 0.7;
/// Φ of eq. 5: the lateral angle over which the nearer ear takes over.
const BINAURAL_DEGREES: f64 = 13.0;
/// ε of eq. 7: how far pointing scatters.
const SCATTER_DEGREES: f64 = 17.0;

/// Band levels in dB for each plane, polar angle and ear: a listener's own, or what they are played.
pub struct Levels(Vec<Ears<[f32; BANDS]>>);

impl Levels {
    /// Measures the spectra that `render` gives for each direction.
    pub fn of(mut render: impl FnMut(Direction) -> Ears<Spectrum>) -> Self {
        let spectra: Vec<_> = directions().map(&mut render).collect();
        let filters: [Vec<f64>; BANDS] = array::from_fn(|band| {
            let heard = spectra[0].left.points().take_while(|&(hz, _)| hz < 20_000.0);
            heard.map(|(hz, _)| gammatone(band, hz)).collect()
        });
        let levels = |spectrum: &Spectrum| {
            let powers: Vec<f64> = spectrum.points().map(|(_, value)| value.norm_sqr()).collect();
            let power = |filter: &Vec<f64>| filter.iter().zip(&powers).map(|(a, b)| a * b).sum();
            filters.each_ref().map(|filter| db(power(filter)) as f32)
        };
        Self(spectra.iter().map(|ears| ears.as_ref().map(levels)).collect())
    }

    /// Reads listeners from a NumPy file of 32-bit floats: listener, plane, polar angle, ear, band.
    pub fn read_listeners(path: &Path) -> io::Result<Vec<Self>> {
        let bytes = fs::read(path)?;
        let start = bytes.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let header = String::from_utf8_lossy(&bytes[..start]);
        let shape = format!(", {}, {TARGETS}, 2, {BANDS})", LATERAL_DEGREES.len());
        if !["'<f4'", "False", &shape].iter().all(|part| header.contains(part)) {
            return Err(io::Error::other(format!("the listeners are not floats of (n{shape}")));
        }
        let values: Vec<f32> =
            bytes[start..].as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        let pairs: &[[[f32; BANDS]; 2]] = values.as_chunks().0.as_chunks().0;
        let listeners = pairs.chunks_exact(LATERAL_DEGREES.len() * TARGETS);
        Ok(listeners.map(|own| Self(own.iter().copied().map(Ears::from).collect())).collect())
    }

    /// Eq. 2: by how much each band rises above the one before, if it does.
    fn gradients(&self) -> Vec<Ears<[f32; BANDS - 1]>> {
        let rises =
            |levels: [f32; BANDS]| array::from_fn(|at| (levels[at + 1] - levels[at]).max(0.0));
        self.0.iter().map(|ears| ears.map(rises)).collect()
    }
}

/// What the model expects of the answers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Errors {
    /// Those that are 90° or more off, in per cent.
    pub quadrant: f64,
    /// Those on the wrong side of the ears' axis for sounds within 30° of the horizon, in per cent.
    pub reversals: f64,
    /// The RMS error of those that are less than 90° off, in degrees.
    pub polar: f64,
}

impl Errors {
    /// The mean over some pairs of what is played, and the ears of who listens.
    pub fn predict<'a>(trials: impl IntoIterator<Item = (&'a Levels, &'a Levels)>) -> Self {
        let scatters = LATERAL_DEGREES.map(scatter);
        let (mut sum, mut sounds, mut level_sounds) = (Self::default(), 0.0, 0.0);
        for (played, own) in trials {
            let (played, own) = (played.gradients(), own.gradients());
            for (index, target) in played.iter().enumerate() {
                let (plane, polar) = (index / TARGETS, target_degrees(index % TARGETS));
                let templates = &own[plane * TARGETS..][..TARGETS];
                let chances = answers(target, templates, LATERAL_DEGREES[plane], &scatters[plane]);
                let errors = Self::of(&chances, polar);
                sum.quadrant += errors.quadrant;
                sum.polar += errors.polar;
                sounds += 1.0;
                if (polar - 90.0).abs() >= 60.0 {
                    sum.reversals += errors.reversals;
                    level_sounds += 1.0;
                }
            }
        }
        Self {
            quadrant: sum.quadrant / sounds,
            reversals: sum.reversals / level_sounds,
            polar: sum.polar / sounds,
        }
    }

    fn of(chances: &[f64; ANSWERS], polar: f64) -> Self {
        let (mut near, mut squares, mut reversed) = (0.0, 0.0, 0.0);
        for (answer, chance) in (0..ANSWERS).map(answer_degrees).zip(chances) {
            let error = (answer - polar + 180.0).rem_euclid(360.0) - 180.0;
            if error.abs() < 90.0 {
                near += chance;
                squares += chance * error * error;
            }
            // Straight up and straight down count half.
            if answer.abs() == 90.0 {
                reversed += 0.5 * chance;
            } else if (answer < 90.0) != (polar < 90.0) {
                reversed += chance;
            }
        }
        Self {
            quadrant: 100.0 * (1.0 - near),
            reversals: 100.0 * reversed,
            polar: (squares / near.max(f64::MIN_POSITIVE)).sqrt(),
        }
    }
}

/// How far both ears' power is from flat: its spread in dB over third octaves, 200 Hz to 16 kHz.
pub fn colouring_db(spectra: &Ears<Spectrum>) -> f64 {
    let level_db = |third: i32| {
        let [low, high] = [-0.5, 0.5].map(|edge| 1e3 * ((f64::from(third) + edge) / 3.0).exp2());
        db(spectra.left.power(low, high) + spectra.right.power(low, high))
    };
    let levels_db: Vec<f64> = (-7..=12).map(level_db).collect();
    let mean_db = levels_db.iter().sum::<f64>() / levels_db.len() as f64;
    rms(levels_db.iter().map(|level_db| level_db - mean_db))
}

/// Eq. 3-8: the chance of each answer.
fn answers(
    target: &Ears<[f32; BANDS - 1]>,
    templates: &[Ears<[f32; BANDS - 1]>],
    lateral: f64,
    scatter: &[[f64; ANSWERS]],
) -> [f64; ANSWERS] {
    let left_share = 1.0 / (1.0 + (-lateral / BINAURAL_DEGREES).exp());
    let mut chances = [0.0; ANSWERS];
    for (template, scatter) in templates.iter().zip(scatter) {
        let likeness = target.as_ref().zip(template.as_ref()).map(|(target, template)| {
            let distance: f32 = target.iter().zip(template).map(|(a, b)| (a - b).abs()).sum();
            let excess = distance / target.len() as f32 - SENSITIVITY;
            1.0 / (1.0 + f64::from(SELECTIVITY * excess).exp())
        });
        let likeness = left_share * likeness.left + (1.0 - left_share) * likeness.right;
        for (chance, share) in chances.iter_mut().zip(scatter) {
            *chance += likeness * share;
        }
    }
    let total: f64 = chances.iter().sum();
    chances.map(|chance| chance / total)
}

/// For each angle that is meant, how often each is pointed at: a von Mises distribution.
fn scatter(lateral: f64) -> Vec<[f64; ANSWERS]> {
    let spread = (SCATTER_DEGREES / lateral.to_radians().cos()).to_radians();
    let share = |off: f64| ((off.to_radians().cos() - 1.0) / (spread * spread)).exp();
    let meant = (0..TARGETS).map(target_degrees);
    meant.map(|meant| array::from_fn(|answer| share(answer_degrees(answer) - meant))).collect()
}

/// The power gain of a fourth-order gammatone filter, on Glasberg and Moore's ERB scale.
fn gammatone(band: usize, hz: f64) -> f64 {
    let number = |hz: f64| 9.2645 * (0.004_37 * hz).ln_1p();
    let middle = (number(700.0) + number(18_000.0)) / 2.0;
    let centre_hz =
        ((middle + band as f64 - (BANDS - 1) as f64 / 2.0) / 9.2645).exp_m1() / 0.004_37;
    let width_hz = 1.019 * (24.7 + centre_hz / 9.265);
    (1.0 + ((hz - centre_hz) / width_hz).powi(2)).powi(-4)
}

fn target_degrees(index: usize) -> f64 {
    5.0 * index as f64 - 30.0
}

fn answer_degrees(index: usize) -> f64 {
    5.0 * index as f64 - 90.0
}

fn directions() -> impl Iterator<Item = Direction> {
    LATERAL_DEGREES.into_iter().flat_map(|lateral| {
        let (left, radius) = lateral.to_radians().sin_cos();
        (0..TARGETS).map(move |index| {
            let (up, ahead) = target_degrees(index).to_radians().sin_cos();
            let [azimuth, elevation] = [left.atan2(radius * ahead), (radius * up).asin()]
                .map(|angle| Degrees(angle.to_degrees() as f32));
            Direction::new(azimuth, elevation)
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Ears that give every polar angle a pattern of its own, or that of its mirror image.
    fn ears(is_mirrored: bool) -> Levels {
        let pattern = |index: usize| {
            let polar = if is_mirrored { TARGETS - 1 - index % TARGETS } else { index % TARGETS };
            let mut random = fastrand::Rng::with_seed(polar as u64);
            Ears::both(array::from_fn(|_| 30.0 * random.f32()))
        };
        Levels((0..LATERAL_DEGREES.len() * TARGETS).map(pattern).collect())
    }

    #[test]
    fn distinct_ears_err_only_by_pointing_and_mirrored_ones_reverse_everything() {
        let own = Errors::predict([(&ears(false), &ears(false))]);
        assert!(own.quadrant < 0.01 && own.reversals < 0.1, "{own:?}");
        assert!((own.polar - 18.1).abs() < 0.3, "{own:?}");
        assert!(Errors::predict([(&ears(true), &ears(false))]).reversals > 99.9);
    }
}
