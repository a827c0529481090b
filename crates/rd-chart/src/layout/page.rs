//! One attempt at a whole page.

use rd_core::Codebook;

use super::canvas::{Canvas, Typesetter};
use super::frames::{self, Frame, heading, wrapped};
use super::legend::{Legend, Placement};
use super::table::Table;
use super::vacancy::Vacancy;
use super::{Misfit, Sheet, cube, plot};
use crate::chart::{Arrangement, Chart, Series};
use crate::geometry::{Rect, along, longest};
use crate::look::{Form, Look};
use crate::scene::{Colour, Scene, polyline};

/// In ems.
const BORDER: f64 = 0.25;
const PANEL_GAP: f64 = 1.0;
const LEAST_PANEL_WIDTH: f64 = 17.0;

/// Where the sheet leaves the height open, plots are `stretch` times their usual height.
pub(super) fn attempt(
    chart: &Chart,
    sheet: Sheet,
    stretch: f64,
    typesetter: &Typesetter,
) -> Result<Scene, Misfit> {
    let mut canvas = Canvas::new(sheet, typesetter);
    let em = canvas.em;
    let mut free = Rect::at((0.0, 0.0), (sheet.width, sheet.height.unwrap_or(f64::INFINITY)))
        .grown(-BORDER * em);
    let title = wrapped(&canvas, chart.title.trim(), em, free.width(), Misfit::TooNarrow)?;
    if !chart.title.trim().is_empty() {
        free.y0 += title.height()
            + if chart.plots.iter().any(|plot| plot.heading.is_some()) { 0.6 * em } else { 0.0 };
    }
    if let Arrangement::UnderCode(code) = &chart.arrangement {
        free.y0 = draw_code(&mut canvas, code, free)? + PANEL_GAP * em;
    }

    let note = chart.note.as_deref().unwrap_or_default();
    let series = || chart.plots.iter().flat_map(|plot| &plot.series);
    let outside = match sheet.legend {
        Placement::Outside => {
            Some(Legend::outside(&canvas, &entries(series()), note, free.width())?)
        }
        _ => None,
    }
    .filter(|_| !entries(series()).is_empty());
    let legend_room = outside.as_ref().map_or(0.0, |legend| legend.size.1 + 0.6 * em);
    let cells = cells(chart, Rect { y1: free.y1 - legend_room, ..free }, em, stretch);
    let bottom = cells.last().map_or(free.y0, |cell| cell.y1);
    canvas.scene.height = sheet.height.unwrap_or((bottom + legend_room + BORDER * em).ceil());

    let panels: Vec<_> = chart.panels().collect();
    let frames = frames::fit(&canvas, &panels, &cells)?;
    // The y labels push the frames to the right, and the eye takes its centre from the frames.
    let centre = match (&chart.arrangement, frames.first()) {
        (Arrangement::UnderCode(_), _) | (_, None) => sheet.width / 2.0,
        (_, Some(first)) => {
            first.rect.x0.midpoint(longest(frames.iter().map(|frame| frame.rect.x1)))
        }
    };
    let centred = |width: f64| centre.min(free.x1 - width / 2.0);
    canvas.write(&title, (centred(title.width()), BORDER * em), 0.5);

    let (mut vacancies, mut unlabelled) = (Vec::new(), Vec::new());
    for (&(letter, plot), frame) in panels.iter().zip(frames) {
        let mut vacancy = plot::draw(&mut canvas, letter, plot, &frame)?;
        for series in &plot.series {
            // Only a legend that chooses its own place can keep clear of such a label.
            if !matches!(sheet.legend, Placement::Auto | Placement::Hidden)
                || !label_in_place(&mut canvas, series, &frame, &mut vacancy)?
            {
                unlabelled.push(series);
            }
        }
        vacancies.push(vacancy);
    }

    let entries = entries(unlabelled.into_iter());
    if let Some(legend) = outside {
        legend.draw(&mut canvas, (centred(legend.size.0) - legend.size.0 / 2.0, bottom + 0.6 * em));
    } else if !entries.is_empty() && sheet.legend != Placement::Hidden {
        match Legend::inside(&canvas, &entries, note, sheet.legend, &vacancies)? {
            Some((legend, at)) => legend.draw(&mut canvas, at),
            None => {
                return attempt(
                    chart,
                    Sheet { legend: Placement::Outside, ..sheet },
                    stretch,
                    typesetter,
                );
            }
        }
    }
    Ok(canvas.scene)
}

