//! The lines along which a grid of heights has one height, by marching squares.

use std::collections::{BTreeMap, BTreeSet};

use crate::geometry::{OnAxes, Point};

/// A point of the grid, by its column and row.
type Node = (usize, usize);
/// The side of a square between a node below the level and one that is not, in that order.
type Edge = [Node; 2];

/// The lines at `level`. `node` gives the place and the height of each point of the grid that has
/// one. A square that lacks one corner is treated as a triangle.
pub(super) fn lines(
    [columns, rows]: [usize; 2],
    node: impl Fn(usize, usize) -> Option<(Point<OnAxes>, f64)>,
    level: f64,
) -> Vec<Vec<Point<OnAxes>>> {
    // All pieces have the higher ground on the same side, so each starts where another ends.
    let mut next: BTreeMap<Edge, Edge> = BTreeMap::new();
    for (i, j) in (1..columns).flat_map(|i| (1..rows).map(move |j| (i, j))) {
        let corners = [(i - 1, j - 1), (i, j - 1), (i, j), (i - 1, j)];
        let corners = corners.into_iter().filter_map(|at| Some((at, node(at.0, at.1)?.1)));
        next.extend(pieces(&Vec::from_iter(corners), level));
    }
    let crossing = |edge: Edge| {
        let [low, high] = edge.map(|(column, row)| node(column, row));
        let ((from, below), (to, above)) = (low?, high?);
        Some(from.toward(to, (level - below) / (above - below)))
    };
    let ends: BTreeSet<Edge> = next.values().copied().collect();
    let mut starts: Vec<Edge> = next.keys().copied().collect();
    // Open lines come first. What is left after them is loops.
    starts.sort_by_key(|start| ends.contains(start));
    let follow = |start| {
        let edges = std::iter::successors(Some(start), |edge| next.remove(edge));
        let mut line: Vec<_> = edges.filter_map(crossing).collect();
        line.dedup();
        line
    };
    starts.into_iter().map(follow).filter(|line| line.len() > 1).collect()
}

/// The pieces of line in one square or triangle, each from one of its edges to another.
fn pieces(corners: &[(Node, f64)], level: f64) -> Vec<(Edge, Edge)> {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    let crossed = sides.filter(|(a, b)| corners.len() > 2 && (a.1 < level) != (b.1 < level));
    let crossed: Vec<(bool, Edge)> = crossed
        .map(|(a, b)| if a.1 < level { (true, [a.0, b.0]) } else { (false, [b.0, a.0]) })
        .collect();
    // At a saddle, the height in the middle says which two corners are joined.
    let is_middle_low = corners.iter().map(|corner| corner.1 - level).sum::<f64>() < 0.0;
    let count = crossed.len();
    let partner = |index: usize| (index + if is_middle_low { 1 } else { count - 1 }) % count;
    let rising = crossed.iter().enumerate().filter(|(_, (rises, _))| *rises);
    rising.map(|(index, &(_, edge))| (edge, crossed[partner(index)].1)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cone(i: usize, j: usize) -> Option<(Point<OnAxes>, f64)> {
        let at = Point::new(i as f64 - 10.0, j as f64 - 10.0);
        Some((at, at.x.hypot(at.y)))
    }

    #[test]
    fn a_cone_has_one_closed_circle() {
        let [circle] = &lines([21, 21], cone, 6.5)[..] else { panic!("not one line") };
        assert!(circle.len() > 40 && circle.first() == circle.last());
        assert!(circle.iter().all(|at| (at.x.hypot(at.y) - 6.5).abs() < 0.03));
    }

    #[test]
    fn a_line_stops_at_missing_cells() {
        let arcs = lines([21, 21], |i, j| cone(i, j).filter(|_| i != 10), 6.5);
        assert_eq!(arcs.len(), 2);
        assert!(arcs.iter().flatten().all(|at| at.x.abs() >= 1.0));
    }

    #[test]
    fn the_two_branches_of_a_hyperbola_stay_apart_at_the_saddle() {
        let saddle = |i: usize, j: usize| {
            let at = Point::new(i as f64 - 1.5, j as f64 - 1.5);
            Some((at, at.x * at.y))
        };
        for level in [-0.1, 0.1] {
            let branches = lines([4, 4], saddle, level);
            let keeps_its_side =
                |line: &Vec<Point<_>>| line.iter().all(|at| at.x * line[0].x > 0.0);
            assert!(branches.len() == 2 && branches.iter().all(keeps_its_side));
        }
    }
}
