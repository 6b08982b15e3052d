//! What the property tests share. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` lengthen their search.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// Settings that give the same cases each time.
pub fn seeded() -> ProptestConfig {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

/// One of the `files`, with a few stretches replaced by random bytes or by one of the `tokens`.
pub fn damaged(
    files: Vec<Vec<u8>>,
    tokens: &'static [&'static [u8]],
) -> impl Strategy<Value = Vec<u8>> {
    let filling = prop_oneof![vec(any::<u8>(), 0..3), select(tokens).prop_map(<[u8]>::to_vec)];
    let edits = vec((any::<Index>(), any::<bool>(), filling), 1..5);
    (select(files), edits).prop_map(|(mut bytes, edits)| {
        for (at, overwrites, filling) in edits {
            let start = at.index(bytes.len());
            let end = if overwrites { bytes.len().min(start + filling.len()) } else { start };
            bytes.splice(start..end, filling);
        }
        bytes
    })
}
