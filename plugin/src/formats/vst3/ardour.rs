//! What Ardour needs done differently, and so do the hosts that are built from it.

use pinna_dsp::Param;
use vst3::ComRef;
use vst3::Steinberg::Vst::{IHostApplication, IHostApplicationTrait};
use vst3::Steinberg::{FUnknown, kResultOk};

const NAMES: [&str; 3] = ["Ardour", "Mixbus", "LiveTrax"];

/// Up to this one, Ardour's projects count only the parameters that can be automated.
const LAST_REORDERED: Param = Param::SpeakerAngle;

pub(super) fn is_host(context: ComRef<'_, FUnknown>) -> bool {
    let mut name = [0; 128];
    let host = context.cast::<IHostApplication>();
    // SAFETY: `name` is a `String128`.
    let named = host.is_some_and(|host| unsafe { host.getName(&mut name) } == kResultOk);
    named && NAMES.iter().any(|ours| super::text_of(&name).contains(ours))
}

/// The parameter that Ardour is shown at `index`.
///
/// It stores values and automation by index, and leaves out what cannot be automated unless the
/// plugin has `IEditControllerHostEditing`. Projects exist that were saved without it, so those
/// parameters follow the others instead of moving them.
pub(super) fn param_at(index: usize) -> Option<Param> {
    let (reordered, later) = Param::ALL.split_at(LAST_REORDERED as usize + 1);
    let those = |rebuilds| reordered.iter().filter(move |param| param.rebuilds() == rebuilds);
    those(false).chain(those(true)).chain(later).nth(index).copied()
}
