//! Which controls have no effect at present, and why.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use pinna_dsp::{Param, Params};

static REASONS: LazyLock<BTreeMap<Param, String>> = LazyLock::new(|| {
    let reason = |&param: &Param| Some((param, format!("Heard when {}.", param.requirement()?)));
    Param::ALL.iter().filter_map(reason).collect()
});

/// What keeps `param` from being heard, if anything does.
pub(super) fn idle_because(param: Param, values: &Params) -> Option<&'static str> {
    let mut heard = *values;
    heard.mode = crate::audition::get().unwrap_or(values.mode);
    heard.unmet(param).and(REASONS.get(&param)).map(String::as_str)
}
