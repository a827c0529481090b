//! Fits each plot's frame, with its ticks and labels, into its cell of the page.

use super::Misfit;
use super::axis::Scale;
use super::canvas::{Block, Canvas};
use super::ticks::{Heading, Ticks, common_power};
use crate::chart::{Axis, Plot};
use crate::geometry::{Point, Rect, longest};
use crate::scene::polyline;

/// In ems.
const LEAST_FRAME: Point = (9.0, 6.0);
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
    panels: &[(char, &Plot)],
    cells: &[Rect],
) -> Result<Vec<Frame>, Misfit> {
    let scales: Vec<_> = panels.iter().map(|(_, plot)| Scale::of(plot)).collect();
    // Margins decide the ticks, and the ticks' labels the margins. They only grow, so this settles.
    let mut margins = Margins::default();
    for _ in 0..20 {
        let fitted = (0..panels.len()).map(|i| {
            Frame::new(canvas, panels[i], panels.len() == 1, scales[i], cells[i], margins)
        });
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
        (letter, plot): (char, &Plot),
        is_alone: bool,
        (x, y): (Scale, Scale),
        cell: Rect,
        margins: Margins,
    ) -> Result<Self, Misfit> {
        let em = canvas.em;
        let heading = match &plot.heading {
            Some(text) if letter == 'a' && is_alone => {
                wrapped(canvas, text, canvas.small(), cell.width(), Misfit::TooNarrow)?
            }
            Some(text) => heading(canvas, letter, text, cell)?,
            None => canvas.small_text("")?,
        };
        let x_label = wrapped(canvas, &label_of(&plot.x, x), em, cell.width(), Misfit::TooNarrow)?;
        let Margins([top, left, right]) = margins;
        let bottom = (TICK_GAP + LABEL_GAP) * em + 1.2 * canvas.small() + x_label.height();
        let rect = Rect {
            x0: cell.x0 + left,
            y0: cell.y0 + top,
            x1: cell.x1 - right,
            y1: cell.y1 - bottom,
        };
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
            Ticks::new(canvas, x, rect.width(), Heading::Across)?.ok_or(Misfit::TooNarrow)?;
        let y_ticks = Ticks::new(canvas, y, rect.height(), Heading::Up)?.ok_or(Misfit::TooShort)?;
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
    pub(super) fn view(&self) -> Rect {
        Rect {
            x0: self.x.scale.low,
            x1: self.x.scale.high,
            y0: self.y.scale.low,
            y1: self.y.scale.high,
        }
    }

    pub(super) fn on_page(&self, (x, y): Point) -> Point {
        (
            self.rect.x0 + self.x.scale.share(x) * self.rect.width(),
            self.rect.y1 - self.y.scale.share(y) * self.rect.height(),
        )
    }

    /// Draws the box, its inward ticks and all its labels.
    pub(super) fn draw(&self, canvas: &mut Canvas, letter: char) {
        let (em, rect, view) = (canvas.em, self.rect, self.view());
        for (ruler, heading) in [(&self.x, Heading::Across), (&self.y, Heading::Up)] {
            let major = ruler.ticks.major.iter().map(|tick| (tick.0, 0.35 * em));
            for (at, length) in major.chain(ruler.ticks.minor.iter().map(|&at| (at, 0.18 * em))) {
                let (x, y) = self.on_page(if heading == Heading::Across {
                    (at, view.y0)
                } else {
                    (view.x0, at)
                });
                let marks = match heading {
                    Heading::Across => [
                        [(x, rect.y1), (x, rect.y1 - length)],
                        [(x, rect.y0), (x, rect.y0 + length)],
                    ],
                    Heading::Up => [
                        [(rect.x0, y), (rect.x0 + length, y)],
                        [(rect.x1, y), (rect.x1 - length, y)],
                    ],
                };
                marks.iter().for_each(|mark| canvas.scene.line(mark, canvas.hairline()));
            }
        }
        canvas.scene.paint(polyline(&rect.corners(), true), None, Some(canvas.hairline()));
        canvas.scene.name_last(format!("frame-{letter}"));

        let centred = |block: &Block| rect.centre().0.min(self.cell.x1 - block.width() / 2.0);
        canvas.write(
            &self.heading,
            (centred(&self.heading), rect.y0 - 0.55 * em - self.heading.height()),
            0.5,
        );
        for (at, label) in &self.x.ticks.major {
            let x = self.on_page((*at, view.y0)).0;
            canvas.write_beside(label, (x, rect.y1 + TICK_GAP * em + 0.6 * canvas.small()), 0.5);
        }
        canvas.write(
            &self.x.label,
            (centred(&self.x.label), self.cell.y1 - self.x.label.height()),
            0.5,
        );
        for (at, label) in &self.y.ticks.major {
            canvas.write_beside(
                label,
                (rect.x0 - TICK_GAP * em, self.on_page((view.x0, *at)).1),
                1.0,
            );
        }
        canvas.write_upward(&self.y.label, (self.cell.x0, rect.centre().1));
    }
}
