//! From a host's buffers to two channels that can be worked on in place.

#![allow(unsafe_code)]

use std::{ptr, slice};

use pinna_dsp::Ears;

/// The first two channels of one of the host's buses. Those that it lacks are null.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bus([*mut f32; 2]);

impl Bus {
    /// # Safety
    /// `channels` is null, or points at `count` pointers.
    pub(crate) unsafe fn new(channels: *const *mut f32, count: usize) -> Self {
        Self([0, 1].map(|index| match index < count && !channels.is_null() {
            // SAFETY: it is one of those `count`.
            true => unsafe { *channels.add(index) },
            false => ptr::null_mut(),
        }))
    }

    /// Fills this output from `input`, with silence for what that lacks. An output that is not two
    /// channels counts as no frames, which is how hosts send parameters alone.
    ///
    /// # Safety
    /// Each channel holds `frames` samples that nothing else touches during `'a`. Two channels may
    /// be the same buffer, but do not overlap otherwise.
    pub(crate) unsafe fn fill<'a>(self, input: Self, frames: usize) -> Ears<&'a mut [f32]> {
        let ([left, right], [left_in, right_in]) = (self.0, input.0);
        if left.is_null() || right.is_null() || left == right {
            return Ears::new(&mut [], &mut []);
        }
        // SAFETY: as the caller promises. No input is overwritten before it has been read.
        unsafe {
            let copy = |from: *mut f32, to: *mut f32| match from {
                _ if from.is_null() => to.write_bytes(0, frames),
                _ if from != to => to.copy_from_nonoverlapping(from, frames),
                _ => {}
            };
            match (right_in == left, left_in == right) {
                (true, true) => ptr::swap_nonoverlapping(left, right, frames),
                (true, false) => _ = (copy(right_in, right), copy(left_in, left)),
                (false, _) => _ = (copy(left_in, left), copy(right_in, right)),
            }
            Ears::new(left, right).map(|channel| slice::from_raw_parts_mut(channel, frames))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_input_arrives_whichever_buffers_the_host_shares() {
        // The output is buffers 0 and 1. There is no buffer 4.
        for inputs in (0..5).flat_map(|left| (0..5).map(move |right| [left, right])) {
            let before = [[1.0_f32; 3], [2.0; 3], [3.0; 3], [4.0; 3]];
            let mut buffers = before;
            let pointers = buffers.each_mut().map(|buffer| buffer.as_mut_ptr());
            let bus = |indices: [usize; 2]| {
                Bus(indices.map(|index| pointers.get(index).copied().unwrap_or_default()))
            };
            // SAFETY: each buffer has three samples, and is not used again.
            let output = unsafe { bus([0, 1]).fill(bus(inputs), 3) };
            let expected = inputs.map(|index| before.get(index).copied().unwrap_or_default());
            assert_eq!([output.left, output.right], expected, "{inputs:?}");
        }
    }
}
