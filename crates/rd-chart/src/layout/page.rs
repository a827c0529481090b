//! One attempt at a whole page: the title, the panels, the legend and the note, from the top down.

use super::canvas::{Canvas, Typesetter};
use super::entries::{self, Entry, LayerIndex};
use super::frame::Frame;
use super::grid::{self, Cell, Height};
use super::legend::Legend;
use super::vacancy::Vacancy;
use super::{Layout, Misfit, PANEL_GAP, callout, fixed, inset, plot};
use crate::geometry::{Em, Point, Rect, longest};
use crate::scale::Scales;
use crate::{Chart, Omission, Page, Panel, Place, Placement, Plot};

const BORDER: Em = Em(0.25);
/// Above a legend or a note that stands under the panels.
const FOOT_GAP: Em = Em(0.5);

/// What stays the same in every attempt.
pub(super) struct Task<'a> {
    pub(super) chart: &'a Chart,
    /// Those of each plot.
    pub(super) scales: &'a [Scales],
    pub(super) typesetter: &'a Typesetter,
}

/// What an attempt found no room for inside the frames.
#[derive(Default)]
struct Overflow {
    legend: bool,
    /// Layers whose label could not stand beside them, and is in the legend.
    labels: Vec<LayerIndex>,
    /// The letters of the plots whose inset found no room after the labels and the legend, and so goes first.
    insets: Vec<char>,
}

/// Where the page leaves the height open, plots are `stretch` times their usual height.
pub(super) fn attempt(task: &Task, page: &Page, stretch: f64) -> Result<Layout, Misfit> {
    let mut overflow = Overflow {
        legend: task.chart.legend.placement == Placement::Outside,
        ..Overflow::default()
    };
    // What overflows takes room from the frames, so they are drawn again. It only grows.
    loop {
        if let Some(layout) = draw(task, page, stretch, &mut overflow)? {
            return Ok(layout);
        }
    }
}

/// None if more has overflowed.
fn draw(
    task: &Task,
    page: &Page,
    stretch: f64,
    overflow: &mut Overflow,
) -> Result<Option<Layout>, Misfit> {
    let (chart, mut canvas) = (task.chart, Canvas::new(page, task.typesetter));
    let em = canvas.em;
    let mut free =
        Rect::new(0.0, 0.0, page.width, page.height.unwrap_or(f64::INFINITY)).grown(-BORDER.at(em));
    let title = canvas.fit(chart.title.trim(), em, free.width(), Misfit::TooNarrow)?;
    if !chart.title.trim().is_empty() {
        let has_headings = chart.panels.len() > 1 || !chart.panels[0].heading.is_empty();
        free.y0 += title.height() + if has_headings { 0.6 * em } else { 0.0 };
    }
    let entries = entries::of(chart, &overflow.labels);
    let outside = (overflow.legend && !entries.is_empty())
        .then(|| {
            Legend::outside(
                &canvas,
                &entries::lettered(&entries),
                chart.legend.columns,
                free.width(),
            )
        })
        .transpose()?;
    let note = canvas.fit(chart.note.trim(), canvas.small(), free.width(), Misfit::TooNarrow)?;
    let with_gap = |height: f64| if height > 0.0 { height + FOOT_GAP.at(em) } else { 0.0 };
    let legend_room = with_gap(outside.as_ref().map_or(0.0, |legend| legend.size.height));
    let foot = legend_room + with_gap(note.height());
    free.y1 -= foot;

    let (mut frames, bottom) = place_panels(&mut canvas, task, page, free, stretch)?;
    canvas.scene.height = page.height.unwrap_or((bottom + foot + BORDER.at(em)).ceil());
    // The y labels push the frames to the right, and the eye takes its centre from the frames.
    let centre = match frames.first().filter(|_| frames.len() == chart.panels.len()) {
        Some(first) => first.rect.x0.midpoint(longest(frames.iter().map(|frame| frame.rect.x1))),
        None => page.width / 2.0,
    };
    let centred = |width: f64| centre.min(free.x1 - width / 2.0).max(free.x0 + width / 2.0);
    canvas.write_caption(&title, Point::new(centred(title.width()), BORDER.at(em)));

    let inside = if overflow.legend { &[] } else { &entries[..] };
    if !fill_frames(&mut canvas, chart, &mut frames, inside, overflow)? {
        return Ok(None);
    }
    if let Some(legend) = outside {
        let has_place = chart.plots().any(|(_, plot)| legend_place(chart, plot).is_some());
        canvas.plan.omissions.extend(has_place.then_some(Omission::LegendOutside));
        let left = centred(legend.size.width) - legend.size.width / 2.0;
        legend.draw(&mut canvas, Point::new(left, bottom + FOOT_GAP.at(em)));
    }
    let top = bottom + legend_room + FOOT_GAP.at(em);
    canvas.write_caption(&note, Point::new(centred(note.width()), top));
    Ok(Some(Layout { scene: canvas.scene, frames, plan: canvas.plan, page: page.clone() }))
}

