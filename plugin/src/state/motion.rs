//! The drawn path and the wander's seed, as a project stores them.

use std::sync::Arc;

use pinna_dsp::{MotionData, MotionPath, PathError, Waypoint};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub(crate) struct SavedMotion(pub(crate) Arc<MotionData>);

#[derive(Serialize, Deserialize)]
struct Stored {
    seed: u32,
    closed: bool,
    /// Metres to the right, ahead and up.
    points: Vec<[f32; 3]>,
    /// Each point's share of the cycle. Without them, the speed is even.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    times: Option<Vec<f32>>,
}

impl From<SavedMotion> for Stored {
    fn from(saved: SavedMotion) -> Self {
        let MotionData { path, seed } = &*saved.0;
        let points = || path.points().iter();
        Self {
            seed: *seed,
            closed: path.is_closed(),
            points: points().map(|point| point.metres).collect(),
            times: path.has_own_times().then(|| points().map(|point| point.time).collect()),
        }
    }
}

impl TryFrom<Stored> for SavedMotion {
    type Error = PathError;

    fn try_from(Stored { seed, closed, points, times }: Stored) -> Result<Self, PathError> {
        let path = match times {
            None => MotionPath::drawn(&points, closed),
            Some(times) if times.len() != points.len() => Err(PathError::Time),
            Some(times) => {
                let point = |(time, metres)| Waypoint { time, metres };
                MotionPath::timed(times.into_iter().zip(points).map(point).collect(), closed)
            }
        };
        Ok(Self(Arc::new(MotionData { path: path?, seed })))
    }
}
