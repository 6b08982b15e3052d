//! Shares costly values between instances for as long as any of them holds one.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

/// Locked while its value is being made, so that others who want it wait and do not make it again.
type Slot<V> = Mutex<Option<Arc<V>>>;

pub(super) struct Cache<K, V>(Mutex<Vec<(K, Weak<Slot<V>>)>>);

/// A value, and its place in a [`Cache`].
pub(super) struct Cached<V> {
    value: Arc<V>,
    _slot: Arc<Slot<V>>,
}

impl<V> Clone for Cached<V> {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), _slot: self._slot.clone() }
    }
}

impl<V> Cached<V> {
    pub(super) fn value(&self) -> &Arc<V> {
        &self.value
    }
}

impl<K: PartialEq, V> Cache<K, V> {
    pub(super) const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// The value for `key`, from `make` if nobody holds one. A failure is not remembered.
    pub(super) fn get(
        &self,
        key: K,
        make: impl FnOnce() -> Result<V, String>,
    ) -> Result<Cached<V>, String> {
        let slot = self.slot(key);
        let value = match &mut *slot.lock() {
            Some(value) => value.clone(),
            empty => empty.insert(Arc::new(without_panic(make)?)).clone(),
        };
        Ok(Cached { value, _slot: slot })
    }

    fn slot(&self, key: K) -> Arc<Slot<V>> {
        let mut slots = self.0.lock();
        slots.retain(|(_, slot)| slot.strong_count() > 0);
        let mut matching = slots.iter().filter(|(other, _)| *other == key);
        matching.find_map(|(_, slot)| slot.upgrade()).unwrap_or_else(|| {
            let slot = Arc::default();
            slots.push((key, Arc::downgrade(&slot)));
            slot
        })
    }
}

/// No file is worth the user's unsaved session, which a panic that reached the host would end.
fn without_panic<V>(make: impl FnOnce() -> Result<V, String>) -> Result<V, String> {
    catch_unwind(AssertUnwindSafe(make))
        .unwrap_or_else(|_| Err("a fault in Pinna stopped it from being prepared".to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value_of(cache: &Cache<u8, u8>, key: u8, made: u8) -> u8 {
        **cache.get(key, || Ok(made)).unwrap().value()
    }

    #[test]
    fn a_value_is_shared_only_while_it_is_held() {
        let cache = Cache::new();
        let held = cache.get(0, || Ok(1));
        assert_eq!(value_of(&cache, 0, 2), 1);
        assert_eq!(value_of(&cache, 1, 3), 3);
        drop(held);
        assert_eq!(value_of(&cache, 0, 4), 4);
    }

    #[test]
    fn a_panic_becomes_an_error_and_the_next_try_is_made_afresh() {
        let cache = Cache::new();
        assert!(cache.get(0, || panic!("a fault")).is_err());
        assert_eq!(value_of(&cache, 0, 1), 1);
    }
}
