//! The steps from a set, a sample rate and the settings to a model.

use std::ops::RangeInclusive;
use std::sync::Arc;

use pinna_hrtf::{HrirSet, Metres};

use super::curve::{self, Curve};
use super::eq::EqDesign;
use super::field::Field;
use super::fir::FirDesign;
use super::iir::IirDesign;
use super::loudness::Loudness;
use super::modes::{Modes, typical_curves};
use super::near_field::HEAD_RADIUS;
use super::{air, clarity, enhancement, head, parallel, reference};
use crate::base::timing::Timing;
use crate::model::Model;
use crate::model::crosstalk::CancellerFilters;
use crate::model::measured_tail::TailResponses;
use crate::model::near_field::NearFieldTables;
use crate::model::pan::LoudnessTable;
use crate::model::reflections::ReflectionTables;
use crate::params::{Output, Settings};

const SAMPLE_RATES: RangeInclusive<f64> = 8000.0..=384_000.0;

/// Why a model could not be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The sample rate, in hertz, is not one that Pinna runs at.
    #[error("a sample rate of {0} Hz is outside the 8000 to 384000 Hz that Pinna runs at")]
    SampleRate(f64),
}

impl Model {
    /// Designs the filters. That takes some tenths of a second, so keep it off the audio thread.
    ///
    /// # Errors
    /// If `sample_rate` is not within 8 to 384 kHz.
    pub fn new(set: &HrirSet, sample_rate: f64, settings: &Settings) -> Result<Self, Error> {
        Self::design(set, sample_rate, settings, IirDesign::split)
    }

    /// As [`Model::new`], but with the IIR mode reduced in one branch, for the manual's comparison.
    #[doc(hidden)]
    #[cfg(feature = "comparisons")]
    pub fn with_unsplit_iir(
        set: &HrirSet,
        sample_rate: f64,
        settings: &Settings,
    ) -> Result<Self, Error> {
        Self::design(set, sample_rate, settings, IirDesign::unsplit)
    }

    fn design(
        set: &HrirSet,
        sample_rate: f64,
        settings: &Settings,
        iir: fn(&[Curve], f64) -> IirDesign,
    ) -> Result<Self, Error> {
        if !SAMPLE_RATES.contains(&sample_rate) {
            return Err(Error::SampleRate(sample_rate));
        }
        let params = settings.params();
        let timing = Timing::new(sample_rate);
        let loudness = Loudness::new(sample_rate);

        let mut field = Field::measured(set);
        let mut equalisation = reference::equalise(&mut field, params.reference);
        let head_scale = head::personalise(&mut field, settings, set);
        for (sum, trim) in equalisation.as_mut().zip(reference::trim(&mut field, &loudness)) {
            curve::add(sum, &trim);
        }
        if head::extrapolation::has_measured_sides(set) {
            reference::centre(&mut field);
        }
        let tails = set
            .is_room()
            .then(|| TailResponses::new(set, &equalisation, timing.ear_delay(), sample_rate));
        let canceller = (params.output == Output::Speakers)
            .then(|| CancellerFilters::new(&field, set, params.speaker_angle, sample_rate));

        let typical = typical_curves(&field);
        let fir_gain = tails.as_ref().map_or(1.0, |tails| tails.gain);
        let ((fir, iir, eq), enhanced) = parallel::join(
            || {
                (
                    FirDesign::new(&typical, fir_gain, sample_rate),
                    iir(&typical, sample_rate),
                    EqDesign::new(params.eq_bands, &typical, sample_rate),
                )
            },
            || enhancement::enhanced(&field, params.enhance_axis, params.enhance_bass, &loudness),
        );
        let modes = Modes { fir, iir, eq, sample_rate };
        let tables = |field: &Field| {
            let clear = clarity::clarified(field, &loudness);
            ([modes.tables(field), modes.tables(&clear)], clear)
        };
        let radius = Metres(HEAD_RADIUS.0 * head_scale);
        let ((with_enhance, near_field), (without, reflections)) = parallel::join(
            || (tables(&enhanced), NearFieldTables::new(radius, set.distance(), sample_rate)),
            || (tables(&field), ReflectionTables::new(&field, sample_rate)),
        );
        let (([plain, clarified], clear), ([strong, both], clear_enhanced)) =
            (without, with_enhance);
        Ok(Self {
            timing,
            role: params.role,
            filters: modes.filters([plain, strong, clarified, both], &loudness),
            loudness: LoudnessTable::new([&field, &enhanced, &clear, &clear_enhanced], &loudness),
            tails,
            near_field,
            air: air::filters(sample_rate),
            reflections,
            eq_bands: params.eq_bands,
            canceller: canceller.map(Arc::new),
        })
    }
}
