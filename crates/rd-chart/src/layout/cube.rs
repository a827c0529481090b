//! The Hamming cube of a code, with an arrow from each word to its codeword.

use rd_core::Codebook;

use super::canvas::Canvas;
use super::marks;
use crate::Error;
use crate::geometry::{Point, Rect, along, distance, extent};
use crate::look::{Dash, Ink};
use crate::scene::{Colour, Stroke};

/// The direction on the page of each bit, from the last. Four bits make the octagonal view of the
/// 4-cube, in which no edge passes near a word that it does not join.
fn directions(n: usize) -> Vec<Point> {
    match n {
        4 => [0.0, 45.0, 90.0, 135.0]
            .map(|degrees: f64| (degrees.to_radians().cos(), -degrees.to_radians().sin()))
            .to_vec(),
        _ => [(1.0, 0.0), (0.0, -1.0), (0.52, -0.38)][..n].to_vec(),
    }
}

pub(super) fn least_size(canvas: &Canvas, code: &Codebook) -> Point {
    let (width, height) = [(10.0, 3.0), (10.0, 8.0), (17.0, 14.0), (24.0, 22.0)][code.length() - 1];
    (width * canvas.small(), height * canvas.small())
}

/// The centre of each word's box.
fn corners(n: usize, area: Rect) -> Vec<Point> {
    let directions = directions(n);
    let corner = |word: usize| {
        let set = directions.iter().enumerate().filter(|(bit, _)| word >> bit & 1 == 1);
        set.fold((0.0, 0.0), |sum, (_, step)| (sum.0 + step.0, sum.1 + step.1))
    };
    let corners: Vec<Point> = (0..1 << n).map(corner).collect();
    let ((x0, x1), (y0, y1)) =
        (extent(corners.iter().map(|c| c.0)), extent(corners.iter().map(|c| c.1)));
    let fits = (area.width() / (x1 - x0), area.height() / (y1 - y0));
    // A little stretch uses the room; more would not look like a cube.
    let scale = (
        fits.0.min(1.2 * fits.1).min(if n == 1 { 0.6 * area.width() } else { f64::MAX }),
        fits.1.min(1.1 * fits.0),
    );
    let (middle, centre) = (Rect { x0, y0, x1, y1 }.centre(), area.centre());
    corners
        .iter()
        .map(|c| (centre.0 + (c.0 - middle.0) * scale.0, centre.1 + (c.1 - middle.1) * scale.1))
        .collect()
}

pub(super) fn draw(canvas: &mut Canvas, code: &Codebook, area: Rect) -> Result<(), Error> {
    let n = code.length();
    let size = marks::word_size(canvas, n);
    let centres = corners(
        n,
        Rect::around(area.centre(), (area.width() - 1.1 * size.0, area.height() - 1.1 * size.1)),
    );
    let boxes: Vec<Rect> = centres.iter().map(|&centre| Rect::around(centre, size)).collect();
    let codewords: Vec<usize> = code.encodings().map(|row| row.codeword).collect();

    // An arrow takes the place of the edge that it follows.
    let edges = (0..centres.len()).flat_map(|a| (0..n).map(move |bit| (a, a | 1 << bit)));
    for (a, b) in edges.filter(|&(a, b)| a != b && codewords[a] != b && codewords[b] != a) {
        canvas.scene.line(
            &[centres[a], centres[b]],
            Stroke { colour: Colour::grey(185), ..canvas.hairline() },
        );
    }
    for row in code.encodings().filter(|row| row.word != row.codeword) {
        let route = route(&boxes, row.word, row.codeword, area, canvas.em);
        arrow(canvas, Ink::Palette(row.index), route);
    }
    for row in code.encodings() {
        marks::word(
            canvas,
            &code.word_bits(row.word),
            centres[row.word],
            Ink::Palette(row.index),
            row.word == row.codeword,
        )?;
    }
    Ok(())
}

/// The flattest arc from one box to another that stays in the area and clear of the other boxes.
fn route(boxes: &[Rect], from: usize, to: usize, area: Rect, em: f64) -> Vec<Point> {
    let (start, end) = (boxes[from].centre(), boxes[to].centre());
    let arc = |bend: f64| -> Vec<Point> {
        let middle = along(start, end, 0.5);
        let control = (middle.0 + bend * (end.1 - start.1), middle.1 - bend * (end.0 - start.0));
        let points = (0..=160)
            .map(|i| f64::from(i) / 160.0)
            .map(|t| along(along(start, control, t), along(control, end, t), t));
        points
            .filter(|&point| {
                !boxes[from].grown(-0.25 * em).contains(point)
                    && !boxes[to].grown(0.08 * em).contains(point)
            })
            .collect()
    };
    if (from ^ to).count_ones() == 1 {
        let line = arc(0.0);
        return line.first().into_iter().chain(line.last()).copied().collect();
    }
    let others = || boxes.iter().enumerate().filter(|&(word, _)| word != from && word != to);
    let collisions = |arc: &Vec<Point>| {
        let blocked = |&&point: &&Point| {
            !area.contains(point)
                || others().any(|(_, other)| other.grown(0.3 * em).contains(point))
        };
        arc.iter().filter(blocked).count()
    };
    let bends = (0..12).flat_map(|step| [0.06, -0.06].map(|unit| unit * f64::from(step)));
    bends.map(arc).min_by_key(collisions).unwrap_or_default()
}

fn arrow(canvas: &mut Canvas, ink: Ink, mut route: Vec<Point>) {
    let Some(&tip) = route.last() else { return };
    let length = 0.6 * canvas.em;
    route.retain(|&point| distance(point, tip) > length);
    let Some(&from) = route.last() else { return };
    route.push(marks::arrow_head(canvas, ink, from, tip, length));
    // From the head back, so that a dash and not a gap meets it.
    route.reverse();
    let mut stroke = canvas.stroke(ink, Dash::Dashed, 0.75);
    stroke.dashes.iter_mut().for_each(|length| *length *= 0.7);
    canvas.scene.line(&route, stroke);
}
