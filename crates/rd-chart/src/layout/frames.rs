//! Fits each plot's frame, with its ticks and labels, into its cell of the page.

use super::Misfit;
use super::canvas::{Block, Canvas};
use super::scale::{self, Scale};
use super::ticks::{Direction, Ticks, common_power};
use crate::geometry::{OnAxes, Point, Rect, longest};
use crate::scene::polyline;
use crate::{Axis, Panel, Plot};

/// In ems.
const LEAST_FRAME: (f64, f64) = (9.0, 6.0);
const TICK_GAP: f64 = 0.35;
const LABEL_GAP: f64 = 0.25;

pub(super) struct Ruler {
    pub(super) scale: Scale,
    pub(super) ticks: Ticks,
    label: Block,
}

pub(super) struct Frame {
    pub(super) rect: Rect,
    pub(super) x: Ruler,
    pub(super) y: Ruler,
    cell: Rect,
    heading: Block,
}

/// What is taken from the top, left and right of each cell. Plots share them, so that they line up.
#[derive(Clone, Copy, Default, PartialEq)]
struct Margins([f64; 3]);

pub(super) fn fit(
    canvas: &Canvas,
    panels: &[(char, &Panel)],
    cells: &[Rect],
    is_alone: bool,
) -> Result<Vec<Frame>, Misfit> {
    let panels: Vec<_> = panels
        .iter()
        .filter_map(|(letter, panel)| Some((*letter, panel.heading(), panel.plot()?)))
        .collect();
    let scales: Vec<_> = panels.iter().map(|(_, _, plot)| Scale::of(plot)).collect();
    // Margins decide the ticks, and the ticks' labels the margins. They only grow, so this settles.
    let mut margins = Margins::default();
    for _ in 0..20 {
        let fitted = (0..panels.len())
            .map(|i| Frame::new(canvas, panels[i], is_alone, scales[i], cells[i], margins));
        let frames: Vec<Frame> = fitted.collect::<Result<_, _>>()?;
        let needs: Vec<Margins> = frames.iter().map(|frame| frame.needs(canvas)).collect();
        let needed = Margins([0, 1, 2].map(|side| longest(needs.iter().map(|need| need.0[side]))));
        if (0..3).all(|side| needed.0[side] <= margins.0[side] + 0.05) {
            return Ok(frames);
        }
        margins = Margins([0, 1, 2].map(|side| needed.0[side].max(margins.0[side])));
    }
    Err(Misfit::TooNarrow)
}

fn label_of(axis: &Axis, scale: Scale) -> String {
    match common_power(scale) {
        0 => axis.label.clone(),
        power => format!("{} $(\\times 10^{{{power}}})$", axis.label),
    }
}

/// Text wrapped to `room` points, or `misfit` if a word is longer.
pub(super) fn wrapped(
    canvas: &Canvas,
    text: &str,
    size: f64,
    room: f64,
    misfit: Misfit,
) -> Result<Block, Misfit> {
    let block = canvas.wrap(text, size, room)?;
    if block.width() <= room { Ok(block) } else { Err(misfit) }
}

pub(super) fn heading(
    canvas: &Canvas,
    letter: char,
    text: &str,
    cell: Rect,
) -> Result<Block, Misfit> {
    wrapped(canvas, &format!("({letter}) {text}"), canvas.small(), cell.width(), Misfit::TooNarrow)
}

impl Frame {
    fn new(
        canvas: &Canvas,
        (letter, text, plot): (char, &str, &Plot),
        is_alone: bool,
        [x, y]: [Scale; 2],
        cell: Rect,
        margins: Margins,
    ) -> Result<Self, Misfit> {
        let em = canvas.em;
        let heading = if is_alone {
            wrapped(canvas, text, canvas.small(), cell.width(), Misfit::TooNarrow)?
        } else {
            heading(canvas, letter, text, cell)?
        };
        let x_label = wrapped(canvas, &label_of(&plot.x, x), em, cell.width(), Misfit::TooNarrow)?;
        let Margins([top, left, right]) = margins;
        let bottom = (TICK_GAP + LABEL_GAP) * em + 1.2 * canvas.small() + x_label.height();
        let rect = Rect::new(cell.x0 + left, cell.y0 + top, cell.x1 - right, cell.y1 - bottom);
        if rect.height() < LEAST_FRAME.1 * em {
            return Err(Misfit::TooShort);
        }
        let y_label =
            wrapped(canvas, &label_of(&plot.y, y), em, rect.height() + em, Misfit::TooShort)?;
        if rect.width() < LEAST_FRAME.0 * em {
            return Err(if y_label.height() > 0.3 * cell.width() {
                Misfit::TooShort
            } else {
                Misfit::TooNarrow
            });
        }
        let x_ticks =
            Ticks::new(canvas, x, rect.width(), Direction::Across)?.ok_or(Misfit::TooNarrow)?;
        let y_ticks =
            Ticks::new(canvas, y, rect.height(), Direction::Up)?.ok_or(Misfit::TooShort)?;
        let (x, y) = (
            Ruler { scale: x, ticks: x_ticks, label: x_label },
            Ruler { scale: y, ticks: y_ticks, label: y_label },
        );
        Ok(Self { rect, x, y, cell, heading })
    }

