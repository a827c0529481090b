//! Paints a scene a few rows at a time, so that the pixels never leave the processor's cache.
//!
//! A pixel's coverage is the exact area of the shape in it, found as in FreeType and AGG: each edge
//! adds its signed height to the cells that it crosses, and a row's running sum is its coverage.
//! Only those cells are visited, which makes a page of thin lines several times quicker than with
//! a general rasteriser.

use std::ops::Range;

use tiny_skia_path::{LineJoin, Path, PathSegment, Point, Stroke, StrokeDash, Transform};

use crate::Colour;
use crate::scene::{Item, Scene};

/// Red, green, blue and alpha, with the colours multiplied by alpha.
pub(super) type Pixel = [u8; 4];

const STRIP_ROWS: usize = 8;
/// How far the straight pieces of a curve may stray from it, in pixels.
const FLATNESS: f32 = 0.05;
/// The steps of coverage. More could not be seen, and would make the file larger.
const LEVELS: f32 = 16.0;

/// A closed shape of straight edges, in pixels.
struct Polygon {
    edges: Vec<[Point; 2]>,
    rows: Range<usize>,
    colour: Colour,
}

/// Calls `take` with each row, from the top. `zoom` is in pixels to a point.
pub(super) fn rows(
    scene: &Scene,
    paper: Option<Colour>,
    zoom: f32,
    (width, height): (usize, usize),
    mut take: impl FnMut(&[Pixel]),
) {
    let polygons = polygons(scene, zoom);
    let blank =
        paper.map_or([0; 4], |Colour { rgb: [red, green, blue], .. }| [red, green, blue, u8::MAX]);
    let mut pixels = vec![blank; width * STRIP_ROWS];
    let mut cells: Vec<Cells> = (0..STRIP_ROWS).map(|_| Cells::new(width)).collect();
    for top in (0..height).step_by(STRIP_ROWS) {
        let bottom = height.min(top + STRIP_ROWS);
        pixels.fill(blank);
        for polygon in &polygons {
            let rows = polygon.rows.start.max(top)..polygon.rows.end.min(bottom);
            if rows.is_empty() {
                continue;
            }
            let (above, below) = (top as f32, bottom as f32);
            let crosses =
                |[a, b]: &&[Point; 2]| (a.y > above || b.y > above) && (a.y < below || b.y < below);
            for &edge in polygon.edges.iter().filter(crosses) {
                add_edge(edge, top..bottom, &mut cells);
            }
            for row in rows.map(|row| row - top) {
                cells[row].paint(&mut pixels[row * width..][..width], polygon.colour);
            }
        }
        pixels.chunks(width).take(bottom - top).for_each(&mut take);
    }
}

/// Every fill, stroke and glyph, from the lowest.
fn polygons(scene: &Scene, zoom: f32) -> Vec<Polygon> {
    let (page, mut polygons) = (Transform::from_scale(zoom, zoom), Vec::new());
    for item in &scene.items {
        match item {
            Item::Shape(shape) => {
                polygons.extend(shape.fill.map(|fill| Polygon::new(&shape.path, page, fill)));
                let Some(pen) = &shape.stroke else { continue };
                let dashes =
                    StrokeDash::new(pen.dashes.iter().map(|&dash| dash as f32).collect(), 0.0);
                let dashed = dashes.and_then(|dashes| shape.path.dash(&dashes, zoom));
                let stroke = Stroke {
                    width: pen.width as f32,
                    line_join: LineJoin::Round,
                    ..Stroke::default()
                };
                let outline = dashed.as_ref().unwrap_or(&shape.path).stroke(&stroke, zoom);
                polygons.extend(outline.map(|outline| Polygon::new(&outline, page, pen.colour)));
            }
            Item::Text(text) => polygons.extend(text.glyphs.iter().filter_map(|glyph| {
                let transform = page.pre_concat(text.transform).pre_concat(glyph.transform());
                Some(Polygon::new(&glyph.font.outline(glyph.id)?, transform, text.colour))
            })),
        }
    }
    polygons
}

