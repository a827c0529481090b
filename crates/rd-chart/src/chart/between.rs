//! The area between two lines that need not have the same x.

use super::{Datum, Ink, Layer, Look, OFF_SCALE, Primitive, Region, Shape, position};

/// A straight piece of a line, as the positions of its left and its right end.
type Segment = [[f64; 2]; 2];
/// An x, and the y of the first and of the second line there.
type Section = [f64; 3];

impl Layer {
    /// As [`Self::between`], for a part of the area between any two lines, which may have different x, gaps and
    /// crossings. It follows them as they are drawn, on linear or logarithmic axes.
    pub fn shading(
        id: impl Into<String>,
        edges: [&Self; 2],
        region: Region,
        ink: Ink,
        shade: f64,
    ) -> Self {
        let mut outlines = outlines(edges, region, [false; 2]).unwrap_or_default();
        outlines.retain(|outline| outline.iter().all(|point| point.x.is_finite()));
        let mut area = Self::with_gaps(id, Look::new(ink), outlines)
            .with_shape(Shape::Area(shade))
            .annotation();
        area.edges = Some(edges.map(|edge| edge.id.clone()));
        (area.region, area.y_axis) = (Some(region), edges[0].y_axis);
        area
    }
}

/// The outline of each piece of the area. `logs` say whether x and y are logarithmic: lines are
/// straight on the page, so that decides where they cross. None if a line has two y at one x.
pub(crate) fn outlines(
    edges: [&Layer; 2],
    region: Region,
    logs: [bool; 2],
) -> Option<Vec<Vec<Datum>>> {
    let [first, second] = [segments(edges[0], logs)?, segments(edges[1], logs)?];
    let mut pieces: Vec<Vec<Section>> = Vec::new();
    for [left, right] in strips(&first, &second) {
        let gap = left[1] - left[2] + (right[1] - right[2]);
        let is_shaded = match region {
            Region::Everywhere => true,
            Region::Below => gap < 0.0,
            Region::Above => gap > 0.0,
        };
        match pieces.last_mut().filter(|piece| piece[piece.len() - 1][0] == left[0]) {
            _ if !is_shaded => {}
            Some(piece) if piece.last() == Some(&left) => piece.push(right),
            Some(piece) => piece.extend([left, right]),
            None => pieces.push(vec![left, right]),
        }
    }
    let value = |at: f64, log: bool| if log && at.is_finite() { 10_f64.powf(at) } else { at };
    let outline = |piece: &Vec<Section>| {
        let out = piece.iter().map(|&[x, y, _]| (x, y));
        let back = piece.iter().rev().map(|&[x, _, y]| (x, y));
        out.chain(back).map(|(x, y)| (value(x, logs[0]), value(y, logs[1])).into()).collect()
    };
    Some(pieces.iter().map(outline).collect())
}

/// From left to right, without the upright ones. None if two overlap in x.
fn segments(layer: &Layer, logs: [bool; 2]) -> Option<Vec<Segment>> {
    let primitives = layer.primitives();
    let lines = primitives.iter().filter(|primitive| matches!(primitive, Primitive::Line(_)));
    let mut segments: Vec<Segment> = Vec::new();
    for run in lines.flat_map(Primitive::course) {
        let place = |point: &Datum| [position(point.x, logs[0]), position(point.y, logs[1])];
        let mut points: Vec<[f64; 2]> = run.iter().map(place).collect();
        // Markers alone have no order on the page.
        if layer.look.line.is_none() {
            points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        }
        let pairs = points.array_windows().filter(|[a, b]| a[0] != b[0]);
        let pairs = pairs.filter(|pair| !pair.as_flattened().contains(&OFF_SCALE));
        segments.extend(pairs.map(|&[a, b]| if a[0] < b[0] { [a, b] } else { [b, a] }));
    }
    segments.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
    segments.array_windows().all(|[a, b]| a[1][0] <= b[0][0]).then_some(segments)
}

/// The two sides of each strip in which both lines are straight and do not cross.
fn strips(mut first: &[Segment], mut second: &[Segment]) -> Vec<[Section; 2]> {
    let mut strips = Vec::new();
    while let ([a, rest_of_first @ ..], [b, rest_of_second @ ..]) = (first, second) {
        let ends = [a[0][0].max(b[0][0]), a[1][0].min(b[1][0])];
        if ends[0] < ends[1] {
            let [left, right] = ends.map(|x| [x, height(a, x), height(b, x)]);
            let [before, after] = [left, right].map(|[_, a, b]| a - b);
            if before.min(after) < 0.0 && before.max(after) > 0.0 {
                let x = ends[0] + before / (before - after) * (ends[1] - ends[0]);
                let crossing = [x, height(a, x), height(a, x)];
                strips.extend([[left, crossing], [crossing, right]]);
            } else {
                strips.push([left, right]);
            }
        }
        if a[1][0] <= b[1][0] {
            first = rest_of_first;
        } else {
            second = rest_of_second;
        }
    }
    strips
}

fn height(&[[x0, y0], [x1, y1]]: &Segment, x: f64) -> f64 {
    // A level line has infinite ends.
    if y0 == y1 || x == x1 { y1 } else { y0 + (x - x0) / (x1 - x0) * (y1 - y0) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Look, Shape};

    fn line(points: &[(f64, f64)]) -> Layer {
        Layer::new("", Look::curve(0), points.iter().copied())
    }

    fn spans(edges: [&Layer; 2], region: Region, log: bool) -> Vec<(f64, f64)> {
        let outlines = outlines(edges, region, [log; 2]).unwrap();
        let xs = |outline: &Vec<Datum>| crate::number::extent(outline.iter().map(|point| point.x));
        let rounded = |(low, high)| (crate::number::round(low, 9), crate::number::round(high, 9));
        outlines.iter().map(xs).map(rounded).collect()
    }

    #[test]
    fn shading_ends_where_lines_with_different_x_cross() {
        let vee = line(&[(0.0, 4.0), (4.0, 0.0), (8.0, 4.0)]);
        let slope = line(&[(9.0, 1.0), (5.0, 1.0), (1.0, 1.0)]);
        assert_eq!(spans([&vee, &slope], Region::Below, false), [(3.0, 5.0)]);
        assert_eq!(spans([&vee, &slope], Region::Above, false), [(1.0, 3.0), (5.0, 8.0)]);
        assert_eq!(spans([&vee, &slope], Region::Everywhere, false), [(1.0, 8.0)]);
    }

    #[test]
    fn on_log_axes_a_line_crosses_a_level_where_it_is_seen_to() {
        let level = line(&[(1.0, 10.0)]).with_shape(Shape::Level);
        let diagonal = line(&[(1.0, 1.0), (1e4, 100.0)]);
        assert_eq!(spans([&diagonal, &level], Region::Below, true), [(1.0, 100.0)]);
    }

    #[test]
    fn a_gap_in_either_line_is_not_shaded_and_a_loop_has_no_area() {
        let whole = line(&[(0.0, 0.0), (9.0, 0.0)]);
        let stretches = [[(0.0, 1.0), (2.0, 1.0)], [(5.0, 1.0), (7.0, 2.0)]];
        let broken = Layer::with_gaps("", Look::curve(0), stretches);
        assert_eq!(spans([&whole, &broken], Region::Below, false), [(0.0, 2.0), (5.0, 7.0)]);
        let back = line(&[(0.0, 1.0), (5.0, 2.0), (3.0, 3.0)]);
        assert!(outlines([&whole, &back], Region::Everywhere, [false; 2]).is_none());
    }
}