/// Draws the diagrams and tables, and fits a frame for each plot. Returns where the panels end.
fn place_panels(
    canvas: &mut Canvas,
    task: &Task,
    page: &Page,
    mut free: Rect,
    stretch: f64,
) -> Result<(Vec<Frame>, f64), Misfit> {
    let (chart, gap) = (task.chart, PANEL_GAP.at(canvas.em));
    let is_plot = |(_, panel): &(char, &Panel)| panel.plot().is_some();
    let panels: Vec<_> = chart.panels().collect();
    let sections: Vec<_> = panels.chunk_by(|a, b| is_plot(a) == is_plot(b)).collect();
    // On a page of fixed height, the plots share what the other panels leave.
    let mut left_over = free.height() - gap * (sections.len() - 1) as f64;
    for section in sections.iter().filter(|section| page.height.is_some() && !is_plot(&section[0]))
    {
        left_over -= fixed::draw(&mut Canvas::new(page, task.typesetter), section, free)? - free.y0;
    }

    let mut frames = Vec::new();
    for section in sections {
        let bottom = if is_plot(&section[0]) {
            let cells = section.iter().zip(&task.scales[frames.len()..]);
            let cells: Vec<Cell> = cells
                .filter_map(|(&(letter, panel), &scales)| Cell::new(chart, letter, panel, scales))
                .collect();
            let height = match page.height {
                Some(_) => Height::Total(left_over * cells.len() as f64 / task.scales.len() as f64),
                None => Height::Stretched(stretch),
            };
            let (fitted, bottom) = grid::fit(canvas, chart, &cells, free, height)?;
            frames.extend(fitted);
            bottom
        } else {
            fixed::draw(canvas, section, free)?
        };
        free.y0 = bottom + gap;
    }
    Ok((frames, free.y0 - gap))
}

/// Draws each plot, then the labels, legends and insets in the room that is left. False if there is none.
fn fill_frames(
    canvas: &mut Canvas,
    chart: &Chart,
    frames: &mut [Frame],
    entries: &[Entry],
    overflow: &mut Overflow,
) -> Result<bool, Misfit> {
    let mut vacancies = Vec::new();
    for ((_, plot), frame) in chart.plots().zip(&*frames) {
        let mut vacancy = plot::draw(canvas, plot, frame)?;
        let region = plot.inset.as_ref().and_then(|inset| inset::region(frame, inset));
        region.into_iter().for_each(|region| vacancy.take_area(&region.corners()));
        vacancies.push(vacancy);
    }
    // What was given a place goes first; what finds its own, last.
    let mut fits = draw_legends(canvas, chart, entries, true, &mut vacancies)?;
    let known = (overflow.labels.len(), overflow.insets.len());
    let goes_first = |letter: char, plot: &Plot| {
        overflow.insets.contains(&letter)
            || plot.inset.as_ref().is_some_and(|it| it.place.is_some())
    };
    let is_first: Vec<bool> =
        chart.plots().map(|(letter, plot)| goes_first(letter, plot)).collect();
    let plots = chart.plots().zip(&is_first);
    for ((((letter, plot), &is_first), frame), vacancy) in
        plots.clone().zip(&mut *frames).zip(&mut vacancies)
    {
        if is_first {
            frame.inset = inset::draw(canvas, (plot, frame), true, vacancy)?.map(Box::new);
        }
        // A label that was given a point goes before those that find their own place.
        let mut layers: Vec<_> = plot.layers.iter().enumerate().collect();
        layers.sort_by_key(|(_, layer)| layer.label_at.is_none());
        for (index, layer) in layers {
            let is_in_legend = overflow.labels.contains(&(letter, index));
            if is_in_legend && layer.label_at.is_some() {
                canvas.plan.omissions.push(Omission::LabelMoved { layer: layer.id.clone() });
            }
            if layer.is_labelled_beside
                && !is_in_legend
                && !canvas.for_layer(&layer.id, |canvas| {
                    callout::write(canvas, layer, frame.pane(layer.y_axis), vacancy)
                })?
            {
                overflow.labels.push((letter, index));
            }
        }
    }
    fits &= draw_legends(canvas, chart, entries, false, &mut vacancies)?;
    overflow.legend |= !fits;
    for ((((letter, plot), &is_first), frame), vacancy) in plots.zip(frames).zip(&mut vacancies) {
        if plot.inset.is_some() && !is_first {
            frame.inset = inset::draw(canvas, (plot, frame), false, vacancy)?.map(Box::new);
            overflow.insets.extend(frame.inset.is_none().then_some(letter));
        }
    }
    Ok(fits && (overflow.labels.len(), overflow.insets.len()) == known)
}

/// The place that a plot's legend was given, if any.
fn legend_place(chart: &Chart, plot: &Plot) -> Option<Place> {
    match chart.legend.placement {
        Placement::Auto => plot.legend,
        other => other.corner(),
    }
}

/// Each panel gets a legend of what no panel before it has. Draws those that were given a place, or
/// else the others. False if one does not fit.
fn draw_legends(
    canvas: &mut Canvas,
    chart: &Chart,
    entries: &[Entry],
    with_place: bool,
    vacancies: &mut [Vacancy],
) -> Result<bool, Misfit> {
    let mut entries = entries.to_vec();
    entries.sort_by_key(|entry| entry.panels[0]);
    for group in entries.chunk_by(|a, b| a.panels[0] == b.panels[0]) {
        let has_all = |letter: char| group.iter().all(|entry| entry.panels.contains(&letter));
        let mut hosts = chart.plots().filter(|&(letter, _)| has_all(letter));
        let chosen = hosts.find_map(|(letter, plot)| Some((letter, legend_place(chart, plot)?)));
        if chosen.is_some() != with_place {
            continue;
        }
        let is_host = |letter| chosen.map_or(has_all(letter), |(own, _)| own == letter);
        let mut hosts: Vec<_> = vacancies.iter_mut().filter(|it| is_host(it.letter())).collect();
        let wishes = (chosen.map(|(_, place)| place), chart.legend.columns);
        match Legend::inside(canvas, group, wishes, &mut hosts)? {
            Some((legend, at)) => legend.draw(canvas, at),
            None => return Ok(false),
        }
    }
    Ok(true)
}
