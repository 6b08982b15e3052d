//! Changes to a path. One that came with times of its own keeps them where it can.

use pinna_dsp::{MotionPath, PathError, Waypoint};

type Reshaped = Result<MotionPath, PathError>;

pub(crate) fn moved(path: &MotionPath, index: usize, metres: [f32; 3]) -> Reshaped {
    changed(path, |points| points[index].metres = metres)
}

pub(crate) fn without(path: &MotionPath, index: usize) -> Reshaped {
    changed(path, |points| {
        points.remove(index);
        points[0].time = 0.0;
    })
}

/// With a new point on the curve, at a share of the cycle. Its index comes first.
pub(crate) fn split(path: &MotionPath, time: f32) -> Result<(usize, MotionPath), PathError> {
    let index = path.points().partition_point(|point| point.time <= time);
    let point = Waypoint { time, metres: path.at(time) };
    Ok((index, changed(path, |points| points.insert(index, point))?))
}

/// With a new last point. The old times leave it none, so the speed becomes even.
pub(crate) fn extended(path: &MotionPath, metres: [f32; 3]) -> Reshaped {
    MotionPath::drawn(&[places(path.points()), vec![metres]].concat(), path.is_closed())
}

/// Opened or closed, which also makes the speed even.
pub(crate) fn closed(path: &MotionPath, is_closed: bool) -> Reshaped {
    MotionPath::drawn(&places(path.points()), is_closed)
}

fn changed(path: &MotionPath, change: impl FnOnce(&mut Vec<Waypoint>)) -> Reshaped {
    let mut points = path.points().to_vec();
    change(&mut points);
    match path.has_own_times() {
        true => MotionPath::timed(points, path.is_closed()),
        false => MotionPath::drawn(&places(&points), path.is_closed()),
    }
}

fn places(points: &[Waypoint]) -> Vec<[f32; 3]> {
    points.iter().map(|point| point.metres).collect()
}
