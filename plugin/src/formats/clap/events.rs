//! CLAP's events: automation and modulation in, and the user's edits out.

use std::ptr;

use clap_sys::events::*;
use pinna_dsp::Param;

use super::transport::host_time;
use crate::audio::{Automation, HostTime, Targets};
use crate::bridge::outbox::Edit;
use crate::bridge::param_set::ParamSet;
use crate::bridge::parameters::host_id;
use crate::instance::Instance;

/// What CLAP's range of a parameter ends at: the last index of a choice, or else 1.
fn full_scale(param: Param) -> f32 {
    param.scale().choices().len().saturating_sub(1).max(1) as f32
}

/// The events of one call. Each value holds until the next.
pub(super) struct Events<'a> {
    instance: &'a Instance,
    list: Option<&'a clap_input_events>,
    count: u32,
    next: u32,
    time: Option<HostTime>,
}

impl<'a> Events<'a> {
    /// # Safety
    /// `list` is null, or the host's during `'a`.
    pub(super) unsafe fn new(instance: &'a Instance, list: *const clap_input_events) -> Self {
        // SAFETY: as the caller promises.
        let list = unsafe { list.as_ref() };
        // SAFETY: it is this list's function.
        let count = list.and_then(|list| Some(unsafe { list.size?(list) })).unwrap_or(0);
        Self { instance, list, count, next: 0, time: None }
    }

    /// With the transport at the block's first frame.
    pub(super) fn starting_at(self, transport: Option<&clap_event_transport>) -> Self {
        Self { time: transport.map(|transport| host_time(transport, 0)), ..self }
    }

    /// Stores the values up to `frame` in the parameters, and returns those that it met.
    pub(super) fn record_until(&mut self, frame: usize) -> ParamSet {
        let (params, held) = (&self.instance.params, self.instance.outbox.held());
        let (mut set, mut modulated) = (ParamSet::default(), ParamSet::default());
        // Only the last of them is stored, which makes dense automation cheap.
        let mut values = [0.0; Param::ALL.len()];
        while let Some(header) = self.peek().filter(|header| header.time as usize <= frame) {
            self.next += 1;
            // SAFETY: the header is the start of an event of the type that it names.
            match unsafe { Change::read(header) } {
                Some(Change::Value(id, value)) => {
                    if let Some(param) = params.find(id) {
                        values[param as usize] = value;
                        set.insert(param);
                    }
                }
                Some(Change::Modulation(id, amount)) => {
                    if let Some(param) = params.find(id).filter(|param| !param.rebuilds()) {
                        params.modulate(param, amount / full_scale(param));
                        modulated.insert(param);
                    }
                }
                Some(Change::Time(time)) => self.time = Some(time),
                None => {}
            }
        }
        for param in set - held {
            params.record(param, values[param as usize] / full_scale(param));
        }
        (set - held) | modulated
    }

    fn peek(&mut self) -> Option<&'a clap_event_header> {
        let list = self.list?;
        while self.next < self.count {
            // SAFETY: it is this list's function, and an index within it.
            match unsafe { list.get?(list, self.next).as_ref() } {
                Some(header) => return Some(header),
                None => self.next += 1,
            }
        }
        None
    }
}

impl Automation for Events<'_> {
    fn advance(&mut self, frame: usize, targets: &mut Targets) -> Option<usize> {
        self.peek()?;
        for param in self.record_until(frame) {
            targets.set(param, self.instance.params.get(param));
        }
        self.peek().map(|header| header.time as usize)
    }

    fn take_time(&mut self) -> Option<HostTime> {
        self.time.take()
    }
}

enum Change {
    /// A loop point or a new tempo within the block.
    Time(HostTime),
    /// With the parameter's id, like the next.
    Value(u32, f32),
    Modulation(u32, f32),
}

impl Change {
    /// # Safety
    /// `header` is the start of a whole event.
    unsafe fn read(header: *const clap_event_header) -> Option<Self> {
        let finite = |number: f64| Some(number as f32).filter(|number| number.is_finite());
        // SAFETY: as the caller promises.
        unsafe {
            match ((*header).space_id, (*header).type_) {
                (CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_PARAM_VALUE) => {
                    let event = &*header.cast::<clap_event_param_value>();
                    Some(Self::Value(event.param_id, finite(event.value)?))
                }
                (CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_PARAM_MOD) => {
                    let event = &*header.cast::<clap_event_param_mod>();
                    Some(Self::Modulation(event.param_id, finite(event.amount)?))
                }
                (CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_TRANSPORT) => {
                    Some(Self::Time(host_time(&*header.cast(), (*header).time as usize)))
                }
                _ => None,
            }
        }
    }
}

/// Empties the outbox of edits.
///
/// # Safety
/// `list` is null or the host's.
pub(super) unsafe fn send_edits(instance: &Instance, list: *const clap_output_events) {
    // SAFETY: as the caller promises.
    let push = unsafe { list.as_ref() }.and_then(|list| list.try_push);
    let Some(push) = push.filter(|_| instance.outbox.has_edits()) else { return };
    let gesture = |kind, param| {
        let header = header::<clap_event_param_gesture>(kind);
        let event = clap_event_param_gesture { header, param_id: host_id(param) };
        // SAFETY: it is this list's function, which copies the event.
        unsafe { push(list, ptr::from_ref(&event).cast()) };
    };
    instance.outbox.collect_edits(|edit| match edit {
        Edit::Begin(param) => gesture(CLAP_EVENT_PARAM_GESTURE_BEGIN, param),
        Edit::End(param) => gesture(CLAP_EVENT_PARAM_GESTURE_END, param),
        Edit::Set(param, normalised) => {
            let event = clap_event_param_value {
                header: header::<clap_event_param_value>(CLAP_EVENT_PARAM_VALUE),
                param_id: host_id(param),
                cookie: ptr::null_mut(),
                note_id: -1,
                port_index: -1,
                channel: -1,
                key: -1,
                value: (normalised * full_scale(param)).into(),
            };
            // SAFETY: as for a gesture.
            unsafe { push(list, ptr::from_ref(&event).cast()) };
        }
    });
}

fn header<Event>(kind: clap_event_type) -> clap_event_header {
    clap_event_header {
        size: size_of::<Event>() as u32,
        time: 0,
        space_id: CLAP_CORE_EVENT_SPACE_ID,
        type_: kind,
        flags: CLAP_EVENT_IS_LIVE,
    }
}
