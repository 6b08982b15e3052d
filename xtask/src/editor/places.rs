//! Where things are in an editor of the default size. The scripts for other hosts read the same list.

use std::collections::BTreeMap;

use anyhow::{Context, Result};

pub(super) const DEFAULT_SIZE: [u32; 2] = [1120, 700];

/// In points from the top left.
pub(super) fn place(name: &str) -> Result<[i32; 2]> {
    let mut places: BTreeMap<&str, _> =
        serde_json::from_str(include_str!("../../../tests/hosts/places.json"))?;
    places.remove(name).with_context(|| format!("no place called {name}"))
}
