//! The 5° grid of directions on which everything is tabulated.

use pinna_hrtf::{Degrees, Direction};

/// The spacing of the nodes, in azimuth and in elevation.
pub(crate) const STEP: Degrees = Degrees(5.0);
/// Azimuths, from straight ahead leftward.
pub(crate) const COLUMNS: i32 = 72;
/// Elevations, from straight down to straight up.
pub(crate) const ROWS: i32 = 37;
pub(crate) const NODES: usize = (COLUMNS * ROWS) as usize;

/// One direction of the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    row: i32,
    column: i32,
}

impl Node {
    pub(crate) const FRONT: Self = Self { row: ROWS / 2, column: 0 };

    /// A row past a pole continues down the other side, and columns wrap around.
    #[inline(always)]
    pub(crate) fn new(row: i32, column: i32) -> Self {
        let (row, column) = match row {
            ..0 => (-row, column + COLUMNS / 2),
            0..ROWS => (row, column),
            ROWS.. => (2 * (ROWS - 1) - row, column + COLUMNS / 2),
        };
        Self { row, column: column.rem_euclid(COLUMNS) }
    }

    /// Every node, in the order of [`Node::index`].
    pub(crate) fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        (0..ROWS * COLUMNS).map(|index| Self::new(index / COLUMNS, index % COLUMNS))
    }

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        (self.row * COLUMNS + self.column) as usize
    }

    /// The node so many steps higher and further to the left.
    pub(crate) fn moved(self, up: i32, left: i32) -> Self {
        Self::new(self.row + up, self.column + left)
    }

    /// The node that lies behind the ears' axis as this one lies ahead of it.
    pub(crate) fn mirrored_front_back(self) -> Self {
        Self::new(self.row, COLUMNS / 2 - self.column)
    }

    pub(crate) fn mirrored_up_down(self) -> Self {
        Self::new(ROWS - 1 - self.row, self.column)
    }

    pub(crate) fn elevation(self) -> Degrees {
        Degrees((self.row - ROWS / 2) as f32 * STEP.0)
    }

    pub(crate) fn direction(self) -> Direction {
        Direction::new(Degrees(self.column as f32 * STEP.0), self.elevation())
    }

    /// The node's share of the sphere's surface.
    pub(crate) fn area(self) -> f32 {
        let height = |offset: f32| {
            Degrees((self.elevation().0 + offset * STEP.0).clamp(-90.0, 90.0)).radians().sin()
        };
        (height(0.5) - height(-0.5)) / (2 * COLUMNS) as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stepping_over_a_pole_comes_down_the_other_side() {
        let over = Node::FRONT.moved(16, 6).moved(4, 0).direction();
        assert!(over.chord(Direction::new(Degrees(210.0), Degrees(80.0))) < 1e-6);
    }

    #[test]
    fn the_areas_cover_the_sphere() {
        assert!((Node::all().map(Node::area).sum::<f32>() - 1.0).abs() < 1e-4);
    }
}
