//! Panels whose size follows from their content: diagrams and tables.

use super::canvas::Canvas;
use super::table::Columns;
use super::{HEADING_GAP, Misfit, PANEL_GAP, diagram};
use crate::Panel;
use crate::chart::Content;
use crate::geometry::{Point, Rect, Size, longest};

/// Draws them two to a row where they fit, from the top of `free`, and returns where they end.
pub(super) fn draw(
    canvas: &mut Canvas,
    panels: &[(char, &Panel)],
    free: Rect,
) -> Result<f64, Misfit> {
    let (gap, mut y0) = (PANEL_GAP.at(canvas.em), free.y0);
    for pair in panels.chunks(2) {
        let free = Rect { y0, ..free };
        let sizes = pair.iter().map(|(_, panel)| least_size(canvas, panel));
        let sizes: Vec<Size> = sizes.collect::<Result<_, _>>()?;
        let bottom = match sizes[..] {
            [left, right] if left.width + 2.0 * gap + right.width <= free.width() => {
                let room = free.width() - 2.0 * gap - left.width;
                let x0 = free.x1 - (0.5 * free.width()).min(room).max(right.width);
                draw_row(
                    canvas,
                    pair,
                    &[Rect { x1: x0 - 2.0 * gap, ..free }, Rect { x0, ..free }],
                    &sizes,
                )?
            }
            [only] if only.width <= free.width() => draw_row(canvas, pair, &[free], &sizes)?,
            // On a wide page of fixed height, smaller type is better than another row.
            [_, _] if free.width() <= free.height() => {
                let y0 = draw(canvas, &pair[..1], free)? + gap;
                draw(canvas, &pair[1..], Rect { y0, y1: f64::INFINITY, ..free })?
            }
            _ => return Err(Misfit::TooNarrow),
        };
        y0 = bottom + gap;
    }
    Ok(y0 - gap)
}

fn least_size(canvas: &Canvas, panel: &Panel) -> Result<Size, Misfit> {
    Ok(match &panel.content {
        Content::Diagram(diagram) => diagram::least_size(canvas, diagram),
        Content::Table(table) => Columns::new(canvas, table)?.size,
        Content::Plot(_) => Size::new(0.0, 0.0),
    })
}

fn draw_row(
    canvas: &mut Canvas,
    panels: &[(char, &Panel)],
    areas: &[Rect],
    sizes: &[Size],
) -> Result<f64, Misfit> {
    let headings = panels.iter().zip(areas).map(|((letter, panel), area)| {
        canvas.fit(&panel.lettered(*letter), canvas.small(), area.width(), Misfit::TooNarrow)
    });
    let headings: Vec<_> = headings.collect::<Result<_, _>>()?;
    let tallest = longest(headings.iter().map(|heading| heading.height()));
    let top = areas[0].y0 + tallest + HEADING_GAP.at(canvas.em);
    let bottom = top + longest(sizes.iter().map(|size| size.height));
    for (((_, panel), &area), heading) in panels.iter().zip(areas).zip(headings) {
        canvas.write_caption(&heading, Point::new(area.centre().x, area.y0));
        match &panel.content {
            Content::Diagram(diagram) => {
                diagram::draw(canvas, diagram, Rect { y0: top, y1: bottom, ..area })?;
            }
            Content::Table(table) => {
                Columns::new(canvas, table)?.draw(
                    canvas,
                    Point::new(area.x0, top),
                    area.width(),
                )?;
            }
            Content::Plot(_) => {}
        }
    }
    Ok(bottom)
}
