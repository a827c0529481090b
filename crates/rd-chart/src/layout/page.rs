//! One attempt at a whole page.

use super::canvas::{Canvas, Typesetter};
use super::frames::{self, Frame, heading, wrapped};
use super::legend::{self, Legend};
use super::table::Columns;
use super::vacancy::Vacancy;
use super::{Misfit, diagram, plot, scale};
use crate::chart::Content;
use crate::geometry::{Em, Point, Rect, Size, longest};
use crate::scene::{Scene, polyline};
use crate::{Chart, Layer, Page, Panel, Placement, Plot};

const BORDER: Em = Em(0.25);
const PANEL_GAP: Em = Em(1.0);
const LEAST_PANEL_WIDTH: Em = Em(17.0);

/// Where the page leaves the height open, plots are `stretch` times their usual height.
pub(super) fn attempt(
    chart: &Chart,
    page: &Page,
    placement: Placement,
    stretch: f64,
    typesetter: &Typesetter,
) -> Result<Scene, Misfit> {
    let mut canvas = Canvas::new(page, typesetter);
    let em = canvas.em;
    let mut free =
        Rect::new(0.0, 0.0, page.width, page.height.unwrap_or(f64::INFINITY)).grown(-BORDER.at(em));
    let title = wrapped(&canvas, chart.title.trim(), em, free.width(), Misfit::TooNarrow)?;
    if !chart.title.trim().is_empty() {
        let has_headings = chart.panels.iter().any(|panel| !panel.heading.is_empty());
        free.y0 += title.height() + if has_headings { 0.6 * em } else { 0.0 };
    }
    let (plots, fixed): (Vec<_>, Vec<_>) =
        chart.panels().partition(|(_, panel)| panel.plot().is_some());
    for pair in fixed.chunks(2) {
        free.y0 = draw_fixed(&mut canvas, pair, free)? + PANEL_GAP.at(em);
    }

    let every_entry = legend::entries(chart.plots().flat_map(|(_, plot)| plot.visible()));
    let outside = (placement == Placement::Outside && !every_entry.is_empty())
        .then(|| Legend::outside(&canvas, &every_entry, &chart.note, free.width()))
        .transpose()?;
    let legend_room = outside.as_ref().map_or(0.0, |legend| legend.size.height + 0.6 * em);
    let cells = cells(chart, Rect { y1: free.y1 - legend_room, ..free }, em, stretch);
    let bottom = cells.last().map_or(free.y0, |cell| cell.y1);
    canvas.scene.height = page.height.unwrap_or((bottom + legend_room + BORDER.at(em)).ceil());

    let frames = frames::fit(&canvas, &plots, &cells, chart.panels.len() == 1)?;
    // The y labels push the frames to the right, and the eye takes its centre from the frames.
    let centre = match frames.first().filter(|_| fixed.is_empty()) {
        Some(first) => first.rect.x0.midpoint(longest(frames.iter().map(|frame| frame.rect.x1))),
        None => page.width / 2.0,
    };
    let centred = |width: f64| centre.min(free.x1 - width / 2.0);
    canvas.write(&title, Point::new(centred(title.width()), BORDER.at(em)), 0.5);

    let (mut vacancies, mut unlabelled) = (Vec::new(), Vec::new());
    for ((letter, plot), frame) in chart.plots().zip(frames) {
        let mut vacancy = plot::draw(&mut canvas, letter, plot, &frame)?;
        for layer in plot.visible() {
            // Only a legend that chooses its own place can keep clear of such a label.
            if !matches!(placement, Placement::Auto | Placement::Hidden)
                || !label_in_place(&mut canvas, plot, layer, &frame, &mut vacancy)?
            {
                unlabelled.push(layer);
            }
        }
        vacancies.push(vacancy);
    }

    let entries = legend::entries(unlabelled.into_iter());
    if let Some(legend) = outside {
        let left = centred(legend.size.width) - legend.size.width / 2.0;
        legend.draw(&mut canvas, Point::new(left, bottom + 0.6 * em));
    } else if !entries.is_empty() && placement != Placement::Hidden {
        match Legend::inside(&canvas, &entries, &chart.note, placement, &vacancies)? {
            Some((legend, at)) => legend.draw(&mut canvas, at),
            None => return attempt(chart, page, Placement::Outside, stretch, typesetter),
        }
    }
    Ok(canvas.scene)
}