/// Each legend text once, though several panels have it.
fn entries<'a>(series: impl Iterator<Item = &'a Series>) -> Vec<(Look, &'a str)> {
    let mut entries: Vec<(Look, &str)> = Vec::new();
    for (look, text) in
        series.filter_map(|series| Some((series.shown_look(), series.legend.as_deref()?)))
    {
        if !entries.iter().any(|seen| seen.1 == text && seen.0.ink == look.ink) {
            entries.push((look, text));
        }
    }
    entries
}

/// The cell of each plot. If `free` has no bottom, each gets a height that suits its width.
fn cells(chart: &Chart, free: Rect, em: f64, stretch: f64) -> Vec<Rect> {
    let (count, gap) = (chart.plots.len(), PANEL_GAP * em);
    let (columns, shape) = match chart.arrangement {
        Arrangement::SideBySide => {
            let most = ((free.width() / (LEAST_PANEL_WIDTH * em)) as usize)
                .clamp(1, if count > 4 { 4 } else { 3 });
            let columns = count.div_ceil(count.div_ceil(most));
            (columns, if columns > 1 { 0.82 } else { 0.5 })
        }
        Arrangement::Stacked => (1, if count > 1 { 0.44 } else { 0.68 }),
        Arrangement::UnderCode(_) => (1, 0.38),
    };
    let share = |length: f64, parts: usize| (length + gap) / parts as f64 - gap;
    let width = share(free.width(), columns);
    let height = if free.y1.is_finite() {
        share(free.height(), count.div_ceil(columns))
    } else {
        width * shape * stretch
    };
    let corner = |i: usize| {
        (
            free.x0 + (i % columns) as f64 * (width + gap),
            free.y0 + (i / columns) as f64 * (height + gap),
        )
    };
    (0..count).map(|i| Rect::at(corner(i), (width, height))).collect()
}

/// Writes an arrow's legend text beside it, if there is room.
fn label_in_place(
    canvas: &mut Canvas,
    series: &Series,
    frame: &Frame,
    vacancy: &mut Vacancy,
) -> Result<bool, Misfit> {
    let (Form::Arrow, Some(text), &[start, end]) =
        (series.look.form, &series.legend, &series.points[..])
    else {
        return Ok(false);
    };
    let (label, em) = (canvas.small_text(text)?, canvas.em);
    let offset = label.width() / 2.0 + 0.65 * em;
    let mut places = [0.5, 0.7, 0.85].into_iter().flat_map(|share| {
        let (x, y) = frame.on_page(along(start, end, share));
        [offset, -offset]
            .map(|offset| Rect::around((x + offset, y), (label.width(), label.height())))
    });
    let Some(place) = places.find(|place| vacancy.has_room(place.grown(0.1 * em))) else {
        return Ok(false);
    };
    canvas.scene.paint(polyline(&place.corners(), true), Some(Colour::WHITE), None);
    canvas.write_within(&label, place, Colour::BLACK);
    vacancy.take_area(&place.corners());
    Ok(true)
}

/// Draws the cube and the table, side by side if they fit, and returns where they end.
fn draw_code(canvas: &mut Canvas, code: &Codebook, free: Rect) -> Result<f64, Misfit> {
    let (em, table) = (canvas.em, Table::new(canvas, code)?);
    let (least, gap) = (cube::least_size(canvas, code), 2.0 * PANEL_GAP * em);
    let beside = least.0 + gap + table.size.0 <= free.width();
    // On a page of fixed height, smaller type is better than a third row.
    if table.size.0.max(least.0) > free.width()
        || (!beside && free.y1.is_finite() && free.width() > free.height())
    {
        return Err(Misfit::TooNarrow);
    }
    let table_width = if beside {
        (0.5 * free.width()).clamp(table.size.0, free.width() - gap - least.0)
    } else {
        free.width()
    };
    let left = Rect { x1: if beside { free.x1 - table_width - gap } else { free.x1 }, ..free };
    let right = Rect { x0: free.x1 - table_width, ..free };
    let headings = [
        heading(canvas, 'a', "Words (hollow) go to codewords (filled)", left)?,
        heading(canvas, 'b', "The encoder", right)?,
    ];
    let below = headings[0].height().max(headings[1].height()) + 0.55 * em;
    let cube_height = if beside { least.1.max(table.size.1) } else { least.1 };

    canvas.write(&headings[0], (left.centre().0, free.y0), 0.5);
    cube::draw(canvas, code, Rect::at((left.x0, free.y0 + below), (left.width(), cube_height)))?;
    let top = if beside { free.y0 } else { free.y0 + below + cube_height + PANEL_GAP * em };
    canvas.write(&headings[1], (right.centre().0, top), 0.5);
    table.draw(canvas, (right.x0, top + below), right.width())?;
    Ok(top + below + if beside { cube_height } else { table.size.1 })
}
