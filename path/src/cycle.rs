//! A path file as one cycle of a motion.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Result, ensure};
use pinna_dsp::{MotionPath, Param, Params, PathError, Waypoint};

use crate::{FrameRate, SourcePath, between};

/// The most points fit in less, with 400 bytes for each.
const LARGEST_BYTES: u64 = 4 << 20;
/// Rows in angles are joined by arcs, which points this many degrees apart follow closely.
const LONGEST_ARC: f64 = 15.0;
/// A path that ends this close to its start, in metres, is closed.
const SAME_PLACE_M: f32 = 1e-3;

/// Reads a file's first row as the start of the cycle and its last as the end. It also says what
/// may not do what the user meant.
pub fn read_cycle(file: &Path, rate: Option<FrameRate>) -> Result<(MotionPath, Vec<String>)> {
    let (path, warnings) = SourcePath::open_within(file, rate, LARGEST_BYTES)?;
    Ok((path.cycle()?, warnings))
}

/// The text of a path file whose cycle lasts so many seconds.
pub fn write_cycle(path: &MotionPath, seconds: f64) -> String {
    let is_cut_short = path.points().last().is_some_and(|last| last.time < 1.0);
    let end = is_cut_short.then(|| Waypoint { time: 1.0, metres: path.at(1.0) });
    let mut text = "time,x,y,z\n".to_owned();
    for &Waypoint { time, metres: [x, y, z] } in path.points().iter().chain(&end) {
        let time_s = f64::from(time) * seconds;
        writeln!(text, "{time_s:.6},{x:.5},{y:.5},{z:.5}").expect("a string takes any text");
    }
    text
}

impl SourcePath {
    pub(crate) fn cycle(&self) -> Result<MotionPath> {
        let (rows, start_s) = (self.times_s.len(), self.times_s[0]);
        let length_s = self.times_s[rows - 1] - start_s;
        ensure!(length_s > 0.0, "a cycle needs rows at two different times");
        let count = (1..rows).map(|row| self.pieces_before(row)).sum::<usize>() + 1;
        // A closed path's last row is its first point again.
        ensure!(count <= MotionPath::MOST_POINTS + 1, PathError::Count(count));

        let point = |from: usize, to: usize, share: f64| Waypoint {
            time: ((between(&self.times_s, from, to, share) - start_s) / length_s) as f32,
            metres: self.metres(from, to, share),
        };
        let mut points = vec![point(0, 0, 0.0)];
        for row in 1..rows {
            let pieces = self.pieces_before(row);
            points
                .extend((1..pieces).map(|piece| point(row - 1, row, piece as f64 / pieces as f64)));
            points.push(point(row, row, 0.0));
        }
        let mut ends = points[0].metres.into_iter().zip(points[count - 1].metres);
        let is_closed = count > 2 && ends.all(|(first, last)| (first - last).abs() < SAME_PLACE_M);
        points.truncate(count - usize::from(is_closed));
        Ok(MotionPath::timed(points, is_closed)?)
    }

    fn pieces_before(&self, row: usize) -> usize {
        let is_jump = self.times_s[row] == self.times_s[row - 1];
        let angles = self
            .tracks
            .iter()
            .filter(|(param, _)| matches!(param, Param::Azimuth | Param::Elevation));
        let turn =
            angles.map(|(_, degrees)| (degrees[row] - degrees[row - 1]).abs()).fold(0.0, f64::max);
        if is_jump { 1 } else { (turn / LONGEST_ARC).ceil().max(1.0) as usize }
    }

    /// A column that is missing is that of a source 1 m ahead.
    fn metres(&self, from: usize, to: usize, share: f64) -> [f32; 3] {
        let mut params = Params::default();
        self.place_between(from, to, share, &mut params).unwrap_or(params.position().cartesian())
    }
}
