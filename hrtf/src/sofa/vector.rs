//! Vectors in SOFA's space: x is ahead, y is left, z is up.

use std::array;

pub(super) type Vector = [f64; 3];

pub(super) const ORIGIN: Vector = [0.0; 3];
pub(super) const AHEAD: Vector = [1.0, 0.0, 0.0];
pub(super) const UP: Vector = [0.0, 0.0, 1.0];

/// A body's forward, left and upward axes. An `up` along the view is of no use, and is replaced.
pub(super) fn axes(view: Vector, up: Vector) -> [Vector; 3] {
    let left = unit(cross(up, view)).or_else(|| unit(cross(UP, view))).unwrap_or([0.0, 1.0, 0.0]);
    [view, left, cross(view, left)]
}

pub(super) fn is_finite(vector: &Vector) -> bool {
    vector.iter().all(|axis| axis.is_finite())
}

pub(super) fn unit(vector: Vector) -> Option<Vector> {
    let length = dot(vector, vector).sqrt();
    (length.is_finite() && length > 1e-9).then(|| scaled(vector, length.recip()))
}

pub(super) fn scaled(vector: Vector, factor: f64) -> Vector {
    vector.map(|axis| axis * factor)
}

pub(super) fn difference(a: Vector, b: Vector) -> Vector {
    array::from_fn(|axis| a[axis] - b[axis])
}

pub(super) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
