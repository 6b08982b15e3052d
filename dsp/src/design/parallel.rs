//! Sharing design work between two threads, so that a plugin is ready sooner.
//!
//! A pool's threads would outlive the plugin's library when a host unloads it. These end with
//! their work, and the results do not depend on how many cores there are.

/// Runs both at once.
pub(crate) fn join<A: Send, B>(a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B) -> (A, B) {
    std::thread::scope(|scope| {
        let a = scope.spawn(a);
        let b = b();
        (a.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), b)
    })
}

/// The result for each item, in order.
pub(crate) fn map<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    let (early, late) = items.split_at(items.len() / 2);
    let run = |items: &[T]| items.iter().map(&work).collect::<Vec<_>>();
    let (mut early, late) = join(|| run(early), || run(late));
    early.extend(late);
    early
}
