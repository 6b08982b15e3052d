//! Which vector instructions the renderer uses.

use fearless_simd::Level;

/// The best that this processor has. `PINNA_SIMD=avx2` holds it to AVX2, to measure what
/// processors without AVX-512 get.
pub(crate) fn best_level() -> Level {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if std::env::var_os("PINNA_SIMD").is_some_and(|name| name == "avx2") {
        return best.as_avx2().map_or(best, Level::Avx2);
    }
    best
}