    fn needs(&self, canvas: &Canvas) -> Margins {
        let em = canvas.em;
        let overhang = |end: f64| {
            let past_end = |(at, label): &(f64, Block)| {
                label.width() / 2.0 - (self.x.scale.share(*at) - end).abs() * self.rect.width()
            };
            longest(self.x.ticks.major.iter().map(past_end))
        };
        let numbers = longest(self.y.ticks.major.iter().map(|(_, label)| label.width()));
        let left = self.y.label.height() + (TICK_GAP + 1.5 * LABEL_GAP) * em + numbers;
        Margins([
            self.heading.height() + 0.55 * em,
            left.max(overhang(0.0)),
            overhang(1.0).max(0.5 * em),
        ])
    }

    /// The axes' positions that are in view.
    pub(super) fn view(&self) -> Rect<OnAxes> {
        scale::view([self.x.scale, self.y.scale])
    }

    pub(super) fn on_page(&self, position: Point<OnAxes>) -> Point {
        Point::new(
            self.rect.x0 + self.x.scale.share(position.x) * self.rect.width(),
            self.rect.y1 - self.y.scale.share(position.y) * self.rect.height(),
        )
    }

    pub(super) fn all_on_page(&self, positions: &[Point<OnAxes>]) -> Vec<Point> {
        positions.iter().map(|&position| self.on_page(position)).collect()
    }

    /// Draws the box, its inward ticks and all its labels.
    pub(super) fn draw(&self, canvas: &mut Canvas, letter: char) {
        let (em, rect, view) = (canvas.em, self.rect, self.view());
        for (ruler, direction) in [(&self.x, Direction::Across), (&self.y, Direction::Up)] {
            let major = ruler.ticks.major.iter().map(|tick| (tick.0, 0.35 * em));
            for (at, length) in major.chain(ruler.ticks.minor.iter().map(|&at| (at, 0.18 * em))) {
                let Point { x, y, .. } = self.on_page(Point::new(at, at));
                let marks = match direction {
                    Direction::Across => [
                        [(x, rect.y1), (x, rect.y1 - length)],
                        [(x, rect.y0), (x, rect.y0 + length)],
                    ],
                    Direction::Up => [
                        [(rect.x0, y), (rect.x0 + length, y)],
                        [(rect.x1, y), (rect.x1 - length, y)],
                    ],
                };
                marks.iter().for_each(|mark| {
                    canvas.scene.line(&mark.map(|(x, y)| Point::new(x, y)), canvas.hairline())
                });
            }
        }
        canvas.scene.paint(polyline(&rect.corners(), true), None, Some(canvas.hairline()));
        canvas.scene.name_last(format!("frame-{letter}"));

        let centred = |block: &Block| rect.centre().x.min(self.cell.x1 - block.width() / 2.0);
        canvas.write(
            &self.heading,
            Point::new(centred(&self.heading), rect.y0 - 0.55 * em - self.heading.height()),
            0.5,
        );
        for (at, label) in &self.x.ticks.major {
            let x = self.on_page(Point::new(*at, view.y0)).x;
            canvas.write_beside(
                label,
                Point::new(x, rect.y1 + TICK_GAP * em + 0.6 * canvas.small()),
                0.5,
            );
        }
        canvas.write(
            &self.x.label,
            Point::new(centred(&self.x.label), self.cell.y1 - self.x.label.height()),
            0.5,
        );
        for (at, label) in &self.y.ticks.major {
            canvas.write_beside(
                label,
                Point::new(rect.x0 - TICK_GAP * em, self.on_page(Point::new(view.x0, *at)).y),
                1.0,
            );
        }
        canvas.write_upward(&self.y.label, Point::new(self.cell.x0, rect.centre().y));
    }
}