/// The cell of each plot. If `free` has no bottom, each gets a height that suits its width.
fn cells(chart: &Chart, free: Rect, em: f64, stretch: f64) -> Vec<Rect> {
    let (count, gap) = (chart.plots().count(), PANEL_GAP.at(em));
    let columns = chart.columns.unwrap_or_else(|| {
        let most = ((free.width() / LEAST_PANEL_WIDTH.at(em)) as usize)
            .clamp(1, if count > 4 { 4 } else { 3 });
        count.div_ceil(count.div_ceil(most).max(1)).max(1)
    });
    let shape = match () {
        () if count < chart.panels.len() => 0.38,
        () if columns > 1 => 0.82,
        () if chart.columns.is_none() => 0.5,
        () if count > 1 => 0.44,
        () => 0.68,
    };
    let share = |length: f64, parts: usize| (length + gap) / parts as f64 - gap;
    let width = share(free.width(), columns);
    let height = if free.y1.is_finite() {
        share(free.height(), count.div_ceil(columns))
    } else {
        width * shape * stretch
    };
    let corner = |i: usize| {
        Point::new(
            free.x0 + (i % columns) as f64 * (width + gap),
            free.y0 + (i / columns) as f64 * (height + gap),
        )
    };
    (0..count).map(|i| Rect::at(corner(i), Size::new(width, height))).collect()
}

/// Writes an arrow's label beside it, if there is room.
fn label_in_place(
    canvas: &mut Canvas,
    plot: &Plot,
    layer: &Layer,
    frame: &Frame,
    vacancy: &mut Vacancy,
) -> Result<bool, Misfit> {
    let ends = scale::positions(plot, &layer.drawn().concat());
    let (true, &[start, end]) = (layer.is_labelled_beside, &ends[..]) else { return Ok(false) };
    let (label, em) = (canvas.small_text(&layer.label)?, canvas.em);
    let offset = label.width() / 2.0 + 0.65 * em;
    let mut places = [0.5, 0.7, 0.85].into_iter().flat_map(|share| {
        let at = frame.on_page(start.toward(end, share));
        [offset, -offset].map(|offset| Rect::around(at.moved(offset, 0.0), label.size()))
    });
    let Some(place) = places.find(|place| vacancy.has_room(place.grown(0.1 * em))) else {
        return Ok(false);
    };
    canvas.scene.paint(polyline(&place.corners(), true), Some(canvas.theme.background()), None);
    canvas.write_within(&label, place, canvas.theme.foreground());
    vacancy.take_area(&place.corners());
    Ok(true)
}

fn least_size(canvas: &Canvas, panel: &Panel) -> Result<Size, Misfit> {
    Ok(match &panel.content {
        Content::Diagram(diagram) => diagram::least_size(canvas, diagram),
        Content::Table(table) => Columns::new(canvas, table)?.size,
        Content::Plot(_) => Size::new(0.0, 0.0),
    })
}

/// Draws one or two diagrams or tables, side by side if they fit, and returns where they end.
fn draw_fixed(canvas: &mut Canvas, panels: &[(char, &Panel)], free: Rect) -> Result<f64, Misfit> {
    let sizes = panels.iter().map(|(_, panel)| least_size(canvas, panel));
    let sizes: Vec<Size> = sizes.collect::<Result<_, _>>()?;
    let (em, gap) = (canvas.em, 2.0 * PANEL_GAP.at(canvas.em));
    let areas = match sizes[..] {
        [left, right] if left.width + gap + right.width <= free.width() => {
            let width = (0.5 * free.width()).min(free.width() - gap - left.width).max(right.width);
            vec![Rect { x1: free.x1 - width - gap, ..free }, Rect { x0: free.x1 - width, ..free }]
        }
        [only] if only.width <= free.width() => vec![free],
        // On a wide page of fixed height, smaller type is better than another row.
        [_, _] if free.width() <= free.height() => {
            let y0 = draw_fixed(canvas, &panels[..1], free)? + PANEL_GAP.at(em);
            return draw_fixed(canvas, &panels[1..], Rect { y0, ..free });
        }
        _ => return Err(Misfit::TooNarrow),
    };
    let headings = panels
        .iter()
        .zip(&areas)
        .map(|((letter, panel), &area)| heading(canvas, *letter, &panel.heading, area));
    let headings: Vec<_> = headings.collect::<Result<_, _>>()?;
    let top = free.y0 + longest(headings.iter().map(|heading| heading.height())) + 0.55 * em;
    let bottom = top + longest(sizes.iter().map(|size| size.height));
    for (((_, panel), area), heading) in panels.iter().zip(areas).zip(headings) {
        canvas.write(&heading, Point::new(area.centre().x, free.y0), 0.5);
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
