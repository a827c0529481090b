//! Paints a scene in strips, so that a large picture needs little memory.

use std::io;

use tiny_skia::{
    Color, FillRule, LineJoin, Paint, Path, Pixmap, PremultipliedColorU8, Stroke, StrokeDash,
    Transform,
};

use crate::Colour;
use crate::scene::{Item, Scene};

const STRIP_ROWS: u32 = 128;

/// Calls `take` with each row, from the top. `zoom` is in pixels to a point.
pub(super) fn rows(
    scene: &Scene,
    paper: Option<Colour>,
    zoom: f32,
    (width, height): (u32, u32),
    mut take: impl FnMut(&[PremultipliedColorU8]) -> io::Result<()>,
) -> io::Result<()> {
    let outlines = outlines(scene, zoom);
    let mut strip = Pixmap::new(width, STRIP_ROWS).ok_or(io::ErrorKind::OutOfMemory)?;
    for top in (0..height).step_by(STRIP_ROWS as usize) {
        strip.fill(paper.map_or(Color::TRANSPARENT, color));
        let (above, below) = (top as f32, (top + STRIP_ROWS) as f32);
        for (outline, colour) in &outlines {
            if outline.bounds().bottom() > above && outline.bounds().top() < below {
                let mut paint = Paint::default();
                paint.set_color(color(*colour));
                let shift = Transform::from_translate(0.0, -above);
                strip.fill_path(outline, &paint, FillRule::Winding, shift, None);
            }
        }
        let rows = strip.pixels().chunks(width as usize);
        rows.take((height - top) as usize).try_for_each(&mut take)?;
    }
    Ok(())
}

fn color(Colour { rgb: [red, green, blue], opacity }: Colour) -> Color {
    Color::from_rgba8(red, green, blue, (255.0 * opacity).round() as u8)
}

/// Every fill, stroke and glyph as an outline to fill, in pixels, from the lowest to the topmost.
fn outlines(scene: &Scene, zoom: f32) -> Vec<(Path, Colour)> {
    let (page, mut outlines) = (Transform::from_scale(zoom, zoom), Vec::new());
    let mut add = |outline: Option<Path>, transform, colour| {
        outlines.extend(outline.and_then(|outline| Some((outline.transform(transform)?, colour))));
    };
    for item in &scene.items {
        match item {
            Item::Shape(shape) => {
                if let Some(fill) = shape.fill {
                    add(Some(shape.path.clone()), page, fill);
                }
                let Some(pen) = &shape.stroke else { continue };
                let dashes =
                    StrokeDash::new(pen.dashes.iter().map(|&dash| dash as f32).collect(), 0.0);
                let dashed = dashes.and_then(|dashes| shape.path.dash(&dashes, zoom));
                let stroke = Stroke {
                    width: pen.width as f32,
                    line_join: LineJoin::Round,
                    ..Stroke::default()
                };
                add(dashed.as_ref().unwrap_or(&shape.path).stroke(&stroke, zoom), page, pen.colour);
            }
            Item::Text(text) => {
                for glyph in &text.glyphs {
                    add(glyph.outline(), page.pre_concat(text.transform), text.colour);
                }
            }
        }
    }
    outlines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Point, Rect};
    use crate::path::{polyline, rounded};
    use crate::scene;

    /// The black on a white page of several strips, in square half-points.
    fn ink(path: Option<Path>, stroke: Option<scene::Stroke>) -> f64 {
        let mut scene = Scene { width: 50.0, height: 50.0, items: Vec::new(), owners: Vec::new() };
        scene.paint(path, stroke.is_none().then_some(Colour::BLACK), stroke);
        let mut ink = 0.0;
        let add = |row: &[PremultipliedColorU8]| {
            ink += row.iter().map(|pixel| 1.0 - f64::from(pixel.red()) / 255.0).sum::<f64>();
            Ok(())
        };
        rows(&scene, Some(Colour::WHITE), 8.0, (400, 400), add).unwrap();
        ink / 16.0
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