impl Polygon {
    fn new(path: &Path, transform: Transform, colour: Colour) -> Self {
        let place = |mut point: Point| {
            transform.map_point(&mut point);
            point
        };
        let (mut edges, mut start, mut pen) = (Vec::new(), Point::zero(), Point::zero());
        for segment in path.segments().chain([PathSegment::Close]) {
            let from = pen;
            let mut line_to = |to: Point| edges.push([std::mem::replace(&mut pen, to), to]);
            match segment {
                PathSegment::MoveTo(to) => {
                    line_to(start);
                    (start, pen) = (place(to), place(to));
                }
                PathSegment::LineTo(to) => line_to(place(to)),
                PathSegment::QuadTo(a, to) => flatten([from, place(a), place(to)], line_to),
                PathSegment::CubicTo(a, b, to) => {
                    flatten([from, place(a), place(b), place(to)], line_to)
                }
                PathSegment::Close => line_to(start),
            }
        }
        edges.retain(|[from, to]| from.y != to.y);
        let heights = || edges.iter().flatten().map(|end| end.y);
        let (top, bottom) = (heights().fold(f32::MAX, f32::min), heights().fold(0.0, f32::max));
        Self { rows: top as usize..bottom.ceil() as usize, edges, colour }
    }
}

/// Follows a Bézier curve in straight pieces, as many as Wang's formula asks for.
fn flatten<const N: usize>(points: [Point; N], mut line_to: impl FnMut(Point)) {
    let bends = points.windows(3).map(|p| (p[0] - p[1] - p[1] + p[2]).length());
    let bend = bends.fold(0.0, f32::max) * ((N - 1) * (N - 2)) as f32;
    let pieces = (bend / (8.0 * FLATNESS)).sqrt().ceil().clamp(1.0, 256.0);
    for piece in 1..pieces as u16 {
        let (t, mut p) = (f32::from(piece) / pieces, points);
        for index in (1..N).rev().flat_map(|count| 0..count) {
            let (a, b) = (p[index], p[index + 1]);
            p[index] = Point::from_xy(a.x + t * (b.x - a.x), a.y + t * (b.y - a.y));
        }
        line_to(p[0]);
    }
    line_to(points[N - 1]);
}

/// Adds the part of an edge that lies in the strip to the cells of its rows.
fn add_edge([from, to]: [Point; 2], strip: Range<usize>, cells: &mut [Cells]) {
    let (upper, lower, sign) = if from.y < to.y { (from, to, 1.0) } else { (to, from, -1.0) };
    let (mut y, end) = (upper.y.max(strip.start as f32), lower.y.min(strip.end as f32));
    let slope = (lower.x - upper.x) / (lower.y - upper.y);
    let x_at = |y: f32| upper.x + slope * (y - upper.y);
    // A float converts to and from `u32` much faster than `usize`.
    for row in y as u32..strip.end as u32 {
        let next = end.min((row + 1) as f32);
        cells[row as usize - strip.start].add(x_at(y), x_at(next), sign * (next - y));
        y = next;
        if y >= end {
            break;
        }
    }
}

const NO_WORDS: (usize, usize) = (usize::MAX, 0);

/// One row of one polygon.
struct Cells {
    width: f32,
    /// How the coverage changes at each pixel. There are two spare ones at the end.
    steps: Vec<f32>,
    /// One bit for each step that may not be 0.
    touched: Vec<u64>,
    /// The first word of those that has a bit set, and one past the last.
    words: (usize, usize),
}

impl Cells {
    fn new(width: usize) -> Self {
        Self {
            width: width as f32,
            steps: vec![0.0; width + 2],
            touched: vec![0; (width + 2).div_ceil(64)],
            words: NO_WORDS,
        }
    }

