//! One source's way to the two ears through one model.

use fearless_simd::Simd;
use fearless_simd_macros::simd;
use pinna_hrtf::Ears;

use super::block::{Block, Ramp, crossfade};
use super::controls::Controls;
use super::kernels::delay_line::DelayLine;
use super::kernels::fractional_delay::FractionalDelay;
use super::smoothing::look_ahead::LookAhead;
use super::span::Span;
use super::stages::air::Air;
use super::stages::direction_filter::{DirectionFilter, Reading};
use super::stages::measured_tail::MeasuredTail;
use super::stages::near_field::NearFieldFilter;
use super::stages::pan::Pan;
use crate::base::timing::SINC_TAPS;
use crate::model::Model;
use crate::model::filter::variant_shares;
use crate::model::near_field::NearFieldTables;
use crate::model::per_mode::PerMode;
use crate::model::table::Footprint;
use crate::params::Mode;

#[derive(Debug)]
pub(crate) struct Voice {
    /// The weights, the delays and the gains all ramp from one reading of the tables to the next.
    look_ahead: LookAhead,
    air: Air,
    filters: PerMode<DirectionFilter>,
    lines: Ears<DelayLine>,
    delays: Ears<Ramp>,
    readers: Ears<FractionalDelay>,
    measured_tail: Option<Box<MeasuredTail>>,
    near_field: NearFieldFilter,
}

/// What a voice is to render, and the gain on its output.
pub(crate) struct Feed<'a> {
    pub(crate) input: &'a Block,
    pub(crate) gain: Ramp,
    pub(crate) span: Span,
}

impl Voice {
    pub(super) fn new(model: &Model) -> Self {
        let measured_tail =
            model.tails.as_ref().map(|tails| Box::new(MeasuredTail::new(tails, model.timing)));
        Self { measured_tail, ..Self::direct(model) }
    }

    /// A voice that leaves out the tail of a set from a room.
    pub(crate) fn direct(model: &Model) -> Self {
        Self {
            look_ahead: LookAhead::default(),
            air: Air::new(model),
            filters: PerMode::from_fn(|mode| DirectionFilter::new(&model.filters[mode])),
            lines: Ears::both(DelayLine::new(model.timing.longest_ear_delay(), SINC_TAPS + 1)),
            delays: Ears::default(),
            readers: Ears::both(FractionalDelay::new()),
            measured_tail: None,
            near_field: NearFieldFilter::new(&model.near_field),
        }
    }

    #[inline(always)]
    pub(super) fn is_at_rest(&self) -> bool {
        let Self {
            look_ahead,
            measured_tail,
            // These follow the controls and the look-ahead, or have no ramps.
            air: _,
            filters: _,
            lines: _,
            delays: _,
            readers: _,
            near_field: _,
        } = self;
        look_ahead.progress().is_at(1.0) && measured_tail.is_none()
    }

    /// Each ear's delay in frames at the end of the block.
    pub(crate) fn delays(&self) -> Ears<f32> {
        self.delays.map(|delay| delay.to)
    }

    #[inline(always)]
    pub(crate) fn tick<S: Simd>(
        &mut self,
        simd: S,
        model: &Model,
        controls: &Controls,
        direction: [f32; 3],
    ) {
        let is_fresh = self.look_ahead.is_fresh();
        if let Some(mode) = controls.mode.newcomer() {
            self.filters[mode].reset();
        }
        self.air.tick(model, controls, is_fresh);
        if let Some(end) =
            self.look_ahead.tick(direction, controls.has_moved || controls.mode.coming.is_some())
        {
            self.set_target(simd, model, controls, end, is_fresh);
        }
        if let Some(measured_tail) = &mut self.measured_tail {
            measured_tail.tick(controls.smoothed.binaural, is_fresh);
        }
    }

    #[simd]
    fn set_target<S: Simd>(
        &mut self,
        simd: S,
        model: &Model,
        controls: &Controls,
        direction: [f32; 3],
        is_fresh: bool,
    ) {
        let centre = Footprint::new(direction);
        let seen = (controls.smoothed.parallax != 0.0)
            .then(|| parallax(&model.near_field, controls, direction));
        let ears = seen.as_ref().map_or(Ears::both(&centre), Ears::as_ref);
        let variant_shares = variant_shares(controls.smoothed.enhance, controls.smoothed.clarity);
        let (leftward, binaural) = (direction[1], controls.smoothed.binaural);
        let pan = (binaural < 1.0)
            .then(|| Pan::new(simd, &model.loudness, ears, variant_shares, leftward, binaural));
        let reading = Reading { centre: &centre, ears, variant_shares, pan: pan.as_ref() };

        let mut itd_s = self.near_field.set_target(
            &model.near_field,
            controls,
            leftward,
            reading.pan,
            is_fresh,
        );
        for mode in controls.mode.running() {
            let own_itd_s = self.filters[mode].set_target(simd, &model.filters[mode], &reading);
            itd_s += own_itd_s * controls.mode.share(mode).to;
        }
        let delays = model.timing.ear_delays(itd_s);
        self.delays.left.set_target(delays.left, is_fresh);
        self.delays.right.set_target(delays.right, is_fresh);

        if let Some((measured_tail, tails)) = self.measured_tail.as_mut().zip(model.tails.as_ref())
        {
            let mode = controls.mode.coming.unwrap_or(controls.mode.heard);
            measured_tail.set_target(tails, (mode == Mode::Fir).then_some(direction));
        }
    }

