//! The lists of events that go with a block or a flush.

use anyhow::Result;
use clack_host::events::event_types::ParamValueEvent;
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::*;
use pinna_dsp::Param;

use crate::strict::Record;
use crate::{Change, Edit};

pub(super) struct Events {
    input: Vec<ParamValueEvent>,
    output: EventBuffer,
}

impl Events {
    pub(super) fn new() -> Self {
        // With room for a whole gesture of each parameter, it never grows during a block.
        Self { input: Vec::new(), output: EventBuffer::with_capacity(4 * Param::ALL.len()) }
    }

    /// Lends `call` the lists, and records the edits that it leaves in them.
    pub(super) fn exchange<T>(
        &mut self,
        record: &Record,
        start: usize,
        changes: &[Change],
        call: impl FnOnce(&InputEvents, &mut OutputEvents) -> T,
    ) -> Result<T> {
        self.input.clear();
        for change in changes {
            let (time, id) = ((change.frame - start) as u32, ClapId::new(record.id(change.param)?));
            self.input.push(ParamValueEvent::new(time, id, Pckn::match_all(), change.value));
        }
        let result = call(&InputEvents::from_buffer(&self.input), &mut self.output.as_output());

        let edit = |step, id: Option<ClapId>| record.edit(step, id.map_or(u32::MAX, ClapId::get));
        for event in self.output.iter().filter_map(UnknownEvent::as_core_event) {
            match event {
                CoreEventSpace::ParamGestureBegin(event) => edit(Edit::Begin, event.param_id()),
                CoreEventSpace::ParamValue(event) => edit(Edit::Change, event.param_id()),
                CoreEventSpace::ParamGestureEnd(event) => edit(Edit::End, event.param_id()),
                _ => {}
            }
        }
        self.output.clear();
        Ok(result)
    }
}
