//! Smooth noise that depends on nothing but its seed and the place at which it is read.

/// Two independent curves within ±1: cubic B-splines over a random knot at each whole `place`.
pub(super) fn noise(seed: u32, place: f64) -> [f32; 2] {
    let (first, t) = (place.floor() as i64, (place - place.floor()) as f32);
    let outer = |t: f32| t * t * t / 6.0;
    let inner = |t: f32| 2.0 / 3.0 + t * t * (0.5 * t - 1.0);
    let weights = [outer(1.0 - t), inner(t), inner(1.0 - t), outer(t)];
    let mut sums = [0.0; 2];
    for (step, weight) in (0..).zip(weights) {
        let bits = hash(seed, first.wrapping_add(step));
        for (sum, half) in sums.iter_mut().zip([bits as i32, (bits >> 32) as i32]) {
            *sum += weight * half as f32 / i32::MAX as f32;
        }
    }
    sums
}

/// SplitMix64, of Steele, Lea and Flood. Saved projects wander by these very numbers.
fn hash(seed: u32, knot: i64) -> u64 {
    let index = knot.cast_unsigned().wrapping_add(u64::from(seed) << 32);
    let bits = index.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hash_gives_the_generators_first_output() {
        assert_eq!(hash(0, 1), 0xe220_a839_7b1d_cdaf);
    }

    #[test]
    fn noise_is_smooth_and_uses_its_range() {
        let curve: Vec<_> =
            (-5000..5000).map(|step| noise(7, f64::from(step) / 100.0)[0]).collect();
        assert!(curve.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.02));
        assert!(curve.iter().all(|value| value.abs() <= 1.0));
        assert!(curve.iter().any(|&value| value > 0.7) && curve.iter().any(|&value| value < -0.7));
    }
}