    /// An edge that runs between these x while it falls by `height`.
    fn add(&mut self, a: f32, b: f32, height: f32) {
        let (a, b) = (a.clamp(0.0, self.width), b.clamp(0.0, self.width));
        let (left, right) = if a < b { (a, b) } else { (b, a) };
        let (first, last) = (left as u32 as usize, right as u32 as usize);
        self.words = (self.words.0.min(first / 64), self.words.1.max((last + 1) / 64 + 1));
        for column in first..last + 1 {
            let x = column as u32 as f32;
            let from = if column == first { left } else { x };
            let to = if column == last { right } else { x + 1.0 };
            let part = if first == last { height } else { height * (to - from) / (right - left) };
            // The pixel is covered to the right of the edge's middle.
            let beyond = part * (0.5 * (from + to) - x);
            for (column, step) in [(column, part - beyond), (column + 1, beyond)] {
                self.steps[column] += step;
                self.touched[column / 64] |= 1 << (column % 64);
            }
        }
    }

    /// Paints the row, and clears the cells.
    fn paint(&mut self, pixels: &mut [Pixel], colour: Colour) {
        let strength = 255.0 * colour.opacity as f32 / LEVELS;
        let (mut coverage, mut painted) = (0.0_f32, 0);
        let (first, end) = std::mem::replace(&mut self.words, NO_WORDS);
        for word in first..end {
            let mut bits = std::mem::take(&mut self.touched[word]);
            while bits != 0 {
                let column = 64 * word + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let level = (coverage.abs().min(1.0) * LEVELS + 0.5) as u8;
                let end = column.min(pixels.len());
                blend(&mut pixels[painted..end], colour, (f32::from(level) * strength + 0.5) as u8);
                painted = end;
                coverage += std::mem::take(&mut self.steps[column]);
            }
        }
    }
}

fn blend(pixels: &mut [Pixel], Colour { rgb: [red, green, blue], .. }: Colour, alpha: u8) {
    let (ink, alpha) = ([red, green, blue, u8::MAX], u16::from(alpha));
    match alpha {
        0 => {}
        255 => pixels.fill(ink),
        _ => {
            for pixel in pixels {
                for (level, ink) in pixel.iter_mut().zip(ink) {
                    let sum = u16::from(ink) * alpha + u16::from(*level) * (255 - alpha);
                    *level = ((sum + 127) / 255) as u8;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Point, Rect};
    use crate::path::{polyline, rounded};
    use crate::scene;

    /// The black on a white page of 100 by 100 pixels, in pixels.
    fn ink(path: Option<Path>, stroke: Option<scene::Stroke>) -> f64 {
        let mut scene = Scene { width: 50.0, height: 50.0, items: Vec::new() };
        scene.paint(path, stroke.is_none().then_some(Colour::BLACK), stroke);
        let mut ink = 0.0;
        rows(&scene, Some(Colour::WHITE), 2.0, (100, 100), |row| {
            ink += row.iter().map(|pixel| 1.0 - f64::from(pixel[0]) / 255.0).sum::<f64>();
        });
        ink
    }

    #[test]
    fn a_shape_leaves_as_much_ink_as_its_area() {
        let through = |points: &[(f64, f64)], closed| {
            polyline(&points.iter().map(|&(x, y)| Point::new(x, y)).collect::<Vec<Point>>(), closed)
        };
        let pen = |dashes| Some(scene::Stroke { colour: Colour::BLACK, width: 1.0, dashes });
        for (path, stroke, area) in [
            (rounded(Rect::new(5.3, 5.3, 45.3, 45.3), 20.0), None, 1600.0 * std::f64::consts::PI),
            (through(&[(1.2, 3.0), (41.2, 3.0), (9.0, 33.0)], true), None, 2400.0),
            // A bow tie winds one way in each half.
            (through(&[(0.0, 0.0), (40.0, 40.0), (40.0, 0.0), (0.0, 40.0)], true), None, 3200.0),
            (rounded(Rect::new(-9.0, -9.0, 70.0, 70.0), 1.0), None, 10_000.0),
            (through(&[(5.0, 5.0), (35.0, 45.0)], false), pen(vec![]), 200.0),
            (through(&[(5.0, 5.0), (35.0, 45.0)], false), pen(vec![3.0, 2.0]), 120.0),
        ] {
            let ink = ink(path, stroke);
            assert!((ink - area).abs() < 0.01 * area, "{ink} for {area}");
        }
    }
}
