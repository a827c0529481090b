//! Rectangles of colour that meet with no seam.
//!
//! A viewer smooths the edge of each shape on its own, so the page shows through as a thin line
//! where two shapes only touch. Each tile therefore runs on under the tiles that are painted after it.
//! The part under the next column starts at a slant, or its edge would show along that cell's own.

use crate::Colour;
use crate::geometry::Point;
use crate::path::polyline;
use crate::scene::Scene;

pub(crate) struct Tile {
    /// Where its cell starts and ends, and where the part under the next column ends.
    pub(crate) xs: [f64; 3],
    /// Likewise, for its row and the next.
    pub(crate) ys: [f64; 3],
    pub(crate) colour: Colour,
}

impl Tile {
    pub(super) fn corners(&self) -> [Point; 5] {
        let Self { xs: [x0, x1, x2], ys: [y0, y1, y2], .. } = *self;
        [(x0, y0), (x1, y0), (x2, y1), (x2, y2), (x0, y2)].map(|(x, y)| Point::new(x, y))
    }
}

/// The tiles for a grid, in the order in which to paint them. `across` and `up` are where the sides
/// of its columns and rows lie on the page. A cell without a colour stays blank.
pub(super) fn overlapping(
    across: &[f64],
    up: &[f64],
    colour: impl Fn(usize, usize) -> Option<Colour>,
) -> Vec<Tile> {
    let [columns, rows] = [across, up].map(|sides| sides.len().saturating_sub(1));
    let grid: Vec<Vec<Option<Colour>>> =
        (0..rows).map(|row| (0..columns).map(|column| colour(column, row)).collect()).collect();
    let has =
        |column: usize, row: usize| row < rows && column < columns && grid[row][column].is_some();
    let mut tiles = Vec::new();
    for (row, colours) in grid.iter().enumerate() {
        // Neighbours of one colour make one tile, if the row after has all of them or none.
        let cells: Vec<_> = (0..columns).map(|i| (i, colours[i], has(i, row + 1))).collect();
        for run in cells.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2)) {
            let (first, Some(colour), has_next_row) = run[0] else { continue };
            let end = first + run.len();
            let mut add = |more_columns: bool, more_rows: bool| {
                let ys = [up[row], up[row + 1], up[row + 1 + usize::from(more_rows)]];
                // A flatter slant would stay close to the next cell's side for longer.
                let most = (ys[1] - ys[0]).abs().max(1.0);
                let beyond =
                    (across[end + usize::from(more_columns)] - across[end]).clamp(-most, most);
                tiles.push(Tile {
                    xs: [across[first], across[end], across[end] + beyond],
                    ys,
                    colour,
                });
            };
            if has(end, row) && has_next_row && !has(end, row + 1) {
                add(true, false);
                add(false, true);
            } else {
                add(has(end, row), has_next_row);
            }
        }
    }
    tiles
}

pub(super) fn paint(scene: &mut Scene, tiles: &[Tile]) {
    for tile in tiles {
        scene.paint(polyline(&tile.corners(), true), Some(tile.colour), None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Rect;

    #[test]
    fn each_cell_shows_its_own_colour_and_each_shared_side_has_a_tile_under_it() {
        let (mut rng, sides) =
            (fastrand::Rng::with_seed(1), Vec::from_iter((0..=9).map(f64::from)));
        let mut colour = |_| rng.u8(..4).checked_sub(1).map(Colour::grey);
        let grid: Vec<Vec<_>> = (0..9).map(|_| (0..9).map(&mut colour).collect()).collect();
        let tiles = overlapping(&sides, &sides, |i, j| grid[i][j]);
        let top = |x, y| {
            tiles.iter().rfind(|tile| {
                Rect::enclosing(&tile.corners()).unwrap().grown(-0.1).contains(Point::new(x, y))
            })
        };
        for (i, j) in (0..9).flat_map(|i| (0..9).map(move |j| (i, j))) {
            let (x, y) = (sides[i] + 0.5, sides[j] + 0.5);
            assert_eq!(top(x, y).map(|tile| tile.colour), grid[i][j]);
            for (k, l) in [(i + 1, j), (i, j + 1)].into_iter().filter(|&(k, l)| k.max(l) < 9) {
                let side = top(x.midpoint(sides[k] + 0.5), y.midpoint(sides[l] + 0.5));
                assert_eq!(side.is_some(), grid[i][j].and(grid[k][l]).is_some());
            }
        }
    }
}
