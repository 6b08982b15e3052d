//! The box, and the mirror images of a source in its walls.

use pinna_hrtf::Metres;

pub(super) const WALLS: usize = 6;

/// The distance to each wall as a share of the room's length: front and back, left and right,
/// ceiling and floor. The sides are as 1 : 0.79 : 0.52 and the listener is off centre, so that no
/// two reflections arrive together.
const WALL_SHARES: [[f32; 2]; 3] = [[0.57, 0.43], [0.37, 0.42], [0.3, 0.22]];
/// The length of a path by any wall is within this many lengths of the room.
pub(super) const LONGEST_PATH: f32 = 1.8;

/// One reflection.
#[derive(Clone, Copy, Debug)]
pub(super) struct Image {
    pub(super) position: [f32; 3],
    pub(super) path: Metres,
    /// How much longer that is than the direct path.
    pub(super) detour: Metres,
}

/// The image in one wall of a source at `position`.
#[inline(always)]
pub(super) fn image(wall: usize, size: Metres, position: [f32; 3]) -> Image {
    let source = held_inside(size, position);
    let (axis, side) = (wall / 2, wall % 2);
    let plane = WALL_SHARES[axis][side] * if side == 0 { size.0 } else { -size.0 };
    let mut position = source;
    position[axis] = 2.0 * plane - source[axis];
    let path = length(position);
    Image { position, path: Metres(path), detour: Metres(path - length(source)) }
}

/// A source that nears a wall, or lies beyond it, is drawn in along its line of sight. The
/// reflections then stay as they are while it recedes.
#[inline(always)]
fn held_inside(size: Metres, position: [f32; 3]) -> [f32; 3] {
    /// It stops short of the wall, where its reflection would comb with it.
    const REACH: f32 = 0.85;
    let outside = |axis: usize| {
        let wall = WALL_SHARES[axis][usize::from(position[axis] < 0.0)];
        (position[axis] / (REACH * wall * size.0)).powi(4)
    };
    let scale = (1.0 + outside(0) + outside(1) + outside(2)).sqrt().sqrt().recip();
    [position[0] * scale, position[1] * scale, position[2] * scale]
}

#[inline(always)]
fn length([x, y, z]: [f32; 3]) -> f32 {
    (x * x + y * y + z * z).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::grid::Node;

    #[test]
    fn the_floor_mirrors_a_close_source() {
        let floor = image(5, Metres(10.0), [0.5, 0.0, 0.0]);
        assert!((floor.path.0 - 0.5_f32.hypot(4.4)).abs() < 1e-3);
        assert!((floor.position[2] + 4.4).abs() < 1e-3);
    }

    #[test]
    fn every_detour_is_positive_and_every_path_within_the_bound() {
        for (node, wall) in Node::all().flat_map(|node| (0..WALLS).map(move |wall| (node, wall))) {
            let image = image(wall, Metres(2.0), node.direction().vector().map(|axis| 50.0 * axis));
            assert!(image.detour.0 > 0.05 && image.path.0 < LONGEST_PATH * 2.0, "{image:?}");
        }
    }
}