    /// Adds the current block to `output`.
    #[inline(always)]
    pub(crate) fn add_to<S: Simd>(
        &mut self,
        simd: S,
        model: &Model,
        controls: &Controls,
        feed: Feed,
        output: &mut Ears<Block>,
    ) {
        let Feed { input, gain, span } = feed;
        let dulled;
        let input = if self.air.is_off() {
            input
        } else {
            dulled = self.air.process(simd, input, span);
            &dulled
        };
        let mut ears = Ears::default();
        self.filter(simd, controls, input, span, &mut ears);
        self.delay(simd, span, &mut ears);
        if let Some((measured_tail, tails)) = self.measured_tail.as_mut().zip(model.tails.as_ref())
        {
            measured_tail.add_to(simd, tails, *input, span, &mut ears);
        }
        self.near_field.add_to(simd, self.look_ahead.progress(), &ears, gain, span, output);
    }

    #[inline(always)]
    fn filter<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        input: &Block,
        span: Span,
        ears: &mut Ears<Block>,
    ) {
        let (mode, progress) = (&controls.mode, self.look_ahead.progress());
        self.filters[mode.heard].process(simd, progress, input, span, ears);
        if let Some(coming) = mode.coming {
            let mut newcomer = Ears::default();
            self.filters[coming].process(simd, progress, input, span, &mut newcomer);
            *ears = crossfade(*ears, newcomer, mode.fade.share());
        }
    }

    #[inline(always)]
    fn delay<S: Simd>(&mut self, simd: S, span: Span, ears: &mut Ears<Block>) {
        let progress = self.look_ahead.progress();
        self.readers.left.set(simd, self.delays.left.part(progress));
        self.readers.right.set(simd, self.delays.right.part(progress));
        self.lines.left.write(&ears.left, span);
        self.lines.right.write(&ears.right, span);
        self.readers.left.read(simd, &self.lines.left, span, &mut ears.left);
        self.readers.right.read(simd, &self.lines.right, span, &mut ears.right);
    }

    #[inline(always)]
    pub(crate) fn advance<S: Simd>(&mut self, simd: S, model: &Model, controls: &Controls) {
        self.air.advance();
        for mode in controls.mode.running() {
            self.filters[mode].advance(simd);
        }
        self.lines.left.advance();
        self.lines.right.advance();
        if let Some((measured_tail, tails)) = self.measured_tail.as_mut().zip(model.tails.as_ref())
        {
            measured_tail.advance(simd, tails);
        }
        self.near_field.advance();
    }

    pub(crate) fn reset(&mut self) {
        if !std::mem::take(&mut self.look_ahead).is_fresh() {
            self.air.reset();
            Mode::ALL.iter().for_each(|&mode| self.filters[mode].reset());
            self.lines.as_mut().into_iter().for_each(DelayLine::reset);
            self.measured_tail.iter_mut().for_each(|measured_tail| measured_tail.reset());
            self.near_field.reset();
        }
    }
}

/// Kim, "Modeling of Distance Localization by Using an Extended Auditory Parallax Model": each ear
/// reads the direction of the set's loudspeaker that lies on its own line of sight to the source.
fn parallax(tables: &NearFieldTables, controls: &Controls, direction: [f32; 3]) -> Ears<Footprint> {
    let [x, y, z] = direction.map(|axis| axis * controls.distance.0);
    let radius = tables.radius.0 * controls.smoothed.parallax;
    Ears::new(radius, -radius).map(|ear| {
        // From the ear, `reach` times the way to the source ends at the set's own distance.
        let sight = y - ear;
        let (squared, along) = (x * x + sight * sight + z * z, ear * sight);
        let spare = tables.own_distance.0.powi(2) - ear * ear;
        let reach = ((along * along + squared * spare).sqrt() - along) / squared;
        Footprint::new([x * reach, ear + sight * reach, z * reach])
    })
}
